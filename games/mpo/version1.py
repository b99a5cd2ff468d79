"""The rules of a saved game of version 1, rewritten so that they keep the meaning they had.

That version passed over every section but VAR and RULES, and any VAR that came after the rules.
"""

import re

from ...engine.files.textinput import split_lines, without_title

_TOKEN = re.compile(r"->|→|[(),]|(?:(?!->)[^\s(),→])+")
_SECTION = re.compile(r"\(\s*(VAR|RULES)\b", re.IGNORECASE)


def upgraded(text: str) -> str:
    lines = split_lines(text, "its puzzle")
    first = next((n for n, ln in enumerate(lines) if _SECTION.match(ln.text.strip(' \t"'))), None)
    lines = without_title(lines, r"->|→|\w\(") if first is None else lines[first:]
    tokens = [t for line in lines for t in _TOKEN.findall(line.text.strip().rstrip(";").strip('"'))]
    if first is None:
        names = [t for t, after in zip(tokens, [*tokens[1:], ""], strict=True) if after != "("]
        return _written([name for name in names if name[0].isalpha()], tokens)
    variables, section, depth = list[str](), list[str](), 0
    for token in tokens:
        section += [token] * bool(depth or token == "(")
        depth += (token == "(") - (token == ")")
        if not depth and len(section) > 2:
            if section[1].upper() == "RULES":
                return _written(variables, section[2:-1])
            variables += section[2:-1] * (section[1].upper() == "VAR")
        section = section if depth else []
    return text


def _written(variables: list[str], rules: list[str]) -> str:
    names = [name for name in dict.fromkeys(variables) if name not in "(),"]
    return f"(VAR {' '.join(names)})\n(RULES {' '.join(rules).replace(' (', '(')})"
