"""The lines that have been tried on an analysis board. The first is the main line."""

from ...engine.referee import Referee, Step

Line = list[Step]


def line_of(referee: Referee) -> Line:
    return [*referee.history, *reversed(referee.undone)]


def _shared(one: Line, other: Line) -> int:
    """How many moves two lines begin with in common."""
    pairs = enumerate(zip(one, other, strict=False))
    return next((n for n, (a, b) in pairs if a.move != b.move), min(len(one), len(other)))


class Variations:
    def __init__(self, referee: Referee) -> None:
        self.referee, self.lines = referee, [line_of(referee)]

    def note(self) -> None:
        """A move has been made. If it was made here before, what followed it comes back."""
        history = self.referee.history
        for place, line in enumerate(self.lines):
            if (shared := _shared(line, history)) == len(history):
                self.referee.undone = line[shared:][::-1]
                return
            if shared == len(line):
                self.lines[place] = [*history]
                return
        self.lines.append([*history])

    @property
    def branch(self) -> int | None:
        """After how many moves the present line leaves the main one, if it does."""
        line = line_of(self.referee)
        return shared if (shared := _shared(self.lines[0], line)) < len(line) else None

    def back_to_main_line(self) -> None:
        main, shared = self.lines[0], min(self.branch or 0, len(self.referee.history))
        self.referee.history, self.referee.undone = main[:shared], main[shared:][::-1]

    def alternatives(self) -> dict[int, list[str]]:
        """By place in the present line, the other moves that have been tried there."""
        present, found = line_of(self.referee), dict[int, list[str]]()
        for line in self.lines:
            if (shared := _shared(line, present)) < min(len(line), len(present)):
                names = found.setdefault(shared, [])
                names += [line[shared].name] * (line[shared].name not in names)
        return found
