// One series' order: when it comes, how it adds up, and where its stock is heading.
import { GREEN, INK, ORANGE, RED, bars, draw, figures, folded, line } from "chart";
import { data } from "data";
import { element } from "dom";
import { format } from "format";
import { grid } from "grid";

const REASONS = {
  demand: "Expected demand until the next order arrives",
  bundle_demand: "To make",
  safety_stock: "Safety stock",
  on_hand: "Less what is on hand",
  on_order: "Less what is on order and comes in time",
  moved_out: "What it sends to other stores",
  moved_in: "Less what other stores send it",
  lost_before_arrival: "Less demand that goes unmet before this order arrives",
  expiry: "Stock that will go out of date first",
  surplus: "Stock that is spare, or comes too late to help",
  already_sent: "Less what waits for the next review, as this one's order has been sent",
  as_published: "To keep it as it was published, as only other lines were planned again",
  not_an_order_day: "Less what waits for the supplier's next order day",
  min_stock: "To keep the least stock on the shelf",
  not_reordered: "Less all of it, as it is being sold through",
  max_stock: "Less what would not fit on the shelf",
  price_break: "To reach a lower price",
  made_from_parts: "Less what is made from its parts",
  packs: "Rounding to packs and the smallest order",
  supplier_minimum: "The supplier's minimum order value",
  budget: "Less what the budget left out",
  in_warehouse_order: "Less what is in the warehouse's own order",
};

function sentences(order) {
  const units = (value) => format(value, "exact");
  if (order.withheld) return [`Its order is withheld. ${order.withheld}`];
  if (order.isMade) return ["It is made up from its parts, which are ordered in its place."];
  if (order.quantity == null) return [`It has no stock count, and so no order. The stock to aim for is ${format(order.target, "units")}.`];
  const source = order.warehouse ? ` from the warehouse ${order.warehouse}` : order.supplier ? ` from ${order.supplier}` : "";
  return [
    order.quantity ? `Order ${units(order.quantity)}${source} on ${order.date}, to arrive on ${order.arrives}.` : "Order nothing now.",
    order.number && `It is part of ${order.number}.`,
    order.sent != null && order.sent < order.quantity && `The warehouse can send only ${units(order.sent)}.`,
    order.quantity > 0 && order.value != null && !order.warehouse && `It costs ${format(order.value, "money")}.`,
    order.waste >= 1 && `About ${format(order.waste, "units")} of it will go to waste.`,
    order.risk >= 0.005 && `The risk of running out before new stock can be bought in is ${format(order.risk, "percent")}.`,
  ].filter(Boolean);
}

// Whole units where that loses nothing, with the rounding put on the demand, so that what is shown adds up.
function rounded(amounts, total) {
  const step = Number.isInteger(total) && amounts.some((each) => Math.abs(each) >= 10) ? 1 : 0.01;
  const shown = amounts.map((each) => Math.round(each / step) * step);
  shown[0] += total - shown.reduce((sum, each) => sum + each, 0);
  return shown;
}

export function showOrder(place, { order, reasons, schedule }) {
  place.append(element("p", { class: order.withheld ? "error" : "lead" }, sentences(order).join(" ")));
  if (reasons) {
    const units = rounded(reasons.map((each) => each.units), order.quantity);
    const titles = reasons.map((each) => [REASONS[each.reason], each.bundle].filter(Boolean).join(" "));
    const kept = (values) => values.filter((_, at) => !at || units[at]);
    place.append(figures([["Why", "text", kept(titles)], ["Units", "exact", kept(units)]], { label: "Reasons", total: "Order" }));
  }
  if (schedule) {
    const column = (key) => schedule.map((each) => each[key]);
    place.append(element("h3", {}, "Its orders to come"), figures(
      [["Order on", "date", column("date")], ["Arrives", "date", column("arrives")], ["Units", "exact", column("units")]],
      { label: "Orders to come" }));
  }
}

export function showStores(place, stores) {
  const columns = [
    ["label", "Series", "series"], ["on_hand", "On hand", "units"], ["expected_demand", "Demand until its next delivery", "units"],
    ["order_quantity", "Needs now", "exact"], ["transfer_quantity", "Gets now", "exact"],
  ];
  place.append(grid(columns.map(([key, title, kind]) => ({ key, title, kind })), stores, { label: "Stores" }));
}

export function showOutlook(place, outlook) {
  const [periods, closing, bought] = ["period_start", "closing_stock", "bought_units"].map((key) => outlook.map((row) => row[key]));
  const title = `Stock at the ${data.grain}'s end`;
  draw(place, [bars("Bought", periods, bought, GREEN), { ...line(title, periods, closing, { color: INK }), mode: "lines+markers" }], {
    xaxis: { type: "category" }, yaxis: { title: { text: "units" }, rangemode: "tozero" },
  }, figures([["From", "date", periods], ["Bought, and arrives", "units", bought], [title, "level", closing]], { label: "Stock to come" }));
}

export function showStock(place, stock) {
  const periods = data.projected.slice(0, stock.closing.length), closing = `Stock at the ${data.grain}'s end`;
  const flows = [["Deliveries", stock.arriving, GREEN], ["Lost sales", stock.lost, RED], ["Waste", stock.expired, ORANGE]]
    .filter(([, values]) => values.some((each) => each >= 0.05));
  draw(place, [
    ...flows.map(([name, values, colour]) => bars(name, periods, values, colour)),
    { ...line(closing, ["Now", ...periods], [stock.opening, ...stock.closing], { color: INK }), mode: "lines+markers" },
  ], {
    showlegend: true,
    xaxis: { type: "category", categoryorder: "array", categoryarray: ["Now", ...periods] },
    yaxis: { title: { text: "units" }, rangemode: "tozero" },
  }, folded("As a table", figures([
    ["From", "date", periods], ...flows.map(([name, values]) => [name, "units", values]), [closing, "level", stock.closing],
  ])));
}
