import json
import os
import re
import shutil
import subprocess

import pytest
from support import HOSTILE

BROWSER = shutil.which("chromium") or shutil.which("google-chrome")
#: Notes any script error, then types into the search box as a planner would.
WATCH = "<script>onerror = (message) => document.documentElement.dataset.error = message</script>"
SEARCH = """<script>
    const link = [...document.querySelectorAll(".attention a[data-series]")].at(-1);
    link.click();
    const chosen = document.getElementById("picker").selectedOptions[0].text;
    document.documentElement.dataset.linked = chosen === link.textContent;
    const box = document.getElementById("search");
    box.value = "o'neil dairy";
    box.dispatchEvent(new Event("input"));
    document.querySelectorAll("script").forEach((script) => script.remove());
</script>"""


def test_the_report_loads_nothing_from_elsewhere(shop):
    page = (shop.folder / "published/report.html").read_text()
    markup = re.sub(r"(<script[^>]*>).*?</script>", r"\1", page, flags=re.DOTALL)
    assert "Which method did best" in markup
    assert not re.search(r"src=|href=(?!.#)|url\(|@import", markup)


def test_it_leads_with_what_needs_attention_and_has_a_chart_for_every_link(shop):
    page = (shop.folder / "published/report.html").read_text()
    assert re.search(r"<h2.*?>(.*?)</h2>", page)[1] == "What needs your attention this week"
    data = json.loads(re.search(r'type="application/json">(.*?)</script>', page)[1])
    linked = set(re.findall(r'data-series="(\w+)"', page))
    assert linked
    assert linked <= {series["id"] for series in data["series"]}


@pytest.mark.skipif(BROWSER is None, reason="needs Chromium or Chrome on the PATH")
def test_the_charts_draw_and_a_hostile_name_stays_text(shop, tmp_path):
    page = (shop.folder / "published/report.html").read_text()
    (tmp_path / "report.html").write_text(page.replace("<head>", "<head>" + WATCH, 1) + SEARCH)
    flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"]
    flags += ["--disable-background-networking", "--disable-component-update"]
    flags += ["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0)
    command = [
        BROWSER,
        *flags,
        f"--user-data-dir={tmp_path / 'profile'}",
        "--dump-dom",
        (tmp_path / "report.html").as_uri(),
    ]
    shown = subprocess.run(command, capture_output=True, text=True, timeout=120, check=True).stdout
    assert "data-error" not in shown
    assert 'data-linked="true"' in shown
    assert len(re.findall(r'class="chart[a-z ]* js-plotly-plot"', shown)) == 7
    escaped = HOSTILE.replace("<", "&lt;").replace(">", "&gt;")
    assert re.findall(r"<option[^>]*>(.*?)</option>", shown) == [f"{escaped} / Dairy"]
    assert "<b>O" not in shown
