// The charts about all series, by the name that a page gives each.
import { BLUE, GREY, ORANGE, bars, draw, figures, folded, line } from "chart";
import { data } from "data";
import { showForecast } from "forecast";

const HIGHLIGHTED = { ensemble: { color: BLUE, width: 3 }, naive: { color: ORANGE, width: 2 } };
const PARTS = { season: "Season", events: "Events", price_and_promotion: "Price and promotion", signals: "Signals" };
const GROUPS = { history: "recent sales", plans: "price and promotion", attributes: "store attributes" };
const asTable = (columns) => folded("As a table", figures(columns, { total: null }));

export const OVERVIEWS = {
  total: (place) => showForecast(place, data.total),

  horizons(place) {
    const ahead = `${data.grain}s ahead`, shown = data.horizons.filter(({ forecaster }) => forecaster in HIGHLIGHTED);
    draw(place, data.horizons.map(({ forecaster, x, y }) => ({
      ...line(forecaster, x, y, HIGHLIGHTED[forecaster] ?? { color: GREY, width: 1 }), showlegend: forecaster in HIGHLIGHTED,
    })), {
      xaxis: { title: { text: ahead }, dtick: Math.ceil(data.future.length / 12) },
      yaxis: { tickformat: ".0%", rangemode: "tozero" },
    }, asTable([[ahead, "text", shown[0].x], ...shown.map(({ forecaster, y }) => [forecaster, "percent", y])]));
  },

  parts(place) {
    const periods = data.parts.map((row) => row.period_start);
    const parts = Object.entries(PARTS).map(([key, title]) => [title, "change", data.parts.map((row) => row[key])]);
    draw(place, parts.map(([title, , values]) => bars(title, periods, values)), {
      barmode: "relative", xaxis: { type: "category" }, yaxis: { title: { text: data.measure }, hoverformat: ",.0f" },
    }, asTable([["From", "date", periods], ...parts]));
  },

  importance(place) {
    const shares = data.importance.map((row) => row.share);
    const names = data.importance.map((row) => GROUPS[row.feature_group] ?? row.feature_group);
    draw(place, [{ ...bars("Share", shares, names), orientation: "h" }], {
      hovermode: "closest", xaxis: { tickformat: ".0%" }, yaxis: { ticksuffix: " " },
    }, asTable([["Information", "text", names.toReversed()], ["Share", "percent", shares.toReversed()]]));
  },

  clusters(place) {
    const nameOf = ({ cluster_id, store_count }) => `Group ${cluster_id} (${store_count} ${store_count > 1 ? "stores" : "store"})`;
    draw(place, data.clusters.map((each) => line(nameOf(each), each.x, each.y, { width: 2 })), {
      yaxis: { title: { text: "below or above a store's usual" } },
    }, asTable([["From", "date", data.clusters[0].x], ...data.clusters.map((each) => [nameOf(each), "level", each.y])]));
  },
};
