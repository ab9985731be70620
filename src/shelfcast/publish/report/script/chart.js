// A chart with its figures in a table. Plotly parses tags, so it is given none of the users' text.
import { element } from "dom";
import { grid } from "grid";

export const BLUE = "#1f6fb2", INK = "#1c2530", ORANGE = "#d9822b", GREY = "#9aa5b1", GREEN = "#3a9d6e", RED = "#c94f6d";

export const line = (name, x, y, style) => ({ name, x, y, mode: x.length > 1 ? "lines" : "markers", line: style, marker: style });
export const bars = (name, x, y, color) => ({ type: "bar", name, x, y, marker: { color } });

// `columns` are [title, kind, values].
export function figures(columns, options = {}) {
  const rows = columns[0][2].map((_, at) => columns.map(([, , values]) => values[at]));
  return grid(columns.map(([title, kind], key) => ({ key, title, kind })), rows, options);
}

export const folded = (summary, inside) => element("details", {}, element("summary", {}, summary), inside);

// `place` must be in the page already. The axes are fixed, so that a swipe scrolls the page.
export function draw(place, traces, layout, ...below) {
  const plot = element("div", { class: "chart", "aria-hidden": "true" });
  place.append(plot, ...below);
  Plotly.newPlot(plot, traces, {
    margin: { l: 8, r: 8, t: 8, b: 8 },
    font: { family: "system-ui, sans-serif", color: INK },
    colorway: [BLUE, ORANGE, GREEN, "#8e5bb5", RED, "#6b7785"],
    hovermode: "x unified",
    dragmode: false,
    legend: { orientation: "h", y: 1.02, yanchor: "bottom", traceorder: "normal" },
    ...layout,
    xaxis: { automargin: true, showgrid: false, fixedrange: true, ...layout.xaxis },
    yaxis: { automargin: true, gridcolor: "#eceff3", fixedrange: true, ...layout.yaxis },
  }, { responsive: true, displayModeBar: false });
  return plot;
}
