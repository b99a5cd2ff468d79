"""A game's rules as machine code."""

import ctypes
import threading
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from functools import cache, cached_property, partial
from typing import Any

from ...game import Game, sample_states
from ...primitives.memory import HandedBack
from ...rules.notes import uses_network
from . import cpython, native
from .compiler.calls import Calls
from .compiler.module import Module
from .compiler.values import Arguments, Known, Value
from .questions import mover_of, questions_for, subject_of
from .refusal import Blocker, Refusal
from .runtime import dicts, path
from .workspace import Workspace
from .world import Encoder, World


def new_world() -> World:
    cpython.require_known_python()
    lock = threading.Lock()

    def index_dict(address: int) -> None:
        with lock:
            scratch = workspace()
            scratch.clear()
            if not scratch.run(scratch.native.address_of(dicts.index_entries), address):
                raise Refusal(
                    "a dict has keys that are not compiled", "use numbers, strings or tuples"
                )

    world = World(index_dict)
    workspace = cache(lambda: Workspace(native.runtime_alone(), world.hashes, arena_bytes=1 << 20))
    return world


class Program:
    """Some functions of a subject and two values, with all that they call."""

    def __init__(
        self,
        functions: Mapping[int, tuple[Callable[..., Any], Any]],
        title: str,
        examples: Iterable[Any] = (),
        world: World | None = None,
        mover: Any = None,
        is_traced: bool = False,
    ) -> None:
        """`functions` gives each with its subject. `examples` show what classes they will meet."""
        self.functions, self.title, self.world = functions, title, world or new_world()
        self.world.is_sealed, encoder = False, Encoder(self.world)
        for example in examples:
            with suppress(Refusal):
                encoder.word(example)
        self.module = Module(self.world, mover, is_traced)
        entries = {f"question.{n}": partial(_entry, *pair) for n, pair in functions.items()}
        self.assembly = self.module.assembly(entries)
        self.world.is_sealed, self.state_bytes = True, 0

    @property
    def blockers(self) -> list[Blocker]:
        """Those that can be seen without running the code, one for each line."""
        by_place = {each.place or each: each for each in reversed(self.module.blockers)}
        by_place |= {each.place or each: each for each in self.module.blockers if each.is_fatal}
        return sorted(by_place.values(), key=lambda each: each.place or ("", 0))

    @cached_property
    def native(self) -> native.Native:
        return native.program(self.assembly, self.title)

    @cached_property
    def addresses(self) -> Any:
        table = (ctypes.c_int64 * (1 + max(self.functions)))()
        for number in self.functions:
            table[number] = self.native.address(f"question.{number}")
        return table

    def workspace(self) -> Workspace:
        made = Workspace(self.native, self.world.hashes, self.module.constants)
        made.fields.questions = ctypes.addressof(self.addresses)
        return made

    def compiled(self, workspace: Workspace, number: int, first: Any, second: Any) -> Any:
        """What the machine code answers. Raises `HandedBack` if it does not."""
        encoder = Encoder(self.world)
        workspace.clear()
        answer = workspace.run(self.addresses[number], encoder.word(first), encoder.word(second))
        if not answer:
            raise HandedBack
        return self.world.value(answer)


MOST_PROGRAMS = 16
_programs: list[tuple[Game[Any], Program]] = []
"""The latest ones, each with the game that it was made for."""
_lock = threading.RLock()


def program_for(game: Game[Any], world: World | None = None) -> Program:
    """A game's program. Games that differ in nothing that it reads have the same one."""
    if world is None and mover_of(game) is not game:
        world = program_for(mover_of(game)).world
    with _lock:
        for original, program in reversed(_programs):
            if world in (None, program.world) and _serves(program, original, game):
                return program
        _programs[:] = [*_programs[-MOST_PROGRAMS:], (game, new_program(game, world))]
        return _programs[-1][1]


def new_program(game: Game[Any], world: World | None = None, is_traced: bool = False) -> Program:
    mover, functions = mover_of(game), {}
    for number, question in questions_for(game).items():
        functions[number] = question, subject_of(question, game)
    states = sample_states(mover)
    examples = [game.start, *states[:: 1 + len(states) // 20], states[-1]]
    title = f"the rules of {game.title}" + " for a network" * uses_network(game)
    return Program(functions, title, examples, world, mover, is_traced)


def _serves(program: Program, original: Game[Any], game: Game[Any]) -> bool:
    """Whether all that the compiler read is still as it was."""
    module = program.module
    return (
        type(game) is type(original)
        and all(
            getattr(game if owner is original else owner, name, None) is value
            for owner, name, value in module.attributes
        )
        and all(scope.get(name) is value for (_, name), (scope, value) in module.globals.items())
        and program.world.is_current()
        and (game is original or _has_words_for(program, game))
    )


def _has_words_for(program: Program, game: Game[Any]) -> bool:
    """A state might refer to its own game, or to another object that only that game has."""
    try:
        return bool(Encoder(program.world).word(game.start))
    except Refusal:
        return False


def kept_bytes(game: Game[Any]) -> int:
    """About how much memory the lasting copy of a state takes."""
    program = program_for(game)
    if not program.state_bytes:
        sizes = []
        for state in sample_states(mover_of(game))[::10]:
            with suppress(Refusal):
                (encoder := Encoder(program.world)).word(state)
                sizes.append(encoder.size)
        program.state_bytes = 8 * (1 + path.KEPT_WORDS) + sum(sizes) // max(1, len(sizes))
    return program.state_bytes


def _entry(function: Any, subject: Any, body: Calls, given: Arguments) -> Value:
    return body.call(Known(function), [Known(subject), *given])
