"""The names and values that exports use, from vocabulary.yml."""

import re
import unicodedata
from functools import cache
from importlib.resources import files

import yaml

#: As in "Pris (DKK)".
_UNIT = re.compile(r"[(\[].*?[)\]]")
_LATIN_ACCENTS = re.compile("[\u0300-\u036f]")


@cache
def _languages() -> list[dict[str, list[str]]]:
    text = files(__package__).joinpath("vocabulary.yml").read_text(encoding="utf-8")
    return [
        {
            meaning: [word.strip() for word in listed.split(",")]
            for meaning, listed in entries.items()
        }
        for entries in yaml.load(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader)).values()
    ]


def words_for(meaning: str) -> list[str]:
    """In every language, as they are written."""
    return [word for language in _languages() for word in language.get(meaning, [])]


def rank_of(text: str, meaning: str) -> int | None:
    """From 0 for the likeliest way to say that; None if the text is none."""
    return _ranks(meaning).get(simplified(text))


def says(value: str, meaning: str) -> bool:
    """Whether one of its words has that meaning, as in "Cancelled by buyer", and no other takes it back."""
    words = [value, *re.split(r"[\s_:,/-]+", value)]
    is_said, is_denied = (
        any(rank_of(word, each) is not None for word in words) for each in (meaning, "not")
    )
    return is_said and not is_denied


def cancelled_beside(title: str) -> list[str]:
    """The statuses of cancelled orders, in the languages that have this title for a status."""
    return [
        word
        for language in _languages()
        if simplified(title) in map(simplified, language.get("status", []))
        for word in language.get("cancelled", [])
    ]


def simplified(text: str) -> str:
    bare = _LATIN_ACCENTS.sub("", unicodedata.normalize("NFKD", text.casefold()))
    named = _UNIT.sub("", bare).replace("#", "number")
    return "".join(each for each in named if unicodedata.category(each)[0] in "LMN")


@cache
def _ranks(meaning: str) -> dict[str, int]:
    return {
        word: rank for rank, word in enumerate(dict.fromkeys(map(simplified, words_for(meaning))))
    }
