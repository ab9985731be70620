"""Objects as bytes that are safe to read back. An ordinary pickle could run anything."""

import io
import pickle
from collections.abc import Collection
from typing import Any

import numpy as np
from numpy.typing import NDArray

#: What NumPy's arrays and numbers are rebuilt by.
OF_NUMPY = (
    "numpy.dtype",
    "numpy.ndarray",
    "numpy._core.multiarray._reconstruct",
    "numpy._core.multiarray.scalar",
    "numpy._core.numeric._frombuffer",
)


def pickled(value: object) -> NDArray[np.uint8]:
    # Earlier protocols need a class even for a bytearray.
    return np.frombuffer(pickle.dumps(value, protocol=5), np.uint8)


def unpickled(data: NDArray[np.uint8], classes: Collection[str]) -> Any:
    """Raises `pickle.UnpicklingError` if it holds anything but plain values, arrays and those classes."""

    class Wary(pickle.Unpickler):
        def find_class(self, module: str, name: str) -> Any:
            if f"{module}.{name}" not in (*OF_NUMPY, *classes):
                raise pickle.UnpicklingError(f"{module}.{name} is not expected here")
            return super().find_class(module, name)

    return Wary(io.BytesIO(data.tobytes())).load()
