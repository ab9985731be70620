import json

import numpy as np
import polars as pl

from shelfcast.core.store_attributes import attribute_features, attribute_table


def test_numbers_and_kinds_become_features_and_names_do_not():
    own = [{"size": size, "name": f"Shop {size}"} for size in ("10", "2.5", None, "4")]
    stores = pl.DataFrame(
        {
            "store_id": ["a", "b", "c", "d"],
            "region": ["North", "South", "North", None],
            "store_type": pl.Series([None] * 4, dtype=pl.String),
            "attributes": [json.dumps(store) for store in own],
        }
    )
    found = attribute_features(attribute_table(stores), pl.Series("store_id", ["d", "x", "a"]))
    assert found.names == ("store__region=North", "store__region=South", "store__size")
    np.testing.assert_array_equal(found.values, [[0, 0, 4], [np.nan] * 3, [1, 0, 10]])
