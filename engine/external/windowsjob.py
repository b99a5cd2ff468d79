"""A Windows job object: a group of processes that share a memory limit and end together.

Windows kills them when the job's handle is closed, and it closes the handle however we end.
"""

import ctypes
import sys
from collections.abc import Callable
from ctypes import c_int64, c_size_t, c_uint32, c_uint64, c_void_p

_EXTENDED_LIMIT_INFORMATION = 9
_LIMIT_JOB_MEMORY, _LIMIT_KILL_ON_JOB_CLOSE = 0x200, 0x2000
_PROCESS_TERMINATE, _PROCESS_SET_QUOTA = 0x1, 0x100


class _BasicLimits(ctypes.Structure):
    _fields_ = (
        ("PerProcessUserTimeLimit", c_int64),
        ("PerJobUserTimeLimit", c_int64),
        ("LimitFlags", c_uint32),
        ("MinimumWorkingSetSize", c_size_t),
        ("MaximumWorkingSetSize", c_size_t),
        ("ActiveProcessLimit", c_uint32),
        ("Affinity", c_size_t),
        ("PriorityClass", c_uint32),
        ("SchedulingClass", c_uint32),
    )


class _ExtendedLimits(ctypes.Structure):
    _fields_ = (
        ("BasicLimitInformation", _BasicLimits),
        ("IoInfo", c_uint64 * 6),
        ("ProcessMemoryLimit", c_size_t),
        ("JobMemoryLimit", c_size_t),
        ("PeakProcessMemoryUsed", c_size_t),
        ("PeakJobMemoryUsed", c_size_t),
    )


def confine(process_id: int, megabytes: int | None) -> Callable[[], object]:
    """Put a process, and all that it goes on to start, in a job. Returns what kills them."""
    if sys.platform != "win32":
        raise OSError("only Windows has job objects")
    kernel = ctypes.WinDLL("kernel32")
    kernel.CreateJobObjectW.restype = kernel.OpenProcess.restype = c_void_p
    limits = _ExtendedLimits(JobMemoryLimit=(megabytes or 0) * 2**20)
    flags = _LIMIT_KILL_ON_JOB_CLOSE | (_LIMIT_JOB_MEMORY if megabytes else 0)
    limits.BasicLimitInformation.LimitFlags = flags
    job = c_void_p(kernel.CreateJobObjectW(None, None))
    kernel.SetInformationJobObject(
        job, _EXTENDED_LIMIT_INFORMATION, ctypes.byref(limits), ctypes.sizeof(limits)
    )
    process = c_void_p(kernel.OpenProcess(_PROCESS_TERMINATE | _PROCESS_SET_QUOTA, 0, process_id))
    kernel.AssignProcessToJobObject(job, process)
    kernel.CloseHandle(process)
    return lambda: kernel.CloseHandle(job)
