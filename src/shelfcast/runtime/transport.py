"""How a panel reaches the process that fits it: inside the job, or through a Parquet file."""

from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path
from typing import Any, Protocol, Self

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
from numpy.typing import NDArray

from shelfcast.core import Features, Panel

FEATURES, ARRAYS = ("origin", "target", "attributes"), ("demand", "level", "keys", "is_planned")


class PanelSource(Protocol):
    def __call__(self) -> Panel: ...


@dataclass(frozen=True)
class Held:
    panel: Panel

    def __call__(self) -> Panel:
        return self.panel


@dataclass(frozen=True, eq=False)
class InParquet:
    """The file has a row for each node. What all nodes share is small, and travels with the job."""

    path: Path
    #: The panel without its nodes.
    outline: Panel
    nodes: int

    @classmethod
    def written(cls, panel: Panel, path: Path) -> Self:
        columns = {
            name: pa.FixedSizeListArray.from_arrays(pa.array(values.ravel()), values[0].size)
            for name, values in _by_node(panel).items()
            if values.size
        }
        pq.write_table(pa.table(columns), path, compression="lz4", use_dictionary=False)
        outline = replace(panel.take(np.empty(0, int)), what_ifs=panel.what_ifs)
        return cls(path, outline, len(panel))

    def __call__(self) -> Panel:
        stored = _read(self.path)
        whole: dict[str, Any] = {}
        for name, empty in _by_node(self.outline).items():
            values = stored.get(name, empty).reshape(self.nodes, *empty.shape[1:])
            is_features = name in FEATURES
            whole[name] = (
                Features(getattr(self.outline, name).names, values) if is_features else values
            )
        return replace(self.outline, **whole)


def _by_node(panel: Panel) -> dict[str, NDArray[Any]]:
    arrays = {name: getattr(panel, name) for name in ARRAYS if getattr(panel, name) is not None}
    return arrays | {name: getattr(panel, name).values for name in FEATURES}


@lru_cache(maxsize=1)
def _read(path: Path) -> dict[str, NDArray[Any]]:
    """A worker often gets several origins of one partition in a row."""
    table = pq.read_table(path)
    return {
        name: table[name].combine_chunks().flatten().to_numpy(zero_copy_only=False)
        for name in table.column_names
    }
