"""How the kernel is compiled: on first use, and then kept on disk for later runs."""

import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.extending import register_jitable

FunctionT = TypeVar("FunctionT", bound=Callable[..., Any])

# A division by zero gives inf or NaN, as in NumPy. The kernel makes no array, so it counts no references.
_OPTIONS = {"error_model": "numpy", "no_cfunc_wrapper": True, "_nrt": False, "fastmath": {"arcp", "contract"}}
_SHARED = (Path(__file__), Path(__file__).parents[1] / "packing.py")


def inner(function: FunctionT) -> FunctionT:
    """A function that only compiled code can call."""
    return cast(FunctionT, register_jitable(forceinline=True, **_OPTIONS)(function))


def entry(function: FunctionT) -> FunctionT:
    """A function that Python calls. Where nothing can be written, it is compiled again in each run."""
    # Numba notices a change only in the entry's own file, so the name of its cache stands for the others.
    sources = [*sorted(Path(function.__code__.co_filename).parent.glob("*.py")), *_SHARED]
    function.__qualname__ += "_" + hashlib.sha256(b"".join(map(Path.read_bytes, sources))).hexdigest()[:12]
    try:
        return cast(FunctionT, numba.njit(cache=True, **_OPTIONS)(function))
    except RuntimeError:
        return cast(FunctionT, numba.njit(**_OPTIONS)(function))
