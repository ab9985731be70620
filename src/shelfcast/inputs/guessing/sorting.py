"""Which input each file of a folder is, by its name or else by its columns."""

import re
from collections import defaultdict
from itertools import filterfalse
from pathlib import Path
from typing import Any

from shelfcast.errors import UserError
from shelfcast.inputs.guessing.survey import Survey
from shelfcast.inputs.hive import PARTITION
from shelfcast.inputs.locate import SUFFIXES, data_files
from shelfcast.inputs.schema import INPUTS, plain_name
from shelfcast.settings import (
    INPUT_NAMES,
    Formats,
    InputName,
    InputSource,
)

#: Words in a file's name, or its folder's, that say which input it is.
FILE_WORDS: dict[InputName, str] = {
    "supplier_closures": "shutdowns?",
    "price_breaks": "breaks?|tiers",
    "components": "components?|recipes?|boms?|bundles?|kits",
    "units_of_measure": "uoms?|conversions",
    "suppliers": "suppliers|vendors",
    "sales": "sales|transactions?|orders|invoices?",
    "stores": "stores?|shops|branches|locations",
    "products": "products?|items|catalogue|catalog|skus",
    "plans": "plans?|promos?|promotions?|prices",
    "signals": "signals?|weather|trends",
    "stock": "stock|inventory",
}


def files_by_input(
    start: Path, formats: Formats, given: dict[str, Any], to_do: list[str]
) -> dict[InputName, list[Path]]:
    """Each input's files, the sales first. It adds to `to_do` those that it cannot place."""
    if not start.exists():
        raise UserError(f"{start} does not exist. Correct the path after --from.")
    if not start.is_dir() or is_partitioned(start):
        return {"sales": [start]}
    found: dict[InputName, list[Path]] = defaultdict(list)
    for file in data_files(start):
        name = _named_input(file.relative_to(start)) or _input_by_columns(file, formats, given)
        if name and file.suffix.lower() in SUFFIXES:
            found[name].append(file)
        else:
            to_do.append(
                f"{file.name} was left out, as it is not clear what it holds. Add it under inputs."
            )
    if "sales" not in found:
        raise UserError(f"No file in {start} looks like sales. Give that file itself after --from.")
    return {name: found[name] for name in INPUT_NAMES if name in found}


def _named_input(path: Path) -> InputName | None:
    folders = filterfalse(PARTITION.fullmatch, path.parts[:-1])
    for part in (*folders, path.name.partition(".")[0]):
        words = re.split(r"[^a-z]+", part.casefold())
        for name in INPUT_NAMES:
            if plain_name(part) == plain_name(name):
                return name
        for name, pattern in FILE_WORDS.items():
            if any(re.fullmatch(pattern, word) for word in words):
                return name
    return None


def _input_by_columns(file: Path, formats: Formats, given: dict[str, Any]) -> InputName | None:
    """Plans and signals look alike, and taking one for the other would look ahead, so neither is guessed."""
    try:
        survey = Survey.of("sales", InputSource(path=str(file), **formats.model_dump()), given)
    except UserError:
        return None
    for name in ("components", "price_breaks", "units_of_measure", "supplier_closures"):
        if set(map(plain_name, INPUTS[name].required)) <= set(
            map(plain_name, survey.first_sheet.header)
        ):
            return name
    if survey.first_sheet.origin:
        return "signals"
    # A measure that was guessed from its values alone could be any figure.
    measures = survey.present & {"units", "revenue"}
    has_measure = any(
        name not in survey.guesses or survey.guesses[name].is_by_name for name in measures
    )
    if "date" in survey.present:
        return "sales" if has_measure else None
    if ("store_id" in survey.present) == ("product_id" in survey.present):
        return None
    return "stores" if "store_id" in survey.present else "products"


def places_of(files: list[Path]) -> list[Path]:
    """A partitioned file stands for its whole folder, which will have more of them next week."""
    places = (
        next(place for place in (file, *file.parents) if not _is_in_partition(place))
        for file in files
    )
    return list(dict.fromkeys(places))


def _is_in_partition(place: Path) -> bool:
    return any(PARTITION.fullmatch(each.name) for each in (place, place.parent) if each.is_dir())


def is_partitioned(folder: Path) -> bool:
    return any(each.is_dir() and PARTITION.fullmatch(each.name) for each in folder.iterdir())
