"""Puts a sentence in place of dbt's stack trace when the disk is full or the database is in use.

Either can strike in any model, or in dbt itself, so it is done where the log is written.
"""

import logging
import re
from collections.abc import Callable
from typing import Any

from dbt_common.events.base_types import EventMsg
from dbt_common.events.event_manager_client import get_event_manager

#: How the system words each failure, and what to tell the user.
FAILURES = {
    r"No space left on device|Disk quota exceeded": (
        "The disk is full. Free some space beside the warehouse, in dbt's target and logs folders, and in "
        "the temporary folder, then run the command again. The history and the last published set are whole."
    ),
    r"Could not set lock on file|being used by another process": (
        "Another process holds the lock on the warehouse: a second build, or a SQL client. This command "
        "changed nothing. Wait for the other to end, or close it, and run this again."
    ),
}


class PlainFailures:
    """A filter for one of dbt's loggers, around the one that it had."""

    def __init__(self, wanted: Callable[[EventMsg], bool]) -> None:
        self._wanted = wanted

    def __call__(self, event: EventMsg) -> bool:
        info: Any = event.info  # dbt's own annotation lacks its message
        text = info.msg
        for pattern, advice in FAILURES.items():
            causes = re.findall(f"^.*(?:{pattern}).*$", text, re.MULTILINE)
            if causes and info.name == "MainStackTrace":
                return False
            if causes and info.level != "debug" and advice not in text:
                said = causes[-1].strip() if "Traceback" in text else text
                info.msg = f"{said}\n{advice}"
        return self._wanted(event)


def put_failures_plainly() -> None:
    # Otherwise each line that the log file has no room for prints a stack trace of its own.
    logging.raiseExceptions = False
    for logger in get_event_manager().loggers:
        if not isinstance(logger.filter, PlainFailures):
            logger.filter = PlainFailures(logger.filter)
