# pyright: reportAttributeAccessIssue=false, reportOptionalMemberAccess=false, reportArgumentType=false
"""Makes a user's compiled function compute Python's value, or hand back.

Numba has chosen a machine type for each variable. This puts the operations of `arithmetic` in
place of Numba's own, and checks each place where a whole number is turned into a float.
"""

import math
import operator
from typing import Any, NamedTuple

from numba import types
from numba.core import cgutils, ir, ir_utils
from numba.core.compiler_machinery import register_pass
from numba.core.errors import TypingError
from numba.core.typed_passes import NativeLowering

from .allowed import REAL_FUNCTIONS, is_whole, operation_of
from .arithmetic import NO, OPERATIONS, WORD, YES, Arithmetic, Whole
from .fuel import FuelledLower
from .guards import without_none
from .overlooked import read_by
from .wide import Wide

_MASKS = (operator.and_, operator.mod)
_ROUNDINGS = {
    int: "trunc",
    math.trunc: "trunc",
    math.floor: "floor",
    math.ceil: "ceil",
    round: "rint",
}


class _Sum(NamedTuple):
    """A step whose operands and result are whole numbers."""

    function: Any
    operands: list[ir.Var]
    kind: Any


class ExactLower(FuelledLower):
    def init(self) -> None:
        super().init()
        self._sums = {
            id(step): (step.target.name, found)
            for block in self.blocks.values()
            for step in block.find_insts(ir.Assign)
            if (found := self._as_sum(step))
        }
        self._lost: dict[str, Any] = dict.fromkeys(self._masked_variables())
        """For each variable that may have lost its high bits, where the flag is that says so."""
        # Numba converts numbers in many places, but always through the context.
        self._plain_cast, self.context.cast = self.context.cast, self._cast

    @property
    def _arithmetic(self) -> Arithmetic:
        return Arithmetic(self.builder, self.hand_back_if)

    def _as_sum(self, step: ir.Assign) -> _Sum | None:
        if isinstance(step.value, ir.Var):
            function, operands, kind = operator.pos, [step.value], self.typeof(step.target.name)
            if kind != self.typeof(step.value.name):
                return None
        else:
            function, operands = operation_of(step.value, self.fndesc.typemap)
            if function not in OPERATIONS:
                return None
            kind = self.fndesc.calltypes[step.value].return_type
        are_whole = all(is_whole(self.typeof(operand.name)) for operand in operands)
        is_sum = operands and are_whole and (kind == types.int64 or isinstance(kind, Wide))
        return _Sum(function, operands, kind) if is_sum else None

    def _masked_variables(self) -> list[str]:
        """The results that can reach a mask. Any other is checked as soon as it is computed."""
        sums, masked, known = self._sums.values(), set[str](), -1
        while known < len(masked):
            known = len(masked)
            for target, step in sums:
                if step.function in _MASKS or target in masked:
                    masked.update(operand.name for operand in self._low_bits_suffice(step))
        return sorted({name for name, step in sums if self.typeof(name) == step.kind} & masked)

    def _low_bits_suffice(self, step: _Sum) -> list[ir.Var]:
        if step.function in (operator.rshift, operator.floordiv, abs):
            return []
        if step.function is operator.mod:
            divisor = getattr(self.typeof(step.operands[1].name), "literal_value", 1)
            return step.operands[:1] if divisor.bit_count() == 1 else []
        return step.operands[: 1 if step.function in (operator.lshift, operator.pow) else None]

    def pre_lower(self) -> None:
        super().pre_lower()
        self._lost = {name: cgutils.alloca_once_value(self.builder, NO) for name in self._lost}

    def lower_inst(self, inst: Any) -> None:
        if id(inst) in self._sums:
            self._lower_sum(*self._sums[id(inst)])
            return
        read = read_by(inst)
        if isinstance(inst, ir.Assign) and isinstance(inst.value, ir.Yield):
            # A generator keeps its variables while it is suspended, but not their flags.
            read += sorted(self.generator_info.yield_points[inst.value.index].live_vars)
        for name in read:
            if name in self._lost:
                self.hand_back_if(self.builder.load(self._lost[name]))
        super().lower_inst(inst)
        if isinstance(inst, ir.Assign) and inst.target.name in self._lost:
            self.builder.store(NO, self._lost[inst.target.name])

    def _lower_sum(self, target: str, step: _Sum) -> None:
        arithmetic, machine_type = self._arithmetic, self.context.get_value_type(step.kind)
        operands = [self._whole(operand, machine_type) for operand in step.operands]
        result = OPERATIONS[step.function](arithmetic, *operands)
        if target in self._lost:
            self.builder.store(result.lost, self._lost[target])
        else:
            arithmetic.exact(result)
        self.storevar(
            self._cast(self.builder, result.value, step.kind, self.typeof(target)), target
        )

    def _whole(self, variable: ir.Var, machine_type: Any) -> Whole:
        kind = without_none(self.typeof(variable.name))
        if isinstance(kind, types.IntegerLiteral):
            half = 1 << machine_type.width - 1
            low = (kind.literal_value + half) % (2 * half) - half
            return Whole(machine_type(low), NO if low == kind.literal_value else YES)
        value = self.value_of(variable, kind if isinstance(kind, Wide) else types.int64)
        flag = self._lost.get(variable.name)
        number = Whole(value, NO if flag is None else self.builder.load(flag))
        return self._arithmetic.resized(number, machine_type)

    def lower_getitem(self, resty: Any, expr: Any, value: Any, index: Any, signature: Any) -> Any:
        if isinstance(self.typeof(index.name), Wide):
            self._arithmetic.exact(self._whole(index, WORD))
        return super().lower_getitem(resty, expr, value, index, signature)

    def _cast(self, builder: Any, value: Any, given: Any, wanted: Any) -> Any:
        if builder is getattr(self, "builder", None):  # Else it is a function of Numba's own.
            if isinstance(given, types.Float) and isinstance(wanted, types.Integer):
                raise TypingError("a float is used where a whole number is needed", self.loc)
            if isinstance(given, types.Integer) and isinstance(wanted, types.Float):
                whole = self._plain_cast(builder, value, given, types.int64)
                self._arithmetic.require_exact_float(whole)
        return self._plain_cast(builder, value, given, wanted)

    def lower_expr(self, resty: Any, expr: Any) -> Any:
        function, operands = operation_of(expr, self.fndesc.typemap)
        if function is None or not operands:
            return super().lower_expr(resty, expr)
        kind = self.fndesc.calltypes[expr].return_type
        given = without_none(self.typeof(operands[0].name))
        if function in _ROUNDINGS and isinstance(given, types.Float):
            result = self._arithmetic.rounded(_ROUNDINGS[function], self._float(operands[0]))
        elif function is math.gcd:
            result = super().lower_expr(kind, expr)
            self.hand_back_if(self.builder.icmp_signed("<", result, WORD(0)))
        elif kind == types.float64 and not isinstance(given, types.StringLiteral):
            result = self._lower_real(function, operands, expr)
        else:
            return super().lower_expr(resty, expr)
        return self._cast(self.builder, result, kind, resty)

    def _lower_real(self, function: Any, operands: list[ir.Var], expr: Any) -> Any:
        arithmetic, builder = self._arithmetic, self.builder
        if function is float:
            return self._float(operands[0])
        if function in (min, max):
            return self._lower_extreme(function, operands, expr)
        if function in REAL_FUNCTIONS:
            floats = [self._float(operand) for operand in operands]
            callee, kinds = self.typeof(expr.func.name), (types.float64,) * len(floats)
            signature = callee.get_call_type(self.context.typing_context, kinds, {})
            result = self.context.get_function(callee, signature)(builder, floats)
            arithmetic.require_finite(result)
            return result
        if function not in (operator.add, operator.sub, operator.mul, operator.pow):
            result = super().lower_expr(types.float64, expr)
            if function in (operator.truediv, operator.floordiv, operator.mod):
                arithmetic.require_number(result)
            return result
        floats = [self.value_of(operand, types.float64) for operand in operands]
        if function is operator.pow:  # Numba would multiply, and so round many times.
            result = arithmetic.call("pow", *floats)
            arithmetic.require_finite(result)
        else:
            result = getattr(builder, f"f{function.__name__}")(*floats)
        if any(map(self._is_float_constant, operands)):
            arithmetic.require_number(result)
        else:
            arithmetic.require_unrounded(result, *floats)
        return result

    def _lower_extreme(self, function: Any, operands: list[ir.Var], expr: Any) -> Any:
        """Python keeps the earlier of two floats unless the later is better. That settles NaN."""
        kind = self.typeof(operands[0].name)
        if isinstance(kind, types.BaseTuple):
            values = cgutils.unpack_tuple(self.builder, self.value_of(operands[0], kind), len(kind))
            items = zip(values, kind.types, strict=True)
            best, *others = (self._cast(self.builder, v, k, types.float64) for v, k in items)
        elif len(operands) > 1:
            best, *others = (self.value_of(operand, types.float64) for operand in operands)
        else:
            return super().lower_expr(types.float64, expr)
        for other in others:
            is_better = self.builder.fcmp_ordered(">" if function is max else "<", other, best)
            best = self.builder.select(is_better, other, best)
        return best

    def _float(self, variable: ir.Var) -> Any:
        """A number as `float` makes it, which may round."""
        kind = without_none(self.typeof(variable.name))
        return self._plain_cast(self.builder, self.value_of(variable, kind), kind, types.float64)

    def _is_float_constant(self, variable: ir.Var) -> bool:
        source = ir_utils.guard(ir_utils.get_definition, self.func_ir, variable)
        return isinstance(source, ir.Const | ir.Global) and isinstance(source.value, float)


@register_pass(mutates_CFG=True, analysis_only=False)
class ExactLowering(NativeLowering):
    _name = "exact_lowering"
    lowering_class = ExactLower  # pyright: ignore
