// What the build put in the page.
export const data = JSON.parse(document.getElementById("data").textContent);
export const seriesById = new Map(data.series.map((series) => [series.id, series]));

export function tableCalled(name) {
  const { keys, rows, ...rest } = data.tables[name];
  return { ...rest, rows: rows.map((row) => Object.fromEntries(keys.map((key, at) => [key, row[at]]))) };
}
