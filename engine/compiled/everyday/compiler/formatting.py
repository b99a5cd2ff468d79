"""f-strings, `%` and `str.format`. The template is read here, so only its values cost time."""

import ast
import re
import string

from ..library import strings
from ..runtime import text
from .expressions import Expressions, items_in
from .values import Arguments, Keywords, Known, Packed, Scope, Value

_SPECIFICATION = re.compile(
    r"(?:(?P<fill>.)?(?P<align>[<>^]))?(?P<sign>\+)?(?P<zero>0)?(?P<width>\d*)(?P<kind>[sdbox]?)",
    re.S,
)
_PERCENT = re.compile(r"%([^a-zA-Z%]*)([a-zA-Z%]|$)")
_CONVERSIONS = {"s": str, "r": repr}
_BASES = {"b": 2, "o": 8, "d": 10, "x": 16}


class Formatting(Expressions):
    def f_string(self, scope: Scope, node: ast.JoinedStr) -> Value:
        parts: Arguments = []
        for part in node.values:
            if not isinstance(part, ast.FormattedValue):
                parts.append(self.evaluate(scope, part))
                continue
            value = self.evaluate(scope, part.value)
            how = self.evaluate(scope, part.format_spec) if part.format_spec else Known("")
            parts.append(
                self.field(value, chr(part.conversion) if part.conversion > 0 else None, how)
            )
        return self.joined(parts)

    def joined(self, parts: Arguments) -> Value:
        known = [part.value for part in parts if isinstance(part, Known)]
        if len(known) == len(parts):
            return Known("".join(known))
        return (
            parts[0]
            if len(parts) == 1
            else self.runtime(text.joined, Known(""), Packed(tuple(parts)))
        )

    def field(self, value: Value, conversion: str | None, how: Value) -> Value:
        if isinstance(value, Known) and isinstance(how, Known) and not (conversion or how.value):
            if type(value.value) in (int, str):
                return Known(str(value.value))
        found = _SPECIFICATION.fullmatch(how.value) if isinstance(how, Known) else None
        if not found or (conversion and conversion not in _CONVERSIONS):
            return self.unknown_format()
        if conversion:
            value = self.helper(_CONVERSIONS[conversion], value)
        if not found[0]:
            return self.helper(strings.formatted, value)
        fill = found["fill"] or found["zero"] or " "
        details = (
            fill,
            found["align"] or "",
            bool(found["zero"]),
            found["sign"] or "",
            int(found["width"] or 0),
            found["kind"],
            _BASES.get(found["kind"], 10),
        )
        return self.helper(strings.laid_out, value, *map(Known, details))

    def percent(self, template: str, values: Value) -> Value:
        pieces = _PERCENT.split(template)
        count = sum(kind != "%" for kind in pieces[2::3])
        items = items_in(values)
        if items is None:
            whole = self.helper(strings.percent_values, values, Known(count))
            items = [self.item(whole, Known(place)) for place in range(count)]
        if len(items) != count:
            return self.hand_back()
        parts: Arguments = [Known(pieces[0])]
        for flags, kind, after in zip(pieces[1::3], pieces[2::3], pieces[3::3], strict=True):
            found = re.fullmatch(r"(-?)(0?)([1-9]\d*|)", flags)
            if not found or kind not in [*"srdi%"] or (kind == "%" and flags):
                return self.unknown_format()
            if kind == "%":
                part = Known("%")
            elif kind in "sr":
                width = Known(("<" if found[1] else ">") + found[3] if found[3] else "")
                part = self.field(items.pop(0), kind, width)
            else:
                width = Known("<" + found[3] if found[1] else found[2] + found[3])
                part = self.field(self.helper(strings.percent_number, items.pop(0)), None, width)
            parts += [part, Known(after)]
        return self.joined([part for part in parts if not isinstance(part, Known) or part.value])

    def format_method(self, template: str, arguments: Arguments, keywords: Keywords) -> Value:
        given = {**{str(place): value for place, value in enumerate(arguments)}, **keywords}
        parts: Arguments = []
        try:
            fields = list(string.Formatter().parse(template))
        except ValueError:
            return self.hand_back()
        unnamed = iter(range(len(fields)))
        for before, name, how, conversion in fields:
            parts += [Known(before)] if before else []
            if name is not None:
                if (value := given.get(name or str(next(unnamed)))) is None:
                    return self.unknown_format()
                parts.append(self.field(value, conversion, Known(how)))
        return self.joined(parts)

    def unknown_format(self) -> Value:
        return self.blocked(
            "this format is not compiled",
            "format whole numbers and strings, with a fixed width at most",
        )
