# pyright: reportCallIssue=false, reportArgumentType=false, reportAttributeAccessIssue=false
# ruff: noqa: ANN001, ANN202
"""Teaches Numba the handles by which a search holds the states of an everyday game."""

import operator
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic, models, overload, overload_attribute, register_model

from ...primitives.memory import HandedBack
from ..everyday import handle
from ..everyday.runtime import path
from ..everyday.runtime.machine import Workspace

_INLINE = {"forceinline": True}
_WORD = ir.IntType(64)
_REQUEST = ir.FunctionType(_WORD, [_WORD] * 4).as_pointer()


class HandleType(types.Type):
    pass


HANDLE = HandleType("handle")


@register_model(HandleType)
class _Model(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, _WORD)


def _read(builder: Any, address: Any, offset: int) -> Any:
    return builder.load(builder.inttoptr(builder.add(address, _WORD(offset)), _WORD.as_pointer()))


def _request(context: Any, builder: Any, work: Any, which: Any, *given: Any) -> Any:
    table = _read(builder, work, Workspace.requests.offset)
    function = _read(builder, builder.add(table, builder.shl(which, _WORD(3))), 0)
    answer = builder.call(builder.inttoptr(function, _REQUEST), [work, *given])
    failed = builder.icmp_signed("!=", _read(builder, work, Workspace.failed.offset), _WORD(0))
    with builder.if_then(failed, likely=False):
        context.call_conv.return_user_exc(builder, HandedBack)
    return answer


def own_request(context: Any, builder: Any, function: Any, state: Any, other: Any = None) -> Any:
    """A request to the workspace that a handle belongs to."""
    work = _read(builder, builder.and_(state, _WORD(-8)), 8 * path.WORKSPACE)
    which, unused = _WORD(path.REQUESTS.index(function)), _WORD(0)
    return _request(context, builder, work, which, state, other or unused, unused)


def fingerprint_of(context: Any, builder: Any, state: Any) -> Any:
    return own_request(context, builder, path.digest_of, state)


def store(context: Any, builder: Any, place: Any, state: Any) -> None:
    """An array of states holds the handles of lasting copies."""
    builder.store(own_request(context, builder, path.keep, state, builder.load(place)), place)


def _requesting(result: Any) -> Any:
    @intrinsic
    def call(_typing, _work, _which, _state, _first, second):
        def emit(context, builder, _signature, given):
            return _request(context, builder, *given)

        word = types.int64
        return result(word, word, HANDLE, word, second if second == HANDLE else word), emit

    return lambda workspace, which, state, first, second: (
        lambda workspace, which, state, first, second: call(workspace, which, state, first, second)
    )


overload(handle.request, jit_options=_INLINE, strict=False)(_requesting(types.int64))
overload(handle.request_state, jit_options=_INLINE, strict=False)(_requesting(HANDLE))


@intrinsic
def _marked(_typing, _state):
    return HANDLE(HANDLE), lambda _c, builder, _s, given: builder.or_(given[0], _WORD(path.AS_KEY))


@overload(handle.as_key, jit_options=_INLINE, strict=False)
def _as_key(state):
    return lambda state: _marked(state)


@intrinsic
def _mover(_typing, _state):
    return types.int64(HANDLE), lambda _c, builder, _s, given: _read(
        builder, *given, 8 * path.TO_MOVE
    )


@overload_attribute(HandleType, "to_move", jit_options=_INLINE)
def _to_move(state):
    return lambda state: _mover(state)


@intrinsic
def _are_equal(_typing, _state, _other):
    def emit(context, builder, _signature, given):
        return own_request(context, builder, path.are_equal, *given)

    return types.int64(HANDLE, HANDLE), emit


@overload(operator.eq, jit_options=_INLINE)
def _equal(a, b):
    return (lambda a, b: _are_equal(a, b) != 0) if a == b == HANDLE else None


@overload(operator.ne, jit_options=_INLINE)
def _unequal(a, b):
    return (lambda a, b: _are_equal(a, b) == 0) if a == b == HANDLE else None
