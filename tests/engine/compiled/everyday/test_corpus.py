"""Everyday Python gives CPython's answer when compiled, and is handed back just where that raises.

In a file of the corpus, `given:` lists the values of `a, b` for the cases below it. A case is an
expression, or `do:` with the body of a function. `maybe:` marks a body that Python may have to run.
"""

import ast
import itertools
import re
import textwrap
from typing import NamedTuple

import pytest
from programs import CORPUS, NO_ANSWER, Cases, agree

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning", "ignore::SyntaxWarning")

TOPICS = sorted(path.stem for path in CORPUS.glob("*.txt"))


class Case(NamedTuple):
    body: str
    inputs: str
    must_answer: bool


def cases_in(topic):
    text, inputs = (CORPUS / f"{topic}.txt").read_text(encoding="utf-8"), ""
    for entry in re.findall(r"^[^\s#].*(?:\n .*)*", text, re.M):
        label, _, rest = entry.partition(":")
        if label == "given":
            inputs = f"[{rest}]"
        elif label in ("do", "maybe"):
            yield Case(textwrap.dedent(rest).strip(), inputs, label == "do")
        else:
            yield Case(f"return {entry}", inputs, True)


def faults_of(compiled, number, case):
    has_answered = False
    for place, shown in enumerate(compiled.value(case.inputs)):
        got, expected = compiled.answers(number, *compiled.value(case.inputs)[place])
        has_answered |= expected is not NO_ANSWER
        if not agree(got, expected) and (case.must_answer or got is not NO_ANSWER):
            yield f"{case.body}\n    on {shown}: {got!r}, but Python gives {expected!r}"
    if case.must_answer and not has_answered:
        yield f"{case.body}\n    raises on every input"


@pytest.mark.quick("idioms", "numbers", "statements", "strings", "sets_and_dicts")
@pytest.mark.parametrize("topic", TOPICS)
def test_compiled_code_answers_as_python_does(topic, tmp_path):
    cases = list(cases_in(topic))
    examples = ", ".join(dict.fromkeys(case.inputs for case in cases))
    compiled = Cases([case.body for case in cases], tmp_path, f"[{examples}]")
    faults = [fault for n, case in enumerate(cases) for fault in faults_of(compiled, n, case)]
    assert not faults, "\n".join(faults)
    if all(case.must_answer for case in cases):
        assert not compiled.program.blockers


ANYTHING = """[
    0, 1, -1, 2, 3, True, False, None, 2.0, -0.5, "", "a", "x", "ab a", "12", range(3),
    (), (1,), (2, 1), (1, "a"), ((1, 2), (3, 4)), [], [1, 0, 2], [[1], [2]], ["a", "b"],
    {1, 9}, frozenset(), frozenset({2, "a"}), {}, {1: 2}, {"x": 1, "a": 0}, Counter("aab"),
    deque([1, 2]), Colour.RED, Side.WHITE, Side.NOBODY, Mark.X, Suit.SPADES,
    Point(1, 2), Pair(0, 1), Card(1), Trump(1), Span(0, 2), Board((1, 0)),
]"""


def parts_of(body):
    """Each item of a tuple alone, so that an error in one hides nothing in the others."""
    match ast.parse(body).body:
        case [ast.Return(ast.Tuple(items))]:
            return [f"return {ast.unparse(item)}" for item in items]
    return [body]


@pytest.mark.slow
@pytest.mark.parametrize("topic", sorted(set(TOPICS) - {"left_to_python"}))
def test_values_of_any_type_give_no_other_answer(topic, tmp_path):
    bodies = [part for case in cases_in(topic) for part in parts_of(case.body)]
    compiled = Cases(bodies, tmp_path, ANYTHING)
    pairs = list(itertools.product(compiled.value(ANYTHING), compiled.value(ANYTHING)))
    for number, body in enumerate(bodies):
        for a, b in pairs:
            got, expected = compiled.answers(number, a, b)
            assert got is NO_ANSWER or agree(got, expected), f"{body}\n    on {a!r}, {b!r}"
