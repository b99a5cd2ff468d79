# pyright: reportAttributeAccessIssue=false, reportOptionalMemberAccess=false, reportArgumentType=false
"""Makes a user's compiled function hand back when it fails.

Compiled code never imitates Python's errors. It only reports that something went wrong, and then
Python runs the same rules and raises the real error, with its message, file and line.
"""

from typing import Any

from llvmlite import ir as llvm
from numba import types
from numba.core import ir, ir_utils
from numba.core.compiler_machinery import FunctionPass, register_pass
from numba.core.errors import TypingError
from numba.core.lowering import Lower
from numba.core.unsafe import eh
from numba.cpython.listobj import ListInstance

from ...primitives.memory import HandedBack
from .. import machine
from .lowering import RawArray
from .wide import Wide


def hand_back_if(builder: Any, condition: Any) -> None:
    before = builder.block
    with builder.if_then(condition):
        builder.ret(llvm.IntType(32)(machine.HANDED_BACK))
    before.terminator.set_weights([1, 2**20])


class Pass(FunctionPass):
    """A step of Numba's compiler, which reads or changes one function's intermediate form."""

    def __init__(self) -> None:
        FunctionPass.__init__(self)


@register_pass(mutates_CFG=True, analysis_only=False)
class HandBackRaises(Pass):
    """Every `raise` hands back. What builds its message is dropped, and so need not compile."""

    _name = "hand_back_raises"

    def run_pass(self, state: Any) -> Any:
        blocks = state.func_ir.blocks
        for block in blocks.values():
            kept = 0
            for place, step in enumerate(block.body, start=1):
                value = step.value if isinstance(step, ir.Assign) else None
                if isinstance(value, ir.Global) and value.value is eh.mark_try_block:
                    raise TypingError("compiled code cannot catch exceptions", step.loc)
                if isinstance(value, ir.Yield | ir.Arg):
                    kept = place
            if isinstance(block.terminator, ir.Raise):
                block.body[kept:] = [ir.StaticRaise(HandedBack, (), block.terminator.loc)]
        state.func_ir._definitions = ir_utils.build_definitions(blocks)
        return True


class GuardedLower(Lower):
    """Writes the LLVM instructions of a user's function, with the guards among them."""

    def hand_back_if(self, condition: Any) -> None:
        hand_back_if(self.builder, condition)

    def value_of(self, variable: ir.Var, kind: Any) -> Any:
        name = variable.name
        return self.context.cast(self.builder, self.loadvar(name), self.typeof(name), kind)

    def lower_function_body(self) -> Any:
        if self.generator_info:  # With its checks it may seem too large to inline.
            self.function.attributes.add("alwaysinline")
        return super().lower_function_body()

    def lower_expr(self, resty: Any, expr: Any) -> Any:
        if expr.op == "getitem":
            self._guard_index(expr.value, expr.index)
        elif expr.op == "static_getitem" and expr.index_var is not None:
            self._guard_index(expr.value, expr.index_var)
        return super().lower_expr(resty, expr)

    def lower_inst(self, inst: Any) -> None:
        if isinstance(inst, ir.SetItem | ir.DelItem):
            self._guard_index(inst.target, inst.index)
        elif isinstance(inst, ir.StaticSetItem):
            self._guard_index(inst.target, inst.index_var)
        super().lower_inst(inst)

    def length_of(self, items: ir.Var, kind: Any) -> Any:
        """The length of a list, of the list that a method belongs to, or of an array."""
        is_method = isinstance(self.typeof(items.name), types.BoundFunction)
        value = self.loadvar(items.name) if is_method else self.value_of(items, kind)
        if isinstance(kind, types.List):
            return ListInstance(self.context, self.builder, kind, value).size
        array = self.context.make_array(kind)(self.context, self.builder, value)
        return self.builder.extract_value(array.shape, 0)

    def _guard_index(self, items: ir.Var, index: ir.Var) -> None:
        """Numba checks no wide index, and no index into a list."""
        builder = self.builder
        kind, given = (without_none(self.typeof(variable.name)) for variable in (items, index))
        is_array = isinstance(kind, types.Array)
        is_checked = is_array and not isinstance(kind, RawArray) and not isinstance(given, Wide)
        if is_checked or not (is_array or isinstance(kind, types.List)):
            return
        if isinstance(given, Wide | types.Integer | types.Boolean | types.IntEnumMember):
            place = self.value_of(index, given if isinstance(given, Wide) else types.int64)
            length = self.length_of(items, kind)
            length = builder.zext(length, place.type)
            if not isinstance(kind, RawArray):
                is_from_end = builder.icmp_signed("<", place, place.type(0))
                place = builder.select(is_from_end, builder.add(place, length), place)
            self.hand_back_if(builder.icmp_unsigned(">=", place, length))


def without_none(kind: Any) -> Any:
    """The type of a value that may also be None. To use None as that type is a failure."""
    return kind.type if isinstance(kind, types.Optional) else kind
