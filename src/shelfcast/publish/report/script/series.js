// The page of the series that the address names, and the search for another.
import { current, seriesAddress } from "address";
import { data, seriesById, tableCalled } from "data";
import { element } from "dom";
import { showForecast } from "forecast";
import { format } from "format";
import { showOrder, showOutlook, showStock, showStores } from "order";
import { matching } from "search";

const MOST_MATCHES = 12;
const search = document.getElementById("search");

// Each order's number leads to its own row, and to its lines.
const ordersIn = (table, lines) => tableCalled(table).rows.filter((row) => row.order_number).map(({ order_number: number }) => ({
  label: number,
  address: `#${table === "moves" ? "stock" : "orders"}?${new URLSearchParams({ [`${table}.find`]: number, [`${lines}.find`]: number, at: table })}`,
}));
const everyOrder = [...ordersIn("purchases", "lines"), ...ordersIn("pick_lists", "transfers"), ...ordersIn("moves", "moves")];
const orders = [...new Map(everyOrder.map((order) => [order.label, order])).values()];
const everySeries = data.series.map(({ id, label }) => ({ label, address: seriesAddress(id) }));

function found() {
  const [series, ownOrders] = [everySeries, orders].map((items) => matching(items, search.value, ({ label }) => label));
  return series.length ? series : ownOrders;
}

function listMatches() {
  const isBrowsing = search.value.trim() || !current().choices.has("id");
  const matches = isBrowsing ? found() : [];
  const count = `${format(matches.length, "units")} ${matches.length === 1 ? "match" : "matches"}`;
  document.getElementById("match-count").textContent =
    !isBrowsing ? "" : matches.length > MOST_MATCHES ? `${count}. These are the closest and biggest.` : matches.length ? `${count}.` : "Nothing matches.";
  document.getElementById("matches").replaceChildren(...matches.slice(0, MOST_MATCHES).map(({ address, label }) =>
    element("li", {}, element("a", { href: address }, label))));
}

search.addEventListener("input", listMatches);
search.addEventListener("keydown", ({ key }) => {
  const [first] = found();
  if (key === "Enter" && first) location.hash = first.address;
});

// Returns the series, if there is one.
export function showSeries() {
  const place = document.getElementById("series"), id = current().choices.get("id"), series = seriesById.get(id);
  const section = (title) => place.appendChild(element("section", {}, element("h2", {}, title)));
  search.value = "";
  listMatches();
  place.replaceChildren();
  if (id && !series) section("That series is not in this report.");
  if (!series) return;

  const top = section(series.label);
  top.append(element("ul", { class: "matters" }, (series.toDo ?? []).map((text) => element("li", { class: "warning" }, text))));
  if (series.stores) top.append(element("p", {}, "These are the sales and the forecast of the stores that it supplies."));
  if (series.actual || series.forecast) showForecast(top, series);
  const notes = [...(series.overrides ?? []), ...(series.notes ?? [])];
  top.append(element("ul", { class: "notes" }, notes.map((note) => element("li", {}, note))));
  if (series.order) showOrder(series.actual || series.forecast ? section("Its order") : top, series);
  if (series.stores) showStores(section("The stores that it supplies"), series.stores);
  if (series.outlook) showOutlook(section("Its stock, with the orders to come"), series.outlook);
  if (series.stock) showStock(section("Its stock, if nothing more is bought"), series.stock);
  return series;
}
