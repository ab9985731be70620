"""Parses the arguments of the `shelfcast` command, and prints what it has to say."""

import argparse
import sys
from collections.abc import Iterable, Sequence
from importlib.metadata import version
from pathlib import Path
from typing import get_args

import yaml

from shelfcast.cli.building import build, order
from shelfcast.errors import UserError
from shelfcast.settings import INPUT_NAMES, WEEKDAYS, Key


def main(argv: Sequence[str] | None = None) -> int:
    parser = _parser()
    arguments, for_dbt = parser.parse_known_args(argv)
    if for_dbt and arguments.command not in ("build", "order"):
        parser.error(f"unrecognized arguments: {' '.join(for_dbt)}")
    try:
        for line in _lines(arguments, for_dbt):
            # A console that cannot show a store's name gets an escape, not a crash.
            encoding = sys.stdout.encoding
            print(line.encode(encoding, "backslashreplace").decode(encoding), flush=True)
    except UserError as error:
        print(error, file=sys.stderr)
        return 1
    return 0


def _lines(arguments: argparse.Namespace, for_dbt: Sequence[str]) -> Iterable[str]:
    if arguments.command == "build":
        return build(for_dbt)
    if arguments.command == "order":
        return order(for_dbt, {"supplier": arguments.supplier, "store_id": arguments.store})
    # These take over a second to import, which a build would spend twice.
    from shelfcast.cli.reading import lines_of

    return lines_of(arguments)


def _pair(text: str) -> tuple[str, str]:
    left, equals, right = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"{text!r} has no equals sign")
    return left.strip(), right.strip()


def _yaml(text: str) -> object:
    try:
        return yaml.safe_load(text)
    except yaml.YAMLError:
        raise argparse.ArgumentTypeError(f"{text!r} is not YAML") from None


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="shelfcast", description="Retail demand forecasting with dbt and DuckDB."
    )
    parser.add_argument("--version", action="version", version=version("shelfcast"))
    commands = parser.add_subparsers(dest="command", required=True)

    about = "Make a dbt project that uses Shelfcast as a package. Files that exist are left alone."
    start = commands.add_parser("init", help=about, description=about)
    start.add_argument("folder", nargs="?", type=Path, default=Path(), help="where (default: here)")
    start.add_argument(
        "--from", dest="start", type=Path, metavar="FILE",
        help="a file of sales, or a folder of files, to guess the settings from",
    )  # fmt: skip

    start.add_argument(
        "--file", dest="files", type=_pair, action="append", default=[], metavar="INPUT=FILE",
        help="say which input a file of that folder is: 'stock=MB52.xlsx'",
    )  # fmt: skip

    about = "Show how a file will be read, and suggest a columns mapping."
    look = commands.add_parser("inspect", help=about, description=about)
    look.add_argument("file", type=Path, help="a CSV, TSV, gzip, Excel or Parquet file")
    look.add_argument(
        "--input", choices=INPUT_NAMES, default="sales", help="what the file holds (default: sales)"
    )
    look.add_argument("--sheet", help="the sheet of a workbook")
    for command in (start, look):
        for flag, form, about in (
            ("--column", "OURS=THEIRS", "correct a guess: 'date=Sold At', 'plans.store_id=Shop', or 'channel='"),
            ("--keep", "COLUMN=VALUE", "count only the rows that have this value, or another that is given so"),
            ("--drop", "COLUMN=VALUE", "leave out the rows that have this value"),
        ):  # fmt: skip
            command.add_argument(
                flag, type=_pair, action="append", default=[], metavar=form, help=about
            )
        command.add_argument(
            "--headings", action="append", choices=[*get_args(Key), "ignore"], metavar="KEY",
            help="what the headings above the rows stand for, the outermost first",
        )  # fmt: skip
        command.add_argument("--date-format", help="such as %%d/%%m/%%Y")
        command.add_argument(
            "--decimal-mark", choices=[".", ","], metavar="MARK", help="a point or a comma"
        )
        command.add_argument("--encoding", help="such as cp1252")
        command.add_argument("--time-zone", help="such as America/Chicago")
        command.add_argument(
            "--fiscal-calendar", type=_yaml, metavar="CALENDAR",
            help="nrf, or such as '{pattern: 4-4-5, year_end_month: 12, year_end: nearest}'",
        )  # fmt: skip
        command.add_argument("--week-start", choices=WEEKDAYS, metavar="DAY", help="such as sunday")

    about = "Build Shelfcast, what it reads and what reads it, with a short log. Further flags go to dbt."
    commands.add_parser("build", help=about, description=about)

    about = "Plan the orders again from the standing forecast, and publish them. Further flags go to dbt."
    again = commands.add_parser("order", help=about, description=about, allow_abbrev=False)
    for name in ("supplier", "store"):
        again.add_argument(
            f"--{name}",
            action="append",
            metavar="NAME",
            help=f"only for this {name}, or another that is given so",
        )

    about = "Run SQL on the published marts, read-only."
    ask = commands.add_parser("query", help=about, description=about)
    ask.add_argument("sql", help='such as "select * from fct_leaderboard"')
    ask.add_argument(
        "--published", type=Path, default=Path("published"), metavar="FOLDER",
        help="the publish_dir (default: published)",
    )  # fmt: skip
    return parser
