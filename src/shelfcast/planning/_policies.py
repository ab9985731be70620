"""Which policies are replayed for which forecaster, and what each review knew."""

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from shelfcast.arrays import Floats
from shelfcast.planning.orders import leftover_periods
from shelfcast.planning.paths import Outlook
from shelfcast.planning.simulation import Replay, Run

#: Drawing paths is dear, so only the forecast and its yardstick are replayed as recommended.
RECOMMENDED_FOR = ("ensemble", "naive")


class Review(NamedTuple):
    #: The newest forecast by then, and the periods that have passed since its origin.
    outlook: Outlook
    age: int
    #: [series, steps] what the overrides made by then set; NaN elsewhere.
    overrides: Floats | None


def steps_seen(replay: Replay, year: int) -> int:
    """How far ahead a review looks."""
    at_risk = replay.settings.review_period + int(replay.terms.lead_time.max())
    return min(at_risk, year) + leftover_periods(year) * bool(replay.terms.is_by_cost.any())


def replay_policies(
    replay: Replay,
    forecasts: Mapping[str, Floats],
    top_up_factors: Mapping[str, Mapping[int, float]],
    reviews: Mapping[str, Iterable[Review]],
) -> Iterator[tuple[str, Run]]:
    """All three are by forecaster. One with no `reviews` gets only the textbook policies."""
    for name, own in forecasts.items():
        yield from ((name, run) for run in replay.textbook(own, top_up_factors[name]))
        if name in reviews:
            yield name, replay.recommended([_outlook_at(each, replay) for each in reviews[name]])


def _outlook_at(review: Review, replay: Replay) -> Outlook:
    outlook = review.outlook.window(review.age, steps_seen(replay, review.outlook.year))
    return outlook if review.overrides is None else outlook.moved_to(review.overrides)
