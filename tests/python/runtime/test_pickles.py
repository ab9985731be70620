import pickle
from pathlib import PurePosixPath

import numpy as np
import pytest

from shelfcast.runtime.pickles import pickled, unpickled


def test_only_the_named_classes_are_read_back():
    kept = pickled({"weights": np.arange(3), "path": PurePosixPath("a")})
    name = f"{PurePosixPath.__module__}.PurePosixPath"
    assert unpickled(kept, [name])["weights"].tolist() == [0, 1, 2]
    with pytest.raises(pickle.UnpicklingError, match="PurePosixPath"):
        unpickled(kept, [])
