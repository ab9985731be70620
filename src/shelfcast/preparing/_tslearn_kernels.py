"""Makes Numba keep tslearn's compiled kernels on disk, from one build to the next."""

import sys
from contextlib import suppress
from functools import cache
from typing import Any

from numba.extending import is_jitted


@cache
def keep_compiled_kernels() -> None:
    """tslearn compiles its kernels anew in every process, which takes longer than clustering."""
    modules = [
        module for name, module in list(sys.modules.items()) if name.startswith("tslearn.metrics")
    ]
    kernels = {value for module in modules for value in vars(module).values() if is_jitted(value)}
    for kernel in kernels:
        # With no place to write, or another Numba, it is slower but gives the same.
        with suppress(RuntimeError, AttributeError, AssertionError):
            for inner in _kernels_within(kernel):
                _give_lasting_name(inner)
            kernel.enable_caching()


def _kernels_within(kernel: Any) -> list[Any]:
    contents = (cell.cell_contents for cell in kernel.py_func.__closure__ or ())
    return [each for each in contents if is_jitted(each)]


@cache
def _give_lasting_name(kernel: Any) -> None:
    """Numba knows an enclosed kernel by a random name, so it would never find it in its cache."""
    function = kernel.py_func
    kernel._set_uuid(f"{function.__module__}.{function.__qualname__}.{kernel.targetoptions}")
