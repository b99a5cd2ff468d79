"""The seminar. Each student's variable is a book."""

import bisect
import collections
import copy
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Annotated, Self

from ...engine.csp.model import Model
from ...engine.csp.puzzle import Assignment, ConstraintPuzzle, Fault, Values
from ...engine.editions import Edition
from ...engine.errors import require_between
from ...engine.files.textinput import Line, log, shipped_lines
from ...engine.scene import Cell, Gesture, Piece, Preview, Scene
from .generator import generate
from .notation import Wishes, read_wishes, wish_lines

MOST_COLUMNS = 16
MOST_PAIRED = 30
"""Saying twice that books differ helps our own solvers, and on more students slows CP-SAT."""


def professor(book: str) -> str:
    return re.sub(r"[\W\d_].*", "", book)


class Seminar(ConstraintPuzzle):
    """Give each student a different book, as fairly as can be.

    Students rank the books, 1 for the favourite. The best assignment has the fewest students at
    the worst rank, then at the next worst, and so on. A book's letters name its professor.
    """

    title = "Seminar"
    editions = (Edition(title, {}, ("number", "cap")),)
    methods = ("cpsat", "mac")

    def __init__(
        self,
        cap: Annotated[int | None, "the most books for one professor"] = None,
        number: Annotated[int, "1 is the classic one, and the others are made up"] = 1,
    ) -> None:
        require_between("cap", cap, 0, 10**6)
        self.cap = cap
        require_between("number", number, 1, 10**9)
        first = read_wishes(shipped_lines(__package__, "wishes.txt"))
        self._set(first if number == 1 else generate(number))

    @property
    def in_force(self) -> str:
        return (
            "The table shows how each student ranks each book, with 1 for the favourite. Click a "
            "rank to give that book to that student. The best assignment has the fewest students "
            "at the worst rank, then at the next worst, and so on."
        ) + (self.cap is not None) * (
            f" A book's letters name its professor, and no professor takes more than {self.cap}."
        )

    def _set(self, wishes: Wishes) -> Self:
        self.wishes, self.model = [*wishes.values()], Model()
        model = self.model
        books = [model.variable(student, ranks) for student, ranks in wishes.items()]
        if len(books) <= MOST_PAIRED:
            model.all_different(books)
        worst = self._worst_rank_needed()
        by_rank, by_book, by_professor = (collections.defaultdict(list) for _ in range(3))
        for variable, ranks in zip(books, self.wishes, strict=True):
            gets = {b: model.indicator(variable == b) for b, rank in ranks.items() if rank <= worst}
            model.require(model.total(gets.values()) == 1)
            for book, flag in gets.items():
                for flags in (by_rank[ranks[book]], by_book[book], by_professor[professor(book)]):
                    flags.append(flag)
        for flags in by_book.values():
            model.require(model.total(flags) <= 1)
        for flags in by_professor.values() if self.cap is not None else ():
            model.require(model.total(flags) <= (self.cap or 0))
        model.minimize(*(model.total(by_rank[rank]) for rank in sorted(by_rank, reverse=True)))
        self.renew()
        return self

    def _worst_rank_needed(self) -> int:
        """No best assignment goes below this rank, so a model can leave the rest out."""
        ranks = sorted({rank for ranks in self.wishes for rank in ranks.values()})
        return ranks[bisect.bisect_left(ranks, True, 0, len(ranks) - 1, key=self._serves_all)]

    def _serves_all(self, worst: int) -> bool:
        """Whether all can be served within a rank: a flow from students by books to professors."""
        from scipy.sparse import csr_array
        from scipy.sparse.csgraph import maximum_flow

        count, pipes = len(self.wishes), dict[tuple[object, object], int]()
        for student, ranks in enumerate(self.wishes):
            pipes["source", student] = 1
            for book in (book for book, rank in ranks.items() if rank <= worst):
                teacher = ("professor", professor(book))
                pipes[student, ("book", book)] = pipes[("book", book), teacher] = 1
                pipes[teacher, "sink"] = count if self.cap is None else self.cap
        nodes = dict.fromkeys(["source", "sink", *(end for pipe in pipes for end in pipe)])
        numbers = {node: number for number, node in enumerate(nodes)}
        ends = tuple([numbers[pipe[side]] for pipe in pipes] for side in (0, 1))
        network = csr_array(([*pipes.values()], ends), (len(nodes), len(nodes)), "int32")
        return maximum_flow(network, 0, 1).flow_value == count

    def flaw(self) -> str:
        is_short = not self._serves_all(10**18)
        return "there are too few books to go round" if is_short else super().flaw()

    def faults(self, values: Values) -> Iterator[Fault]:
        readers, pupils = collections.defaultdict(list), collections.defaultdict(list)
        for student, book in enumerate(values):
            if book is not None:
                readers[book].append(student)
                pupils[professor(book)].append(student)
        yield from (Fault(s, f"{book} is given twice") for book, s in readers.items() if len(s) > 1)
        for name, students in pupils.items():
            if self.cap is not None and len(students) > self.cap:
                yield Fault(students, f"professor {name} has more than {self.cap}")

    def _ranks(self, values: Values) -> dict[int, int]:
        ranks = (ranks[book] for ranks, book in zip(self.wishes, values, strict=True) if book)
        return dict(sorted(collections.Counter(ranks).items()))

    def solution_cost(self, values: Values) -> int:
        return max(self._ranks(values))

    def grade(self, values: Values) -> tuple[tuple[float, ...], str]:
        counts = [*self._ranks(values).items()][::-1]
        numbers = tuple(number for pair in counts for number in pair)
        return numbers, ", ".join(f"{count} at rank {rank}" for rank, count in counts)

    def details(self, values: Values) -> dict[str, dict[int, int]]:
        return {"ranks": self._ranks(values)}

    def describe(self, values: Values) -> list[str]:
        is_table = len(values) <= MOST_COLUMNS
        pairs = [f"{name} {book}" for name, book in zip(self.model.names, values, strict=False)]
        counts = [f"Rank {rank}: {count}" for rank, count in self._ranks(values).items()]
        return [", ".join(pairs)] * is_table + counts

    def split(self, text: str, source: str) -> Iterable[Sequence[Line]]:
        return filter(None, [wish_lines(text, source)])

    def read(self, lines: Sequence[Line]) -> Self:
        wishes = read_wishes(lines)
        orphans = [book for ranks in wishes.values() for book in ranks if not professor(book)]
        if orphans and self.cap is not None:
            log.warning(
                f"{lines[0].source}: books that start with no letter, such as {orphans[0]}, "
                "are all taken to have one professor"
            )
        return copy.copy(self)._set(wishes)

    def preview(self, state: Assignment, move: int) -> Preview | None:
        student, book = self.meaning(move)
        name = self.model.names[student]
        return Preview(f"{name} ranks {book} at {self.wishes[student][book]}.") if book else None

    def scene(self, state: Assignment) -> Scene | None:
        """The table of wishes, with a column for each book; or if that is too wide, a list."""
        books, culprits = (
            sorted({b for ranks in self.wishes for b in ranks}),
            self.culprits(state.values),
        )
        if len(books) > MOST_COLUMNS or len(self.wishes) > MOST_COLUMNS:
            return self._list(state)
        cells, gestures = [], []
        for row, (ranks, given) in enumerate(zip(self.wishes, state.values, strict=True)):
            for column, book in enumerate(books):
                name, rank, is_given = f"{row} {book}", str(ranks.get(book, "")), book == given
                piece = Piece(0, rank, "red" if row in culprits else "green") if is_given else None
                accent = "conflict" if is_given and row in culprits else None if rank else "closed"
                shade = 1 / max(1, ranks[book]) if rank else 0
                cells.append(Cell(name, column, row, rank, None, piece, accent, shade))
                if rank:
                    gestures.append(
                        Gesture(self.move_for(row, None if is_given else book), (name,))
                    )
        students, notes = self.model.names[: len(self.wishes)], self.complaints(state.values)
        return Scene(cells, "tiles", books, students, (), notes, gestures)

    def _list(self, state: Assignment) -> Scene | None:
        if (table := super().scene(state)) is None:
            return None
        cells = [
            replace(cell, label=f"{book} (rank {ranks[book]})") if book else cell
            for cell, book, ranks in zip(table.cells, state.values, self.wishes, strict=True)
        ]
        return replace(table, cells=cells, notes=["The favourite is offered first.", *table.notes])
