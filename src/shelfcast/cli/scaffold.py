"""`shelfcast init`: a small dbt project with the installed Shelfcast as its package."""

import json
import textwrap
from collections.abc import Iterator
from pathlib import Path

from shelfcast.errors import UserError
from shelfcast.inputs.guessing.proposal import Proposal
from shelfcast.runtime.package import dbt_package

PROJECT = """\
name: forecasting
profile: shelfcast

flags:
  send_anonymous_usage_stats: false
  log_level_file: info

vars:
  shelfcast:
    define_metrics: true
"""
DEMO_VARS = """\
# Until data_dir is set, a build runs the synthetic demo.
# data_dir: data
# country: US
horizon: 4
"""
IGNORED = (
    "target/\nlogs/\ndbt_packages/\npublished/\nshelfcast_demo/\n*.duckdb*\n*.work/\n.user.yml\n"
)


def init(folder: Path, proposal: Proposal | None) -> Iterator[str]:
    settings = DEMO_VARS
    if proposal:
        yield from proposal.report
        notes = [f"# TO DO: {' '.join(each.split())}" for each in proposal.to_do]
        settings = "\n".join([*notes, *proposal.lines, ""])
    package = dbt_package()
    entry = f"  - local: {json.dumps(str(package))}\n"
    files = {
        "dbt_project.yml": PROJECT + textwrap.indent(settings, "    "),
        "profiles.yml": (package / "profiles.yml").read_text(encoding="utf-8"),
        "packages.yml": f"packages:\n{entry}",
        ".gitignore": IGNORED,
    }
    if (folder / "dbt_project.yml").exists():
        # A new profiles.yml here would hide the team's own in ~/.dbt.
        del files["profiles.yml"], files[".gitignore"]
        yield "Add this to its output in profiles.yml:\n    plugins: [{module: shelfcast.steps.plugin}]"
        if proposal:
            yield f"Add this to its vars, under shelfcast:\n{textwrap.indent(settings, '    ')}"
    if (folder / "dependencies.yml").exists():
        files["dependencies.yml"] = files.pop("packages.yml")
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for name, text in files.items():
            if not (folder / name).exists():
                (folder / name).write_text(text, encoding="utf-8")
                yield f"Wrote {folder / name}"
            elif entry in text and entry not in (folder / name).read_text(encoding="utf-8"):
                yield f"Kept {folder / name}. Add this under packages, so that dbt deps keeps Shelfcast:\n{entry}"
            else:
                yield f"Kept {folder / name}"
    except OSError as error:
        raise UserError(
            f"Cannot write in {folder}: {error.strerror}. Choose another folder."
        ) from None
    steps = "shelfcast build"
    if not _install(package, folder / "dbt_packages" / "shelfcast"):
        steps = f"dbt deps, then {steps}"
    if proposal and proposal.to_do:
        yield f"Settle these before you run {steps}. Edit dbt_project.yml, or run init again in a new folder."
        yield from (f"To do: {each}" for each in proposal.to_do)
    else:
        yield f"Next: {steps}"


def _install(package: Path, link: Path) -> bool:
    """What `dbt deps` does for a local package. A link follows upgrades of Shelfcast."""
    try:
        if not link.exists():
            link.parent.mkdir(exist_ok=True)
            link.symlink_to(package, target_is_directory=True)
    except OSError:
        return False
    return True
