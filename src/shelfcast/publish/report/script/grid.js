// A plain table: its headings, its rows and their totals.
import { seriesAddress } from "address";
import { seriesById } from "data";
import { element } from "dom";
import { format, isMoney, isNumeric, isTotalled } from "format";

const sizeOf = (row) => Math.max(...Object.values(row).filter(Number.isFinite).map(Math.abs));

function content(row, { key, kind }) {
  const text = format(row[key], kind, sizeOf(row));
  if (kind === "series" && seriesById.has(row.series_id)) return element("a", { href: seriesAddress(row.series_id) }, text);
  if (kind === "file" && row.path) return element("a", { href: row.path.split("/").map(encodeURIComponent).join("/") }, text);
  return kind === "words" && row[key] == null ? "" : text;
}

const classOf = ({ kind }) => (isNumeric(kind) ? "number" : kind);
const cell = (column, inside) => element("td", { class: classOf(column), "data-title": column.title }, inside);

function totalsOf(columns, rows, title) {
  return columns.map((column, at) => {
    if (!at) return cell(column, title);
    // A sum of money that left out the lines with no cost would pass for the whole.
    const isKnown = (row) => row[column.key] != null;
    const isWhole = isMoney(column.kind) ? rows.every(isKnown) : rows.some(isKnown);
    const sum = rows.reduce((total, row) => total + (row[column.key] ?? 0), 0);
    return cell(column, isTotalled(column.kind) ? format(isWhole ? sum : null, column.kind, Math.max(Math.abs(sum), sizeOf(rows[0]))) : "");
  });
}

export function grid(columns, rows, { label, summed = rows, total = "Total", heading = plainHeading } = {}) {
  const hasTotals = total && summed.length > 1 && columns.some(({ kind }) => isTotalled(kind));
  const table = element("table", { class: columns.length > 3 ? "many" : "few", "aria-label": label },
    element("thead", {}, element("tr", {}, columns.map((column) => heading(column)))),
    element("tbody", {}, rows.map((row) => element("tr", {}, columns.map((column) => cell(column, content(row, column)))))),
    hasTotals && element("tfoot", {}, element("tr", {}, totalsOf(columns, summed, total))));
  return element("div", { class: "scroll" }, table);
}

export function plainHeading(column, inside = column.title) {
  return element("th", { scope: "col", class: classOf(column) }, inside);
}
