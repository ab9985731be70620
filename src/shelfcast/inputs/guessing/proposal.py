"""`shelfcast init --from`: the vars that a file or a folder of files seems to need, with reasons."""

import json
from calendar import month_name
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import duckdb

from shelfcast.core.fiscal import FiscalYears
from shelfcast.errors import UserError
from shelfcast.inputs import dates
from shelfcast.inputs.calendars import NUMERIC_DATE
from shelfcast.inputs.drivers import detect_grain
from shelfcast.inputs.guessing.matching import matching_keys
from shelfcast.inputs.guessing.sorting import files_by_input, is_partitioned, places_of
from shelfcast.inputs.guessing.survey import Reading, Survey
from shelfcast.inputs.lakes import lake_format
from shelfcast.inputs.layout import MissingColumn
from shelfcast.inputs.retail_periods import UnfitCalendar, as_settings
from shelfcast.settings import (
    WEEKDAYS,
    Formats,
    InputName,
    InputSource,
    parse_settings,
)

#: A first build of more series than this takes many minutes, so coarser keys are proposed.
MOST_SERIES = 10_000
KEY_CHOICES = (
    ["store_id", "category"],
    ["store_id", "product_id"],
    ["product_id"],
    ["category"],
    ["store_id"],
)
DATE_FORMATS = {dates.DAY_FIRST: "%d/%m/%Y", dates.MONTH_FIRST: "%m/%d/%Y"}


@dataclass
class Proposal:
    #: YAML, with comments.
    lines: list[str] = field(default_factory=list)
    #: For the console.
    report: list[str] = field(default_factory=list)
    #: What it could not tell.
    to_do: list[str] = field(default_factory=list)

    def set(self, name: str, value: object, why: str) -> None:
        self.lines.append(_line(name, value, why))


def mapping_lines(survey: Survey) -> Iterator[str]:
    if survey.guesses:
        yield f"{survey.name}:"
        yield from (
            f"  {_line(column, guess.source, guess.why)}"
            for column, guess in survey.guesses.items()
        )


def rule_lines(survey: Survey, *, of_input: bool) -> Iterator[str]:
    """The rules that stand under the input, or else those that are settings of their own."""
    for rule in survey.rules:
        if (rule.name in InputSource.model_fields) == of_input:
            yield _line(rule.name, rule.value, rule.why)


def propose(
    start: Path,
    formats: Formats,
    given: dict[str, Any],
    files: Sequence[tuple[InputName, str]] = (),
) -> Proposal:
    """`given` are settings that the user has chosen, and `files` the inputs of some files."""
    proposal, surveys, sources, given = Proposal(), {}, [], dict(given)
    for setting in sorted(given.keys() - {"columns", "inputs"}):
        proposal.set(setting, given[setting], "as you gave it")
    sorted_files = files_by_input(start, formats, given, files, proposal.to_do)
    surveyed = _surveyed(sorted_files, formats, given, proposal.to_do)
    is_all_read = not proposal.to_do
    for name, survey in surveyed.items():
        paths, own = survey.source.paths, [_line("path", survey.source.path)]
        proposal.report.append(f"{name}: {', '.join(Path(path).name for path in paths)}")
        proposal.to_do += [f"{Path(paths[0]).name}: {doubt}" for doubt in survey.doubts]
        survey.given = given
        try:
            reading = _read(survey, proposal, [surveyed["stores"]] if "stores" in surveyed else [])
        except UserError as error:
            is_all_read = False
            proposal.to_do.append(_left_out(name, error))
            if name != "sales":
                continue
        else:
            proposal.report += [f"  {line}" for line in survey.checks(reading)]
            own += _formats(reading, formats)
            surveys[name], given = survey, survey.given
        own += rule_lines(survey, of_input=True)
        own += [
            _line(key, value, "as you gave it")
            for key, value in _chosen(name, formats, given).items()
        ]
        proposal.lines += rule_lines(survey, of_input=False)
        sources.append((survey, own))

    # Not if a file was left out, which the build would then trip over, or if it holds this project.
    if (
        start.is_dir()
        and is_all_read
        and not (is_partitioned(start) or lake_format(start))
        and not Path.cwd().is_relative_to(start.resolve())
    ):
        proposal.set(
            "data_dir", str(start.resolve()), "a file added here, such as stock.csv, is read too"
        )
    proposal.lines.append("inputs:")
    for survey, own in sources:
        proposal.lines += [f"  {survey.name}:", *(f"    {line}" for line in own)]
    if mappings := [f"  {line}" for survey, _ in sources for line in mapping_lines(survey)]:
        proposal.lines += ["columns:", *mappings]
    sales = sources[0][0]
    proposal.set(
        "measure",
        sales.measure,
        "the sales have units" if sales.measure == "units" else "the sales have no units",
    )
    if "sales" in surveys:
        _choose_keys(proposal, surveys)
        _choose_grain(proposal, sales)
    proposal.set("horizon", 4, "periods ahead")
    proposal.lines.append("# country: US  # fill in yours, for its public holidays")
    return proposal


def _chosen(name: InputName, formats: Formats, given: dict[str, Any]) -> dict[str, Any]:
    return {**formats.model_dump(exclude_none=True), **given.get("inputs", {}).get(name, {})}


def _surveyed(
    files: dict[InputName, list[Path]], formats: Formats, given: dict[str, Any], to_do: list[str]
) -> dict[InputName, Survey]:
    sources, surveys = {}, {}
    for name, own in files.items():
        paths = [str(each.resolve()) for each in places_of(own)]
        sources[name] = InputSource(
            path=paths[0] if len(paths) == 1 else paths, **_chosen(name, formats, given)
        )
        try:
            surveys[name] = Survey.of(name, sources[name], given)
        except UserError as error:
            if name == "sales":
                raise
            to_do.append(_left_out(name, error))
    for name, keys in matching_keys(surveys).items():
        if keys:
            surveys[name] = Survey.of(name, sources[name], given, keys)
    return surveys


def _left_out(name: InputName, error: UserError) -> str:
    cause = str(error)
    if isinstance(error, MissingColumn):
        cause = f'{error.cause} Say which it is, as in --column "{name}.{error.column}=Its Name".'
    elif flags := [
        f"--{each.replace('_', '-')}"
        for each in ("fiscal_calendar", *Formats.model_fields)
        if each in cause
    ]:
        cause += f" With init, that is {flags[0]}."
    return cause if name == "sales" else f"{name} was left out. {cause}"


def _read(survey: Survey, proposal: Proposal, lookups: list[Survey]) -> Reading:
    """Period totals are read under the likeliest calendar that fits them."""
    try:
        return survey.read(*lookups)
    except UnfitCalendar as unfit:
        if not unfit.fitting or "fiscal_calendar" in survey.given:
            raise
        likeliest, *others = unfit.fitting
        settings = as_settings(likeliest)
    for name, value in settings.items():
        if name not in survey.given:
            proposal.set(name, value, "its periods start and end where the sales' do")
    if others:
        proposal.to_do.append(
            f"Check that your year ends in {month_name[likeliest.rule.year_end_month]}, as fiscal_calendar says. "
            "Other calendars fit these dates too, and differ in where a 53rd week falls."
        )
    survey.given, survey.session = settings | survey.given, duckdb.connect()
    return survey.read(*lookups)


def _line(name: str, value: object, why: str = "") -> str:
    comment = f"  # {' '.join(why.split())}" if why else ""
    return f"{name}: {json.dumps(value, ensure_ascii=False)}{comment}"


def _formats(reading: Reading, given: Formats) -> Iterator[str]:
    """What was detected is written down, so that a short export next week cannot be ambiguous."""
    columns = [column for sheet in reading.sheets for column in sheet.columns if column.is_parsed]
    orders = {column.style for column in columns if any(map(NUMERIC_DATE.fullmatch, column.texts))}
    if not given.date_format and len(orders) == 1 and (order := orders.pop()) in DATE_FORMATS:
        yield _line(
            "date_format", DATE_FORMATS[str(order)], f"its dates are {order}, with any separator"
        )
    if not given.decimal_mark and {each.style for each in columns if each.kind == "number"} >= {
        ","
    }:
        yield _line("decimal_mark", ",", "its numbers have a decimal comma")


def _choose_keys(proposal: Proposal, surveys: dict[InputName, Survey]) -> None:
    sales, products = surveys["sales"], surveys.get("products")
    have = set(sales.present)
    categories = 1
    if (
        products
        and "category" in products.present
        and "product_id" in have
        and "category" not in have
    ):
        [categories] = products.row("count(distinct category)")
        have.add("category")
    by_product = [
        name
        for name, each in surveys.items()
        if name in ("stock", "plans", "components") and "product_id" in each.present
    ]
    reason = f"the {by_product[0]} input is by product; " if by_product else ""
    too_fine = None
    for keys in sorted(KEY_CHOICES, key=lambda keys: bool(by_product) and "product_id" not in keys):
        if set(keys) <= have:
            [count] = sales.row(f"count(distinct ({', '.join(keys)}))")
            count *= categories if "category" in keys else 1
            # An order has to be for a product, however many that makes.
            is_ordered = "stock" in by_product and "product_id" in keys
            if count <= MOST_SERIES or is_ordered or keys == KEY_CHOICES[-1]:
                why = (
                    reason * ("product_id" in keys)
                    + f"at most {count:,} series"
                    + (f"; {too_fine}" if too_fine else "")
                )
                proposal.set("series_keys", keys, why)
                return
            too_fine = (
                too_fine or f"{' by '.join(keys)} would make up to {count:,}, and take longer"
            )
    keys = [key for key in ("product_id", "category", "channel", "region") if key in have][:1]
    proposal.set(
        "series_keys",
        keys or ["store_id"],
        "its only key" if keys else "no key was found, so all is one series",
    )


def _choose_grain(proposal: Proposal, sales: Survey) -> None:
    days = sales.days()
    fiscal = FiscalYears.of(parse_settings(sales.given))
    row_grain = detect_grain(days, fiscal) if "order_id" not in sales.present else "day"
    if row_grain in ("month", "calendar_month", "quarter"):
        proposal.set("grain", "month", "its dates are a month or more apart")
        return
    proposal.set(
        "grain",
        "week",
        "its dates are a week apart" if row_grain == "week" else "day and month work too",
    )
    if row_grain == "week" and not fiscal and "week_start" not in sales.given:
        title, weekday = str(sales.mapping.get("date", "")).casefold(), days[0].weekday()
        is_start = "end" not in title and (
            weekday in (0, 6) or "start" in title or "commenc" in title
        )
        edge = "first" if is_start else "last"
        why = f"its dates are {WEEKDAYS[weekday].title()}s, taken as the {edge} day of each week"
        proposal.set("week_start", WEEKDAYS[(weekday + (not is_start)) % 7], why)
