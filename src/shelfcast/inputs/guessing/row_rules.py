"""Guesses how an export is to be read: its encoding, which of its rows count, and what its headings stand for."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import charset_normalizer
from duckdb import DuckDBPyConnection

from shelfcast.inputs import numbers
from shelfcast.inputs.decoding import Undecodable, blocks_of
from shelfcast.inputs.guessing.samples import Sample
from shelfcast.inputs.layers import outline
from shelfcast.inputs.meanings import meaning_of, telling
from shelfcast.inputs.sheet import Sheet
from shelfcast.inputs.vocabulary import cancelled_beside, rank_of
from shelfcast.settings import Settings

#: What Windows and Excel save text in, around the world.
ENCODINGS = [
    *(f"cp{each}" for each in (1252, 1250, 1251, 1253, 1254, 1255, 1256, 1257, 874, 932, 949, 950)),
    "gb18030",
]
#: Words in a report's name that say what it is grouped by. The first that fits decides.
GROUPED_BY = {
    "ignore": "customer|client|vendor|supplier|rep|employee|class",
    "product_id": "item|product|sku",
    "store_id": "store|location|branch|shop",
    "category": "category|department",
}


class Rule(NamedTuple):
    """A setting, with its reason and whatever the user still has to check."""

    name: str
    value: object
    why: str
    doubt: str | None = None


def filters(samples: list[Sample], name: str, status: Sample | None) -> Iterator[Rule]:
    """The sales' own `status` is left to exclude_statuses."""
    dropped: dict[str, object] = {}
    for each in samples:
        is_status = meaning_of(each.title, name) == "status" and not (
            name == "sales" and each is status
        )
        if name == "sales" and rank_of(each.title, "void") is not None and _is_flag(each):
            dropped[each.title] = True
        elif (
            is_status
            and name != "sent_orders"
            and (values := list(telling("status", each.kinds, ())))
        ):
            dropped[each.title] = values
    if dropped:
        yield Rule("drop", dropped, "these lines came to nothing")
    for sample in samples if name == "sales" else []:
        meanings = {value: _meaning(value) for value in sample.kinds}
        if {"sale", "other"} <= set(meanings.values()):
            kept = [value for value, meaning in meanings.items() if meaning in ("sale", "return")]
            others = [value for value, meaning in meanings.items() if meaning == "other"]
            unsure = [value for value, meaning in meanings.items() if meaning is None]
            doubt = f"Rows whose {sample.title} is {_listed(unsure)} are left out. Add any that are sales to keep."
            yield Rule(
                "keep",
                {sample.title: kept},
                f"{_listed(others)} are not sales",
                doubt if unsure else None,
            )
            return


def doubts_about_returns(samples: list[Sample], measure: Sample) -> Iterator[str]:
    """A return has to be negative to be taken off the sales."""
    for sample in samples:
        for kind in (each for each in sample.kinds if _meaning(each) == "return"):
            amounts = [
                each for each, own in zip(measure.numbers, sample.cells, strict=True) if own == kind
            ]
            if sum(each > 0 for each in amounts) > len(amounts) / 2:
                yield (
                    f"Rows whose {sample.title} is {kind!r} have a positive {measure.title}, so they add to the "
                    f'sales. To leave them out, use --drop "{sample.title}={kind}".'
                )


def statuses(status: Sample) -> Iterator[Rule]:
    """The words of its language are all listed, as next week's export may have others than this one."""
    usual = Settings().exclude_statuses
    seen = [value for value in status.kinds if any(telling("status", [value], ()))]
    is_english = "cancelled" in (of_language := cancelled_beside(status.title))
    words = dict.fromkeys(each.lower() for each in (*seen, *([] if is_english else of_language)))
    if further := [word for word in words if word not in usual]:
        yield Rule("exclude_statuses", [*usual, *further], "these orders came to nothing")


def blanks(balance: Sample, product: Sample | None) -> Iterator[Rule]:
    rows = zip(balance.cells, (product or balance).cells, strict=True)
    if any(item and not cell for cell, item in rows) and 0 not in balance.numbers:
        doubt = f"A blank {balance.title!r} is taken for 0. If it means not counted, remove blank_is_zero."
        yield Rule("blank_is_zero", True, "it has blanks, and no zeros", doubt)


def encoding(path: Path) -> Rule:
    """A guess, which only someone who knows the names can check."""
    start = next(blocks_of(path)).rpartition(b"\n")[0]
    best = charset_normalizer.from_bytes(start, cp_isolation=ENCODINGS).best()
    if best is None:
        raise Undecodable(path, None)
    names = dict.fromkeys(
        cell for cell in re.split(r'[,;|"\t\r\n]', str(best)) if not cell.isascii()
    )
    doubt = f"It was read as {best.encoding}, giving {_listed(list(names))}. If those look wrong, use --encoding."
    return Rule("encoding", best.encoding, "it is not UTF-8", doubt)


def starts_with_heading(session: DuckDBPyConnection, table: str) -> bool:
    """Whether the first row of a loaded sheet has one cell at most."""
    first = session.execute(f"select columns('^c[0-9]+$')::varchar from {table} limit 1").fetchall()
    return any(
        len(row) > 1 and sum(bool((cell or "").strip()) for cell in row) <= 1 for row in first
    )


def headings(session: DuckDBPyConnection, sheet: Sheet, present: set[str]) -> Iterator[Rule]:
    rows = outline(sheet, sheet.load(session, "outlined", range(len(sheet.header))))
    [(starts_with_one, groups)] = session.execute(f"""
        with judged as (
            select *, heading is not null and lead(heading, 1, '') over (order by line) is null as has_rows
            from ({rows})
        )
        select arg_min_null(heading, line) is not null, list(heading order by line) filter (has_rows) from judged
    """).fetchall()
    if not (starts_with_one and groups):
        return
    said = " ".join([Path(sheet.file).name, *(cell for row in sheet.titles for cell in row)])
    words = re.findall(r"[a-z]+", said.casefold())
    named = [
        key
        for key, pattern in GROUPED_BY.items()
        if key not in present and any(re.fullmatch(f"({pattern})s?", word) for word in words)
    ]
    doubt = (
        f"Its rows stand under headings such as {_listed(groups[:2])}, which are not used. "
        "If they are products, stores or categories, say so, as in --headings product_id."
    )
    key = named[0] if named else "ignore"
    yield Rule(
        "headings", [key], f"its rows stand under {_listed(groups[:2])}", None if named else doubt
    )


def _meaning(value: str) -> str | None:
    return next(
        (each for each in ("sale", "return", "other") if rank_of(value, each) is not None), None
    )


def _is_flag(sample: Sample) -> bool:
    return all(value.casefold() in (*numbers.FLAGS, "0", "1", "x") for value in sample.filled)


def _listed(values: list[str]) -> str:
    return ", ".join(repr(each[:30]) for each in values[:5])
