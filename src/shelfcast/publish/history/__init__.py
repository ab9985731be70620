"""The history of forecasts and orders. It is the one thing that cannot be rebuilt, and no run is ever deleted from it.

So it lives in tables that dbt does not manage, and that no --full-refresh touches.
"""

from shelfcast.publish.history.formats import bring_up_to_date
from shelfcast.publish.history.runs import History, log_unfinished, runs_that_are, set_status
from shelfcast.publish.history.transfer import export, restore

__all__ = [
    "History",
    "bring_up_to_date",
    "export",
    "log_unfinished",
    "restore",
    "runs_that_are",
    "set_status",
]
