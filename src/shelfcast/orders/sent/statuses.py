"""What the words in the `status` of a sent order or a delivery mean."""

import polars as pl

from shelfcast.settings import Settings

#: By their meaning, without spaces or marks.
_WORDS = {
    "draft": "draft|rfq|requestforquotation|tosend|planned|proposed",
    "open": "open|late|delayed|overdue|backorder(ed)?|pending(receipt)?|awaiting(delivery)?|intransit|toreceive",
    "part_received": "part(ial)?(ly)?(received|delivered)?",
    "received": "(fully)?(received|delivered)|closed|completed?|done|fulfilled|billed|invoiced",
    # These say no more than that it was sent.
    "sent": "|sent|ordered|placed|submitted|issued|approved|confirmed|acknowledged|shipped|due",
}


def with_statuses(rows: pl.DataFrame, settings: Settings) -> pl.DataFrame:
    """Without the drafts. A word that is not known becomes a `problem`."""
    written = pl.col("status").fill_null("").str.to_lowercase()
    letters = written.str.replace_all(r"[\W_]", "")
    cancelled = [each.strip().lower() for each in settings.exclude_statuses]
    meaning = pl.coalesce(
        pl.when(written.is_in([*cancelled, "cancelled", "canceled"])).then(pl.lit("cancelled")),
        *(
            pl.when(letters.str.contains(f"^({words})$")).then(pl.lit(name))
            for name, words in _WORDS.items()
        ),
    )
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
    """Without drafts, and without what was cancelled or has been received."""
    written = pl.col("status").fill_null("").str.to_lowercase()
    is_draft = written.str.replace_all(r"[\W_]", "").str.contains(f"^({_WORDS['draft']})$")
    is_cancelled = written.is_in([each.strip().lower() for each in settings.exclude_statuses])
    settled = pl.sum_horizontal("received_units", "cancelled_units")
    is_done = (settled > 0) & (settled >= pl.col("units"))
    coming = deliveries.filter(
        ~(is_draft | is_cancelled | is_done), pl.col("cancelled_on").is_null()
    )
    return coming.with_columns(units=pl.col("units") - settled).drop(
        "order_number", "cancelled_on", "received_units", "cancelled_units"
    )
