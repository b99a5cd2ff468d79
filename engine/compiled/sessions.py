"""A compiled search, joined to the programs of its games."""

import copy
import ctypes
import inspect
import weakref
from array import array
from collections import OrderedDict
from collections.abc import Callable, Iterator
from typing import Any

from ..errors import RuleError
from ..game import Game
from ..primitives.memory import HandedBack, Shared, States
from ..rules.guard import guarded
from ..rules.location import places_in
from ..rules.notes import uses_network
from .everyday import questions, trial, words
from .everyday.handle import Handle
from .everyday.program import Program, program_for
from .everyday.refusal import Refusal
from .everyday.rules import NetworkRules, Rules
from .everyday.runtime import path
from .everyday.world import Encoder
from .typed.kernel import Kernel

PATIENCE, SHARE = 500, 0.05
"""Handing back is slower than interpreting. After so many, and this share of calls, it stops."""
MOST_HELD = 512


class Session:
    """One search's use of one program. It answers in Python what compiled code hands back."""

    def __init__(self, game: Game[Any], program: Program) -> None:
        self.game, self.program, self.workspace = game, program, program.workspace()
        self.error: BaseException | None = None
        self.handed_back = self._checked = 0
        answer = weakref.WeakMethod(self._answer)
        self.workspace.answer_with(lambda *given: answer()(*given))  # pyright: ignore
        self._held = OrderedDict[int, tuple[Any, Handle]]()
        """By identity, the latest last. Deepening passes the same few states again and again."""
        fields, kind = self.workspace.fields, type(game.start)
        for shape, layout in program.world.layouts.items():
            is_field = "to_move" in layout.fields and not isinstance(
                getattr(kind, "to_move", 0), property
            )
            if layout.python is kind and is_field:
                fields.players, fields.state_shape = len(game.players), shape
                fields.mover_word = layout.first + layout.fields.index("to_move")
        self.start = self._copy(game.start, Handle(0))

    def handle(self, state: Any) -> Handle:
        """The handle of a state from Python."""
        if id(state) not in self._held:
            is_full = len(self._held) == MOST_HELD
            _, old = self._held.popitem(last=False)[1] if is_full else (None, Handle(0))
            self._held[id(state)] = state, self._copy(state, old)
        self._held.move_to_end(id(state))
        return self._held[id(state)][1]

    def _copy(self, state: Any, old: Handle) -> Handle:
        encoder, fields = Encoder(self.program.world), self.workspace.fields
        fields.ticket += 1
        try:
            mover, word = questions.to_move(self.game, state, None), encoder.word(state)
        except Refusal as refusal:
            raise HandedBack(str(refusal)) from None
        record = array("q", [mover, self.workspace.address, word, fields.ticket, 0])
        made = Handle(self.workspace.request(path.keep, record.buffer_info()[0], old))
        if not made:
            raise HandedBack("a state is too large")
        return made

    def require_unchanged_tables(self) -> None:
        """A call that Python has made might have changed what compiled code has a copy of."""
        if self.handed_back > self._checked and not self.program.world.is_current():
            self.error = HandedBack(trial.REASONS[words.MUTATION][0])
            raise self.error
        self._checked = self.handed_back

    def _answer(self, state: int, argument: int) -> int:
        try:
            return self._in_python(state, argument)
        except BaseException as error:  # It cannot pass through machine code, so it waits here.
            self.error, self.workspace.fields.failed = error, True
            return 0

    def _in_python(self, state: int, argument: int) -> int:
        fields, world, reason = (
            self.workspace.fields,
            self.program.world,
            self.workspace.fields.reason,
        )
        self.handed_back += 1
        if reason == words.MUTATION or self.handed_back > PATIENCE + SHARE * fields.calls:
            raise HandedBack(trial.REASONS[reason][0])
        self.workspace.drop_scratch()
        try:
            given = world.value(state), world.value(argument)
            with guarded(self.game):
                answer = questions.answer_in_python(self.game, fields.question, *given)
            word = self.workspace.copy_in((encoder := Encoder(world)).word(answer))
            del encoder
        except Refusal as refusal:
            raise HandedBack(str(refusal)) from None
        except (RuleError, HandedBack):
            raise
        except Exception as error:
            if places_in(error):
                raise
            raise HandedBack(str(error)) from None  # The interpreted search will word it better.
        if not word:
            raise HandedBack("a line of play needs too much memory")
        return word


class _HandleArray(States):
    """The compiled side of an array of everyday states."""

    def __init__(self, original: States, example: Any) -> None:
        self.original, self.example = original, example

    def address(self, state_bytes: int) -> int:
        return self.original.address(state_bytes)


class EverydaySearch:
    """`function(context, ...)` as machine code, where the context holds everyday games."""

    def __init__(
        self, function: Callable[..., Any], context: Any, game: Game[Any], title: str
    ) -> None:
        parts = list(_parts_of(context, set()))
        games = {id(each): each for each in (game, *parts) if isinstance(each, Game)}
        arrays = [each for each in parts if isinstance(each, States)]
        # States that an earlier search has stored are in the words of that search's world.
        earlier = [owner.program.world for each in arrays for owner in each.owners]
        world = earlier[0] if earlier else program_for(game).world
        self._sessions = {
            key: Session(each, program_for(each, world)) for key, each in games.items()
        }
        self._own = self._sessions[id(game)]
        for each in arrays:
            each.owners += self._sessions.values()
        self._stand_ins: dict[int, Any] = {}
        self._kernel = Kernel(function, self._stand_in(context), Handle(0), title)
        hints = [each.annotation for each in inspect.signature(function).parameters.values()]
        self._is_state = [hint not in (int, float, bool) for hint in hints[1:]]

    def _stand_in(self, thing: Any) -> Any:
        """A copy of a search in which each game is `Rules`, and each state a handle."""
        if id(thing) in self._stand_ins:
            return self._stand_ins[id(thing)]
        made = thing
        if isinstance(thing, Game):
            session = self._sessions[id(thing)]
            kind = NetworkRules if uses_network(thing) else Rules
            made = kind(thing, session.workspace.address, session.start)
        elif isinstance(thing, States):
            made = _HandleArray(thing, self._with_handles(thing.example))
        elif _is_part(thing):
            made = self._stand_ins[id(thing)] = copy.copy(thing)
            vars(made).update({name: self._stand_in(part) for name, part in vars(thing).items()})
        return self._stand_ins.setdefault(id(thing), made)

    def _with_handles(self, example: Any) -> Any:
        if any(example is session.game.start for session in self._sessions.values()):
            return Handle(0)
        return (
            example._make(map(self._with_handles, example))
            if hasattr(example, "_make")
            else example
        )

    def __call__(self, *arguments: Any) -> Any:
        pairs = zip(arguments, self._is_state, strict=True)
        given = [self._own.handle(each) if is_state else each for each, is_state in pairs]
        try:
            result = self._kernel(*given)
            for session in self._sessions.values():
                session.require_unchanged_tables()
            return result
        except HandedBack:
            errors = [session.error for session in self._sessions.values() if session.error]
            for session in self._sessions.values():
                session.error, session.workspace.fields.failed = None, False
        raise errors[0] if errors else HandedBack("a rule gave what a search cannot use")


def _is_part(thing: Any) -> bool:
    is_ours = type(thing).__module__.startswith("plyground.") and hasattr(thing, "__dict__")
    is_data = isinstance(thing, Shared | ctypes.Array | Game | States | tuple)
    return is_ours and not (is_data or callable(thing))


def _parts_of(thing: Any, seen: set[int]) -> Iterator[Any]:
    if id(thing) not in seen:
        seen.add(id(thing))
        yield thing
        for part in vars(thing).values() if _is_part(thing) else ():
            yield from _parts_of(part, seen)
