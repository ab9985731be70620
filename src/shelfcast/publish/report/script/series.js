// The page of the series that the address names, and the search for another.
import { current, seriesAddress } from "address";
import { data, seriesById } from "data";
import { element } from "dom";
import { showForecast } from "forecast";
import { format } from "format";
import { showOrder, showStock } from "order";
import { matching } from "search";

const MOST_MATCHES = 12;
const search = document.getElementById("search");
const found = () => matching(data.series, search.value, (series) => series.label);

function listMatches() {
  const isBrowsing = search.value.trim() || !current().choices.has("id");
  const matches = isBrowsing ? found() : [];
  const count = `${format(matches.length, "units")} ${matches.length === 1 ? "series matches" : "series match"}`;
  document.getElementById("match-count").textContent =
    !isBrowsing ? "" : matches.length > MOST_MATCHES ? `${count}. These are the biggest.` : matches.length ? `${count}.` : "No series matches.";
  document.getElementById("matches").replaceChildren(...matches.slice(0, MOST_MATCHES).map(({ id, label }) =>
    element("li", {}, element("a", { href: seriesAddress(id) }, label))));
}

search.addEventListener("input", listMatches);
search.addEventListener("keydown", ({ key }) => {
  const [first] = found();
  if (key === "Enter" && first) location.hash = seriesAddress(first.id);
});

export function showSeries() {
  const place = document.getElementById("series"), id = current().choices.get("id"), series = seriesById.get(id);
  const section = (title) => place.appendChild(element("section", {}, element("h2", {}, title)));
  search.value = "";
  listMatches();
  place.replaceChildren();
  if (id && !series) section("That series is not in this report.");
  if (!series) return;

  const top = section(series.label);
  if (series.actual || series.forecast) showForecast(top, series);
  const notes = [...(series.overrides ?? []), ...(series.notes ?? [])];
  top.append(element("ul", { class: "notes" }, notes.map((note) => element("li", {}, note))));
  if (series.order) showOrder(series.actual || series.forecast ? section("Its order") : top, series);
  if (series.stock) showStock(section("Its stock, if nothing more is bought"), series.stock);
}
