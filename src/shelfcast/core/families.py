"""The contract between the feature SQL and the forecasters.

A feature is a column named `family__name`. Each family is declared here, once. A column of any
other family is refused when the features are loaded.
"""

from dataclasses import dataclass
from typing import Literal

#: When a feature is known, which decides the model that makes it.
Known = Literal["at the origin", "a horizon ahead", "always", "for each store", "for each row"]
Group = Literal["history", "season", "events", "plans", "signals", "attributes"]
MODEL_OF: dict[Known, str] = {
    "at the origin": "feat_origin",
    "a horizon ahead": "feat_target",
    "always": "feat_calendar",
}


@dataclass(frozen=True)
class Family:
    known: Known
    #: Importances, studies and the parts of a forecast are reported by group.
    group: Group
    meaning: str
    #: The family whose value this is, read in some period.
    view_of: str | None = None
    #: Plans need reach no further than the horizon, so its last period has no next one.
    reads_next_period: bool = False
    #: The kind of term that `linear` makes of it, if any.
    linear_term: str = ""
    #: It changes when the period's own plans or events do, so it is part of their effect.
    moves_with_plans: bool = False
    #: The LSTM is given it for each period ahead.
    for_lstm: bool = False
    #: Its value when there is nothing to tell.
    blank: float = 0

    @property
    def is_users_figure(self) -> bool:
        """Whether it comes from a plan or event, which may hold anything at all."""
        return self.moves_with_plans or self.view_of == "plan"


# fmt: off
FAMILIES = {
    "sales": Family("at the origin", "history", "Lags and rolling figures, over the level"),
    "weekday": Family("at the origin", "season", "The mean of the same weekday, over the level",
                      for_lstm=True),
    "plan_now": Family("at the origin", "plans", "A plan in the origin's own period",
                       view_of="plan"),
    "plan_usual": Family("at the origin", "plans", "A plan's mean over the last quarter"),
    "signal": Family("at the origin", "signals", "A signal against its recent run", for_lstm=True),
    "signal_before": Family("at the origin", "signals", "The same, one period earlier"),

    "plan": Family("a horizon ahead", "plans", "A plan; prices are logged",
                   view_of="plan", linear_term="plan", moves_with_plans=True, for_lstm=True),
    "plan_before": Family("a horizon ahead", "plans", "A plan in the period before",
                          view_of="plan", linear_term="neighbour"),
    "plan_next": Family("a horizon ahead", "plans", "A plan in the period after",
                        view_of="plan", reads_next_period=True),
    "plan_last_year": Family("a horizon ahead", "plans", "A plan a year earlier", view_of="plan"),
    "rivals": Family("a horizon ahead", "plans", "Its rivals' plans in that store, weighted by their size",
                     linear_term="neighbour", moves_with_plans=True),
    "chain": Family("a horizon ahead", "plans", "A plan's mean for that product over all stores",
                    linear_term="neighbour", moves_with_plans=True),
    "opening": Family("a horizon ahead", "plans", "The share of the period that is open",
                      linear_term="opening", for_lstm=True, blank=1),
    "opening_before": Family("a horizon ahead", "plans", "The same, in the period before",
                             linear_term="opening", blank=1),
    "opening_next": Family("a horizon ahead", "plans", "The same, in the period after",
                           linear_term="opening", reads_next_period=True, blank=1),
    "opening_last_year": Family("a horizon ahead", "plans", "The same, a year earlier", blank=1),
    "event": Family("a horizon ahead", "events", "The share of the period in one of the user's events",
                    linear_term="event", moves_with_plans=True, for_lstm=True),
    "last_year": Family("a horizon ahead", "season", "Demand at and around this time a year earlier",
                        for_lstm=True),
    "season": Family("a horizon ahead", "season", "How far that period stood out from its quarter",
                     for_lstm=True),

    "calendar": Family("always", "season", "The period's place in the week, month and year"),
    "holiday": Family("always", "events", "The share of the period in a holiday or retail event",
                      for_lstm=True),
    "holidays": Family("always", "events", "The number of public holidays in and beside the period"),

    "store": Family("for each store", "attributes", "A column of the stores input"),
    "horizon": Family("for each row", "history", "Periods from the origin to the target",
                      for_lstm=True),
    "plan_change": Family("for each row", "plans", "A plan less its usual value", for_lstm=True),
}
# fmt: on
#: The one plan that Shelfcast makes itself, from the launch dates.
INTRODUCTIONS = "plan__introductions"
#: Whether a period is a promotion, as int_panel decides. Only the slow movers are given it.
PROMOTION = "plan__promotion"
#: The events that int_driver_rows gives no column of their own.
OTHER_EVENTS = "event__other_events"
#: Features that start so are means over other nodes. Slow movers have no features, so these are
#: given only at an origin at which there are none.
OF_PEERS = ("sales__chain_", "sales__store_", "weekday__store_", "season__category")
GROUPS = frozenset(family.group for family in FAMILIES.values())


def family_of(feature: str) -> str:
    return feature.partition("__")[0]


def about(feature: str) -> Family:
    return FAMILIES[family_of(feature)]


def group_of(feature: str) -> str:
    return about(feature).group


def features_in(model: str, columns: list[str]) -> list[str]:
    """The features among a model's columns. One in the wrong model could look ahead."""
    features = [column for column in columns if "__" in column]
    for feature in features:
        if family_of(feature) not in FAMILIES or MODEL_OF.get(about(feature).known) != model:
            raise ValueError(f"{model} makes {feature}, but families.py does not declare it there")
    return features
