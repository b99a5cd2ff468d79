# pyright: reportAttributeAccessIssue=false, reportOptionalMemberAccess=false, reportCallIssue=false
"""Teaches Numba the shapes of `layout`: their types, attributes, methods and loads."""

import ctypes
import itertools
import operator
from collections.abc import Callable
from typing import Any

import numpy
from llvmlite import ir
from numba import from_dtype, types
from numba.core import cgutils
from numba.core.errors import TypingError
from numba.core.typing.templates import AttributeTemplate, infer_getattr, signature
from numba.extending import (
    intrinsic,
    lower_builtin,
    lower_getattr_generic,
    lower_setattr_generic,
    models,
    overload,
    register_model,
)
from numba.np.arrayobj import make_array, populate_array

from ...primitives.memory import Shared
from . import handles
from .layout import (
    WORD,
    Fixed,
    Grid,
    Group,
    Groups,
    Number,
    Record,
    Records,
    Shape,
    item_size,
    size_of,
)
from .wide import Wide

_BYTE, _WORD = ir.IntType(8), ir.IntType(64)
_serial = itertools.count()


class ObjectType(types.Type):
    """The address of an object."""

    def __init__(self, record: Record, owner: "Types") -> None:
        super().__init__(f"{record.kind.__name__}_{next(_serial)}")
        self.record, self.owner = record, owner
        self.fields = {field.name: field for field in record.fields}
        self.is_shared = issubclass(record.kind, Shared)


class RecordsType(types.Type):
    """The address of an array of objects."""

    def __init__(self, item: ObjectType) -> None:
        super().__init__(f"{item}_array")
        self.item = item


class StatesType(types.Type):
    """The address of an array of states."""

    def __init__(self, item: Shape, owner: "Types") -> None:
        super().__init__(f"states_{next(_serial)}")
        self.item, self.owner = item, owner


class RawArray(types.Array):
    """An array whose index is used as it is. Numba would test it, to count from the end."""

    @property
    def key(self) -> Any:
        return self.name


@lower_builtin(operator.getitem, RawArray, types.Integer)
def _get_raw(context: Any, builder: Any, given: Any, arguments: Any) -> Any:
    return context.unpack_value(
        builder, given.args[0].dtype, _item(context, builder, given, arguments)
    )


@lower_builtin(operator.setitem, RawArray, types.Integer, types.Any)
def _set_raw(context: Any, builder: Any, given: Any, arguments: Any) -> None:
    value = context.cast(builder, arguments[2], given.args[2], given.args[0].dtype)
    context.pack_value(
        builder, given.args[0].dtype, value, _item(context, builder, given, arguments)
    )


def _item(context: Any, builder: Any, given: Any, arguments: Any) -> Any:
    index = context.cast(builder, arguments[1], given.args[1], types.int64)
    return builder.gep(
        make_array(given.args[0])(context, builder, arguments[0]).data, [index], True
    )


register_model(RawArray)(models.ArrayModel)
register_model(StatesType)(models.OpaqueModel)
register_model(ObjectType)(models.OpaqueModel)
register_model(RecordsType)(models.OpaqueModel)


class Types:
    """The Numba types of one kernel. `jit` turns a method into a Numba function."""

    def __init__(self, jit: Callable[[Any], Any]) -> None:
        self.jit = jit
        self._known: dict[Shape, Any] = {}

    def of(self, shape: Shape) -> Any:
        match shape:
            case Number(dtype) | Fixed(dtype):
                return _stored("int64" if dtype.startswith("int") else dtype)
            case Group(kind, items):
                parts = [self.of(item) for item in items]
                return types.BaseTuple.from_types(parts, None if kind is tuple else kind)
            case Grid(dtype, _, writable, is_raw=True):
                return RawArray(_stored(dtype), 1, "C", not writable, f"raw_{dtype}_{writable}")
            case Grid(dtype, dimensions, writable):
                is_aligned = not dtype.startswith("wide")
                return types.Array(_stored(dtype), dimensions, "C", not writable, None, is_aligned)
            case Records(record):
                return RecordsType(self.of(record))
            case Groups(item):
                return self._known.setdefault(shape, StatesType(item, self))
            case Record():
                return self._known.setdefault(shape, ObjectType(shape, self))

    def load(self, context: Any, builder: Any, address: Any, shape: Shape, frozen: bool) -> Any:
        """Emit the instructions that read a value. What is `frozen` need never be read twice."""

        def read(kind: Any, offset: int = 0) -> Any:
            value = builder.load(_at(builder, address, offset, kind), align=1)
            if frozen:
                value.set_metadata("invariant.load", builder.module.add_metadata([]))
            return value

        match shape:
            case Fixed(_, value):
                return context.get_constant(self.of(shape), value)
            case Number("bool") if not frozen:  # A flag, which another thread may raise.
                flag = builder.load_atomic(_at(builder, address, 0, _BYTE), "monotonic", 1)
                return builder.trunc(flag, ir.IntType(1))
            case Number("bool"):
                return builder.trunc(read(_BYTE), ir.IntType(1))
            case Number(dtype):
                stored = _stored(dtype)
                value = read(context.get_data_type(stored))
                return context.cast(builder, value, stored, self.of(shape))
            case Group(_, items):
                offsets = itertools.accumulate(map(size_of, items), initial=0)
                parts = [
                    self.load(context, builder, _at(builder, address, offset), item, frozen)
                    for item, offset in zip(items, offsets, strict=False)
                ]
                return context.make_tuple(builder, self.of(shape), parts)
            case Grid(dtype, dimensions):
                array = make_array(self.of(shape))(context, builder)
                sizes = [read(_WORD, WORD * (1 + axis)) for axis in range(dimensions)]
                strides = [_WORD(item_size(dtype))]
                for size in reversed(sizes[1:]):
                    strides.insert(0, builder.mul(strides[0], size))
                populate_array(array, read(array.data.type), sizes, strides, strides[-1], None)
                return array._getvalue()
            case _:
                return read(cgutils.voidptr_t)


def _stored(dtype: str) -> Any:
    if dtype == "handle":
        return handles.HANDLE
    is_wide = dtype.startswith("wide")
    return Wide(8 * item_size(dtype)) if is_wide else from_dtype(numpy.dtype(dtype))


def _at(builder: Any, address: Any, offset: int, kind: Any = _BYTE) -> Any:
    return builder.bitcast(builder.gep(address, [_WORD(offset)], inbounds=True), kind.as_pointer())


class MethodType(types.BoundFunction):
    """A method of an object: a call to its function, with the object first."""

    def __init__(self, this: ObjectType, name: str, method: Any) -> None:
        self.this, self.function = this, types.Dispatcher(this.owner.jit(method))
        self.returns = method.__annotations__.get("return")
        types.Opaque.__init__(self, f"{this}.{name}")

    @property
    def key(self) -> Any:
        return self.this, self.function

    def get_call_type(self, context: Any, args: Any, kws: Any) -> Any:
        arguments = (self.this, *map(types.unliteral, args))
        if self.function.dispatcher.is_compiling:
            # This method calls a function that calls it back, and Numba is typing that again.
            if self.returns is not float or kws:
                raise TypingError("a compiled method cannot call itself; use a plain function")
            return signature(types.float64, *arguments[1:], recvr=self.this)
        named = {name: types.unliteral(kind) for name, kind in dict(kws).items()}
        return self.function.get_call_type(context, arguments, named).as_method()

    def get_impl_key(self, sig: Any) -> Any:
        return self.function.get_impl_key(sig.as_function())


register_model(MethodType)(models.OpaqueModel)


@infer_getattr
class _Attributes(AttributeTemplate):
    key = ObjectType

    def generic_resolve(self, this: ObjectType, name: str) -> Any:
        if name in this.fields:
            return this.owner.of(this.fields[name].shape)
        if method := dict(this.record.methods).get(name):
            return MethodType(this, name, method)
        reason = dict(this.record.unfit).get(name, "there is no such attribute")
        raise TypingError(f"compiled code cannot use self.{name}: {reason}")


@lower_getattr_generic(ObjectType)
def _get(context: Any, builder: Any, this: ObjectType, address: Any, name: str) -> Any:
    _, offset, shape = this.fields[name]
    place = _at(builder, address, offset)
    return this.owner.load(context, builder, place, shape, frozen=not this.is_shared)


@lower_setattr_generic(ObjectType)
def _set(context: Any, builder: Any, types_given: Any, arguments: Any, name: str) -> None:
    (this, given), (address, value) = types_given.args, arguments
    if not this.is_shared:
        raise TypingError(f"compiled code cannot change self.{name}: keep it in the state")
    _, offset, shape = this.fields[name]
    stored = _stored(shape.dtype)
    place = _at(builder, address, offset, context.get_data_type(stored))
    context.pack_value(builder, stored, context.cast(builder, value, given, stored), place)


@intrinsic
def _record_at(_typing: Any, array: RecordsType, index: Any) -> Any:
    def emit(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        size = _WORD(ctypes.sizeof(array.item.record.kind))
        return builder.gep(arguments[0], [builder.mul(arguments[1], size)], inbounds=True)

    return array.item(array, types.int64), emit


def _state_address(builder: Any, array: StatesType, start: Any, index: Any) -> Any:
    return builder.gep(start, [builder.mul(index, _WORD(size_of(array.item)))], inbounds=True)


@intrinsic
def _load_state(_typing: Any, array: StatesType, index: Any) -> Any:
    def emit(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        address = _state_address(builder, array, *arguments)
        return array.owner.load(context, builder, address, array.item, frozen=False)

    return array.owner.of(array.item)(array, types.int64), emit


@intrinsic
def _store_state(_typing: Any, array: StatesType, index: Any, state: Any) -> Any:
    def store(context: Any, builder: Any, address: Any, shape: Shape, value: Any) -> None:
        if not isinstance(shape, Group):
            kind = array.owner.of(shape)
            place = _at(builder, address, 0, context.get_data_type(kind))
            if kind == handles.HANDLE:
                handles.store(context, builder, place, value)
            else:
                context.pack_value(builder, kind, value, place, align=1)
            return
        offsets = itertools.accumulate(map(size_of, shape.items), initial=0)
        parts = cgutils.unpack_tuple(builder, value, len(shape.items))
        for item, offset, part in zip(shape.items, offsets, parts, strict=False):
            store(context, builder, _at(builder, address, offset), item, part)

    def emit(context: Any, builder: Any, _signature: Any, arguments: Any) -> None:
        address = _state_address(builder, array, *arguments[:2])
        store(context, builder, address, array.item, arguments[2])

    return types.void(array, types.int64, array.owner.of(array.item)), emit


# An overload and its implementation must have equal signatures, so these have no annotations.
@overload(operator.getitem, jit_options={"forceinline": True})
def _getitem(array, index):  # noqa: ANN001, ANN202
    if isinstance(array, RecordsType):
        return lambda array, index: _record_at(array, index)
    if isinstance(array, StatesType):
        return lambda array, index: _load_state(array, index)
    return None


@overload(operator.setitem, jit_options={"forceinline": True})
def _setitem(array, index, state):  # noqa: ANN001, ANN202
    if isinstance(array, StatesType):
        return lambda array, index, state: _store_state(array, index, state)
    return None
