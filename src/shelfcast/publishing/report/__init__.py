"""report.html: one file that needs no network."""

from importlib.resources import files

from jinja2 import Environment, PackageLoader, StrictUndefined
from plotly.offline import get_plotlyjs

from shelfcast.publishing.marts import Marts
from shelfcast.publishing.report.charts import chart_data
from shelfcast.publishing.report.content import named_series, page_content
from shelfcast.settings import Settings


def render(marts: Marts, settings: Settings, run_id: str) -> str:
    environment = Environment(
        loader=PackageLoader(__name__, "."), autoescape=True, undefined=StrictUndefined
    )
    environment.filters |= {"amount": _amount, "change": _change, "percent": _percent}
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "default": str}
    content = page_content(marts, settings)
    return environment.get_template("report.html.jinja").render(
        settings=settings,
        run_id=run_id,
        data=chart_data(marts, settings, named_series(content)),
        plotly=get_plotlyjs().replace("</script", r"<\/script"),
        script=files(__name__).joinpath("report.js").read_text(encoding="utf-8"),
        style=files(__name__).joinpath("report.css").read_text(encoding="utf-8"),
        **content,
    )


def _amount(value: float | None, decimals: int = 0) -> str:
    return "–" if value is None else f"{value:z,.{decimals}f}"


def _change(value: float | None) -> str:
    return f"{value:+,.0f}" if value and round(value) else _amount(value)


def _percent(value: float | None, decimals: int = 1) -> str:
    return "–" if value is None else f"{value:z.{decimals}%}"
