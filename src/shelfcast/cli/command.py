"""Parses the arguments of the `shelfcast` command, and prints what it has to say."""

import argparse
import sys
from collections.abc import Sequence
from importlib.metadata import version
from pathlib import Path

from shelfcast.cli.inspection import inspect
from shelfcast.cli.scaffold import init
from shelfcast.errors import UserError
from shelfcast.ingest.schema import INPUTS
from shelfcast.settings import InputSource


def main(argv: Sequence[str] | None = None) -> int:
    arguments = _parser().parse_args(argv)
    try:
        if arguments.command == "init":
            lines = init(arguments.folder)
        else:
            given = {
                name: getattr(arguments, name)
                for name in ("sheet", "date_format", "decimal_mark", "encoding")
            }
            lines = inspect(InputSource(path=str(arguments.file), **given), arguments.input)
        for line in lines:
            # A console that cannot show a store's name gets an escape, not a crash.
            print(line.encode(sys.stdout.encoding, "backslashreplace").decode(sys.stdout.encoding))
    except UserError as error:
        print(error, file=sys.stderr)
        return 1
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="shelfcast", description="Retail demand forecasting with dbt and DuckDB."
    )
    parser.add_argument("--version", action="version", version=version("shelfcast"))
    commands = parser.add_subparsers(dest="command", required=True)

    about = "Make a dbt project that uses Shelfcast as a package. Files that exist are left alone."
    start = commands.add_parser("init", help=about, description=about)
    start.add_argument("folder", nargs="?", type=Path, default=Path(), help="where (default: here)")

    about = "Show how a file will be read, and suggest a columns mapping."
    look = commands.add_parser("inspect", help=about, description=about)
    look.add_argument("file", type=Path, help="a CSV, TSV, gzip, XLSX or Parquet file")
    look.add_argument(
        "--input", choices=INPUTS, default="sales", help="what the file holds (default: sales)"
    )
    look.add_argument("--sheet", help="the sheet of a workbook")
    look.add_argument("--date-format", help="such as %%d/%%m/%%Y")
    look.add_argument(
        "--decimal-mark", choices=[".", ","], metavar="MARK", help="a point or a comma"
    )
    look.add_argument("--encoding", help="such as cp1252")
    return parser
