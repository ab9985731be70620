"""What the words in the `status` of a sent order or a delivery mean."""

import polars as pl

from shelfcast.inputs.vocabulary import says
from shelfcast.settings import Settings

_LETTERS = pl.col("status").fill_null("").str.to_lowercase().str.replace_all(r"[\W_]", "")
_HAS_COME = "(fully)?(received|delivered)|closed|completed?|done"
#: By their meaning, without spaces or marks.
_WORDS = {
    "draft": "draft|rfq|requestforquotation|tosend|planned|proposed",
    "open": "open|late|delayed|overdue|backorder(ed)?|pending(receipt)?|awaiting(delivery)?|intransit|toreceive",
    "part_received": "part(ial)?(ly)?(received|delivered)?",
    "received": f"{_HAS_COME}|fulfilled|billed|invoiced",
    # These say no more than that it was sent.
    "sent": "|sent|ordered|placed|submitted|issued|approved|confirmed|acknowledged|shipped|due",
}


def with_statuses(rows: pl.DataFrame, settings: Settings) -> pl.DataFrame:
    """Without the drafts. A word that is not known becomes a `problem`."""
    meaning = _meaning(rows, settings)
    problem = pl.coalesce(
        pl.when(meaning.is_null()).then(
            pl.format(
                "status is {}, not open, late, part received, received or cancelled", "status"
            )
        ),
        pl.when(pl.min_horizontal("units", "received_units") < 0).then(pl.lit("units is negative")),
    )
    read = rows.with_columns(status=meaning.fill_null("sent"), problem=problem)
    return read.filter(pl.col("status") != "draft")


def still_to_come(deliveries: pl.DataFrame, settings: Settings) -> pl.DataFrame:
    """Without drafts, and without what was cancelled or has been received. `has_come` goes by the status alone."""
    is_void = _meaning(deliveries, settings).is_in(["draft", "cancelled"]).fill_null(False)
    settled = pl.sum_horizontal("received_units", "cancelled_units")
    is_done = (settled > 0) & (settled >= pl.col("units"))
    coming = deliveries.filter(~is_void, ~is_done, pl.col("cancelled_on").is_null())
    return coming.with_columns(
        units=pl.col("units") - settled, has_come=_LETTERS.str.contains(f"^({_HAS_COME})$")
    ).drop("cancelled_on", "received_units", "cancelled_units")


def _meaning(rows: pl.DataFrame, settings: Settings) -> pl.Expr:
    """Null for a word that is not known."""
    excluded = {each.strip().lower() for each in settings.exclude_statuses}
    cancelled = [
        word
        for word in rows["status"].drop_nulls().unique()
        if word.lower() in excluded or says(word, "cancelled")
    ]
    return pl.coalesce(
        pl.when(pl.col("status").is_in(cancelled)).then(pl.lit("cancelled")),
        *(
            pl.when(_LETTERS.str.contains(f"^({words})$")).then(pl.lit(name))
            for name, words in _WORDS.items()
        ),
    )
