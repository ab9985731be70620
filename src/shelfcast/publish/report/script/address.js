// The address holds all that is chosen: "#page?name=value". So links, reloads and Back all work.
export function current() {
  const [page, query] = location.hash.slice(1).split("?");
  return { page, choices: new URLSearchParams(query) };
}

// For a filter or a sort, which is not worth a step of its own in the browser's history.
export function remember(name, value) {
  const { page, choices } = current();
  if (value) choices.set(name, value);
  else choices.delete(name);
  history.replaceState(history.state, "", `#${page}${choices.size ? `?${choices}` : ""}`);
}

export const seriesAddress = (id) => `#series?id=${id}`;

// The page is drawn after the browser would have restored its position, so each step of the history keeps its own.
history.scrollRestoration = "manual";
for (const event of ["scrollend", "click"]) addEventListener(event, () => history.replaceState({ top: scrollY }, ""), true);
