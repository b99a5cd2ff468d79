"""Taking off what a program put round a grid, so that only lines of cells are left."""

import re

from ..textinput import Line, log, split_lines, tidy_lines
from .cells import cells_of, joined
from .labels import is_series
from .lists import Block, blocks_in_code

# What a spreadsheet puts in a cell that it cannot show, such as ### or #N/A, is no comment.
_BAD_CELL = r"N/A|[A-Z/0]+[!?]|#*[,;\t](?!.*[^\W\d]{3})|#+ [-+0-9.# ]*[0-9][-+0-9.# ]*$"
_COMMENT = re.compile(
    rf"(?:^\s*#|(?<=[\s,;])#(?!#+\s*$))(?!{_BAD_CELL}).*|^\s*```.*|^\"?sep=.\"?\s*$"
)
_WIDE_DIGITS = str.maketrans("０１２３４５６７８９，", "0123456789,")
_THIN_SPACES = "\u00a0\u202f\u2009"
_THOUSANDS = re.compile(rf"(?<=[0-9])[{_THIN_SPACES}](?=[0-9]{{3}}(?![0-9]))")
_SET_OFF = re.compile(r"(?m)^ *([0-9]{1,2})(?:\. +| *\| *)(?=[^.|\s]+ +[^.|\s][^.|\n]*$)")
_MARKDOWN_RULE = re.compile(r"\s*\|?(\s*:?-+:?\s*\|)+(\s*:?-+:?\s*)?\s*")


def undress(text: str, source: str, keeps_empty_rows: bool = False) -> list[Block]:
    """The lists in a text and the runs of lines between them, without comments."""
    text = "\n".join(tidy_lines(_without_thousands(text).translate(_WIDE_DIGITS)))
    text = _with_plain_labels(text)
    text = re.sub(r"\[([0-9]+),\]", r"R\1", re.sub(r"\[,([0-9]+)\]", r"C\1", text))  # R prints so.
    blocks = blocks_in_code(text, source)
    if blocks is None:
        lines = split_lines(text, source, keeps_empty_rows, _COMMENT)
        blocks = [Block(_framed(_without_markdown(lines)))]
    return [block for block in blocks if block.lines]


def _without_thousands(text: str) -> str:
    """A no-break space parts thousands, unless nothing else parts the cells."""
    if not _THOUSANDS.search(text):
        return text
    others = _THOUSANDS.sub("", text)
    is_separator = re.search(rf"[0-9][{_THIN_SPACES}]+[0-9]", others)
    has_separators = re.search(r'[0-9]"?[ \t,;|]+"?[-+]?[0-9]', others)
    return others if has_separators and not is_separator else text


def _with_plain_labels(text: str) -> str:
    """A number is a row's label if a point or a lone bar sets it off in every row."""
    found = _SET_OFF.findall(text)
    return _SET_OFF.sub(r"\1: ", text) if is_series(found) else text


def _framed(lines: list[Line]) -> list[Line]:
    """If only some rows begin with a bar, those begin with an empty cell. A frame says so."""
    barred = [line.text for line in lines if "|" in line.text and "--" not in line.text]
    begin_with_bars = {text.lstrip().startswith("|") for text in barred}
    if len(begin_with_bars) < 2 or len({text.count("|") for text in barred}) > 1:
        return lines
    return [line._replace(text=f"|{line.text}|") if "|" in line.text else line for line in lines]


def _without_markdown(lines: list[Line]) -> list[Line]:
    """A table loses its rule, and its heading if that is empty. Its cells may be in bold."""
    plain: list[Line] = []
    in_table = False
    for line in lines:
        if "|" not in line.text:
            in_table = False
        elif not in_table and _is_markdown_rule(line, plain):
            in_table, heading = True, _table_row(plain.pop())
            names = cells_of(heading.text)
            if is_series(names) and names[0] == "1" and len(names) > 1:
                log.warning(f"{heading.place} may be a heading, but is read as a row if it can be.")
            if any(names):  # It takes the rule's place, to leave no gap.
                plain.append(heading._replace(number=line.number))
            continue
        plain.append(_table_row(line) if in_table else line)
    return plain


def _is_markdown_rule(line: Line, above: list[Line]) -> bool:
    if not above or "|" not in above[-1].text or not _MARKDOWN_RULE.fullmatch(line.text):
        return False
    is_first_row = len(above) == 1 or "|" not in above[-2].text
    is_first_row = is_first_row or above[-2].number + 1 != above[-1].number
    return is_first_row and len(_table_cells(line)) == len(_table_cells(above[-1]))


def _table_cells(line: Line) -> list[str]:
    cells = line.text.strip().removeprefix("|").removesuffix("|").split("|")
    return [re.sub(r"^(\*\*|__|`)(.+)\1$", r"\2", cell.strip()) for cell in cells]


def _table_row(line: Line) -> Line:
    if _MARKDOWN_RULE.fullmatch(line.text) and "--" in line.text:
        return line
    return line._replace(text=joined(_table_cells(line)))
