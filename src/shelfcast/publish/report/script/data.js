// What the build put in the page.
export const data = JSON.parse(document.getElementById("data").textContent);
export const seriesById = new Map(data.series.map((series) => [series.id, series]));

// Its `choices` are what it can be filtered by. Any list of series has the chain's own levels among them.
export function tableCalled(name) {
  const { keys, rows: lists, columns, count } = data.tables[name];
  const rows = lists.map((row) => Object.fromEntries(keys.map((key, at) => [key, row[at]])));
  const choices = columns.filter(({ isChoice }) => isChoice);
  data.levels.forEach(({ name: title, memberOf }, at) => {
    const key = `level${at + 1}`;
    for (const row of rows) row[key] = memberOf[row.series_id];
    if (rows.some((row) => row[key])) choices.push({ key, title });
  });
  return { columns, rows, count, choices };
}
