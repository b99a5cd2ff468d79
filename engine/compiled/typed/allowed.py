# pyright: reportAttributeAccessIssue=false, reportArgumentType=false
"""The values and operations that mean the same compiled as in Python, once `exact` checks them.

Numba accepts much more, but gives it another meaning: a tuple that is an attribute of the game is
an array to it, where `+` adds and `==` compares item by item. Whatever is not listed is refused.
"""

import dis
import math
import operator
import sys
from dataclasses import dataclass, field
from typing import Any

import numpy
from numba import types
from numba.core import ir, ir_utils
from numba.core.compiler_machinery import register_pass
from numba.core.errors import TypingError
from numba.core.utils import OPERATORS_TO_BUILTINS

from ...primitives import bits
from .dependencies import names_in
from .guards import Pass, without_none
from .lowering import MethodType, ObjectType, RecordsType, StatesType
from .wide import Wide

REAL_FUNCTIONS = {
    *(math.sqrt, math.exp, math.expm1, math.log, math.log2, math.log10, math.log1p, math.pow),
    *(math.sin, math.cos, math.tan, math.asin, math.acos, math.atan, math.hypot, math.fabs),
    *(math.sinh, math.cosh, math.tanh, math.asinh, math.acosh, math.atanh, math.erf, math.erfc),
}
_CONVERSIONS = {int, float, bool, operator.not_}
_EQUALITIES = {operator.eq, operator.ne}
_COMPARISONS = {*_EQUALITIES, operator.lt, operator.le, operator.gt, operator.ge}
_BITWISE = {operator.and_, operator.or_, operator.xor}
_MODULAR = {*_BITWISE, operator.add, operator.sub, operator.mul}
_OF_NUMBERS = {
    *(*_MODULAR, *_COMPARISONS, *_CONVERSIONS, *REAL_FUNCTIONS),
    *(operator.truediv, operator.floordiv, operator.mod, operator.pow, operator.lshift),
    *(operator.rshift, operator.neg, operator.pos, operator.invert, abs, min, max, range),
    *(math.floor, math.ceil, math.trunc, math.isnan, math.isinf, math.isfinite, math.gcd),
}
_OF_SEQUENCES = {len, enumerate, zip, iter, next, list, tuple, slice}
_LIST_METHODS = {"append", "extend", "insert", "pop", "clear", "copy", "reverse"}
_LIST_SEARCHES = {"index", "count", "remove"}
_HARMLESS_TYPES = (
    *(types.Boolean, types.NoneType, types.RangeType, types.SliceType, types.EnumMember, Wide),
    *(types.IteratorType, types.Pair, types.Array, types.Callable, types.Module, types.EnumClass),
    *(types.Omitted, types.UndefVar, types.RecursiveCall, ObjectType, RecordsType, StatesType),
    types.StringLiteral,
)
_HARMLESS_METHODS = {"__repr__", "__str__", "__format__", "__hash__", "__getnewargs__"}


@dataclass
class Findings:
    """What the reviews of one kernel's functions have to know of each other."""

    states: list[Any] = field(default_factory=list)
    """The types of the kernel's arguments. A search keeps every state in the start's type."""

    reads_numpy: bool = False
    adds_booleans: bool = False
    """NumPy's numbers compare to NumPy's booleans, and for those `True + True` is `True`."""


def operation_of(value: Any, typemap: Any) -> tuple[Any, list[ir.Var]]:
    """The operator or library function that an expression applies, if any, and its operands."""
    match value.op if isinstance(value, ir.Expr) else None:
        case "binop":
            return getattr(value.fn, "stands_for", value.fn), [value.lhs, value.rhs]
        case "inplace_binop":
            return value.immutable_fn, [value.lhs, value.rhs]
        case "unary":
            return value.fn, [value.value]
        case "call" if isinstance(function := typemap[value.func.name], types.Function):
            operands = [*value.args, *(given for _, given in value.kws)]
            return getattr(function.typing_key, "stands_for", function.typing_key), operands
    return None, []


def is_whole(kind: Any) -> bool:
    kind = without_none(kind)
    is_word = kind == types.int64 or isinstance(kind, types.IntegerLiteral | types.IntEnumMember)
    return is_word or isinstance(kind, types.Boolean | Wide)


def _is_number(kind: Any) -> bool:
    return is_whole(kind) or kind == types.float64


def _is_narrow(kind: Any) -> bool:
    """NumPy's smaller numbers wrap round or round early, and pass that on to their results."""
    return isinstance(kind, types.Integer | types.Float) and not _is_number(kind)


def _is_huge(kind: Any) -> bool:
    return isinstance(kind, types.IntegerLiteral) and kind.literal_value >= 2**63


def _is_plain(kind: Any) -> bool:
    return all(map(_is_plain, kind)) if isinstance(kind, types.BaseTuple) else _is_number(kind)


def _are_alike(a: Any, b: Any) -> bool:
    """Whether Numba's library can compare two values without turning a whole number to a float."""
    if isinstance(a, types.BaseTuple) and isinstance(b, types.BaseTuple):
        return all(map(_are_alike, a, b))
    return _is_number(a) and _is_number(b) and is_whole(a) == is_whole(b)


def _fits(kind: Any, place: Any) -> bool:
    """Whether a value can be kept in a place of some type, and still be the same."""
    if isinstance(place, types.BaseTuple):
        is_as_long = isinstance(kind, types.BaseTuple) and len(kind) == len(place)
        return is_as_long and all(map(_fits, kind, place))
    if isinstance(kind, types.Optional) or _is_huge(kind):
        return False
    is_word = is_whole(kind) and not isinstance(kind, Wide)
    has_room = isinstance(place, Wide) or place in (types.int64, types.float64)
    return types.unliteral(kind) == place or (is_word and has_room)


def _item_of(kind: Any) -> Any:
    return kind.iterator_type.yield_type if isinstance(kind, types.IterableType) else None


def _is_value(kind: Any) -> bool:
    kind = without_none(kind)
    if isinstance(kind, types.BaseNamedTuple) and _changes_operators(kind.instance_class):
        return False
    if isinstance(kind, types.BaseTuple):
        return not isinstance(kind, types.LiteralList) and all(map(_is_value, kind))
    if isinstance(kind, types.List):
        return _is_value(kind.dtype)
    return _is_number(kind) or _is_narrow(kind) or isinstance(kind, _HARMLESS_TYPES)


def _changes_operators(kind: type) -> bool:
    """Numba would ignore a named tuple's own `__eq__`, `__new__` and the like."""
    return any(
        name.startswith("__") and name not in _HARMLESS_METHODS and _is_users_method(member)
        for base in kind.__mro__
        for name, member in vars(base).items()
    )


def _is_users_method(member: Any) -> bool:
    module = getattr(getattr(member, "__func__", member), "__globals__", {}).get("__name__")
    return module is not None and not module.startswith(("namedtuple_", "collections", "typing"))


def _in_words(kind: Any) -> str:
    kind = without_none(kind)
    if isinstance(kind, types.Array):
        return "a table"
    if isinstance(kind, types.BaseNamedTuple):
        return kind.instance_class.__name__
    if isinstance(kind, types.UnicodeType | types.StringLiteral):
        return "a string"
    if _is_huge(kind):
        return "a number of 64 bits"
    return "a tuple" if isinstance(kind, types.BaseTuple) else str(types.unliteral(kind))


@register_pass(mutates_CFG=False, analysis_only=True)
class RefuseInexact(Pass):
    _name = "refuse_inexact"

    def run_pass(self, state: Any) -> Any:
        review = _Review(state)
        if any(step.opname == "DELETE_FAST" for step in dis.Bytecode(state.func_id.code)):
            raise TypingError("compiled code cannot delete a variable", state.func_ir.loc)
        if name := min(names_in(state.func_id.code) & {"isinstance", "hasattr"}, default=None):
            # Numba has already answered these, by its own types.
            raise TypingError(f"compiled code may differ from Python in {name}", state.func_ir.loc)
        for block in state.func_ir.blocks.values():
            for step in block.body:
                if doubt := review.doubt_about(step):
                    raise TypingError(f"compiled code may differ from Python in {doubt}", step.loc)
        return False


class _Review:
    """Each `doubt_about` method names what cannot be trusted, or gives None."""

    def __init__(self, state: Any) -> None:
        self.state, self.typemap = state, state.typemap
        self.findings: Findings = state.findings

    def kind(self, variable: ir.Var) -> Any:
        return without_none(self.typemap[variable.name])

    def doubt_about(self, step: Any) -> str | None:
        if isinstance(step, ir.Print):
            return "print"
        if isinstance(step, ir.DelItem):
            return "del"
        if isinstance(step, ir.SetItem | ir.StaticSetItem):
            items, item = self.kind(step.target), self.kind(step.value)
            index = self.kind(step.index_var if isinstance(step, ir.StaticSetItem) else step.index)
            if isinstance(items, types.List):
                is_kept = self._keeps(items.dtype, item)
            else:
                is_kept = isinstance(items, StatesType) or _item_of(items) == types.unliteral(item)
            return None if is_kept and is_whole(index) else f"changing {_in_words(items)}"
        return self._doubt_about_value(step) if isinstance(step, ir.Assign) else None

    def _keeps(self, place: Any, item: Any) -> bool:
        """Whether an item can be put in a list and still be the same."""
        return not _is_huge(item) and self.state.typingctx.unify_pairs(place, item) == place

    def _doubt_about_value(self, step: ir.Assign) -> str | None:
        value, made = step.value, self.kind(step.target)
        if not _is_value(made):
            return f"using {_in_words(made)}"
        if not self._is_shaped_like_the_start(made):
            return f"a {_in_words(made)} whose fields differ in type or length from the start's"
        if isinstance(value, ir.Const | ir.Global | ir.FreeVar) and _holds_nan(value.value):
            return "NaN"
        if isinstance(made, types.Array) and self._is_numpy(step.target):
            self.findings.reads_numpy = True
        if isinstance(value, ir.Global | ir.FreeVar) and isinstance(value.value, numpy.generic):
            self.findings.reads_numpy = True
        function, operands = operation_of(value, self.typemap)
        if function is not None:
            given = [self.kind(operand) for operand in operands]
            is_spread = value.op == "call" and value.vararg is not None
            if not is_spread and self._is_exact(function, given, made):
                return None
            name = OPERATORS_TO_BUILTINS.get(function) or getattr(function, "__name__", function)
            return f"`{name}` with {' and '.join(map(_in_words, given))}"
        match value.op if isinstance(value, ir.Expr) else None:
            case "getitem":
                return self._doubt_about_index(value.value, value.index)
            case "static_getitem" if isinstance(self.typemap[value.value.name], types.Optional):
                return "an item of what may be None"
            case "static_getitem":
                return self._doubt_about_index(value.value, value.index_var)
            case "getattr":
                return self._doubt_about_attribute(value.value, value.attr)
            case "call" if not self._is_exact_call(value):
                return "this call"
        for source in _sources(value):
            if _is_huge(kind := self.kind(source)) or (_is_narrow(kind) and kind != made):
                return f"using {_in_words(kind)}"
        return None

    def _is_shaped_like_the_start(self, kind: Any) -> bool:
        return not isinstance(kind, types.BaseNamedTuple) or all(
            _fits(kind, start)
            for start in self.findings.states
            if getattr(start, "instance_class", None) is kind.instance_class
        )

    def _is_exact(self, function: Any, given: list[Any], made: Any) -> bool:
        first, last = (given[0], given[-1]) if given else (None, None)
        if any(map(_is_huge, given)):
            is_wide = any(isinstance(kind, Wide) for kind in (*given, made))
            return all(map(is_whole, given)) and (
                is_wide or (function in _MODULAR and made == types.int64)
            )
        if any(map(_is_narrow, given)):
            is_signed = all(isinstance(k, types.Integer) and k != types.uint64 for k in given)
            is_conversion = function in _CONVERSIONS and first != types.uint64
            return is_conversion or (function in _COMPARISONS and is_signed)
        if function is bits.with_item:
            return is_whole(given[1]) and _fits(last, _item_of(types.unliteral(first)))
        if function is float and isinstance(first, types.StringLiteral):
            return True
        if function is enumerate and len(given) > 1:  # Its count is not checked for overflow.
            return isinstance(last, types.IntegerLiteral) and last.literal_value < 2**62
        if (getattr(function, "__module__", "") or "").startswith("plyground."):
            return True
        if function in (operator.is_, operator.is_not):
            return types.none in given or all(isinstance(k, types.EnumMember) for k in given)
        if given and all(map(_is_number, given)) and function not in _OF_SEQUENCES:
            return self._is_exact_for_numbers(function, given, made)
        if function in (bool, operator.not_):
            return isinstance(first, types.BaseTuple | types.List | types.NoneType)
        if function in _COMPARISONS:
            if all(isinstance(kind, types.List) for kind in given):
                return _are_alike(first.dtype, last.dtype)  # pyright: ignore
            is_enum = function in _EQUALITIES and isinstance(first, types.EnumMember)
            return all(map(_is_plain, given)) or (is_enum and first == last)
        if function is operator.contains:
            items = first.types if isinstance(first, types.BaseTuple) else [_item_of(first)]
            return all(_are_alike(item, last) for item in items)
        if function is operator.add:
            are_lists = all(isinstance(kind, types.List) for kind in given)
            return (are_lists and _item_of(first) == _item_of(last)) or all(
                isinstance(kind, types.BaseTuple) for kind in given
            )
        if function is operator.mul:
            return isinstance(made, types.List) and any(map(is_whole, given))
        if function in (min, max) and len(given) > 1:
            return all(_are_alike(first, kind) for kind in given)
        if function in (min, max, sorted):
            has_items = _is_plain(first) or _is_plain(_item_of(first))
            return has_items and all(isinstance(kind, types.Boolean) for kind in given[1:])
        return function in _OF_SEQUENCES and types.float64 not in given

    def _is_exact_for_numbers(self, function: Any, given: list[Any], made: Any) -> bool:
        if function is round:
            return len(given) == 1
        if all(isinstance(kind, types.Boolean) for kind in given):
            if function in (operator.add, operator.sub, operator.neg):
                self.findings.adds_booleans = True
            if function in (operator.invert, operator.neg, abs) and isinstance(made, types.Boolean):
                return False
        # Since 3.12 Python's `sum` of floats makes up for rounding errors.
        is_sum = self.state.func_id.func_qualname == "_sum" and made == types.float64
        if is_sum and sys.version_info >= (3, 12):
            return False
        return function in _OF_NUMBERS and not _is_narrow(made)

    def _is_exact_call(self, call: ir.Expr) -> bool:
        function = self.typemap[call.func.name]
        if isinstance(function, types.Dispatcher):  # Not so a lambda, which Numba compiles itself.
            return hasattr(function.dispatcher, "is_copy")
        if isinstance(function, MethodType | types.RecursiveCall | types.NamedTupleClass):
            return True
        if not isinstance(function, types.BoundFunction) or call.vararg:
            return False
        name = getattr(self._definition(call.func), "attr", None)
        given = [self.kind(operand) for operand in (*call.args, *(v for _, v in call.kws))]
        if name in _LIST_SEARCHES:
            return len(given) == 1 and _are_alike(_item_of(function.this), given[0])
        if not isinstance(function.this, types.List):
            return is_whole(function.this) and name in ("bit_count", "bit_length")
        if name == "sort":
            return _is_plain(function.this.dtype) and all(map(is_whole, given))
        if name == "extend":
            return _item_of(given[0]) == function.this.dtype
        return name in _LIST_METHODS

    def _doubt_about_index(self, items: ir.Var, index: ir.Var | None) -> str | None:
        if index is None:
            return None
        kind = self.kind(index)
        is_several = isinstance(kind, types.BaseTuple) and self._is_numpy(items)
        # To NumPy a boolean is a mask, not an index.
        is_mask = isinstance(kind, types.Boolean) and isinstance(self.kind(items), types.Array)
        for part in kind.types if is_several else [kind]:
            is_index = is_whole(part) or isinstance(part, types.Integer | types.SliceType)
            if is_mask or not is_index or types.unliteral(part) == types.uint64:
                return f"an index that is {_in_words(kind)}"
        return None

    def _doubt_about_attribute(self, owner: ir.Var, name: str) -> str | None:
        kind = self.kind(owner)
        if isinstance(kind, types.Array):
            is_exact = self._is_numpy(owner) and name in ("shape", "size", "ndim")
            return None if is_exact else f"`.{name}` of a table"
        return "NaN" if isinstance(kind, types.Module) and name == "nan" else None

    def _is_numpy(self, variable: ir.Var) -> bool:
        """Whether an array is one in Python too, and not a tuple or a list."""
        kind = self.kind(variable)
        is_global = isinstance(self._definition(variable), ir.Global | ir.FreeVar)
        return isinstance(kind, types.Array) and (kind.mutable or is_global)

    def _definition(self, variable: ir.Var) -> Any:
        return ir_utils.guard(ir_utils.get_definition, self.state.func_ir, variable)


def _holds_nan(value: Any) -> bool:
    """In a tuple or a list, Python takes a NaN to equal itself."""
    if isinstance(value, tuple):
        return any(map(_holds_nan, value))
    return isinstance(value, float) and math.isnan(value)


def _sources(value: Any) -> list[ir.Var]:
    if isinstance(value, ir.Var):
        return [value]
    return value.list_vars() if isinstance(value, ir.Inst) else []
