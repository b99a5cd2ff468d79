# pyright: reportCallIssue=false, reportArgumentType=false, reportAttributeAccessIssue=false
# ruff: noqa: ANN001, ANN202
"""Machine forms of what a network stands on: vectors, scratch arrays, and the leaves of a state."""

import operator
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, overload, register_model

from ...primitives import leaves, vectors
from .wide import Wide

_INLINE = {"forceinline": True}
_WORD, _FLOAT, _LANE = ir.IntType(64), ir.FloatType(), ir.IntType(32)
_VECTOR = ir.VectorType(_FLOAT, vectors.LANES)


class VectorType(types.Type):
    pass


VECTOR = VectorType("vector")


@register_model(VectorType)
class _Model(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, _VECTOR)


def _on_the_stack(item: Any) -> Any:
    @intrinsic(prefer_literal=True)
    def reserve(_typing, count):
        def emit(context, builder, _signature, _given):
            kind = context.get_data_type(item)
            with builder.goto_entry_block():
                room = builder.alloca(ir.ArrayType(kind, count.literal_value))
                room.align = 64
            return builder.bitcast(room, kind.as_pointer())

        return (types.CPointer(item)(count), emit) if isinstance(count, types.Literal) else None

    return reserve


def _place(context: Any, builder: Any, kind: Any, floats: Any, first: Any) -> Any:
    is_array = isinstance(kind, types.Array)
    start = context.make_array(kind)(context, builder, floats).data if is_array else floats
    return builder.bitcast(builder.gep(start, [first], inbounds=True), _VECTOR.as_pointer())


@intrinsic
def _load(_typing, floats, _first):
    def emit(context, builder, _signature, given):
        return builder.load(_place(context, builder, floats, *given), align=4)

    return VECTOR(floats, types.int64), emit


@intrinsic
def _store(_typing, floats, _first, _vector):
    def emit(context, builder, _signature, given):
        builder.store(given[2], _place(context, builder, floats, *given[:2]), align=4)

    return types.void(floats, types.int64, VECTOR), emit


def _lanes(builder: Any, vector: Any, lanes: Any) -> Any:
    mask = ir.Constant(ir.VectorType(_LANE, len(lanes)), [*lanes])
    return builder.shuffle_vector(vector, vector, mask)


@intrinsic
def _broadcast(_typing, _number):
    def emit(_context, builder, _signature, given):
        first = builder.insert_element(_VECTOR(ir.Undefined), given[0], _LANE(0))
        return _lanes(builder, first, [0] * vectors.LANES)

    return VECTOR(types.float32), emit


@intrinsic
def _slopes(_typing, _vector):
    def emit(_context, builder, _signature, given):
        zero, one, leak = (_VECTOR([x] * vectors.LANES) for x in (0.0, 1.0, vectors.LEAK))
        return builder.select(builder.fcmp_ordered(">", given[0], zero), one, leak)

    return VECTOR(VECTOR), emit


@intrinsic
def _total(_typing, _vector):
    def emit(_context, builder, _signature, given):
        vector = given[0]
        while half := vector.type.count // 2:
            halves = (_lanes(builder, vector, range(at, at + half)) for at in (0, half))
            vector = builder.fadd(*halves)
        return builder.fpext(builder.extract_element(vector, _LANE(0)), ir.DoubleType())

    return types.float64(VECTOR), emit


def _lane_by_lane(operation: Any, instruction: str) -> None:
    @intrinsic
    def apply(_typing, _a, _b):
        return VECTOR(VECTOR, VECTOR), lambda _c, b, _s, given: getattr(b, instruction)(*given)

    @overload(operation, jit_options=_INLINE)
    def _of_vectors(a, b):
        return (lambda a, b: apply(a, b)) if a == b == VECTOR else None


_lane_by_lane(operator.add, "fadd")
_lane_by_lane(operator.mul, "fmul")


@intrinsic
def _flatten(_typing, value, array):
    """A typed state has one shape, so each leaf's key is a constant."""

    def emit(context, builder, _signature, given):
        count = _WORD(0)
        for key, number in [*_leaves(context, builder, value, given[0], leaves.ROOT)]:
            place = builder.gep(given[1], [builder.shl(count, _WORD(1))])
            builder.store(_WORD(key), place)
            builder.store(number, builder.gep(place, [_WORD(1)]))
            has_room = builder.icmp_signed("<", count, _WORD(leaves.MOST_LEAVES))
            is_kept = builder.and_(builder.icmp_signed("!=", number, _WORD(0)), has_room)
            count = builder.add(count, builder.zext(is_kept, _WORD))
        return count

    return types.int64(value, array), emit


def _leaves(context: Any, builder: Any, kind: Any, value: Any, key: int) -> Any:
    if isinstance(kind, types.BaseTuple):
        items = zip(kind, cgutils.unpack_tuple(builder, value, len(kind)), strict=True)
        for tag, (part, item) in enumerate(items, start=1):
            yield from _leaves(context, builder, part, item, leaves.child_key(key, tag))
    elif isinstance(kind, types.Float):
        real = context.cast(builder, value, kind, types.float64)
        signature = types.int64(types.float64)
        number = context.compile_internal(builder, leaves.fixed_point, signature, [real])
        yield leaves.child_key(key, leaves.FLOAT_TAG), number
    else:
        whole = value if isinstance(kind, Wide) else context.cast(builder, value, kind, types.int64)
        yield from _chunks(builder, whole, key)


def _chunks(builder: Any, number: Any, key: int) -> Any:
    wide, is_word = number.type, number.type == _WORD
    is_small = builder.icmp_unsigned(">=", number, wide(-leaves.CHUNK_MASK))  # And negative.
    size = builder.select(builder.icmp_signed("<", number, wide(0)), builder.not_(number), number)
    for place, distance in enumerate(range(0, wide.width, leaves.CHUNK_BITS)):
        chunk = builder.and_(builder.lshr(size, wide(distance)), wide(leaves.CHUNK_MASK))
        chunk = builder.select(is_small, wide(0) if place else number, chunk)
        yield leaves.chunk_key(key, place), chunk if is_word else builder.trunc(chunk, _WORD)


@intrinsic
def _address_of(_typing, array):
    return types.int64(array), lambda _c, builder, _s, given: builder.ptrtoint(*given, _WORD)


MACHINE_FORMS = {
    vectors.scratch_words: _on_the_stack(types.int64),
    vectors.scratch_floats: _on_the_stack(types.float32),
    vectors.load: _load,
    vectors.store: _store,
    vectors.broadcast: _broadcast,
    vectors.slopes: _slopes,
    vectors.total: _total,
    leaves.flatten: _flatten,
    leaves.address_of: _address_of,
}
"""They take the place of the primitives, so that a scratch array is in its caller's own frame."""
