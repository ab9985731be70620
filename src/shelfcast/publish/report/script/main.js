// Shows what the address names, and nothing else.
import { current } from "address";
import { data } from "data";
import { OVERVIEWS } from "overviews";
import { showSeries } from "series";
import { showTable } from "table";

const pages = [...document.querySelectorAll(".page")], title = document.title;

function show() {
  const { page: name, choices } = current();
  const shown = pages.find((page) => page.dataset.page === name) ?? pages[0];
  for (const plot of document.querySelectorAll(".js-plotly-plot")) Plotly.purge(plot);
  for (const page of pages) page.hidden = page !== shown;
  for (const link of document.querySelectorAll("nav a")) link.ariaCurrent = link.hash === `#${shown.dataset.page}` ? "page" : null;

  shown.querySelectorAll("[data-table]").forEach(showTable);
  for (const place of shown.querySelectorAll("[data-chart]")) {
    place.replaceChildren();
    OVERVIEWS[place.dataset.chart](place);
  }
  const series = shown.dataset.page === "series" ? showSeries() : null;
  document.title = `${series?.label ?? document.querySelector("nav [aria-current]").textContent} · ${title}`;

  if (history.state) scrollTo(history.state);
  else (document.getElementById(`${choices.get("at")}-section`) ?? document.body).scrollIntoView();
}

addEventListener("hashchange", () => {
  show();
  // The link that was followed may now be hidden, and the keyboard would be left nowhere.
  document.querySelector("main").focus({ preventScroll: true });
});
document.getElementById("outdated").hidden = !(Date.now() > Date.parse(data.expires));
show();
