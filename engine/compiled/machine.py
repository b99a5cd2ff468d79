"""From LLVM's assembly to machine code, and from machine code to a running function."""

import ctypes
import functools
import pickle
import re
from collections.abc import Callable
from typing import Any

import llvmlite
import llvmlite.binding as llvm

from ..primitives.memory import HandedBack, NotCompilable

ENTRY = "plyground_entry"

_UNRESOLVED = re.compile(r'^@"?\.numba\.unresolved\$([^" ]+)"? = external .*$', re.MULTILINE)
_COUNTING = re.compile(r"^(define .*@NRT_(?:in|de)cref\(.*\)).* \{$", re.MULTILINE)
_RESUMING = re.compile(
    r"^(define .*@_ZN9plyground\w*(?:9MoveOrder|14sensible_moves)\w*4next.*\)).* \{$", re.MULTILINE
)
_ADDRESS = re.compile(r"^(@numba\.dynamic\.globals\S*) = .*$", re.MULTILINE)


class _Raised(ctypes.Structure):
    """How Numba's functions describe an exception: a pickle of its class and arguments."""

    _fields_ = [("description", ctypes.c_void_p), ("length", ctypes.c_int32)]


_RaisedPointer = ctypes.POINTER(_Raised)

# Numba's calling convention: status = function(&result, &exception, arguments).
_Entry = ctypes.CFUNCTYPE(ctypes.c_int32, ctypes.c_void_p, ctypes.c_void_p, ctypes.c_char_p)
RETURNED, EXHAUSTED, RAISED = (0, -2), -3, 1

HANDED_BACK = 2
"""Our own status, for a check that has failed."""


@functools.cache
def _processor() -> tuple[str, str]:
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    try:
        return llvm.get_host_cpu_name(), llvm.get_host_cpu_features().flatten()
    except RuntimeError:  # LLVM cannot list the features on every platform.
        return llvm.get_host_cpu_name(), ""


def has_quick_deposit() -> bool:
    """Whether the processor has x86's `pdep`, and not the slow one of AMD's before 2020."""
    name, features = _processor()
    return "+bmi2" in features and name not in ("bdver4", "znver1", "znver2")


def identity() -> str:
    """What must be equal for machine code made in one process to run in another."""
    return f"{llvmlite.__version__} {llvm.get_process_triple()} {_processor()}"


def _target() -> llvm.TargetMachine:
    name, features = _processor()
    target = llvm.Target.from_triple(llvm.get_process_triple())
    return target.create_target_machine(name, features, opt=3, codemodel="jitdefault", jit=True)


def assemble(assembly: str, entry: str) -> bytes:
    """Optimise a kernel as one whole program, with its helpers and the rules inlined."""
    # Numba patches mutually recursive calls at load time. Here both ends are known already.
    assembly = _UNRESOLVED.sub(r'@".numba.unresolved$\1" = internal constant ptr @"\1"', assembly)
    # Addresses inside this process must not reach the disk. Most of them are optimised away.
    assembly = _ADDRESS.sub(r"\1 = external constant ptr", assembly)
    # Our arrays have no reference count. Inlined, the calls that would keep one fold to nothing.
    assembly = _COUNTING.sub(r"\1 alwaysinline {", assembly)
    # A search's generator of moves is too large for LLVM to inline unasked.
    assembly = _RESUMING.sub(r"\1 alwaysinline {", assembly)
    target = _target()
    try:
        module = llvm.parse_assembly(assembly)
    except RuntimeError:  # Numba loses one that calls itself with other types than it was given.
        raise NotCompilable("a recursive function cannot be linked; write it as a loop") from None
    for symbol in (*module.functions, *module.global_variables):
        if not symbol.is_declaration and not symbol.name.startswith("llvm."):
            symbol.linkage = "external" if symbol.name == entry else "internal"
    module.get_function(entry).name = ENTRY
    tuning = llvm.create_pipeline_tuning_options(speed_level=3)
    tuning.loop_vectorization = False  # Loops over a few moves or cells are too short to gain.
    for _ in range(2):  # The second round turns what is left of generators into plain loops.
        builder = llvm.create_pass_builder(target, tuning)
        builder.getModulePassManager().run(module, builder)
    if _ADDRESS.search(str(module)):
        raise NotCompilable("it uses a large global array; make that an attribute of the game")
    return target.emit_object(module)


def assemble_plain(assembly: str) -> bytes:
    """Optimise a module that Numba had no part in."""
    target, module = _target(), llvm.parse_assembly(assembly)
    module.triple, module.data_layout = target.triple, str(target.target_data)
    module.verify()
    tuning = llvm.create_pipeline_tuning_options(speed_level=2)
    tuning.loop_vectorization = tuning.loop_unrolling = False
    builder = llvm.create_pass_builder(target, tuning)
    builder.getModulePassManager().run(module, builder)
    return target.emit_object(module)


def link(*objects: bytes) -> llvm.ExecutionEngine:
    """Load pieces of machine code that call each other. They last as long as the result."""
    target = _target()
    engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), target)
    for code in objects:
        engine.add_object_file(llvm.ObjectFileRef.from_data(code))
    engine.finalize_object()
    return engine


def needs_runtime(code: bytes) -> bool:
    """Whether code calls Numba's own library, for instance to allocate a list."""
    return any(prefix in code for prefix in (b"NRT_", b"numba_"))


def load(code: bytes, result_type: Any, has_users_code: bool = False) -> Callable[[bytes], Any]:
    """A function from packed arguments to the result. It runs without the interpreter's lock."""
    engine = link(code)
    entry = _Entry(engine.get_function_address(ENTRY))

    def call(arguments: bytes, _owner: object = engine) -> Any:
        result, raised = result_type(), _RaisedPointer()
        status = entry(ctypes.byref(result), ctypes.byref(raised), arguments)
        if status in RETURNED:
            return result.value
        error = _exception(status, raised)
        # Our own exceptions, such as `Stopped`, steer a search. Python words any other one better.
        if has_users_code and not type(error).__module__.startswith("plyground."):
            raise HandedBack from error
        raise error

    return call


def _exception(status: int, raised: Any) -> Exception:
    if status == HANDED_BACK:
        return HandedBack()
    if status != RAISED:
        return RuntimeError(f"compiled code failed with status {status}")
    # This pickle is a constant of the machine code, written by Numba.
    description = ctypes.string_at(raised.contents.description, raised.contents.length)
    kind, details, _place = pickle.loads(description)
    return kind(*(details or ()))
