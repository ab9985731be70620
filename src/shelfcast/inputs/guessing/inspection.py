"""`shelfcast inspect`: reads a file as a build would, and says what it found."""

from collections.abc import Iterator
from typing import Any

from shelfcast.inputs.guessing.proposal import mapping_lines, rule_lines
from shelfcast.inputs.guessing.survey import Survey
from shelfcast.inputs.rows import LoadedSheet
from shelfcast.inputs.schema import INPUTS
from shelfcast.settings import InputName, InputSource, Settings


def inspect(source: InputSource, name: InputName, given: dict[str, Any]) -> Iterator[str]:
    survey = Survey.of(name, source, given)
    yield f"{survey.first_sheet.file}, read as {name}"
    yield from (f"  {fact}: {value}" for fact, value in survey.first_sheet.facts.items())
    if suggested := list(_suggested(survey)):
        yield "Suggested settings:"
        yield from (f"  {line}" for line in suggested)
    yield from (f"To do: {doubt}" for doubt in survey.doubts)
    if name == "sales":
        for key in Settings().series_keys:
            if key not in survey.present:
                lookup = " unless products gives it" * (
                    key == "category" and "product_id" in survey.present
                )
                yield f"It has no {key}, so that will be All{lookup}."
    reading = survey.read()
    yield from survey.checks(reading)
    yield from _columns(survey, reading.sheets[0])
    if others := dict.fromkeys(title for sheet in reading.sheets for title in sheet.rest):
        yield f"Other columns, taken as {INPUTS[name].rest}: {', '.join(others)}"


def _suggested(survey: Survey) -> Iterator[str]:
    if survey.measure != "units":
        yield f"measure: {survey.measure}"
    yield from rule_lines(survey, of_input=False)
    if own := list(rule_lines(survey, of_input=True)):
        yield from ("inputs:", f"  {survey.name}:", *(f"    {line}" for line in own))
    if survey.guesses:
        yield from ("columns:", *(f"  {line}" for line in mapping_lines(survey)))


def _columns(survey: Survey, sheet: LoadedSheet) -> Iterator[str]:
    for name, column in sheet.named.items():
        total = f"sum({name}::decimal(18, 4))::double" if column.kind == "number" else "null"
        low, high, distinct, amount = survey.row(
            f"min({name}), max({name}), count(distinct {name}), {total}"
        )
        facts = (
            f"{distinct:,} values, {low!r} to {high!r}"
            if column.kind == "text"
            else f"{low} to {high}"
        )
        yield f"  {name} ({column.kind}): {facts}" + (
            "" if amount is None else f", total {amount:,}"
        )
