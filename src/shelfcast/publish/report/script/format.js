// How each kind of column is written.
const number = (value, digits, more = {}) =>
  value.toLocaleString("en-US", { maximumFractionDigits: digits, signDisplay: "negative", ...more });
const digitsFor = (size) => (Math.abs(size) < 10 ? 2 : 0);

const FORMATS = {
  units: (value, size) => number(value, digitsFor(size)),
  level: (value, size) => number(value, digitsFor(size)),
  exact: (value) => number(value, 3),
  money: (value) => number(value, 2, { minimumFractionDigits: 2 }),
  change: (value, size) => number(value, digitsFor(size), { signDisplay: "exceptZero" }),
  gain: (value, size) => FORMATS.change(value, size),
  growth: (value) => number(value, 1, { style: "percent", signDisplay: "exceptZero" }),
  percent: (value) => number(value, 1, { style: "percent" }),
};

export const isNumeric = (kind) => kind in FORMATS;
export const isTotalled = (kind) => ["units", "exact", "money", "change", "gain"].includes(kind);
export const isMoney = (kind) => ["money", "gain"].includes(kind);
// `size` is that of the figures around it. Beside large ones, decimals are noise.
export const format = (value, kind, size = value) => (value == null ? "–" : (FORMATS[kind] ?? String)(value, size));
