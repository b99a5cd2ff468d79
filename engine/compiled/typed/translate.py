"""From plain Python functions to LLVM's assembly, through Numba.

Nothing in a game or an agent is decorated. Each function is copied with a scope in which the
functions that it calls are compiled copies too, so the originals still run interpreted.
"""

import inspect
import re
import warnings
from pathlib import Path
from types import FunctionType, ModuleType, SimpleNamespace
from typing import Any, NamedTuple

import numba
from numba import types
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler
from numba.core.compiler_lock import global_compiler_lock
from numba.core.errors import NumbaError, UnsupportedBytecodeError
from numba.core.registry import cpu_target
from numba.core.runtime.nrt import rtsys
from numba.core.typed_passes import NativeLowering, NopythonTypeInference
from numba.core.untyped_passes import InlineClosureLikes, IRProcessing
from numba.extending import intrinsic

from ...primitives.memory import CompilerFailed, NotCompilable
from ...rules.location import is_users, name_of_source
from ..libraries import is_library
from . import exact, fuel, guards, overlooked, wide
from . import intrinsics as intrinsics  # Importing it registers them.
from .allowed import Findings, RefuseInexact
from .dependencies import is_built_in, mentioned
from .layout import Group, Record, holds_bits
from .lowering import Types
from .standins import STAND_INS
from .vectors import MACHINE_FORMS

_ESCAPE = re.compile(r"\x1b\[[0-9;]*m")
_PLACE = re.compile(r'File "(.+?)", line (\d+)')
_PREAMBLE = ("Failed in ", "During:", "No implementation of function", "Internal error", "File ")
_REFUSALS = (NumbaError, UnsupportedBytecodeError, NotImplementedError)
"""How Numba says that it cannot compile some code. Any other error is a fault of its own."""


def start_runtime() -> None:
    """Make the symbols of Numba's own library known to the loader."""
    with global_compiler_lock:
        rtsys.initialize(cpu_target.target_context)


class Translation(NamedTuple):
    assembly: str
    entry: str
    has_users_code: bool


def translate(
    function: Any, context: Record, arguments: Group, is_real: bool, width: int, wraps: bool
) -> Translation:
    """The assembly of a kernel that takes its arguments packed, and the name of its entry."""
    if numba.config.DISABLE_JIT:  # pyright: ignore
        raise CompilerFailed("Numba's settings switch it off")
    copies = _Copies(width, wraps)
    kinds = Types(copies.of)
    packed = Group(tuple, (context, *arguments.items))
    copies.findings.states = [kinds.of(item) for item in arguments.items]
    kernel = copies.of(function)

    @intrinsic
    def unpack(_typing: Any, address: Any) -> Any:
        def emit(target: Any, builder: Any, _signature: Any, addresses: Any) -> Any:
            return kinds.load(target, builder, addresses[0], packed, frozen=True)

        return kinds.of(packed)(address), emit

    def entry(address: Any) -> Any:
        return kernel(*unpack(address))  # pyright: ignore

    signature = (types.float64 if is_real else types.int64)(types.voidptr)
    try:
        with warnings.catch_warnings(action="ignore"):
            result = numba.njit(signature, **_OPTIONS)(entry).overloads[signature.args]
    except _REFUSALS as error:
        if _is_out_of_memory(error):
            raise MemoryError from error
        raise NotCompilable(_explain(error)) from error
    if copies.findings.reads_numpy and copies.findings.adds_booleans:
        raise NotCompilable("it adds booleans, which may be NumPy's; put int(...) round each")
    return Translation(
        result.library.get_llvm_str(), result.fndesc.llvm_func_name, copies.are_users
    )


class _AssemblyOnly(JITCodeLibrary):
    """Numba would optimise and load each helper, and again in each caller. `machine` does it once.

    That halves the time to compile. These functions are never called through Numba.
    """

    def _optimize_functions(self, ll_module: Any) -> None:
        ll_module.data_layout = str(self._codegen.target_data)

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True

    def get_pointer_to_function(self, name: str) -> int:
        self._ensure_finalized()
        return 0

    @property
    def codegen(self) -> Any:
        return SimpleNamespace(set_env=lambda *_: None, target_data=self._codegen.target_data)


class _Pipeline(Compiler):
    def define_pipelines(self) -> Any:
        self.state.library = _AssemblyOnly(self.state.targetctx.codegen(), "plyground")
        return super().define_pipelines()


def _pipeline(width: int, is_guarded: bool, findings: Findings | None) -> type:
    """Numba's passes, with ours among them. With `findings`, the function is made exact."""
    # Numba learns of new intrinsics as it starts on a function, so these must exist before then.
    shifts = wide.shift_rewriter(width) if width > 64 else None

    class Pipeline(_Pipeline):
        def define_pipelines(self) -> Any:
            (passes,) = super().define_pipelines()
            if shifts:
                passes.add_pass_after(shifts, IRProcessing)
            if is_guarded:
                passes.add_pass_after(guards.HandBackRaises, InlineClosureLikes)
                passes.add_pass_after(fuel.CountYields, guards.HandBackRaises)
                lowering = exact.ExactLowering if findings else fuel.FuelledLowering
                _replace(passes, NativeLowering, lowering)
            if findings:
                self.state.findings = findings
                _replace(passes, InlineClosureLikes, overlooked.InlineKeepingErrors)
                passes.add_pass_after(overlooked.RequireBound, guards.HandBackRaises)
                passes.add_pass_after(RefuseInexact, NopythonTypeInference)
            passes.finalize()
            return [passes]

    return Pipeline


def _replace(passes: Any, old: type, new: type) -> None:
    place = [kind for kind, _ in passes.passes].index(old)
    passes.passes[place] = new, new.__name__


_OPTIONS: dict[str, Any] = {
    "no_cpython_wrapper": True,
    "no_cfunc_wrapper": True,
    "pipeline_class": _Pipeline,
}


class _Copies:
    """The compiled copy of each function of one kernel."""

    def __init__(self, width: int, wraps: bool) -> None:
        self._width, self._wraps = width, wraps
        self.findings = Findings()
        self._copies: dict[FunctionType, Any] = {}

    @property
    def are_users(self) -> bool:
        """Whether any function that was compiled is not built in."""
        return any(copy.overloads and not is_built_in(f) for f, copy in self._copies.items())

    def of(self, function: FunctionType) -> Any:
        if function not in self._copies:
            scope = {"__name__": __name__, "__builtins__": __builtins__}
            copy = FunctionType(
                function.__code__, scope, None, function.__defaults__, function.__closure__
            )
            # Built-in code validates its input first. In other code a bad index must raise.
            is_guarded = not is_built_in(function) or function in STAND_INS.values()
            is_exact = is_guarded and not self._wraps
            options: dict[str, Any] = _OPTIONS | {"boundscheck": is_guarded}
            options["forceinline"] = not hasattr(function, "is_not_inlined")
            width = 64 if _is_search(function) else self._width
            findings = self.findings if is_exact else None
            options["pipeline_class"] = _pipeline(width, is_guarded, findings)
            self._copies[function] = _for_any_number(numba.njit(copy, **options))
            self._copies[function].is_copy = True
            visible = (STAND_INS if is_exact else {}) | function.__globals__
            for name, value in mentioned(function, visible).items():
                scope[name] = self._stand_in(value, function)
        return self._copies[function]

    def _stand_in(self, value: Any, user: FunctionType, depth: int = 0) -> Any:
        value = getattr(value, "py_func", value)
        if inspect.isfunction(value) and not is_library(value):
            is_primitive = hasattr(value, "is_primitive")
            return MACHINE_FORMS.get(value, value) if is_primitive else self.of(value)
        is_wide = self._width > 64 and isinstance(value, type) and any(holds_bits(value))
        if is_wide or (isinstance(value, type) and getattr(value, "_field_defaults", None)):
            return self.of(wide.constructor(value, self._width))  # pyright: ignore
        if isinstance(value, ModuleType) and not is_library(value) and depth <= 8:
            module = ModuleType(value.__name__)
            for name, member in mentioned(user, vars(value)).items():
                setattr(module, name, self._stand_in(member, user, depth + 1))
            return module
        return value


def _for_any_number(dispatcher: Any) -> Any:
    """Compile `f(0)` as `f(n)`. Numba would make a version for 0, and lose its recursive calls."""
    resolve = dispatcher.get_call_template

    def general(kind: Any) -> Any:
        is_number = isinstance(kind, types.IntegerLiteral | types.BooleanLiteral)
        return types.unliteral(kind) if is_number else kind

    dispatcher.get_call_template = lambda given, named: resolve(
        tuple(map(general, given)), {name: general(kind) for name, kind in named.items()}
    )
    return dispatcher


def _is_search(function: FunctionType) -> bool:
    """A search shifts only words, however wide the board."""
    module = function.__module__ or ""
    return module.startswith(("plyground.agents", "plyground.engine")) and ".boards." not in module


def _is_out_of_memory(error: BaseException | None) -> bool:
    """Numba may wrap an error in others of its own."""
    while error is not None and not isinstance(error, MemoryError):
        error = error.__cause__ or error.__context__
    return error is not None


def _explain(error: Exception) -> str:
    """Numba's report, which can run to pages, as a place in the author's file and one line."""
    report, place = _ESCAPE.sub("", str(error)), ""
    for found in _PLACE.finditer(report):
        if is_users(Path(found[1]).resolve()):
            # The report is nested, and the innermost failure is told just before its place.
            report = (
                report[: found.start()].rpartition(_PREAMBLE[0])[2].partition("\n")[2] or report
            )
            place = f"{name_of_source(found[1])}, line {found[2]}: "
            break
    lines = (line.strip().removeprefix(">>> ") for line in report.splitlines())
    cause = next((line for line in lines if line and not line.startswith(_PREAMBLE)), repr(error))
    return place + ("Numba has no " if f">>> {cause}" in report else "") + cause
