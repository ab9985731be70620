// The sales and forecast of one series, or of all.
import { BLUE, GREEN, INK, ORANGE, draw, figures, folded, line } from "chart";
import { data } from "data";
import { element } from "dom";
import { format } from "format";

function band(name, low, high, opacity) {
  const edge = { x: data.future, mode: "lines", line: { width: 0 }, legendgroup: name, name };
  const text = low.map((each, at) => `${format(each, "level")} to ${format(high[at], "level")}`);
  return [
    { ...edge, y: low, showlegend: false, hoverinfo: "skip" },
    { ...edge, y: high, fill: "tonexty", fillcolor: `rgba(31, 111, 178, ${opacity})`, text, hovertemplate: "%{text}" },
  ];
}

// A sale this many times all that is usual or forecast would flatten the rest of the chart.
const OUTLIER_TIMES = 3, USUAL_SHARE = 0.95, HEADROOM = 1.15;

// The top of the axis, if some sales should be left above it.
function ceilingFor(actual, ahead) {
  const sales = actual.filter((each) => each > 0).sort((a, b) => a - b);
  const usual = Math.max(sales[Math.floor(USUAL_SHARE * (sales.length - 1))] ?? 0, ...ahead);
  const kept = sales.filter((each) => each <= OUTLIER_TIMES * usual);
  return kept.length < sales.length ? HEADROOM * Math.max(usual, ...kept) : null;
}

export function showForecast(place, series) {
  // A series that has yet to go on sale has no past, and one that is out of scope no future.
  const actual = series.actual ?? [], backtest = series.backtest ?? [];
  const past = data.past.slice(data.past.length - actual.length);
  const promoted = (values) => values.filter((_, at) => series.promotion[at]);
  const traces = [
    line("Sold", past, actual, { color: INK, width: 1.5 }),
    line("Backtest", past, backtest, { color: BLUE, width: 1.5, dash: "dot" }),
    { name: "Promotion", x: promoted(past), y: promoted(actual), mode: "markers", marker: { color: ORANGE, size: 7 }, hoverinfo: "skip" },
  ];
  const tables = [];
  if (series.forecast) {
    const isOverridden = series.final_forecast.some((value, at) => value !== series.forecast[at]);
    const hasRange = series.p10[0] != null;
    traces.push(
      ...(hasRange ? [...band("90% range", series.p05, series.p95, 0.13), ...band("80% range", series.p10, series.p90, 0.22)] : []),
      line("Forecast", data.future, series.forecast, { color: BLUE, width: 2.5 }),
      ...(isOverridden ? [line("After overrides", data.future, series.final_forecast, { color: GREEN })] : []),
    );
    const ranges = series.p10.map((low, at) => `${format(low, "level")} to ${format(series.p90[at], "level")}`);
    const names = data.future.map((day) => data.periodNames[day]);
    tables.push(figures([
      ["From", "date", data.future], ...(names[0] ? [["Period", "text", names]] : []), ["Forecast", "units", series.forecast],
      ...(isOverridden ? [["After overrides", "units", series.final_forecast]] : []), ...(hasRange ? [["80% range", "range", ranges]] : []),
    ], { label: "Forecast" }));
  }
  if (past.length) {
    const newestFirst = [["From", "date", past], ["Sold", "level", actual], ["Backtest", "level", backtest]];
    tables.push(folded("Past sales as a table", figures(newestFirst.map(([title, kind, values]) => [title, kind, values.toReversed()]))));
  }

  // It opens on the recent past, so that the forecast has room.
  const last = data.future.at(-1) ?? past.at(-1), first = past[0] ?? data.past.at(-1);
  const recent = past.slice(-Math.ceil(data.past.length * (innerWidth < 600 ? 0.25 : 0.55)))[0] ?? first;
  const toggle = element("input", { type: "checkbox", change: () => Plotly.relayout(plot, { "xaxis.range": [toggle.checked ? first : recent, last] }) });
  const ceiling = ceilingFor(actual, [series.p95, series.final_forecast].flat().filter(Boolean));
  const above = past.flatMap((day, at) => (ceiling && actual[at] > ceiling ? `${format(actual[at], "level")} from ${day}` : []));
  const plot = draw(place, traces, {
    xaxis: { range: [recent, last], hoverformat: "%Y-%m-%d" },
    yaxis: { title: { text: `${data.measure} per ${data.grain}` }, rangemode: "tozero", range: ceiling && [Math.min(0, ...actual), ceiling] },
  }, element("p", {}, ceiling && `Above the top of the chart: ${above.join("; ")}.`),
  element("label", { class: "toggle", hidden: recent === first }, toggle, " Show earlier sales"), ...tables);
}
