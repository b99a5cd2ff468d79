# pyright: reportCallIssue=false, reportArgumentType=false
# ruff: noqa: ANN001, ANN002, ANN202
"""Machine forms of the `primitive` functions, and of bits of Python that Numba lacks.

Numba requires an overload and its implementation to have equal signatures, annotations included,
so these functions have none.
"""

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.cpython.unsafe.numbers import leading_zeros
from numba.cpython.unsafe.tuple import tuple_setitem
from numba.extending import intrinsic, overload, overload_method, register_jitable

from ...game import successor_moves, successors
from ...primitives import bits, memory, spinlock
from .. import machine
from . import handles
from .wide import Wide

_INLINE = {"forceinline": True}
_WORD = ir.IntType(64)

register_jitable(**_INLINE)(bits.scramble)
register_jitable(**_INLINE)(bits.combine)


@intrinsic
def _count_ones(_typing, _word):
    return types.int64(types.int64), lambda _c, builder, _s, words: builder.ctpop(words[0])


@overload_method(types.Integer, "bit_count", jit_options=_INLINE)
def _bit_count(word):
    return lambda word: _count_ones(abs(word))


@overload_method(types.Integer, "bit_length", jit_options=_INLINE)
def _bit_length(word):
    return lambda word: 64 - leading_zeros(types.int64(abs(word)))


@intrinsic
def _select(_typing, cells, _count):
    """Find the word, and then the bit: by one instruction if there is one, or else by halving."""

    def emit(_context, builder, _signature, given):
        value, count = given
        word, first, left = builder.trunc(value, _WORD), _WORD(0), count
        for start in range(64, value.type.width, 64):
            below = builder.trunc(builder.lshr(value, value.type(start - 64)), _WORD)
            left = builder.sub(left, builder.ctpop(below))
            later = builder.trunc(builder.lshr(value, value.type(start)), _WORD)
            is_later = builder.icmp_signed(">=", left, _WORD(0))
            word = builder.select(is_later, later, word)
            first = builder.select(is_later, _WORD(start), first)
            count = builder.select(is_later, left, count)
        if machine.has_quick_deposit():
            kind = ir.FunctionType(_WORD, [_WORD, _WORD])
            deposit = cgutils.get_or_insert_function(builder.module, kind, "llvm.x86.bmi.pdep.64")
            bit = builder.call(deposit, [builder.shl(_WORD(1), count), word])
            return builder.add(first, builder.cttz(bit, ir.IntType(1)(0)))
        for half in (32, 16, 8, 4, 2, 1):
            lower = builder.ctpop(builder.and_(word, _WORD(2**half - 1)))
            is_upper = builder.icmp_signed(">=", count, lower)
            count = builder.select(is_upper, builder.sub(count, lower), count)
            distance = builder.select(is_upper, _WORD(half), _WORD(0))
            word, first = builder.lshr(word, distance), builder.add(first, distance)
        return first

    return types.int64(cells if isinstance(cells, Wide) else types.int64, types.int64), emit


@overload(bits.nth_bit, jit_options=_INLINE, strict=False)
def _nth_bit(bits, count):
    return lambda bits, count: _select(bits, count)


@intrinsic
def _multiply(_typing, _a, _b):
    word = types.int64
    return word(word, word), lambda _c, builder, _s, words: builder.mul(*words)


@overload(bits.wrapping_product, jit_options=_INLINE, strict=False)
def _wrapping_product(a, b):
    return lambda a, b: _multiply(a, b)


@intrinsic
def _as_word(_typing, _number):
    return types.int64(types.float64), lambda _c, builder, _s, given: builder.bitcast(*given, _WORD)


@overload(bits.float_bits, jit_options=_INLINE, strict=False)
def _float_bits(number):
    return lambda number: _as_word(number)


@intrinsic
def _as_float(_typing, _word):
    real = ir.DoubleType()
    return types.float64(types.int64), lambda _c, builder, _s, given: builder.bitcast(*given, real)


@overload(bits.bits_float, jit_options=_INLINE, strict=False)
def _bits_float(word):
    return lambda word: _as_float(word)


def _fingerprint_of_float(number):
    """A whole float has the fingerprint of the integer that it equals, however large."""
    if abs(number) < 2.0**63 and int(number) == number:
        return int(number)
    word = bits.float_bits(number)
    shift = (word >> 52 & 0x7FF) - 1075
    if not 0 < shift < 972:  # A fraction, an infinity or not a number.
        return bits.combine(bits.FLOAT_SEED, word)
    digits = (word & 0xFFFFFFFFFFFFF | 1 << 52) * (-1 if word < 0 else 1)
    high, low = digits >> 1 >> 63 - shift % 64, digits << shift % 64
    digest = low if high == low >> 63 else bits.combine(high, low)
    for _ in range(shift // 64):
        digest = bits.combine(digest, 0)
    return digest


@intrinsic
def _fingerprint_of(_typing, value):
    def combined(context, builder, *words):
        signature = types.int64(types.int64, types.int64)
        return context.compile_internal(builder, bits.combine, signature, words)

    def digest_of(context, builder, kind, value):
        if kind == handles.HANDLE:
            return handles.fingerprint_of(context, builder, value)
        if isinstance(kind, Wide):
            digest = _WORD(0)
            for distance in reversed(range(0, kind.width, 64)):
                upper = builder.ashr(value, value.type(distance))
                word = builder.trunc(upper, _WORD)
                fits = builder.icmp_signed("==", builder.sext(word, value.type), upper)
                digest = builder.select(fits, word, combined(context, builder, digest, word))
            return digest
        if isinstance(kind, types.Float):
            real = context.cast(builder, value, kind, types.float64)
            signature = types.int64(types.float64)
            return context.compile_internal(builder, _fingerprint_of_float, signature, [real])
        if not isinstance(kind, types.BaseTuple):
            return context.cast(builder, value, kind, types.int64)
        digest = _WORD(bits.TUPLE_SEED + len(kind))
        for part, item in zip(kind, cgutils.unpack_tuple(builder, value, len(kind)), strict=True):
            digest = combined(context, builder, digest, digest_of(context, builder, part, item))
        return digest

    return types.int64(value), lambda c, builder, _s, given: digest_of(c, builder, value, given[0])


@overload(bits.fingerprint, jit_options=_INLINE, strict=False)
def _fingerprint(value):
    return lambda value: _fingerprint_of(value)


@overload(bits.with_item, jit_options=_INLINE, strict=False)
def _with_item(items, index, item):
    def replace(items, index, item):
        if not -len(items) <= index < len(items):
            raise IndexError("tuple index out of range")
        return tuple_setitem(items, index + len(items) if index < 0 else index, item)

    return replace if isinstance(items, types.UniTuple) else None


@intrinsic
def _cast_to_floats(_typing, numbers):
    result = types.UniTuple(types.float64, len(numbers))

    def emit(context, builder, _signature, given):
        items = zip(cgutils.unpack_tuple(builder, given[0]), numbers, strict=True)
        floats = [context.cast(builder, item, kind, types.float64) for item, kind in items]
        return context.make_tuple(builder, result, floats)

    return result(numbers), emit


@overload(bits.as_floats, jit_options=_INLINE, strict=False)
def _as_floats(numbers):
    return lambda numbers: _cast_to_floats(numbers)


@intrinsic
def _prefetch_address(_typing, record):
    def emit(_context, builder, _signature, addresses):
        flag = ir.IntType(32)
        kind = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t, flag, flag, flag])
        instruction = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        to_read, keep_close, is_data = flag(0), flag(3), flag(1)
        builder.call(instruction, [addresses[0], to_read, keep_close, is_data])

    return types.void(record), emit


@overload(memory.prefetch, jit_options=_INLINE, strict=False)
def _prefetch(record):
    return lambda record: _prefetch_address(record)


@intrinsic
def _swap_first(_typing, array, _number):
    def emit(context, builder, _signature, given):
        is_array = isinstance(array, types.Array)
        first = context.make_array(array)(context, builder, given[0]).data if is_array else given[0]
        return builder.atomic_rmw(
            "xchg", builder.bitcast(first, _WORD.as_pointer()), given[1], "acq_rel"
        )

    return types.int64(array, types.int64), emit


@overload(spinlock.exchange, jit_options=_INLINE, strict=False)
def _exchange(array, number):
    return lambda array, number: _swap_first(array, number)


@intrinsic
def _order_memory(_typing):
    return types.void(), lambda _c, builder, _s, _given: builder.fence("acq_rel") and None


@overload(spinlock.fence, jit_options=_INLINE, strict=False)
def _fence():
    return lambda: _order_memory()


@intrinsic
def _call(_typing, _address, _number):
    def emit(_context, builder, _signature, given):
        function = builder.inttoptr(given[0], ir.FunctionType(_WORD, [_WORD]).as_pointer())
        return builder.call(function, [given[1]])

    return types.int64(types.int64, types.int64), emit


@overload(memory.call_address, jit_options=_INLINE, strict=False)
def _call_address(address, number):
    return lambda address, number: _call(address, number)


def _as_list(items):
    return list(items)


@overload(_as_list, jit_options=_INLINE)
def _list_uncopied(items):
    if isinstance(items, types.List):
        return lambda items: items
    return lambda items: [item for item in items]  # noqa: C416


@overload(successors, strict=False)
def _successors(game, state):
    return lambda game, state: _as_list(game.next_states(state))


@overload(successor_moves, strict=False)
def _successor_moves(game, state):
    return lambda game, state: range(len(successors(game, state)))
