"""A cryptarithm as text: on one line, or in columns above a rule."""

import re
import unicodedata
from collections.abc import Iterator, Sequence

from ...engine.errors import InputError, quote
from ...engine.files.fields import notice, require_few
from ...engine.files.textinput import Line, paragraphs, require_small, split_lines, without_title

MOST_TERMS, LONGEST_WORD = 1000, 100
MOST_KILOBYTES = 4096

_SIGNS = str.maketrans("\u00d7\u00b7\u22c5\u2217\u2715\u2212\u2013", "*****--")
_UNCOVERED = {
    "[/÷]": "division is not covered; write A/B=C as B*C=A",
    r"\^|\*\*|[²³]": "powers are not covered; write A*A",
    "[()]": "parentheses are not covered; write (A+B)*C as A*C+B*C",
}
_LABEL = re.compile(r'[\s"]*(?:\(?[0-9]+[.)]\s|[0-9]+[,;\t](?=[\s"]*[^\W\d])|[^:=+*]+:(?=.*=.))')
_ROW = re.compile(r"\s*(?:([-+*]|[xX](?=\s+\w\w|\s\s))\s*)?(\w+(?: \w)*)\s*([-+*]?)\s*")


def read_equation(written: str) -> str:
    """An equation in capitals, with no spaces, and with `*` for every sign of multiplication.

    >>> read_equation("ab x c = de"), read_equation("SIX + SIX == TWELVE")
    ('AB*C=DE', 'SIX+SIX=TWELVE')
    """
    require_few(len(written), 4 * MOST_TERMS * LONGEST_WORD, "characters", "the sum")
    text = unicodedata.normalize("NFC", written).translate(_SIGNS).replace("==", "=")
    for sign, message in _UNCOVERED.items():
        if re.search(sign, text) and "=" in text:
            raise InputError(f"{quote(written)}: {message}")
    if {*filter(str.islower, text)} == {"x"}:  # Among capitals, a small x is no letter.
        text = re.sub(r"(?<=\w)\s*x\s*(?=\w)", "*", text)
    parts = re.split("([-+*=])", "".join(c.upper() if len(c.upper()) == 1 else c for c in text))
    is_spaced = any(re.fullmatch(r"\s*[^X\s](\s+[^X\s])+\s*", part) for part in parts)
    text = "".join(_operand(part.split(), is_spaced) for part in parts)
    side = r"[^\W_]+(?:[-+*][^\W_]+)*"
    is_plain = all(c.isalpha() or c.isascii() for c in text)
    if not is_plain or not re.fullmatch(f"{side}={side}", text):
        raise InputError(f"{quote(written)} is not a sum of words, such as SEND+MORE=MONEY")
    if not re.search("[-+*]", text) and (found := re.search(r"\w+X\w+", text)):
        raise InputError(
            f"the X in {quote(found[0])} may be a letter or multiply; write * to multiply, "
            "or add +0 to keep the letter"
        )
    return text


def _operand(pieces: list[str], is_spaced: bool) -> str:
    """What stands between two signs: a word, a word s p e l t out, or words with x between."""
    is_spelt = all(len(piece) == 1 for piece in pieces)
    is_product = len(pieces) % 2 == 1 and {*pieces[1::2]} == {"X"}
    if is_product and not (is_spelt and is_spaced):
        return "*".join(pieces[::2])
    if is_spelt and "X" in pieces[1:-1]:
        raise InputError(
            f"the X in {quote(' '.join(pieces))} may be a letter or multiply; "
            "write * to multiply, or the word without spaces"
        )
    if len(pieces) > 1 and not is_spelt:
        raise InputError(
            f"{quote(' '.join(pieces))} may be one word or lack a sign; "
            "take out the space, or put +, - or * there"
        )
    return "".join(pieces)


def equation_lines(text: str, source: str) -> Iterator[Line]:
    """A line for each equation in a file."""
    require_small(text, source, MOST_KILOBYTES, "cryptarithms")
    lines = [line for run in paragraphs(split_lines(text, source)) for line in _in_a_line(run)]
    for line in without_title(lines, "[=+*\u00d7]"):
        if label := _LABEL.match(line.text):
            notice(line, f"{quote(label[0].strip())} is taken for a label")
        yield line._replace(text=line.text[label.end() if label else 0 :])


def _in_a_line(lines: Sequence[Line]) -> Sequence[Line]:
    """A sum that is set out in columns, as one line. Other lines stay as they are."""
    if len(lines) < 4 or not re.fullmatch(r"\s*[-_=─—]{2,}\s*", lines[-2].text):
        return lines
    rows = [row for line in lines[:-2] if (row := _ROW.fullmatch(line.text.translate(_SIGNS)))]
    signs = {(sign or "").lower().replace("x", "*") for row in rows for sign in row.group(1, 3)}
    if len(rows) < len(lines) - 2 or len(signs := signs - {""}) != 1:
        return lines
    if signs != {"+"} and len(rows) > 2:
        return lines
    total = lines[-1].text.strip().lstrip("=")
    return [lines[0]._replace(text=f"{signs.pop().join(row[2] for row in rows)}={total}")]
