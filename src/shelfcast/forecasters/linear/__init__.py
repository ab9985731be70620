"""The `linear` forecaster: its model, its terms and the ridge solver."""

from shelfcast.forecasters.entry import DRIVERS, Entry
from shelfcast.forecasters.shared.parameters import positive

FORECASTERS = {
    "linear": Entry(
        "linear.model:forecast",
        {
            "shrinkage": positive(1.0, 0.2, 5.0),
            "half_life_years": positive(2.0, 0.5, 6.0),
        },
        feature_groups=DRIVERS,
        on_subseries=True,
        prior_weight=2.0,
        uses_level=False,
        adapts=True,
        is_standard=True,
    ),
}
