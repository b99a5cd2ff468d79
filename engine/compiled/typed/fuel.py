# pyright: reportAttributeAccessIssue=false, reportOptionalMemberAccess=false, reportArgumentType=false
"""Makes a user's compiled function hand back when it loops, recurses or allocates without end.

Each time that a search calls the rules, they get a fixed amount of *fuel*. They spend it on the
turns of their loops, on their recursive calls and on the memory of their lists. A call also takes
a deposit, which is paid back when it returns, and that bounds the depth of a recursion.

Numba gives each callee an empty slot, where it may leave an exception. Until then our functions
keep in that slot the fuel that has been spent. So threads share nothing, and once a function is
inlined the count is a register, or is optimised away.
"""

import operator
from typing import Any

from llvmlite import ir as llvm
from numba import types
from numba.core import cgutils, ir, ir_utils
from numba.core.analysis import compute_cfg_from_blocks
from numba.core.compiler_machinery import register_pass
from numba.core.typed_passes import NativeLowering
from numba.extending import intrinsic

from .. import machine
from .guards import GuardedLower, Pass, hand_back_if, without_none
from .lowering import MethodType

FUEL = 2**26
"""The turns of loops that one call of the rules may take."""

DEPOSIT = FUEL // 512
"""What a call borrows, so that no more than 512 are under way at once."""

_WORD = llvm.IntType(64)
_GROWING = ("list.append", "list.insert", "list.extend")


def _item_price(context: Any, kind: Any) -> int:
    """A byte costs as much as a turn."""
    return 1 + context.get_abi_sizeof(context.get_data_type(kind))


@intrinsic
def _pay_for_yield(_typing: Any, _spent: Any, item: Any) -> Any:
    def emit(context: Any, builder: Any, _signature: Any, given: Any) -> Any:
        spent = builder.add(given[0], _WORD(_item_price(context, item)))
        hand_back_if(builder, builder.icmp_unsigned(">", spent, _WORD(FUEL)))
        return spent

    return types.int64(types.int64, item), emit


@register_pass(mutates_CFG=False, analysis_only=False)
class CountYields(Pass):
    """A generator gets new fuel each time that a search resumes it, so it counts its items too."""

    _name = "count_yields"

    def run_pass(self, state: Any) -> Any:
        if not state.func_ir.is_generator:
            return False
        blocks = state.func_ir.blocks
        first = blocks[min(blocks)]
        spent = first.scope.redefine("spent_on_yields", first.loc)
        for block in blocks.values():
            body = []
            for step in block.body:
                if isinstance(step, ir.Assign) and isinstance(step.value, ir.Yield):
                    pay, loc = block.scope.make_temp(step.loc), step.loc
                    call = ir.Expr.call(pay, [spent, step.value.value], (), loc)
                    body.append(ir.Assign(ir.Global("pay", _pay_for_yield, loc), pay, loc))
                    body.append(ir.Assign(call, spent, loc))
                body.append(step)
            block.body = body
        first.body.insert(0, ir.Assign(ir.Const(0, first.loc), spent, first.loc))
        state.func_ir._definitions = ir_utils.build_definitions(blocks)
        return True


class FuelledLower(GuardedLower):
    """A `while` loop pays at each turn, and a `for` loop pays beforehand for what it runs over."""

    def lower_function_body(self) -> Any:
        builder, own_slot = self.builder, self.function.args[1]
        loops = compute_cfg_from_blocks(self.blocks).loops()
        heads = (self.blocks[label] for label in loops)
        self._while_loops = [head for head in heads if not any(head.find_exprs("iternext"))]
        at_entry = builder.load(_as_count(builder, own_slot))
        self._spent = cgutils.alloca_once_value(builder, at_entry)
        entry = super().lower_function_body()
        for call in self._written(llvm.CallInstr):
            if slot := _exception_slot(call):
                builder.position_before(call)
                count = _as_count(builder, slot)
                builder.store(builder.add(builder.load(self._spent), _WORD(DEPOSIT)), count)
                builder.position_after(call)
                builder.store(builder.sub(builder.load(count), _WORD(DEPOSIT)), self._spent)
        for step in self._written(llvm.Ret):
            if getattr(step.return_value, "constant", None) in (
                *machine.RETURNED,
                machine.EXHAUSTED,
            ):
                # A search leaves no deposit. Its slot must be empty again for its next call.
                builder.position_before(step)
                is_outermost = builder.icmp_unsigned("==", at_entry, _WORD(0))
                spent = builder.select(is_outermost, at_entry, builder.load(self._spent))
                builder.store(spent, _as_count(builder, own_slot))
        return entry

    def _written(self, kind: type) -> list[Any]:
        every = (step for block in self.function.blocks for step in block.instructions)
        return [step for step in every if isinstance(step, kind)]

    def pre_block(self, block: Any) -> None:
        super().pre_block(block)
        if any(block is head for head in self._while_loops):
            self._spend(_WORD(1))

    def lower_inst(self, inst: Any) -> None:
        value = inst.value if isinstance(inst, ir.Assign) else None
        if isinstance(value, ir.Expr):
            self._pay_for_work(value)
        super().lower_inst(inst)
        if isinstance(value, ir.Expr):
            self._pay_for_result(value, inst.target)

    def _spend(self, price: Any) -> None:
        """A price is below 2**63, so the sum cannot wrap round."""
        spent = self.builder.add(self.builder.load(self._spent), price)
        self.hand_back_if(self.builder.icmp_unsigned(">", spent, _WORD(FUEL)))
        self.builder.store(spent, self._spent)

    def _pay_for_work(self, step: ir.Expr) -> None:
        """A recursive call is one turn. To go through a list is a turn for each item."""
        read = step.list_vars()
        if step.op == "call":
            function = self.typeof(step.func.name)
            if isinstance(function, types.RecursiveCall) or (
                isinstance(function, MethodType) and function.function.dispatcher.is_compiling
            ):
                self._spend(_WORD(1))
            read = self._read_through(step, function)
        elif step.op in ("binop", "inplace_binop"):
            if step.fn in (operator.mul, operator.imul):
                self._guard_repetition(step.lhs, step.rhs)
                self._guard_repetition(step.rhs, step.lhs)
            read = [step.rhs] if step.fn is operator.iadd else read
        elif step.op != "getiter":
            return
        for items in read:
            kind = self._kind(items)
            if isinstance(kind, types.List) or (isinstance(kind, types.Array) and kind.ndim):
                self._spend(self.length_of(items, kind))

    def _read_through(self, call: ir.Expr, function: Any) -> list[ir.Var]:
        """The operands whose every item a function of Numba's library may visit."""
        if isinstance(function, types.Function):
            return [] if function.typing_key in (len, bool) else call.args
        if not isinstance(getattr(function, "this", None), types.List):
            return []
        is_at_end = function.key[0] == "list.append" or (
            function.key[0] == "list.pop" and not call.args
        )
        return [] if is_at_end else [call.func]

    def _pay_for_result(self, step: ir.Expr, target: ir.Var) -> None:
        """New lists, new items of lists, and ranges."""
        made = self._kind(target)
        function = self.typeof(step.func.name) if step.op == "call" else None
        if isinstance(function, types.BoundFunction) and _name_of(function) in _GROWING:
            self._pay_for_items(step.args[-1], function.this, _name_of(function) == "list.extend")
        elif isinstance(function, types.Dispatcher | types.RecursiveCall | MethodType):
            return  # The callee has paid.
        elif isinstance(made, types.RangeType) and step.op == "call":
            self._spend(self._turns(target, made))
        elif isinstance(made, types.List):
            if step.op == "inplace_binop" and step.fn is operator.iadd:
                self._pay_for_items(step.rhs, made, True)
            elif step.op in ("call", "binop", "inplace_binop", "build_list") or (
                step.op.endswith("getitem") and self._kind(step.value) == made
            ):
                self._pay_for_items(target, made, True)

    def _pay_for_items(self, source: ir.Var, into: Any, is_several: bool) -> None:
        kind, count = self._kind(source), _WORD(1)
        if is_several and isinstance(kind, types.List | types.Array):
            count = self.length_of(source, kind)
        elif is_several and isinstance(kind, types.BaseTuple):
            count = _WORD(len(kind))
        self._spend(self.builder.mul(count, _WORD(_item_price(self.context, into.dtype))))

    def _turns(self, numbers: ir.Var, kind: Any) -> Any:
        """About the length of a range."""
        builder = self.builder
        start, stop, step = (
            self.context.cast(builder, part, kind.dtype, types.int64)
            for part in cgutils.unpack_tuple(builder, self.value_of(numbers, kind), 3)
        )
        self.hand_back_if(builder.icmp_signed("==", step, _WORD(0)))
        is_down = builder.icmp_signed("<", step, _WORD(0))
        low, high = builder.select(is_down, stop, start), builder.select(is_down, start, stop)
        # Numba's loop would go wrong if the distance from end to end did not fit in a word.
        self.hand_back_if(builder.extract_value(builder.ssub_with_overflow(stop, start), 1))
        self.hand_back_if(builder.extract_value(builder.ssub_with_overflow(high, low), 1))
        span = builder.select(builder.icmp_signed("<", low, high), builder.sub(high, low), _WORD(0))
        return builder.udiv(span, builder.select(is_down, builder.neg(step), step))

    def _guard_repetition(self, items: ir.Var, count: ir.Var) -> None:
        """`items * count` could use up the memory before it is paid for."""
        if isinstance(kind := self._kind(items), types.List):
            builder, most = self.builder, _WORD(FUEL // _item_price(self.context, kind.dtype))
            times = self.value_of(count, types.int64)
            size = builder.smul_with_overflow(self.length_of(items, kind), times)
            is_large = builder.icmp_signed(">", builder.extract_value(size, 0), most)
            is_large = builder.or_(is_large, builder.icmp_signed(">", times, most))
            self.hand_back_if(builder.or_(is_large, builder.extract_value(size, 1)))

    def _kind(self, variable: ir.Var) -> Any:
        """A variable's type. A method of a list stands for the list."""
        kind = without_none(self.typeof(variable.name))
        return kind.this if isinstance(kind, types.BoundFunction) else kind


def _name_of(method: Any) -> Any:
    return method.key[0]


def _as_count(builder: Any, slot: Any) -> Any:
    return builder.bitcast(slot, _WORD.as_pointer())


def _exception_slot(call: Any) -> Any:
    slot = call.args[1] if len(call.args) > 1 else None
    return slot if isinstance(slot, llvm.AllocaInstr) and slot.name.startswith("excinfo") else None


@register_pass(mutates_CFG=True, analysis_only=False)
class FuelledLowering(NativeLowering):
    _name = "fuelled_lowering"
    lowering_class = FuelledLower  # pyright: ignore
