"""What was written against a release keeps working."""

import inspect
import warnings
from functools import reduce
from importlib import import_module

import interface
import pytest
import yaml
from api import spelt
from support import ROOT

RELEASES = ("446fbad", "10f7d41")


@pytest.fixture(params=RELEASES)
def record(request):
    return lambda name: yaml.safe_load((ROOT / "tests/released" / request.param / name).read_text())


def breaks_in(released, current):
    """Why a call written for the `released` arguments could fail with the `current` ones."""
    for place, argument in enumerate(released):
        accepted = {argument, argument.removesuffix("=") + "="}
        if argument.startswith("*"):
            accepted |= {name.removeprefix("*") for name in accepted}
            is_kept = not accepted.isdisjoint(current)
        else:
            is_kept = place < len(current) and current[place] in accepted
        if not is_kept:
            yield f"{argument} is gone, has moved or has lost its default"
    known = {argument.strip("*=") for argument in released}
    for argument in current:
        if argument.strip("*=") not in known and not argument.endswith("="):
            yield f"{argument} is new and has no default"


def arguments_of(today):
    return [
        spelt(
            each.name,
            is_optional=each.default is not each.empty,
            is_keyword_only=each.kind is each.KEYWORD_ONLY,
        )
        for each in inspect.signature(today).parameters.values()
        if each.name != "self" and each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD)
    ]


def faults_of(module, name, released):
    with warnings.catch_warnings(record=True, action="always") as warned:
        try:
            today = reduce(getattr, name.split("."), import_module(module))
        except (AttributeError, ImportError):
            return ["it is gone"]
    if released is None:
        return []
    if any(each.category is DeprecationWarning for each in warned):
        # It may take the arguments of two releases, in two orders. test_retired.py calls it.
        taken = inspect.signature(today).parameters
        takes_any = any(
            each.kind is each.VAR_KEYWORD and each.name == "named" for each in taken.values()
        )
        return [
            f"{each} is gone"
            for each in released
            if each.strip("*=") not in taken and not takes_any
        ]
    return list(breaks_in(released, arguments_of(today)))


def test_every_release_is_checked():
    assert {path.name for path in ROOT.glob("tests/released/*/")} == set(RELEASES)


def test_every_public_module_function_class_and_argument_is_still_there(record):
    modules = record("api.yml")
    for module in modules:
        import_module(module)
    faults = {
        f"{module}.{name}": faults_of(module, name, arguments)
        for module, names in modules.items()
        for name, arguments in names.items()
    }
    assert len(faults) > 250
    assert {name: found for name, found in faults.items() if found} == {}


def test_the_guard_sees_a_lost_name_or_argument():
    assert faults_of("shelfcast.ensemble", "never_released", None) == ["it is gone"]
    assert faults_of("shelfcast.ensemble", "combine", ["forecasts", "shares"]) == ["shares is gone"]
    assert faults_of("shelfcast.arrays", "ratio", ["bottom", "top"])


def test_no_name_has_gone(record):
    offered, release = interface.names(), record("interface.yml")
    gone = {kind: set(names) - set(offered[kind]) for kind, names in release["names"].items()}
    assert {kind: names for kind, names in gone.items() if names} == {}


@pytest.mark.parametrize(
    ("current", "is_broken"),
    [
        (["a", "b=", "*c=", "*d="], False),
        (["a=", "b=", "d=", "c="], False),
        (["a", "*c="], True),
        (["b=", "a=", "*c="], True),
        (["a", "b", "*c="], True),
        (["a", "b=", "*c=", "*d"], True),
    ],
)
def test_only_optional_additions_are_let_through(current, is_broken):
    assert any(breaks_in(["a", "b=", "*c="], current)) == is_broken
