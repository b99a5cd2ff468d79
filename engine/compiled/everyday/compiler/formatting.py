"""f-strings, `%` and `str.format`. The template is read here, so only its values cost time."""

import ast
import re
import string

from ..library import strings
from ..runtime import text
from .arguments import MORE
from .expressions import Expressions
from .values import Arguments, Keywords, Known, Packed, Scope, Value, items_in

_SPECIFICATION = re.compile(
    r"(?:(?P<fill>.)?(?P<align>[<>^]))?(?P<sign>\+)?(?P<zero>0)?(?P<width>\d*|\{\})"
    r"(?:(?P<kind>[sdboxX]?)|\.(?P<places>\d+)f)",
    re.S,
)
_PERCENT = re.compile(r"%([^a-zA-Z%]*)([a-zA-Z%]|$)")
_PERCENT_FLAGS = re.compile(r"(-?)(\+?)(0?)([1-9]\d*|)(\.\d+|)")
_CONVERSIONS = {"s": str, "r": repr}
_BASES = {"b": 2, "o": 8, "d": 10, "x": 16, "X": 16}


class Formatting(Expressions):
    def f_string(self, scope: Scope, node: ast.JoinedStr) -> Value:
        parts: Arguments = []
        for part in node.values:
            if not isinstance(part, ast.FormattedValue):
                parts.append(self.evaluate(scope, part))
                continue
            value = self.evaluate(scope, part.value)
            how, widths = "", []
            for piece in getattr(part.format_spec, "values", ()):
                if isinstance(piece, ast.Constant):
                    how += str(piece.value)
                else:
                    how += "{}" if piece.format_spec is None and piece.conversion < 0 else "{?}"
                    widths.append(self.evaluate(scope, piece.value))
            conversion = chr(part.conversion) if part.conversion > 0 else None
            parts.append(self.field(value, conversion, how, *widths[:1]))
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

    def field(
        self, value: Value, conversion: str | None, how: str, width: Value | None = None
    ) -> Value:
        """Where `how` has `{}` for its width, that is `width`."""
        if isinstance(value, Known) and not (conversion or how) and type(value.value) in (int, str):
            return Known(str(value.value))
        found = _SPECIFICATION.fullmatch(how)
        if not found or (conversion and conversion not in _CONVERSIONS):
            return self.unknown_format()
        if (found["width"] == "{}") != (width is not None):
            return self.unknown_format()
        if conversion:
            value = self.helper(_CONVERSIONS[conversion], value)
        if not how:
            return self.helper(strings.formatted, value)
        details = (
            found["fill"] or found["zero"] or " ",
            found["align"] or "",
            bool(found["zero"]),
            found["sign"] or "",
            "f" if found["places"] else found["kind"],
            int(found["places"]) if found["places"] else _BASES.get(found["kind"], 10),
        )
        width = width or Known(int(found["width"] or 0))
        return self.helper(strings.laid_out, value, width, *map(Known, details))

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
            found = _PERCENT_FLAGS.fullmatch(flags)
            if not found or kind not in [*"srdixf%"] or (kind == "%" and flags):
                return self.unknown_format()
            left, sign, zero, width, places = found.groups()
            if places and kind != "f":
                return self.unknown_format()
            if kind == "%":
                part = Known("%")
            elif kind in "sr":
                part = self.field(
                    items.pop(0), kind, (("<" if left else ">") + width) * bool(width)
                )
            else:
                how = f"<{sign}{width}" if left else sign + zero + width
                ending = f"{places or '.6'}f" if kind == "f" else kind.strip("di")
                number = self.helper(strings.percent_number, items.pop(0), Known(kind))
                part = self.field(number, None, how + ending)
            parts += [part, Known(after)]
        return self.joined([part for part in parts if not isinstance(part, Known) or part.value])

    def format_method(self, template: str, arguments: Arguments, keywords: Keywords) -> Value:
        given = {**{str(place): value for place, value in enumerate(arguments)}, **keywords}
        parts: Arguments = []
        try:
            fields = list(string.Formatter().parse(template))
        except ValueError:
            return self.hand_back()
        names = [name for _, name, _, _ in fields if name is not None]
        if "" in names and any(name.isdigit() for name in names):
            return self.hand_back()
        if MORE in keywords:
            for name in [name for name in names if name.isidentifier() and name not in given]:
                given[name] = self.item(keywords[MORE], Known(name))
        unnamed = iter(range(len(fields)))
        for before, name, how, conversion in fields:
            parts += [Known(before)] if before else []
            if name is not None:
                if (value := given.get(name or str(next(unnamed)))) is None:
                    return self.unknown_format() if {*name} & {*".["} else self.hand_back()
                parts.append(self.field(value, conversion, how or ""))
        return self.joined(parts)

    def unknown_format(self) -> Value:
        return self.blocked(
            "this format is not compiled",
            "use an f-string with at most an alignment, a width, and d, b, x or .2f",
        )
