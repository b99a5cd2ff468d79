# pyright: reportAttributeAccessIssue=false, reportCallIssue=false, reportArgumentType=false
# pyright: reportOptionalCall=false, reportIncompatibleMethodOverride=false
"""Whole numbers wider than a machine word, for games that declare more than 63 `bits`.

LLVM has integers of any width, and this teaches them to Numba. A number becomes wide where the
rules shift it left, and stays so through `& | ^ ~ + - *`, until `int(...)`, `bit_count()` or use as
an index makes it a word again.
"""

import functools
import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import ir as numba_ir
from numba.core.compiler_machinery import FunctionPass, register_pass
from numba.core.imputils import lower_builtin, lower_cast, lower_constant
from numba.core.typeconv.castgraph import Conversion
from numba.core.typing.templates import AbstractTemplate, infer_global, signature
from numba.extending import intrinsic, models, overload, overload_method, register_model

from .layout import holds_bits

_WORD = ir.IntType(64)
_INLINE = {"forceinline": True}


class Wide(types.Type):
    def __init__(self, width: int) -> None:
        super().__init__(f"wide{width}")
        self.width = width

    def can_convert_from(self, _typing: Any, other: Any) -> Any:
        return Conversion.promote if _is_word(other) else None

    def unify(self, _typing: Any, other: Any) -> Any:
        return self if _is_word(other) else None


@register_model(Wide)
class _Model(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Wide) -> None:
        super().__init__(manager, kind, ir.IntType(kind.width))


def _is_word(kind: Any) -> bool:
    return isinstance(kind, types.Integer | types.Boolean)


@lower_cast(types.Integer, Wide)
@lower_cast(types.IntegerLiteral, Wide)
@lower_cast(types.Boolean, Wide)
def _widen(context: Any, builder: Any, given: Any, wanted: Wide, value: Any) -> Any:
    extend = builder.zext if types.unliteral(given) == types.uint64 else builder.sext
    return extend(context.cast(builder, value, given, types.int64), ir.IntType(wanted.width))


@lower_constant(Wide)
def _constant(_context: Any, _builder: Any, kind: Wide, value: int) -> Any:
    return ir.IntType(kind.width)(value)


@lower_cast(Wide, types.Boolean)
def _is_set(_context: Any, builder: Any, _given: Any, _wanted: Any, value: Any) -> Any:
    return builder.icmp_signed("!=", value, value.type(0))


def _define(function: Any, arity: int, emit: Callable[..., Any], result: Any = None) -> None:
    """Give an operator a meaning where any operand is wide. `emit(builder, *operands)`."""

    class Template(AbstractTemplate):
        key = function

        def generic(self, operands: Any, _keywords: Any) -> Any:
            wide = next((kind for kind in operands if isinstance(kind, Wide)), None)
            if wide and len(operands) == arity and all(k == wide or _is_word(k) for k in operands):
                return signature(result or wide, *[wide] * arity)
            return None

    infer_global(function)(Template)
    lower_builtin(function, *[Wide] * arity)(lambda _c, builder, _s, given: emit(builder, *given))


def _comparison(sign: str) -> Callable[..., Any]:
    return lambda builder, a, b=None: builder.icmp_signed(sign, a, a.type(0) if b is None else b)


for _name in ("and_", "or_", "xor", "add", "sub", "mul"):
    for _form in (_name, "i" + _name.strip("_")):
        _define(getattr(operator, _form), 2, getattr(ir.IRBuilder, _name))
for _name, _sign in {"eq": "==", "ne": "!=", "lt": "<", "le": "<=", "gt": ">", "ge": ">="}.items():
    _define(getattr(operator, _name), 2, _comparison(_sign), types.boolean)
_define(operator.invert, 1, ir.IRBuilder.not_)
_define(operator.neg, 1, ir.IRBuilder.neg)
_define(bool, 1, _comparison("!="), types.boolean)
_define(operator.not_, 1, _comparison("=="), types.boolean)
_define(int, 1, lambda builder, value: builder.trunc(value, _WORD), types.int64)


@intrinsic
def _count_ones(_typing: Any, wide: Wide) -> Any:
    return types.int64(wide), lambda _c, b, _s, given: b.trunc(b.ctpop(given[0]), _WORD)


# An overload and its implementation must have equal signatures, so these have no annotations.
@overload_method(Wide, "bit_count", jit_options=_INLINE)
def _bit_count(wide):  # noqa: ANN001, ANN202
    return lambda wide: _count_ones(-wide if wide < 0 else wide)


@intrinsic
def _length(_typing: Any, wide: Wide) -> Any:
    def emit(_context: Any, builder: Any, _signature: Any, given: Any) -> Any:
        zeros = builder.trunc(builder.ctlz(given[0], ir.IntType(1)(0)), _WORD)
        return builder.sub(_WORD(wide.width), zeros)

    return types.int64(wide), emit


@overload_method(Wide, "bit_length", jit_options=_INLINE)
def _bit_length(wide):  # noqa: ANN001, ANN202
    return lambda wide: _length(-wide if wide < 0 else wide)


@overload(operator.getitem, jit_options=_INLINE)
def _getitem(items, index):  # noqa: ANN001, ANN202
    return (lambda items, index: items[int(index)]) if isinstance(index, Wide) else None


@functools.cache
def _shifts(wide: Wide) -> dict[Any, Any]:
    """Shifts that, like Python's, allow any distance."""

    def shift(kind: Any, width: int, instruction: Callable[..., Any]) -> Any:
        def emit(_context: Any, builder: Any, _signature: Any, given: Any) -> Any:
            value, distance = given
            is_near = builder.icmp_unsigned("<", distance, _WORD(width))
            distance = builder.zext(builder.select(is_near, distance, _WORD(width - 1)), value.type)
            if instruction is ir.IRBuilder.shl:
                value = builder.select(is_near, value, value.type(0))
            return instruction(builder, value, distance)

        return kind(kind, types.int64), emit

    @intrinsic
    def left(_typing: Any, _value: Any, _distance: Any) -> Any:
        return shift(wide, wide.width, ir.IRBuilder.shl)

    @intrinsic
    def right(_typing: Any, value: Any, _distance: Any) -> Any:
        kind, width = (wide, wide.width) if value == wide else (types.int64, 64)
        return shift(kind, width, ir.IRBuilder.ashr)

    left.stands_for, right.stands_for = operator.lshift, operator.rshift
    return {operator.lshift: left, operator.rshift: right}


@functools.cache
def shift_rewriter(width: int) -> type:
    """A compiler pass that puts those shifts in place of Numba's."""
    shifts = _shifts(Wide(width))

    @register_pass(mutates_CFG=False, analysis_only=False)
    class WideShifts(FunctionPass):
        _name = f"wide_shifts_{width}"

        def __init__(self) -> None:
            FunctionPass.__init__(self)

        def run_pass(self, state: Any) -> bool:
            for block in state.func_ir.blocks.values():
                for step in block.find_insts(numba_ir.Assign):
                    value = step.value
                    if isinstance(value, numba_ir.Expr) and value.op in ("binop", "inplace_binop"):
                        function = value.fn if value.op == "binop" else value.immutable_fn
                        if function in shifts:
                            step.value = numba_ir.Expr.binop(
                                function, value.lhs, value.rhs, step.loc
                            )
                            step.value.fn = shifts[function]
            return True

    return WideShifts


@functools.cache
def constructor(kind: Any, width: int) -> Callable[..., Any]:
    """A named tuple's constructor that makes its `Bits` fields wide, and no others.

    It fills in defaults too, which Numba's own would leave undefined.
    """
    wide = Wide(width) if width > 64 else types.int64

    @intrinsic
    def build(_typing: Any, fields: Any) -> Any:
        wanted = [
            wide if is_wide else types.unliteral(given)
            for is_wide, given in zip(holds_bits(kind), fields, strict=True)
        ]
        result = types.BaseTuple.from_types(wanted, kind)

        def emit(context: Any, builder: Any, _signature: Any, given: Any) -> Any:
            values = (builder.extract_value(given[0], index) for index in range(len(fields)))
            parts = zip(values, fields, wanted, strict=True)
            return context.make_tuple(builder, result, [context.cast(builder, *p) for p in parts])

        return result(fields), emit

    # Numba reads keywords and defaults from a signature, so one is written, as `namedtuple` does.
    names, scope = ", ".join(kind._fields), {"_build": build, "__name__": __name__}
    exec(f"def construct({names}): return _build(({names},))", scope)
    construct: Any = scope["construct"]
    construct.__defaults__ = tuple(kind._field_defaults.values())
    return construct
