"""What the runtime stands on: the workspace, and instructions that Python has no word for."""

import platform
from collections.abc import Callable
from typing import Any, TypeVar

from ....primitives.memory import Shared

F = TypeVar("F", bound=Callable[..., Any])


class Workspace(Shared):
    """The memory of one search. The program's constants follow these fields."""

    failed: int
    """Set when even Python has given no answer that the search can use."""
    requests: int
    """The address of a table of the functions in `path`."""
    top: int
    """The arena is a stack, and this its first free byte."""
    limit: int
    fresh: int
    """Where the current call began to allocate. It may change only the objects above."""
    fuel: int
    """How many more loops and calls the current call may make."""
    stack_limit: int
    landing: int
    """Where `hand_back` returns to."""
    reason: int
    place: int
    """The statement that is running, in a program that is traced."""
    arena: int
    arena_end: int
    path: int
    last: int
    """The first and the last ply of the current line of play."""
    ticket: int
    questions: int
    python: int
    calls: int
    hashes: int
    """Python's hashes of the first 256 characters, then of the singletons; then their codes."""
    secret: int
    """The address of the key with which Python hashes strings."""
    store: int
    store_end: int
    chunks: int
    memo: int
    memo_top: int
    memo_end: int
    memo_count: int
    question: int
    digest: int
    copy_end: int
    players: int
    state_shape: int
    mover_word: int
    """Where a state of that shape has its `to_move`."""


work: Workspace = Workspace()
heap: Any = None


def inline(function: F) -> F:
    """Mark a function that is copied into its callers."""
    vars(function).update(is_inline=True, attributes="alwaysinline")
    return function


def attributes(listed: str) -> Callable[[F], F]:
    return lambda function: vars(function).update(attributes=listed) or function


def overridden_by(name: str) -> Callable[[F], F]:
    """Mark a function for which a user's class may have a special method."""
    return lambda function: vars(function).update(special_method=name) or function


def instructions(*lines: str) -> Callable[[F], F]:
    """Give a function's body in LLVM's assembly."""
    return lambda function: vars(function).update(instructions=lines) or inline(function)


def _gives(instruction: str, kind: str = "i64") -> Callable[[F], F]:
    return instructions(f"%result = {instruction}", f"ret {kind} %result")


def _tests(*lines: str) -> Callable[[F], F]:
    return instructions(*lines, "%result = zext i1 %flag to i64", "ret i64 %result")


def _overflows(operation: str) -> Callable[[F], F]:
    call = f"%both = call {{i64, i1}} @llvm.{operation}.with.overflow.i64(i64 %a, i64 %b)"
    return _tests(call, "%flag = extractvalue {i64, i1} %both, 1")


def likely(condition: Any) -> Any:
    """In the test of an `if`: lay the code out for this to be true."""


@_tests("%flag = icmp ult i64 %a, %b")
def below(a: int, b: int) -> bool:
    """Whether 0 <= a < b, for a positive b."""
    raise NotImplementedError


@_overflows("sadd")
def sum_overflows(a: int, b: int) -> bool: ...
@_overflows("ssub")
def difference_overflows(a: int, b: int) -> bool: ...
@_overflows("smul")
def product_overflows(a: int, b: int) -> bool: ...
@_gives("lshr i64 %word, %places")
def shifted_down(word: int, places: int) -> int: ...
@_gives("call i64 @llvm.fshl.i64(i64 %word, i64 %word, i64 %places)")
def rotated(word: int, places: int) -> int: ...
@_gives("call i64 @llvm.ctpop.i64(i64 %word)")
def count_ones(word: int) -> int: ...
@_gives("call i64 @llvm.ctlz.i64(i64 %word, i1 false)")
def leading_zeros(word: int) -> int: ...
@_gives("sitofp i64 %number to double", "double")
def to_real(number: int) -> float: ...
@_gives("fptosi double %real to i64")
def truncated(real: float) -> int: ...
@_gives("bitcast double %real to i64")
def bits_of(real: float) -> int: ...
@_gives("bitcast i64 %bits to double", "double")
def from_bits(bits: int) -> float: ...
@_gives("call double @llvm.floor.f64(double %real)", "double")
def floor(real: float) -> float: ...
@_gives("call double @llvm.roundeven.f64(double %real)", "double")
def nearest(real: float) -> float: ...
@_gives("call double @llvm.fabs.f64(double %real)", "double")
def magnitude(real: float) -> float: ...
@_gives("call double @llvm.copysign.f64(double %real, double %sign)", "double")
def with_sign(real: float, sign: float) -> float: ...
@_gives("call i64 @malloc(i64 %size)")
def reserve(size: int) -> int: ...


MATHEMATICS = [
    "sqrt",
    "exp",
    "log",
    "log2",
    "log10",
    "sin",
    "cos",
    "tan",
    "asin",
    "acos",
    "atan",
    "sinh",
    "cosh",
    "tanh",
]
MATHEMATICS_OF_TWO = ["pow", "atan2"]
"""The functions of C's library that Python's `math` calls too."""

DECLARATIONS = "\n".join(
    [
        "declare i64 @malloc(i64)",
        "declare i32 @_setjmp(ptr) returns_twice",
        "declare void @_longjmp(ptr, i32) noreturn",
        *(f"declare double @{name}(double) nobuiltin" for name in MATHEMATICS),
        *(f"declare double @{name}(double, double) nobuiltin" for name in MATHEMATICS_OF_TWO),
    ]
)


@instructions(
    f"switch i64 %which, label %{MATHEMATICS[0]} [",
    *(f"i64 {n}, label %{name}" for n, name in enumerate(MATHEMATICS + MATHEMATICS_OF_TWO)),
    "]",
    *(
        f"{name}: %{name}.result = call double @{name}({given}) ret double %{name}.result"
        for names, given in (
            (MATHEMATICS, "double %x"),
            (MATHEMATICS_OF_TWO, "double %x, double %y"),
        )
        for name in names
    ),
)
def mathematics(which: int, x: float, y: float) -> float: ...


@instructions(
    "%wide_a = zext i64 %a to i128",
    "%wide_b = zext i64 %b to i128",
    "%product = mul i128 %wide_a, %wide_b",
    "%upper = lshr i128 %product, 64",
    "%folded = xor i128 %product, %upper",
    "%result = trunc i128 %folded to i64",
    "ret i64 %result",
)
def folded_product(a: int, b: int) -> int:
    """The two halves of the whole product, one over the other. It mixes bits well."""
    raise NotImplementedError


def _on_bigs(operation: str, width: int = 320) -> Callable[[F], F]:
    """An operation on the 256-bit numbers at two addresses. It tells whether the result fits."""
    return _tests(
        *(f"%{name}.at = inttoptr i64 %{name} to ptr" for name in ("a", "b", "out")),
        *(f"%{name}.value = load i256, ptr %{name}.at, align 8" for name in "ab"),
        *(f"%{name}.wide = sext i256 %{name}.value to i{width}" for name in "ab"),
        f"%whole = {operation} i{width} %a.wide, %b.wide",
        f"%part = trunc i{width} %whole to i256",
        "store i256 %part, ptr %out.at, align 8",
        f"%again = sext i256 %part to i{width}",
        f"%flag = icmp eq i{width} %again, %whole",
    )


@_on_bigs("add")
def big_sum(a: int, b: int, out: int) -> bool: ...
@_on_bigs("sub")
def big_difference(a: int, b: int, out: int) -> bool: ...
@_on_bigs("mul", 512)
def big_product(a: int, b: int, out: int) -> bool: ...
@_on_bigs("sdiv")
def big_quotient(a: int, b: int, out: int) -> bool: ...
@_on_bigs("shl", 512)
def big_shift_up(a: int, b: int, out: int) -> bool: ...
@_on_bigs("ashr")
def big_shift_down(a: int, b: int, out: int) -> bool: ...


@instructions(
    "%to = inttoptr i64 %target to ptr",
    "%from = inttoptr i64 %source to ptr",
    "%bytes = shl i64 %count, 3",
    "call void @llvm.memmove.p0.p0.i64(ptr %to, ptr %from, i64 %bytes, i1 false)",
    "ret i64 0",
)
def move_words(target: int, source: int, count: int) -> None: ...


@instructions(
    "%to = inttoptr i64 %target to ptr",
    "%bytes = shl i64 %count, 3",
    "call void @llvm.memset.p0.i64(ptr %to, i8 0, i64 %bytes, i1 false)",
    "ret i64 0",
)
def clear_words(target: int, count: int) -> None: ...


@instructions(
    "%at = call ptr @llvm.stacksave.p0()", "%result = ptrtoint ptr %at to i64", "ret i64 %result"
)
def stack_pointer() -> int: ...
@_gives("ptrtoint ptr %work to i64")
def workspace_address() -> int: ...


_CALL = (
    "%code = inttoptr i64 %function to ptr",
    "%result = call i64 %code(ptr %work, i64 %a, i64 %b)",
    "ret i64 %result",
)


@instructions(*_CALL)
def call(function: int, a: int, b: int) -> int: ...


# To give a call up, `escape` jumps straight back into `guarded`, as C's longjmp does. So no other
# function has to test for failure. LLVM has its own quick form of that jump for x86 alone.
_LANDING = f"%field = getelementptr i8, ptr %work, i64 {getattr(Workspace, 'landing').offset}"  # noqa: B009
if platform.machine().lower() in ("x86_64", "amd64"):
    _MARK = (
        "%frame = call ptr @llvm.frameaddress.p0(i32 0)",
        "store ptr %frame, ptr %landing",
        "%stack = call ptr @llvm.stacksave.p0()",
        "%third = getelementptr ptr, ptr %landing, i64 2",
        "store ptr %stack, ptr %third",
        "%jumped = call i32 @llvm.eh.sjlj.setjmp(ptr %landing)",
    )
    _JUMP = "call void @llvm.eh.sjlj.longjmp(ptr %landing)"
else:
    _MARK = ("%jumped = call i32 @_setjmp(ptr %landing)",)
    _JUMP = "call void @_longjmp(ptr %landing, i32 1)"


@attributes("noinline")
@instructions(
    "%landing = alloca [64 x i64], align 16",
    _LANDING,
    "store ptr %landing, ptr %field",
    *_MARK,
    "%first = icmp eq i32 %jumped, 0",
    "br i1 %first, label %run, label %escaped",
    "run:",
    *_CALL,
    "escaped: ret i64 0",
)
def guarded(function: int, a: int, b: int) -> int:
    """What a function returns, or 0 if it escapes."""
    raise NotImplementedError


@attributes("noinline noreturn")
@instructions(_LANDING, "%landing = load ptr, ptr %field", _JUMP, "unreachable")
def escape() -> None: ...
