"""The cache cannot go stale, and whatever does not compile still runs."""

import logging
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy
import pytest
from hypothesis import given
from hypothesis import strategies as st

from plyground.engine import Game, load_agent, load_game
from plyground.engine.compiled import cache
from plyground.engine.compiled.bridge import is_compiled
from plyground.engine.compiled.typed import dependencies
from plyground.engine.compiled.typed.dependencies import DependencyScan
from plyground.engine.compiled.typed.kernel import Kernel
from plyground.engine.primitives.bits import fingerprint
from support import NIM, spawn

GAME = """
from typing import NamedTuple
from plyground.engine import Game
import payouts

class State(NamedTuple):
    ply: int
    to_move: int

class Prize(Game):
    players, start, compiled = ("a", "b"), State(0, 0), True
    def moves(self, state): return range(1)
    def play(self, state, move): return State(state.ply + 1, 1 - state.to_move)
    def finished(self, state): return state.ply == 9
    def utility(self, state, player): return 0
    def evaluate(self, state, player): return payouts.prize() + 100
"""


@pytest.mark.slow
def test_an_edit_to_any_source_takes_effect(tmp_path):
    def analyze():
        outcome = spawn(
            *("analyze", tmp_path / "prize.py", "--agent", "minimax:depth=2", "--json"),
            PLYGROUND_CACHE=str(tmp_path / "cache"),
            PYTHONDONTWRITEBYTECODE="1",
        )
        assert "interpreted" not in outcome.err
        return outcome.row["value"], "Compiling" in outcome.err

    (tmp_path / "prize.py").write_text(GAME)
    (tmp_path / "payouts.py").write_text("AMOUNT = 1\ndef prize(): return AMOUNT")
    with ThreadPoolExecutor() as pool:  # Two processes fill the cache at once.
        assert [value for value, _ in pool.map(lambda _: analyze(), range(2))] == [101, 101]
    assert analyze() == (101, False)
    (tmp_path / "payouts.py").write_text("AMOUNT = 2\ndef prize(): return AMOUNT")
    assert analyze() == (102, True)
    (tmp_path / "prize.py").write_text(GAME.replace("100", "200"))
    assert analyze() == (202, True)


def key_of(source):
    scope = {"numpy": numpy, "NamedTuple": NamedTuple, "__name__": "sample"}
    exec(source, scope)
    return DependencyScan(scope["kernel"], scope["Rules"]()).key()


SOURCE = """
TABLE = numpy.arange(5000)
Pair = NamedTuple("Pair", [("left", int), ("right", int)])
def scaled(factor):
    return lambda x, bias=3: x * factor + bias
twice = scaled(2)
class Rules:
    size = 4
    def value(self): return self.deeper() + Pair(1, 0).left
    def deeper(self): return twice(TABLE[self.size]) + 0.5
    def name(self): return "unused"
def kernel(rules): return rules.value()
"""


@pytest.mark.parametrize(
    ("old", "new", "matters"),
    [
        ("0.5", "0.25", True),
        ("scaled(2)", "scaled(3)", True),
        ("bias=3", "bias=4", True),
        ("5000)", "5000); TABLE[2500] = 0", True),
        ('"left", int), ("right"', '"right", int), ("left"', True),
        ("size = 4", "size = 4.0", True),
        ("size = 4", "size = 5", False),
        ("unused", "renamed", False),
    ],
)
def test_the_key_follows_exactly_what_the_code_reaches(old, new, matters):
    assert (key_of(SOURCE) != key_of(SOURCE.replace(old, new))) == matters


def test_a_damaged_file_is_not_loaded(tmp_path, monkeypatch):
    monkeypatch.setenv("PLYGROUND_CACHE", str(tmp_path))
    cache.save("key", b"machine code")
    assert cache.load("key") == b"machine code"
    (tmp_path / "key").write_bytes((tmp_path / "key").read_bytes()[:-1])
    assert cache.load("key") is None


def test_a_file_under_another_key_is_not_loaded(tmp_path, monkeypatch):
    monkeypatch.setenv("PLYGROUND_CACHE", str(tmp_path))
    cache.save("key", b"machine code")
    (tmp_path / "key").rename(tmp_path / "other")
    assert cache.load("other") is None


@pytest.mark.parametrize("part", ["machine.identity", "version"])
def test_another_processor_or_compiler_makes_another_key(monkeypatch, part):
    before = key_of(SOURCE)
    monkeypatch.setattr(dependencies, "_toolchain", dependencies._toolchain.__wrapped__)
    assert key_of(SOURCE) == before
    monkeypatch.setattr(f"{dependencies.__name__}.{part}", lambda *_: "another")
    assert key_of(SOURCE) != before


def test_an_unwritable_cache_costs_a_warning(tmp_path, monkeypatch, caplog):
    (tmp_path / "file").touch()
    monkeypatch.setenv("PLYGROUND_CACHE", str(tmp_path / "file" / "cache"))
    with caplog.at_level(logging.WARNING):
        cache.save("key", b"machine code")
    assert "Cannot write to the cache" in caplog.text


class Count(NamedTuple):
    number: int
    to_move: int


class Doubling(Game):
    players, start = ("a", "b"), Count(1, 0)

    def next_states(self, state):
        return [Count(state.number + 1, 1 - state.to_move)]

    def finished(self, state):
        return state.number == 9

    def utility(self, state, player):
        return (1 << (state.number * 8) > 1 << 60) * (1 - 2 * player)


def test_rules_that_overflow_are_given_larger_numbers():
    assert is_compiled(Doubling())
    assert load_agent("alphabeta:depth=9").analyze(Doubling()).value == 1


class Careless(Doubling):
    compiled, payoffs = True, (1, 2, 3)

    def utility(self, state, player):
        return self.payoffs[state.number]


def test_a_bad_index_in_a_users_rules_raises():
    with pytest.raises(IndexError):
        load_agent("minimax:depth=9").analyze(Careless())


def power_of_two(exponent, product):
    return product if exponent == 0 else power_of_two(exponent - 1, product * 2)


def from_a_literal(_context, exponent: int) -> int:
    return power_of_two(exponent, 1)


def test_recursion_that_starts_from_a_literal_number_compiles():
    assert Kernel(from_a_literal, load_game("tictactoe"), None, "a test")(10) == 1024


def digest(_context, value: tuple) -> int:
    return fingerprint(value)


WORDS = st.integers(-(2**63), 2**63 - 1)


@given(st.tuples(WORDS, st.booleans(), st.floats(allow_nan=False), st.tuples(WORDS, WORDS)))
def test_fingerprints_are_the_same_compiled(value):
    kernel = Kernel(digest, load_game("tictactoe"), (0, False, 0.0, (0, 0)), "a test")
    assert kernel(value) == fingerprint(value)


def test_fingerprints_tell_apart_what_hash_does_not():
    values = [(-1,), (-2,), (1,), (2**61,), (2**122,), (0, 1), (1, 0), ("a",), (frozenset("a"),)]
    assert len({*map(fingerprint, values)}) == len(values)


@pytest.mark.parametrize("spec", ["minimax", "alphabeta", "mcts:memory=1", "perfect:memory=1"])
@pytest.mark.parametrize("game", ["tictactoe", NIM])
def test_no_address_gets_into_a_key(monkeypatch, spec, game):
    """Such a search would be compiled again in every process."""
    scans, key = [], DependencyScan.key
    monkeypatch.setattr(dependencies, "_remembered", {})
    monkeypatch.setattr(DependencyScan, "key", lambda s, *more: scans.append(s) or key(s, *more))
    load_agent(spec).prepare(load_game(game))
    assert scans
    assert not [text for scan in scans for text in scan._descriptions if " at 0x" in text]
