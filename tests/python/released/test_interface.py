"""What was written against a release keeps working."""

import importlib

import interface
import pytest
import yaml
from support import ROOT

RECORDS = sorted(ROOT.glob("tests/released/*/interface.yml"))


@pytest.fixture(params=RECORDS, ids=lambda path: path.parent.name)
def release(request):
    return yaml.safe_load(request.param.read_text())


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


def test_a_release_is_on_record():
    assert "446fbad" in [path.parent.name for path in RECORDS]


def test_no_name_has_gone(release):
    offered = interface.names()
    gone = {kind: set(names) - set(offered[kind]) for kind, names in release["names"].items()}
    assert {kind: names for kind, names in gone.items() if names} == {}


def test_every_import_path_still_imports(release):
    for path in release["import_paths"]:
        assert importlib.import_module(path).__doc__, path


def test_every_call_still_fits(release):
    found = {
        name: list(breaks_in(arguments, interface.arguments_of(name)))
        for name, arguments in release["signatures"].items()
    }
    assert {name: breaks for name, breaks in found.items() if breaks} == {}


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
