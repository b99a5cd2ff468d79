"""A random instance in a random dress is read as itself; with a damaged cell, so or with a message.

Each writer gives an instance, and rows of cells that spell it.
"""

import itertools
import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from plyground.engine import InputError, load_game

SEPARATORS = (" ", "  ", "\t", ",", ", ", ";")
DAMAGE = ("", "?", "#N/A", "#REF!", "1?", "1 ? 2")


def cryptarithm(rng):
    words = ["".join(rng.choices("ABEXÉ", k=rng.randint(2, 4))) for _ in range(rng.randint(3, 5))]
    signs = [*rng.choices("+-*", k=len(words) - 2), "=", ""]
    case, times = rng.choice([str.upper, str.lower]), rng.choice("*xX\u00d7·")
    row = [c for w, s in zip(words, signs, strict=True) for c in (case(w), s.replace("*", times))]
    return "".join(map(str.__add__, words, signs)), [row[:-1]], (" ", "  ", "\t")


def graph(rng):
    nodes = rng.choice([["S", "A", "G", "Köln"], ["1", "2", "3", "10"], ["a", "b", "g", "i"]])
    pairs = [*itertools.pairwise(nodes), (nodes[0], nodes[2])]
    edges = {pair: rng.choice([1, 7, 2.5, 1200]) for pair in pairs}
    arrow = rng.choice(["", "->", "→", "-->", "<-", "<->", "--"])
    rows = [[*((b, a) if arrow == "<-" else (a, b)), f"{c:g}"] for (a, b), c in edges.items()]
    rows = [[a, *[arrow] * bool(arrow), b, cost] for a, b, cost in rows]
    edges |= {(b, a): cost for (a, b), cost in edges.items() if arrow in ("<->", "--")}
    rows += [["start", nodes[0]], ["goal", nodes[-1]]]
    rows.append(rng.choice([["h", nodes[1], "0.5"], [f"h({nodes[1]})", "0.5"]]))
    rng.shuffle(rows)
    instance = edges, nodes[0], nodes[-1:], {nodes[1]: 0.5}
    return instance, rows, (" ", "\t") if arrow else SEPARATORS


def mpo(rng):
    is_bare = rng.random() < 0.5
    unary = rng.choice(["s", "f'"] if is_bare else ["s", "#g", "f#", "-"])

    def term(depth):
        if depth == 0:
            return rng.choice("x0")
        return rng.choice([f"{unary}({term(depth - 1)})", f"+({term(depth - 1)}, x)"])

    rules = [(f"f({term(2)}, x)", term(rng.randint(0, 2))) for _ in range(rng.randint(1, 3))]
    rows = [[left, rng.choice(["->", "→", ">", "≻"]), right] for left, right in rules]
    if not is_bare:
        sections = [[["(VAR x)"]], [["(RULES"], *rows, [")"]], [["(COMMENT no. #1 (a -> b))"]]]
        rows = [row for section in rng.sample(sections, 3) for row in section]
    return [f"{left} -> {right}" for left, right in rules], rows, (" ", "\t")


def coloring(rng):
    borders = sorted(rng.sample([*itertools.combinations(range(5), 2)], rng.randint(1, 6)))
    edges = [rng.sample(border, 2) for border in borders]
    edges += [edge[::-1] for edge in edges] * rng.randrange(2)
    count = rng.choice([len(edges), len(borders)])
    rows = [["c a map"], ["p", rng.choice(["edge", "col"]), "5", str(count)]]
    return (5, borders), rows + [["e", str(a + 1), str(b + 1)] for a, b in edges], SEPARATORS


def seminar(rng):
    books, mark = ["A1", "A2", "B1"], rng.choice([":", ": ", "="])
    wishes = {name: {b: rng.randint(1, 12) for b in books} for name in ("Al", "Zoé", "Cy", "Di")}
    rows = [[name, *(f"{b}{mark}{r}" for b, r in w.items())] for name, w in wishes.items()]
    return [*wishes.values()], rows, SEPARATORS


def zebra(rng):
    categories = {"who": ["Ann", "Bo", "Zoé"], "pet": ["cat", "eel", "fox"]}
    spellings = {"=": "is", "!=": "≠", "next to": "is next to", "somewhere left of": ""}
    rows, clues = [[f"{name}:", *items] for name, items in categories.items()], []
    for relation in rng.choices([*spellings], k=3):
        first, second = map(rng.choice, categories.values())
        rows.append([first, rng.choice([relation, spellings[relation] or relation]), second])
        clues.append((first, second, relation == "=", "left" in relation))
    return (categories, clues), rows, SEPARATORS


def words(rng):
    slots = [(name, tuple(rng.sample(range(12), 3))) for name in ("animal", "food", "tool")]
    colon = rng.choice([":", ""])
    rows = [[name + colon, *(str(p + 1) for p in positions)] for name, positions in slots]
    return (12, slots), [["12"], *rows], SEPARATORS


MEANINGS = {
    cryptarithm: lambda p: p.text,
    graph: lambda p: (p.graph.edges, p.graph.start, p.graph.goals, p.graph.estimates),
    mpo: lambda p: [*map(str, p.rules)],
    coloring: lambda p: (len(p.map.names), p.map.borders),
    seminar: lambda p: p.wishes,
    zebra: lambda p: (
        p.riddle.categories,
        [
            (h.first, h.second, h.test(1, 1), h.test(1, 2) and not h.test(2, 1))
            for h in p.riddle.hints
        ],
    ),
    words: lambda p: (p.size, [slot[:2] for slot in p.slots]),
}
each_format = pytest.mark.parametrize("write", MEANINGS, ids=lambda write: write.__name__)


def dressed(rows, separators, rng):
    separator, indent = rng.choice(separators), rng.choice(["", "  "])
    lines = [indent + separator.join(row) + rng.choice(["", " "]) for row in rows]
    ending = rng.choice(["\n", "\r\n", "\n\n"])
    return rng.choice(["", "\ufeff", "# Week 3\n"]) + ending.join(lines) + rng.choice(["", ending])


@each_format
@given(seed=st.integers(0, 10**6))
def test_any_dress_gives_the_same_instance(write, seed, caplog):
    caplog.clear()
    instance, rows, separators = write(rng := random.Random(seed))
    puzzle = load_game(write.__name__)
    found = puzzle.first_instance(dressed(rows, separators, rng), "file")
    assert MEANINGS[write](found) == instance
    assert MEANINGS[write](puzzle.first_instance(found.source, "a saved game")) == instance
    assert not caplog.text


def can_be_told(write, row, column, damage):
    """A name that is damaged into another name makes another instance, which is no misreading."""
    if write is graph:
        return not damage or column == len(row) - 1
    if write is mpo:
        return len(row) == 3 and (not damage or column == 1)
    if write is seminar:
        return column > 0 or not damage
    return write is not zebra or not damage or not row[0].endswith(":")


@each_format
@settings(max_examples=100)
@given(seed=st.integers(0, 10**6), damage=st.sampled_from(DAMAGE))
def test_a_damaged_cell_gives_the_same_instance_or_a_message(write, seed, damage, caplog):
    caplog.clear()
    instance, rows, separators = write(rng := random.Random(seed))
    cells = [
        (row, n) for row in rows for n in range(len(row)) if can_be_told(write, row, n, damage)
    ]
    row, column = rng.choice(cells)
    row[column] = damage
    try:
        found = load_game(write.__name__).first_instance(dressed(rows, separators, rng), "file")
    except InputError:
        return
    assert MEANINGS[write](found) == instance or caplog.text
