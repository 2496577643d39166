"use strict";
// Lays out the report, and keeps all its parts on the chosen solution.

const solutions = new Map(data.solutions.map(solution => [solution.id, solution]));
const rings = [];

function choose(id) {
  for (const radio of document.getElementsByName("option")) radio.checked = radio.value === id;
  for (const ring of rings) ring(id);
  if (!data.factory) return;

  // Choosing the plan that served as the baseline swaps the two.
  if (byId("baseline").value === id) byId("baseline").value = byId("compared").value;
  byId("chosen").value = byId("compared").value = id;
  showPlan(solutions.get(id));
  compare();
}

function compare() {
  showComparison(solutions.get(byId("compared").value), solutions.get(byId("baseline").value));
}

function showHeader() {
  fill("title", data.title);
  fill("badge", data.badge);
  fill("verdict", data.verdict);
  fill("notes", ...data.notes.map(note => element("li", {}, note)));
  byId("badge").classList.add(data.status);
}

function extremeCard({ term, text: id }) {
  const solution = solutions.get(id);
  const values = data.measures.map((measure, i) => element("div", {}, element("dt", {}, measure.label), element("dd", {}, solution.shown[i])));
  return element("article", {}, element("h3", {}, `${term}: ${id}`), element("dl", {}, ...values), aside(solution.remaining ?? ""));
}

function showOptions() {
  const columns = [
    { title: data.factory ? "Plan" : "Solution" },
    ...data.measures.map(measure => ({ title: measure.label, kind: "number" })),
    ...data.factory ? [{ title: "Qualifications", kind: "number" }, { title: "Overload that remains", kind: "prose" }] : [],
    { title: "Why consider it", kind: "prose" },
  ];
  const rows = data.solutions.map(solution => [
    element("label", {}, element("input", { type: "radio", name: "option", value: solution.id }), solution.id),
    ...solution.shown,
    ...data.factory ? [String(solution.qualifications.length), solution.remaining] : [],
    [element("span", { class: "merit" }, swatch(solution.merit), solution.merit.name), ...solution.remarks.map(remark => element("small", {}, remark))],
  ]);
  const options = table("Options", columns, rows);
  const isLong = rows.length > 25;
  options.classList.toggle("long", isLong);
  options.querySelectorAll("tbody tr").forEach((row, i) => row.addEventListener("click", () => choose(data.solutions[i].id)));
  fill("options-table", options, element("p", { class: "aside screen-only" }, ...isLong ? [`Scroll the table to see all ${rows.length}.`] : []));
  fill("extremes", ...data.extremes.map(extremeCard));
  fill("glossary", ...pairs(data.glossary));
}

function offerPlans() {
  for (const id of ["chosen", "compared", "baseline"]) {
    fill(id, ...data.solutions.map(plan => element("option", { value: plan.id }, `${plan.id}: ${valuesInWords(plan)}`)));
    byId(id).addEventListener("change", id === "baseline" ? compare : event => choose(event.target.value));
  }

  const cost = data.measures.findIndex(measure => measure.isCost);
  const others = data.solutions.slice(1).sort((a, b) => cost < 0 ? 0 : a.values[cost] - b.values[cost]);
  byId("baseline").value = (others[0] ?? data.solutions[0]).id;
}

function showSections() {
  const shown = {
    "options": solutions.size > 0,
    "trade-off": data.tradeOffs.length > 0,
    "uncertainty": data.onUncertainty,
    "plan": data.factory && solutions.size > 0,
    "onward": data.factory,
    "comparison": data.factory && solutions.size > 1,
  };
  for (const [id, isShown] of Object.entries(shown)) byId(id).hidden = !isShown;
  const sections = [...document.querySelectorAll("section:not([hidden])")];
  const links = sections.map(section => element("a", { href: `#${section.id}` }, section.querySelector("h2").textContent));
  if (links.length > 1) fill("contents", ...links);
}

showHeader();
showSections();
fill("guarantees", ...data.guarantees.map(guarantee => element("li", {}, guarantee)));
fill("settings", ...pairs(data.settings));
if (solutions.size > 0) {
  showOptions();
  fill("on-uncertainty", data.onUncertainty ?? "");
  fill("on-areas", data.onAreas ?? "");
  for (const chart of data.tradeOffs) rings.push(drawChart(byId("trade-off-charts"), chart, choose));
  for (const chart of data.areas) drawChart(byId("area-charts"), chart, choose);
  if (data.factory) offerPlans();
  choose(data.solutions[0].id);
}
