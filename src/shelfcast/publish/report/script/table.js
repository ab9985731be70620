// A table that can be searched, filtered and sorted. Its totals are of all the rows that are chosen.
import { current, remember } from "address";
import { tableCalled } from "data";
import { element } from "dom";
import { format, isNumeric } from "format";
import { grid, plainHeading } from "grid";
import { matching } from "search";

const FIRST_ROWS = 50, MORE_ROWS = 500;
const FEW_ROWS = 8; // so few need no controls
const byText = new Intl.Collator("en", { numeric: true }).compare;

function sorted(rows, order) {
  if (!order) return rows;
  const key = order.replace(/^-/, ""), sign = order.startsWith("-") ? -1 : 1;
  const compare = (a, b) => (typeof a === "number" ? a - b : byText(a, b));
  return rows.toSorted(({ [key]: a }, { [key]: b }) => (a == null || b == null ? (a == null) - (b == null) : sign * compare(a, b)));
}

export function showTable(place) {
  const name = place.dataset.table, { columns, rows, count, choices } = tableCalled(name);
  const chosen = (what) => current().choices.get(`${name}.${what}`) ?? "";
  const choose = (what, value) => { remember(`${name}.${what}`, value); draw(); };
  const shownRows = () => Number(chosen("rows")) || FIRST_ROWS;
  const body = element("div"), status = element("p", { role: "status" });
  const texts = columns.filter(({ kind }) => !isNumeric(kind));
  const selects = new Map();

  function list(title, what, options, more = {}) {
    const select = element("select", { change: () => choose(what, select.value) },
      options.map(([value, text]) => element("option", { value }, text)));
    selects.set(what, select);
    return element("label", more, element("span", {}, title), select);
  }

  function showMore() {
    const firstNew = shownRows();
    choose("rows", firstNew + MORE_ROWS);
    // The button that had the focus is gone, and the reader wants to go on from here.
    const row = body.querySelector("tbody").rows[firstNew];
    row.tabIndex = -1;
    row.focus();
  }

  function heading(column) {
    const { key, kind, title } = column, order = chosen("sort");
    const [first, second] = isNumeric(kind) ? [`-${key}`, key] : [key, `-${key}`];
    const sort = () => {
      choose("sort", order === first ? second : first);
      body.querySelector(`[data-key="${key}"]`).focus();
    };
    const made = plainHeading(column, element("button", { click: sort, "data-key": key }, title));
    made.ariaSort = { [key]: "ascending", [`-${key}`]: "descending" }[order] ?? null;
    return made;
  }

  function draw() {
    const filtered = rows.filter((row) => choices.every(({ key }) => !chosen(key) || row[key] === chosen(key)));
    const found = sorted(matching(filtered, chosen("find"), (row) => texts.map(({ key }) => row[key] ?? "").join(" ")), chosen("sort"));
    const shown = shownRows(), more = element("button", { click: showMore }, "Show more");
    for (const [what, select] of selects) select.value = chosen(what);
    body.replaceChildren(element("div", {},
      grid(columns, found.slice(0, shown), { label: place.ariaLabel, summed: found, heading }), found.length > shown && more));
    const cut = count > rows.length ? ` This report holds only the first ${format(rows.length, "units")} of ${format(count, "units")}.` : "";
    const part = `Showing ${format(Math.min(shown, found.length), "units")} of ${format(found.length, "units")}.`;
    status.textContent = hasControls ? (found.length ? part : "Nothing matches.") + cut : "";
  }

  const search = element("input", { type: "search", value: chosen("find"), input: () => choose("find", search.value) });
  // A link may ask for a value that no row has. The list then shows it, so that the reader can see why nothing matches.
  const valuesOf = (key) => [...new Set([...rows.map((row) => row[key]), chosen(key)].filter(Boolean))].sort(byText).map((value) => [value, value]);
  const orders = columns.flatMap(({ key, title }) => [[key, `${title}, rising`], [`-${key}`, `${title}, falling`]]);
  if (!orders.some(([order]) => order === chosen("sort"))) remember(`${name}.sort`, "");
  const hasControls = rows.length > FEW_ROWS || ["find", "sort", ...choices.map(({ key }) => key)].some(chosen);
  place.replaceChildren(element("div", {}, hasControls && element("div", { class: "controls" },
    element("label", {}, element("span", {}, "Find"), search),
    choices.map(({ key, title }) => list(title, key, [["", "All"], ...valuesOf(key)])),
    list("Sort by", "sort", [["", "Importance"], ...orders], { class: "narrow" })), status, body));
  draw();
}
