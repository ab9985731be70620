"""Reads numbers as people write them. The decimal mark is decided from every value."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from shelfcast.errors import UserError
from shelfcast.inputs.cells import EXACT, unmarked

#: The share of the evidence that may contradict the rest before a column counts as mixed.
MIXED_SHARE = 0.1
#: With what Excel calls true and false in those languages.
_YES = [
    "ja",
    "oui",
    "sí",
    "sì",
    "sim",
    "tak",
    "да",
    "evet",
    "wahr",
    "vrai",
    "verdadero",
    "verdadeiro",
    "vero",
    "waar",
    "是",
    "はい",
    "예",
    "có",
]
_NO = [
    "nein",
    "nee",
    "nej",
    "nei",
    "non",
    "não",
    "nie",
    "нет",
    "hayır",
    "falsch",
    "faux",
    "falso",
    "onwaar",
    "否",
    "いいえ",
    "아니오",
    "không",
]
FLAGS = {
    **dict.fromkeys(("yes", "y", "true", "t", "on", "open", *_YES), "1"),
    **dict.fromkeys(("no", "n", "false", "f", "off", "closed", *_NO), "0"),
}
MISSING = frozenset(
    ("", ".", "-", "--", "–", "—", "na", "n/a", "#n/a", "nan", "null", "none", "\\n")
)
CURRENCY = re.compile(
    r"(?:us|ca|au|nz|hk|[rcas])?\$|[£¢¥\u20a0-\u20bf]|zł|kč|\bkr\b\.?|(?<=\d)kr\.?"
    r"|usd|eur|gbp|chf|sek|nok|dkk|cad|aud|nzd|brl|jpy|cny|inr|pln|czk|mxn|zar"
)
#: East Asian keyboards have wide twins of the ASCII signs and digits.
_FULL_WIDTH = {code + 0xFEE0: code for code in range(0x21, 0x7F)}
SCIENTIFIC = re.compile(r"\d(?:[.,]\d+)?e[+-]?\d+")
SPACED_GROUP = re.compile(r"(?<=\d)[\s'’](?=\d{3}(?!\d))")
SHAPES = {
    ".": re.compile(r"(?:[1-9]\d{0,2}(?:,\d{2,3})*,\d{3}|\d*)(?:\.\d*)?"),
    ",": re.compile(r"(?:[1-9]\d{0,2}(?:\.\d{3})+|\d*)(?:,\d*)?"),
}


def readings(text: str) -> dict[str, str]:
    """The plain number that `text` is under each decimal mark that can read it."""
    if text.endswith(EXACT):
        return dict.fromkeys(SHAPES, unmarked(text))
    body = (
        text.translate(_FULL_WIDTH)
        .strip()
        .casefold()
        .replace("−", "-")
        .replace("–", "-")
        .lstrip("'")
    )
    if body in FLAGS:
        return dict.fromkeys(SHAPES, FLAGS[body])
    if body in ("<1", "< 1"):  # Google Trends: more than none, less than one
        return dict.fromkeys(SHAPES, "0.5")
    body = CURRENCY.sub("", body).strip()
    if body == "-" and text.strip() != "-":  # accounting format writes zero as "$ -"
        return dict.fromkeys(SHAPES, "0")
    sign = ""
    if body.startswith("(") and body.endswith(")"):
        sign, body = "-", body[1:-1]
    elif body.startswith("-") or body.endswith("-"):
        sign, body = "-", body[1:] if body[0] == "-" else body[:-1]
    body = body.removeprefix("+").strip()
    power = "e-2" if body.endswith("%") else ""
    body = body.removesuffix("%").strip()
    if not body.isascii():
        body = re.sub(r"\s", " ", body)
    if SCIENTIFIC.fullmatch(body):
        return dict.fromkeys(SHAPES, sign + body.replace(",", "."))
    body = SPACED_GROUP.sub("", body)
    if not body.isascii() or not any(map(str.isdigit, body)):
        return {}
    return {
        mark: sign + body.replace("," if mark == "." else ".", "").replace(",", ".") + power
        for mark, shape in SHAPES.items()
        if shape.fullmatch(body)
    }


@dataclass
class MarkEvidence:
    """Values that only one decimal mark can read, and one that the two read differently."""

    votes: dict[str, list[str]] = field(default_factory=lambda: {".": [], ",": []})
    doubtful: str | None = None

    @classmethod
    def of(cls, texts: Iterable[str]) -> "MarkEvidence":
        evidence = cls()
        for text in texts:
            read = readings(text)
            if len(read) == 1:
                evidence.votes[next(iter(read))].append(text)
            elif len(set(read.values())) == 2:
                evidence.doubtful = evidence.doubtful or text
        return evidence


def decide_mark(own: MarkEvidence, *others: Iterable[MarkEvidence], place: str) -> str:
    """The column's decimal mark, from its own values, else from ever wider circles of columns."""
    points, commas = own.votes["."], own.votes[","]
    if min(len(points), len(commas)) > MIXED_SHARE * max(len(points), len(commas)):
        raise UserError(
            f"{place} mixes decimal points ({points[0]!r}) and decimal commas ({commas[0]!r}). "
            "Export it again with one style, or set decimal_mark to reject the other."
        )
    if points or commas:
        return "." if len(points) >= len(commas) else ","
    if own.doubtful is None:
        return "."
    for circle in others:
        marks = {mark for evidence in circle for mark, texts in evidence.votes.items() if texts}
        if len(marks) == 1:
            return marks.pop()
    as_point, as_comma = readings(own.doubtful).values()
    raise UserError(
        f"{place}: {own.doubtful!r} could be {as_point} or {as_comma}, and no other value "
        "settles it. Set decimal_mark to '.' or ','."
    )
