"""report.html: one file that needs no network."""

from base64 import b64encode
from importlib.resources import files

from jinja2 import Environment, PackageLoader, StrictUndefined
from plotly.offline import get_plotlyjs

from shelfcast.publish import documents, workbook
from shelfcast.publish.marts import Marts
from shelfcast.publish.report.charts import chart_data
from shelfcast.publish.report.content import named_series, page_content
from shelfcast.publish.report.tables import compact
from shelfcast.publish.report.totals import members_of
from shelfcast.settings import Settings


def render(marts: Marts, settings: Settings, run_id: str, *, is_held: bool = False) -> str:
    """The report of a held build says so, and links to no orders."""
    environment = Environment(
        loader=PackageLoader(__name__, "."), autoescape=True, undefined=StrictUndefined
    )
    environment.filters |= {"amount": _amount, "percent": _percent}
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "default": str}
    content = page_content(marts, settings, is_held=is_held)
    for number, scenario in enumerate(content["scenarios"]):
        content["tables"] |= {f"{name}{number}": each for name, each in scenario["tables"].items()}
    tables = {name: compact(each) for name, each in content["tables"].items()}
    listed = {row.get("series_id") for each in content["tables"].values() for row in each["rows"]}
    data = chart_data(marts, settings, named_series(content))
    data |= {"tables": tables, "levels": members_of(marts, listed - {None})}
    return environment.get_template("report.html.jinja").render(
        settings=settings,
        run_id=run_id,
        data=data,
        downloads={"workbook": workbook.FILE, "flat": documents.FLAT_FILE},
        plotly=get_plotlyjs().replace("</script", r"<\/script"),
        modules=_modules(),
        style=files(__name__).joinpath("report.css").read_text(encoding="utf-8"),
        **content,
    )


def _modules() -> dict[str, str]:
    """An import map that holds the script's modules, so that they can import each other within one file."""
    scripts = sorted(files(__name__).joinpath("script").iterdir(), key=lambda each: each.name)
    return {
        script.name.removesuffix(
            ".js"
        ): f"data:text/javascript;base64,{b64encode(script.read_bytes()).decode()}"
        for script in scripts
    }


def _amount(value: float | None, decimals: int = 0) -> str:
    return "–" if value is None else f"{value:z,.{decimals}f}"


def _percent(value: float | None, decimals: int = 1) -> str:
    return "–" if value is None else f"{value:z.{decimals}%}"
