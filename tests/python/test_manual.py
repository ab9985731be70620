import re
from pkgutil import resolve_name

import pytest
from support import ROOT

PAGES = [ROOT / "README.md", ROOT / "CHANGELOG.md", *sorted(ROOT.glob("docs/**/*.md"))]


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), f"{path}#{anchor}"


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [
        page.name for page in PAGES[1:] if page.relative_to(ROOT).as_posix() not in readme
    ] == []


def test_the_python_names_in_the_manual_are_there():
    """A bare name is in the module of the one before it."""
    text, module = (ROOT / "docs/python.md").read_text(encoding="utf-8"), ""
    text = text[text.index("## Names") : text.index("## Features")]
    found = {}
    for name in re.findall(r"`([\w.]+)`", text):
        path = name if "." in name else f"{module}.{name}"
        found[path], module = resolve_name(path), path.rpartition(".")[0]
    assert found.keys() >= {
        *(f"shelfcast.core.{name}" for name in ("Panel", "Features", "Forecast", "Statistic")),
        *(f"shelfcast.core.{name}" for name in ("LEVELS", "EFFECTS", "Calendar", "Hierarchy")),
        *(f"shelfcast.forecasters.protocol.{name}" for name in ("Forecaster", "Params")),
        "shelfcast.steps.plugin",
        "shelfcast.cli.main",
    }
