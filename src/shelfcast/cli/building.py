"""`shelfcast build` and `shelfcast order`: `dbt build`, with its log cut down to the progress and the outcome."""

import json
import os
import re
import subprocess
import sys
import threading
import time
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from queue import Empty, SimpleQueue
from typing import Any

from shelfcast.errors import UserError
from shelfcast.runtime.progress import REPORT_EVERY_S

#: The dbt that is installed beside Shelfcast, whatever is first on the path.
DBT = (sys.executable, "-P", "-c", "from dbt.cli.main import cli; cli(prog_name='dbt')")
AS_EVENTS = ("--log-format", "json", "--log-format-file", "text", "--no-use-colors")
#: Shelfcast, what it reads and what reads it. A flag that selects takes its place.
SELECTOR = "+package:shelfcast+"
#: The models that plan the orders again from the standing forecast.
ORDERING = "tag:shelfcast_order"
SELECTING = re.compile(r"--(select|selector|models?)(=.*)?|-[sm].*", re.DOTALL)
#: dbt's one-line events for a node or hook that has ended. Any failure is told again at the end.
ENDINGS = re.compile(r"Log\w+Result|LogHookEndLine|SkippingDetails|LogSkipBecauseError")
#: These tests only point at a mart, whose rows the summary words.
POINTERS = ("see_fct_data_health", "see_fct_alerts")
#: What dbt and DuckDB put before a message that Shelfcast has worded.
WRAPPING = re.compile(r"\A.*?Invalid Input Error: ", re.DOTALL)


def order(flags: Sequence[str], only: Mapping[str, list[str] | None]) -> Iterator[str]:
    limits = {name: values for name, values in only.items() if values}
    given = {"SHELFCAST_ORDER_ONLY": json.dumps(limits)} if limits else {}
    # dbt need not write its manifest, nor list the relations that are left as they are.
    return build(["--select", ORDERING, "--no-write-json", "--cache-selected-only", *flags], given)


def build(flags: Sequence[str], environment: Mapping[str, str] | None = None) -> Iterator[str]:
    """Raises what went wrong as a `UserError`. dbt's whole log is still written to its file."""
    selection = [] if any(map(SELECTING.fullmatch, flags)) else ["--select", SELECTOR]
    command = [*DBT, "build", *AS_EVENTS, *selection, *flags]
    with subprocess.Popen(
        command,
        env={**os.environ, **(environment or {})},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
    ) as dbt:
        log = ShortLog()
        yield from log.follow(dbt.stdout or ())
    yield from log.closing
    if dbt.returncode:
        unexplained = f"dbt ended with the status {dbt.returncode}. See logs/dbt.log."
        raise UserError("\n".join(log.errors) or unexplained)


@dataclass
class ShortLog:
    #: A step's own report says more, so it is given the time to come first.
    most_quiet: float = REPORT_EVERY_S + 1
    #: What the hooks said, which ends with the summary.
    closing: list[str] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)
    _running: list[str] = field(default_factory=list)
    _ended: int = 0
    _total: int = 0
    _started: float = field(default_factory=time.monotonic)

    def follow(self, lines: Iterable[str]) -> Iterator[str]:
        """What is worth saying as it happens, and how far the build is whenever that is nothing."""
        arriving, news = _in_background(lines), self._progress()
        while True:
            minutes, seconds = divmod(round(time.monotonic() - self._started), 60)
            yield f"{minutes:2}:{seconds:02}  {news}"
            deadline, news = time.monotonic() + self.most_quiet, ""
            while not news:
                try:
                    line = arriving.get(timeout=max(deadline - time.monotonic(), 0))
                except Empty:
                    news = self._progress()
                    continue
                if line is None:
                    return
                news = self._read(line)

    def _progress(self) -> str:
        if not self._total:
            return "Reading the project."
        running = f" Running {' and '.join(self._running)}." if self._running else ""
        return f"{self._ended} of {self._total} steps are done.{running}"

    def _read(self, line: str) -> str:
        """Takes note of it, and returns what to show now, if anything."""
        try:
            event = json.loads(line)
            name, level, text = (event["info"][key] for key in ("name", "level", "msg"))
        except (ValueError, KeyError, TypeError):
            return line.strip()  # a library's own output, or a mistake in the flags
        data: dict[str, Any] = event["data"]
        node = data.get("node_info", {}).get("node_name", "")
        if name == "LogStartLine":
            self._running.append(node)
            self._total = data["total"]
        elif ENDINGS.fullmatch(name):
            self._ended = min(self._ended + (name != "LogHookEndLine"), self._total)
            self._running = [each for each in self._running if each != node]
        elif name == "JinjaLogInfo":
            self.closing.append(text)
        elif level == "error":
            self.errors.append(WRAPPING.sub("", text).strip())
        elif name == "AdapterEventInfo":
            return str(text).removeprefix("Shelfcast adapter: ")
        elif level == "warn" and node not in POINTERS:
            return str(text)
        return ""


def _in_background(lines: Iterable[str]) -> SimpleQueue[str | None]:
    """Each line as it comes, and then None."""
    arriving: SimpleQueue[str | None] = SimpleQueue()

    def read() -> None:
        for line in lines:
            arriving.put(line)
        arriving.put(None)

    threading.Thread(target=read, daemon=True).start()
    return arriving
