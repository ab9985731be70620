"""Says which model is still running whenever dbt's log has been quiet for a while.

A SQL model cannot report on itself, so this listens to dbt's events.
"""

import threading
import time

from dbt_common.events.base_types import EventMsg
from dbt_common.events.event_manager_client import get_event_manager

from shelfcast.runtime.progress import REPORT_EVERY_S, say

#: A little longer than a step's own reports take, so that those come first.
QUIET_S = REPORT_EVERY_S + 2


class Heartbeat:
    def __init__(self, quiet: float = QUIET_S) -> None:
        self._quiet, self._last_line = quiet, time.monotonic()
        #: When each of Shelfcast's running nodes began.
        self._running: dict[str, float] = {}

    def __call__(self, event: EventMsg) -> None:
        if event.info.level != "debug":
            self._last_line = time.monotonic()
        if event.info.name in ("NodeStart", "NodeFinished"):
            node = event.data.node_info
            if event.info.name == "NodeFinished":
                self._running.pop(node.node_name, None)
            elif ".shelfcast." in node.unique_id:
                self._running[node.node_name] = time.monotonic()

    def beat(self) -> None:
        """Until the command ends, which is when dbt drops its listeners."""
        while self in get_event_manager().callbacks:
            time.sleep(self._quiet / 12)
            now = time.monotonic()
            if now - self._last_line > self._quiet:
                for name, started in list(self._running.items()):
                    say(f"{name}: still running, after {now - started:.0f}s")


def start_heartbeat(quiet: float = QUIET_S) -> None:
    manager = get_event_manager()
    if not any(isinstance(each, Heartbeat) for each in manager.callbacks):
        heartbeat = Heartbeat(quiet)
        manager.add_callback(heartbeat)
        threading.Thread(target=heartbeat.beat, daemon=True).start()
