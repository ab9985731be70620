"""Where Shelfcast's own dbt project is."""

from pathlib import Path


def dbt_package() -> Path:
    """The dbt project: inside the installed package, or around it in a checkout."""
    here = Path(__file__).resolve().parents[1]
    return here / "dbt" if (here / "dbt").is_dir() else here.parents[1]
