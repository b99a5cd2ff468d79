"""Everyday Python gives CPython's answer when compiled, and is handed back just where that raises.

In a file of the corpus, `given:` lists the values of `a, b` for the cases below it. A case is an
expression, or `do:` with the body of a function. `maybe:` marks a body that Python may have to run.
"""

import re
import textwrap
from typing import NamedTuple

import pytest
from programs import CORPUS, NO_ANSWER, Cases, agree


class Case(NamedTuple):
    body: str
    inputs: str
    must_answer: bool


def cases_in(text):
    inputs = ""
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


@pytest.mark.filterwarnings("ignore::DeprecationWarning", "ignore::SyntaxWarning")
@pytest.mark.parametrize("topic", sorted(path.stem for path in CORPUS.glob("*.txt")))
def test_compiled_code_answers_as_python_does(topic, tmp_path):
    cases = list(cases_in((CORPUS / f"{topic}.txt").read_text(encoding="utf-8")))
    examples = ", ".join(dict.fromkeys(case.inputs for case in cases))
    compiled = Cases([case.body for case in cases], tmp_path, f"[{examples}]")
    faults = [fault for n, case in enumerate(cases) for fault in faults_of(compiled, n, case)]
    assert not faults, "\n".join(faults)
    if all(case.must_answer for case in cases):
        assert not compiled.program.blockers
