// Users' text reaches the page only through textContent; Plotly, which parses tags, gets none.
const data = JSON.parse(document.getElementById("data").textContent);
const BLUE = "#1f6fb2", INK = "#1c2530", ORANGE = "#d9822b", GREY = "#9aa5b1";
const COLOURS = [BLUE, ORANGE, "#3a9d6e", "#8e5bb5", "#c94f6d", "#6b7785"];

function draw(id, traces, layout = {}) {
  if (!document.getElementById(id)) return;
  Plotly.react(id, traces, {
    margin: { l: 8, r: 8, t: 8, b: 8 },
    font: { family: "system-ui, sans-serif", color: INK },
    colorway: COLOURS,
    hovermode: "x unified",
    legend: { orientation: "h", y: 1.02, yanchor: "bottom", traceorder: "normal" },
    ...layout,
    xaxis: { automargin: true, showgrid: false, ...layout.xaxis },
    yaxis: { automargin: true, gridcolor: "#eceff3", ...layout.yaxis },
  }, { responsive: true, displayModeBar: false });
}

function line(name, x, y, style) {
  return { name, x, y, mode: x.length > 1 ? "lines" : "markers", line: style, marker: style };
}

function band(name, low, high, opacity) {
  const edge = { x: data.future, mode: "lines", line: { width: 0 }, legendgroup: name, name };
  return [
    { ...edge, y: low, showlegend: false },
    { ...edge, y: high, fill: "tonexty", fillcolor: `rgba(31, 111, 178, ${opacity})` },
  ];
}

function drawSeries(id, series) {
  // A series that has yet to go on sale has no past.
  const actual = series.actual ?? [];
  const past = data.past.slice(data.past.length - actual.length);
  const promoted = (values) => values.filter((_, index) => series.promotion[index]);
  const traces = [
    line("Sold", past, actual, { color: INK, width: 1.5 }),
    line("Backtest", past, series.backtest ?? [], { color: BLUE, width: 1.5, dash: "dot" }),
    {
      name: "Promotion", x: promoted(past), y: promoted(actual), mode: "markers",
      marker: { color: ORANGE, size: 7 }, hoverinfo: "skip",
    },
  ];
  if (series.forecast) {
    traces.push(
      ...band("90% range", series.p05, series.p95, 0.13),
      ...band("80% range", series.p10, series.p90, 0.22),
      line("Forecast", data.future, series.forecast, { color: BLUE, width: 2.5 }),
    );
    if (series.final_forecast.some((value, index) => value !== series.forecast[index])) {
      traces.push(line("After overrides", data.future, series.final_forecast, { color: COLOURS[2] }));
    }
  }
  // It opens on the recent past, so that the forecast has room; a double click shows it all.
  const first = past.slice(-Math.ceil(data.past.length * (innerWidth < 600 ? 0.25 : 0.55)))[0];
  draw(id, traces, {
    xaxis: { range: [first ?? data.past.at(-1), data.future.at(-1) ?? past.at(-1)] },
    yaxis: { title: { text: `${data.measure} per ${data.grain}` }, rangemode: "tozero" },
  });
}

function drawStock(stock) {
  document.getElementById("projection").hidden = !stock;
  if (!stock) return;
  const x = data.projected.slice(0, stock.closing.length);
  const bars = (name, y, color) => ({ type: "bar", name, x, y, marker: { color } });
  draw("stock", [
    bars("Deliveries", stock.arriving, COLOURS[2]),
    bars("Sales likely to be lost", stock.lost, COLOURS[4]),
    {
      ...line(`Stock at the ${data.grain}'s end`, ["Now", ...x], [stock.opening, ...stock.closing], { color: INK }),
      mode: "lines+markers",
    },
  ], {
    xaxis: { type: "category", categoryorder: "array", categoryarray: ["Now", ...x] },
    yaxis: { title: { text: "units" }, rangemode: "tozero" },
  });
}

function setUpPicker() {
  const search = document.getElementById("search"), picker = document.getElementById("picker");
  const show = () => {
    const series = data.series[picker.value];
    if (series) drawSeries("series", series);
    else Plotly.purge("series");
    drawStock(series?.stock);
    document.getElementById("notes").replaceChildren(...(series?.notes ?? []).map((note) =>
      Object.assign(document.createElement("li"), { textContent: note })));
  };
  const filter = () => {
    const words = search.value.toLowerCase().split(/\s+/);
    const options = data.series.flatMap(({ label }, index) =>
      words.every((word) => label.toLowerCase().includes(word)) ? [new Option(label, index)] : []);
    picker.replaceChildren(...(options.length ? options : [new Option("No series matches", "")]));
    show();
  };
  search.addEventListener("input", filter);
  picker.addEventListener("change", show);
  for (const link of document.querySelectorAll("a[data-series]")) {
    link.addEventListener("click", () => {
      search.value = "";
      filter();
      picker.value = data.series.findIndex(({ id }) => id === link.dataset.series);
      show();
    });
  }
  filter();
}

drawSeries("total", data.total);
setUpPicker();

const HIGHLIGHTED = { ensemble: { color: BLUE, width: 3 }, naive: { color: ORANGE, width: 2 } };
draw("horizons", data.horizons.map(({ forecaster, x, y }) => ({
  ...line(forecaster, x, y, HIGHLIGHTED[forecaster] ?? { color: GREY, width: 1 }),
  showlegend: forecaster in HIGHLIGHTED,
})), {
  xaxis: { title: { text: `${data.grain}s ahead` }, dtick: Math.ceil(data.future.length / 12) },
  yaxis: { tickformat: ".0%", rangemode: "tozero" },
});

draw("clusters", data.clusters.map(({ cluster_id, store_count, x, y }) =>
  line(`Cluster ${cluster_id} (${store_count} ${store_count > 1 ? "stores" : "store"})`, x, y, { width: 2 })),
{ yaxis: { title: { text: "below or above a store's usual" } } });

draw("parts", ["season", "events", "price_and_promotion", "signals"].map((part) => ({
  type: "bar", name: part.replaceAll("_", " "),
  x: data.parts.map((row) => row.period_start), y: data.parts.map((row) => row[part]),
})), { barmode: "relative", xaxis: { type: "category" }, yaxis: { title: { text: data.measure }, hoverformat: ",.0f" } });

const GROUPS = { history: "recent sales", plans: "price and promotion", attributes: "store attributes" };
draw("importance", [{
  type: "bar", orientation: "h", x: data.importance.map((row) => row.share),
  y: data.importance.map((row) => GROUPS[row.feature_group] ?? row.feature_group),
}], { hovermode: "closest", xaxis: { tickformat: ".0%" }, yaxis: { ticksuffix: " " } });
