"""Of several ids in a file, finds the one that the other inputs use too."""

from collections.abc import Iterator, Mapping

from shelfcast.inputs.guessing.columns import Guess, rank_as
from shelfcast.inputs.guessing.samples import Sample
from shelfcast.inputs.guessing.survey import Survey
from shelfcast.inputs.schema import INPUTS
from shelfcast.settings import InputName

#: Two columns hold the same key if they share this much of the values of the one that has fewer.
LEAST_SHARED = 0.5


def matching_keys(surveys: Mapping[InputName, Survey]) -> dict[InputName, dict[str, Guess]]:
    """By input, the keys that its own names and values led astray."""
    sales, found = surveys["sales"], {name: dict[str, Guess]() for name in surveys}
    for key in ("product_id", "store_id"):
        if not (guessed := sales.columns.get(key)):
            continue
        others = [
            each
            for name, each in surveys.items()
            if name != "sales" and key in INPUTS[name].columns
        ]
        named = [each for each in _free(sales, key) if rank_as(each.title, "sales", key)]
        best = max(
            [guessed, *named], key=lambda own: sum(bool(_match(own, each, key)) for each in others)
        )
        if best is not guessed:
            found["sales"][key] = Guess(best.title, "the other inputs have its values", True)
        for other in others:
            if (match := _match(best, other, key)) and match is not other.columns.get(key):
                found[other.name][key] = Guess(match.title, "the sales have its values", True)
    return found


def _match(of_sales: Sample, other: Survey, key: str) -> Sample | None:
    def shared(each: Sample) -> float:
        return len(each.values & of_sales.values) / min(len(each.values), len(of_sales.values))

    guessed = [other.columns[key]] if key in other.columns and other.columns[key].values else []
    for candidates in (guessed, list(_free(other, key))):
        best = max(candidates, key=lambda each: (shared(each), len(each.values)), default=None)
        if best and shared(best) >= LEAST_SHARED:
            return best
    return None


def _free(survey: Survey, key: str) -> Iterator[Sample]:
    """Those that could be the key instead. Small numbers are in many columns, so they also need its name."""
    if key in survey.given.get("columns", {}).get(survey.name, {}):
        return
    taken = [
        each
        for name, each in survey.columns.items()
        if name not in (key, key.replace("_id", "_name"))
    ]
    for each in survey.samples:
        is_small_numbers = all(value.isdecimal() and len(value) < 4 for value in each.values)
        is_possible = not is_small_numbers or rank_as(each.title, survey.name, key)
        if each not in taken and each.values and each.could_be(key, "text") and is_possible:
            yield each
