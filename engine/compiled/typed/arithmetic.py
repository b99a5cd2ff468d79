"""Python's arithmetic in LLVM's instructions: each result is exact, or is known not to be.

A machine integer keeps only the low bits of a result. Those are still right after `+ - * ** << | ^
~`, so an overflow is no failure yet: the number is marked as having *lost* its high bits. A mask
can clear the mark, as in `(board << 9) & FULL`. Any other use of a marked number hands back.
"""

import math
import operator
from collections.abc import Callable
from typing import Any, NamedTuple

from llvmlite import ir

NO, YES = ir.IntType(1)(0), ir.IntType(1)(1)
WORD, FLOAT = ir.IntType(64), ir.DoubleType()

EXACT_FLOATS = 2**53
"""Up to here, a float can hold every whole number."""


class Whole(NamedTuple):
    value: Any
    lost: Any = NO


class Arithmetic:
    def __init__(self, builder: Any, hand_back_if: Callable[[Any], None]) -> None:
        self.builder, self.hand_back_if = builder, hand_back_if

    def exact(self, number: Whole) -> Any:
        if number.lost is not NO:
            self.hand_back_if(number.lost)
        return number.value

    def resized(self, number: Whole, kind: Any) -> Whole:
        builder, value = self.builder, number.value
        if kind.width > value.type.width:
            return Whole(builder.sext(self.exact(number), kind))
        if kind.width == value.type.width:
            return number
        low = builder.trunc(value, kind)
        is_cut = builder.icmp_signed("!=", builder.sext(low, value.type), value)
        return Whole(low, self._any(number.lost, is_cut))

    # Whole numbers. The operands of each operation are of one width.

    def same(self, a: Whole) -> Whole:
        return a

    def add(self, a: Whole, b: Whole) -> Whole:
        return self._flagged(self.builder.sadd_with_overflow(a.value, b.value), a, b)

    def subtract(self, a: Whole, b: Whole) -> Whole:
        return self._flagged(self.builder.ssub_with_overflow(a.value, b.value), a, b)

    def multiply(self, a: Whole, b: Whole) -> Whole:
        builder, kind = self.builder, a.value.type
        if kind == WORD:
            return self._flagged(builder.smul_with_overflow(a.value, b.value), a, b)
        double = ir.IntType(2 * kind.width)  # LLVM's own test may need a library that is absent.
        product = builder.mul(builder.sext(a.value, double), builder.sext(b.value, double))
        return self.resized(Whole(product, self._any(a.lost, b.lost)), kind)

    def negate(self, a: Whole) -> Whole:
        kind = a.value.type
        is_least = self.builder.icmp_signed("==", a.value, kind(-(1 << kind.width - 1)))
        return Whole(self.builder.neg(a.value), self._any(a.lost, is_least))

    def absolute(self, a: Whole) -> Whole:
        value = self.exact(a)
        size = self.builder.select(self._is_negative(value), self.builder.neg(value), value)
        return Whole(size, self._is_negative(size))

    def invert(self, a: Whole) -> Whole:
        return Whole(self.builder.not_(a.value), a.lost)

    def or_(self, a: Whole, b: Whole) -> Whole:
        return Whole(self.builder.or_(a.value, b.value), self._any(a.lost, b.lost))

    def xor(self, a: Whole, b: Whole) -> Whole:
        return Whole(self.builder.xor(a.value, b.value), self._any(a.lost, b.lost))

    def and_(self, a: Whole, b: Whole) -> Whole:
        """An exact operand that is not negative has no high bits, and so neither has the result."""
        builder, lost = self.builder, self._any(a.lost, b.lost)
        if lost is not NO:
            for operand in (a, b):
                lost = builder.and_(lost, self._any(operand.lost, self._is_negative(operand.value)))
        return Whole(builder.and_(a.value, b.value), lost)

    def shift_left(self, a: Whole, b: Whole) -> Whole:
        builder, kind, distance = self.builder, a.value.type, self.exact(b)
        self.hand_back_if(self._is_negative(distance))
        is_far = builder.icmp_unsigned(">=", distance, kind(kind.width))
        near = (
            builder.and_(distance, kind(kind.width - 1)) if kind == WORD else self._near(distance)
        )
        shifted = builder.select(is_far, kind(0), builder.shl(a.value, near))
        if isinstance(a.value, ir.Constant) and a.value.constant > 0:
            room = kind.width - a.value.constant.bit_length()
            return Whole(
                shifted, self._any(a.lost, builder.icmp_unsigned(">=", distance, kind(room)))
            )
        is_cut = builder.icmp_signed("!=", builder.ashr(shifted, near), a.value)
        return Whole(shifted, self._any(a.lost, is_cut))

    def shift_right(self, a: Whole, b: Whole) -> Whole:
        value, distance = self.exact(a), self.exact(b)
        self.hand_back_if(self._is_negative(distance))
        return Whole(self.builder.ashr(value, self._near(distance)))

    def divide(self, a: Whole, b: Whole) -> Whole:
        """The machine rounds a quotient towards zero, and Python rounds it down."""
        dividend, divisor = self.exact(a), self.exact(b)
        _, is_rounded_up = self._remainder(dividend, divisor)
        quotient = self.builder.sdiv(dividend, divisor)
        return Whole(self.builder.sub(quotient, self.builder.zext(is_rounded_up, quotient.type)))

    def modulo(self, a: Whole, b: Whole) -> Whole:
        builder, divisor = self.builder, self.exact(b)
        if a.lost is not NO:  # A power of two acts as a mask.
            is_no_mask = builder.icmp_signed("!=", builder.ctpop(divisor), divisor.type(1))
            self.hand_back_if(builder.and_(a.lost, is_no_mask))
        rest, is_rounded_up = self._remainder(a.value, divisor)
        return Whole(builder.select(is_rounded_up, builder.add(rest, divisor), rest))

    def power(self, a: Whole, b: Whole) -> Whole:
        """Exponentiation by squaring. With a negative exponent Python would give a float."""
        builder, exponent = self.builder, self.exact(b)
        if isinstance(a.value, ir.Constant) and a.value.constant == 2:
            return self.shift_left(Whole(WORD(1)), b)
        self.hand_back_if(self._is_negative(exponent))
        before = builder.block
        loop, after = builder.append_basic_block("square"), builder.append_basic_block("squared")
        builder.branch(loop)
        builder.position_at_end(loop)
        initial = (exponent, WORD(1), NO, *a)
        left, *parts = carried = [builder.phi(value.type) for value in initial]
        product, square = Whole(*parts[:2]), Whole(*parts[2:])
        is_odd = builder.trunc(left, NO.type)
        choices = zip(self.multiply(product, square), product, strict=True)
        product = Whole(*(builder.select(is_odd, *choice) for choice in choices))
        following = (builder.lshr(left, WORD(1)), *product, *self.multiply(square, square))
        for phi, first, then in zip(carried, initial, following, strict=True):
            phi.add_incoming(first, before)
            phi.add_incoming(then, loop)
        builder.cbranch(builder.icmp_signed("==", following[0], WORD(0)), after, loop)
        builder.position_at_end(after)
        return product

    # Floats.

    def require_exact_float(self, whole: Any) -> None:
        """A whole number is about to be kept in a float, where Python would keep it whole."""
        shifted = self.builder.add(whole, WORD(EXACT_FLOATS))
        self.hand_back_if(self.builder.icmp_unsigned(">", shifted, WORD(2 * EXACT_FLOATS)))

    def require_unrounded(self, result: Any, *operands: Any) -> None:
        """Two floats may stand for whole numbers, whose result Python would not have rounded."""
        builder, limit = self.builder, FLOAT(EXACT_FLOATS)
        is_large = builder.fcmp_unordered(">=", self.call("fabs", result), limit)
        with builder.if_then(is_large, likely=False):
            self.require_number(result)
            may_be_whole = YES
            for operand in operands:
                is_whole = builder.fcmp_ordered("==", self.call("trunc", operand), operand)
                is_small = builder.fcmp_ordered("<=", self.call("fabs", operand), limit)
                may_be_whole = builder.and_(may_be_whole, builder.and_(is_whole, is_small))
            self.hand_back_if(may_be_whole)

    def require_number(self, result: Any) -> None:
        """A NaN is left to Python, where it equals itself inside a tuple but not outside."""
        self.hand_back_if(self.builder.fcmp_unordered("uno", result, result))

    def require_finite(self, result: Any) -> None:
        """Where C gives an infinity or a NaN, Python usually raises an error."""
        self._require_below(result, math.inf)

    def rounded(self, how: str, value: Any) -> Any:
        """A float as a whole number, by "trunc", "floor", "ceil" or "rint" (to the nearest)."""
        self._require_below(value, 2.0**63)
        return self.builder.fptosi(value if how == "trunc" else self.call(how, value), WORD)

    def call(self, name: str, *floats: Any) -> Any:
        kind = ir.FunctionType(FLOAT, [FLOAT] * len(floats))
        function = self.builder.module.declare_intrinsic(f"llvm.{name}", [FLOAT], kind)
        return self.builder.call(function, floats)

    def _require_below(self, value: Any, limit: float) -> None:
        self.hand_back_if(self.builder.fcmp_unordered(">=", self.call("fabs", value), FLOAT(limit)))

    def _flagged(self, pair: Any, a: Whole, b: Whole) -> Whole:
        value, overflows = (self.builder.extract_value(pair, part) for part in (0, 1))
        return Whole(value, self._any(a.lost, b.lost, overflows))

    def _remainder(self, dividend: Any, divisor: Any) -> tuple[Any, Any]:
        """The machine's remainder, and whether its quotient is one more than Python's."""
        builder = self.builder
        self.hand_back_if(builder.icmp_signed("==", divisor, WORD(0)))
        is_least = builder.icmp_signed("==", dividend, WORD(-(2**63)))
        self.hand_back_if(builder.and_(is_least, builder.icmp_signed("==", divisor, WORD(-1))))
        rest = builder.srem(dividend, divisor)
        is_above = builder.icmp_signed(">", rest, WORD(0))
        return rest, builder.select(self._is_negative(divisor), is_above, self._is_negative(rest))

    def _near(self, distance: Any) -> Any:
        """A shift by the whole width or more has no defined result on the machine."""
        most = distance.type(distance.type.width - 1)
        return self.builder.select(self.builder.icmp_unsigned("<", distance, most), distance, most)

    def _is_negative(self, value: Any) -> Any:
        return self.builder.icmp_signed("<", value, value.type(0))

    def _any(self, *flags: Any) -> Any:
        result = NO
        for flag in flags:
            if flag is not NO:
                result = flag if result is NO else self.builder.or_(result, flag)
        return result


OPERATIONS: dict[Any, Callable[..., Whole]] = {
    operator.add: Arithmetic.add,
    operator.sub: Arithmetic.subtract,
    operator.mul: Arithmetic.multiply,
    operator.floordiv: Arithmetic.divide,
    operator.mod: Arithmetic.modulo,
    operator.pow: Arithmetic.power,
    operator.lshift: Arithmetic.shift_left,
    operator.rshift: Arithmetic.shift_right,
    operator.and_: Arithmetic.and_,
    operator.or_: Arithmetic.or_,
    operator.xor: Arithmetic.xor,
    operator.neg: Arithmetic.negate,
    operator.invert: Arithmetic.invert,
    abs: Arithmetic.absolute,
    **dict.fromkeys((operator.pos, int, round, math.floor, math.ceil, math.trunc), Arithmetic.same),
}
"""What Python's operators and functions do with whole numbers."""
