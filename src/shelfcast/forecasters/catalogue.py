"""Finds the forecasters, and says which of them a build runs.

Each module of this package declares its own, in FORECASTERS. All the modules are imported to read
that, so a library that is slow to load, or optional, is imported where it is used.
"""

from importlib import import_module
from pathlib import Path
from pkgutil import iter_modules

from shelfcast.forecasters.entry import PACKAGE, Entry
from shelfcast.forecasters.own import OwnEntry
from shelfcast.settings import Settings


def _declared() -> dict[str, Entry]:
    found = iter_modules([str(Path(__file__).parent)])
    modules = (import_module(f"{PACKAGE}.{each.name}") for each in found)
    declarations = (vars(module).get("FORECASTERS", {}) for module in modules)
    return {name: entry for declared in declarations for name, entry in declared.items()}


CATALOGUE = _declared()
PRESETS = {
    "standard": [name for name, entry in CATALOGUE.items() if entry.is_standard],
    "all": [name for name, entry in CATALOGUE.items() if entry.is_in_all],
}
BASELINES = ("naive", "mean")
#: Drawing demand paths is dear, so the recommended orders are replayed only from these.
REPLAYED = ("ensemble", "naive")


def chosen_forecasters(settings: Settings) -> list[str]:
    """Those asked for, without the baselines. The ensemble is implied."""
    installed = [name for name in PRESETS["all"] if CATALOGUE[name].is_installed]
    presets = PRESETS | {"all": installed}
    names = (name for item in _asked_for(settings) for name in presets.get(item, [item]))
    return [name for name in dict.fromkeys(names) if name != "ensemble"] or ["naive"]


def left_out_of_all(settings: Settings) -> list[str]:
    """Those that `all` stands for, but that are not installed."""
    if "all" not in _asked_for(settings):
        return []
    return [name for name in PRESETS["all"] if not CATALOGUE[name].is_installed]


def _asked_for(settings: Settings) -> list[str]:
    asked = settings.forecasters
    return [asked] if isinstance(asked, str) else asked


def running_forecasters(settings: Settings) -> list[str]:
    wanted = {*BASELINES, *chosen_forecasters(settings), *settings.own_forecasters}
    return [name for name in entries_for(settings) if name in wanted]


def is_fully_scored(name: str, settings: Settings) -> bool:
    """Whether its backtests have quantiles, and the stock policies are replayed from them."""
    return settings.full_evidence or name in ("ensemble", *BASELINES, *settings.own_forecasters)


def entries_for(settings: Settings) -> dict[str, Entry]:
    """The catalogue, and the user's own forecasters after it."""
    return CATALOGUE | {name: OwnEntry(path) for name, path in settings.own_forecasters.items()}
