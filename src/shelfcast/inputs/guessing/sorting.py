"""Which input each file of a folder is, by its columns and then by its name."""

import re
from collections import defaultdict
from collections.abc import Sequence
from itertools import filterfalse
from pathlib import Path
from typing import Any

from shelfcast.errors import UserError
from shelfcast.inputs.guessing.survey import Survey
from shelfcast.inputs.hive import PARTITION
from shelfcast.inputs.lakes import lake_format
from shelfcast.inputs.locate import data_files, is_readable
from shelfcast.inputs.schema import INPUTS, plain_name
from shelfcast.inputs.vocabulary import rank_of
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
    "deliveries": "deliveries|purchases?|incoming",
    "suppliers": "suppliers|vendors",
    "sales": "sales|transactions?|orders|invoices?",
    "stock": "stock|inventory",
    "stores": "stores?|shops|branches|locations",
    "products": "products?|items|catalogue|catalog|skus",
    "plans": "plans?|promos?|promotions?|prices",
    "signals": "signals?|weather|trends",
}
#: The columns that give an input away, whatever its file is called.
SIGNS: dict[InputName, tuple[str, ...]] = {
    "components": INPUTS["components"].required,
    "price_breaks": INPUTS["price_breaks"].required,
    "units_of_measure": INPUTS["units_of_measure"].required,
    "supplier_closures": INPUTS["supplier_closures"].required,
    "deliveries": ("order_number", "arrival"),
    "receipts": ("received_on", "ordered_on"),
    "stock": ("balance",),
}
#: Those whose other names are telling too.
SPOKEN = ("order_number", "arrival", "received_on", "ordered_on", "balance")


def files_by_input(
    start: Path,
    formats: Formats,
    given: dict[str, Any],
    chosen: Sequence[tuple[InputName, str]],
    to_do: list[str],
) -> dict[InputName, list[Path]]:
    """Each input's files, the sales first. It adds to `to_do` those that it cannot place."""
    if not start.exists():
        raise UserError(f"{start} does not exist. Correct the path after --from.")
    if not start.is_dir() or is_partitioned(start) or lake_format(start):
        return {"sales": [start]}
    found: dict[InputName, list[Path]] = defaultdict(list)
    for file in data_files(start):
        path = file.relative_to(start)
        names = [
            name
            for name, given_path in chosen
            if Path(given_path) in (path, *path.parents, Path(path.name))
        ]
        for name in (names or _inputs_of(file, path, formats, given)) if is_readable(file) else []:
            found[name].append(file)
        if not any(file in each for each in found.values()):
            to_do.append(
                f'{path} was left out, as it is not clear what it holds. Say so, as in --file "stock={path}".'
            )
    if "sales" not in found:
        raise UserError(f"No file in {start} looks like sales. Give that file itself after --from.")
    return {name: found[name] for name in INPUT_NAMES if name in found}


def _inputs_of(file: Path, path: Path, formats: Formats, given: dict[str, Any]) -> list[InputName]:
    """Plans and signals look alike, and taking one for the other would look ahead, so only a name tells them."""
    parts = [*filterfalse(PARTITION.fullmatch, path.parts[:-1]), path.name.partition(".")[0]]
    if exact := [
        name for part in parts for name in INPUT_NAMES if plain_name(part) == plain_name(name)
    ]:
        return exact[:1]
    words = [word for part in parts for word in re.split(r"[^a-z]+", part.casefold())]
    hinted = [
        name
        for name, pattern in FILE_WORDS.items()
        if any(re.fullmatch(pattern, word) for word in words)
    ]
    try:
        survey = Survey.of(
            "sales", InputSource(path=str(file), **formats.model_dump()), {**given, "columns": {}}
        )
    except UserError:
        return hinted[:1]
    if survey.first_sheet.origin:
        return ["plans" if "plans" in hinted else "signals"]
    titles = [each.title for each in survey.samples]
    # A measure that was guessed from its values alone could be any figure.
    measures = [name for name in ("units", "revenue") if name in survey.present]
    has_measure = any(
        name not in survey.guesses or survey.guesses[name].is_by_name for name in measures
    )
    is_dated = "date" in survey.present
    for name, signs in SIGNS.items():
        has_signs = all(any(_is_named(title, each) for title in titles) for each in signs)
        if has_signs and not (
            name == "stock" and is_dated and has_measure and hinted[:1] == ["sales"]
        ):
            # A list of products may have the stock beside the terms.
            return [name, "products"] if name == "stock" and hinted[:1] == ["products"] else [name]
    fitting: list[InputName] = ["sales"] if is_dated and has_measure else []
    if not fitting and (is_of_stores := "store_id" in survey.present) != (
        "product_id" in survey.present
    ):
        fitting = [] if is_dated else ["stores" if is_of_stores else "products"]
    unfit = (
        {"stores", "products", "suppliers"}
        if fitting == ["sales"]
        else {"sales"}
        if not is_dated
        else set()
    )
    return [*(name for name in hinted if name not in unfit), *fitting, *hinted][:1]


def _is_named(title: str, meaning: str) -> bool:
    return (
        rank_of(title, meaning) is not None
        if meaning in SPOKEN
        else plain_name(title) == plain_name(meaning)
    )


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
