"use strict";
// Lays out the report, and keeps all its parts on the chosen solution.

const solutions = new Map(data.solutions.map(solution => [solution.id, solution]));
const hasSteps = data.advice?.steps.length > 1;
const charts = [];
let limits = null;
let shownId = null;

/** Null shows no plan, as when none is within the reader's limit. */
function show(id) {
  shownId = id;
  for (const button of document.querySelectorAll("input[type=radio]")) button.checked = button.value === id;
  for (const showInChart of charts) showInChart(id);
  if (!data.factory) return;

  // Choosing the plan that served as the baseline swaps the two.
  if (byId("baseline").value === id && byId("compared").value) byId("baseline").value = byId("compared").value;
  byId("chosen").value = byId("insured").value = byId("compared").value = id ?? "";
  showPlan(solutions.get(id));
  showDemands(solutions.get(id) ?? {});
  compare();
}

function choose(id) {
  show(id);
  limits?.follow(solutions.get(id));
}

function compare() {
  showComparison(solutions.get(byId("compared").value), solutions.get(byId("baseline").value));
}

function restoreChoices() {
  if (solutions.has(recalled.plan)) choose(recalled.plan);
  if (recalled.limits) limits?.restore(recalled.limits);
  if (data.factory && solutions.has(recalled.baseline)) {
    byId("baseline").value = recalled.baseline;
    compare();
  }

  remember(() => ({ plan: shownId, baseline: byId("baseline").value, limits: limits?.state() }));
}

function showHeader() {
  fill("title", data.title);
  fill("badge", data.badge);
  fill("verdict", data.verdict);
  fill("changes", ...items(data.changes));
  fill("notes", ...items(data.notes));
  fill("headlines", ...data.factory ? data.headlines.map(headlineCard) : data.extremes.map(extremeCard));
  byId("what-if").hidden = data.changes.length === 0;
  byId("badge").classList.toggle("complete", data.isGood);
}

function headlineCard({ section, title, lead, details }) {
  const heading = element("h2", {}, element("a", { href: `#${section}` }, title));
  return element("article", {}, heading, element("p", { class: "answer" }, lead), element("ul", {}, ...items(details)));
}

function extremeCard({ term, text: id }) {
  const values = data.objectives.map(({ label }, i) =>
    element("div", {}, element("dt", {}, label), element("dd", {}, solutions.get(id).shown[i])));
  return element("article", {}, element("h2", {}, `${term}: ${id}`), element("dl", {}, ...values));
}

function showOptions() {
  const numbers = [
    ...data.objectives.map(objective => objective.label),
    ...data.factory ? [...besideOverload("Hours above threshold"), "Qualifications"] : [],
  ];
  const columns = [
    { title: data.factory ? "Plan" : "Solution" },
    ...numbers.map(title => ({ title, kind: "number" })),
    { title: "Why it is listed", kind: "prose" },
  ];
  const rows = data.solutions.map(solution => [
    radio("option", solution.id),
    ...solution.shown,
    ...data.factory ? [...besideOverload(hoursFigure(totalHoursOver(solution))), String(solution.qualifications.length)] : [],
    [
      element("span", { class: "robustness" }, swatch(solution.robustness), solution.robustness.name),
      ...solution.remarks.map(remark => element("small", {}, remark)),
    ],
  ]);
  fill("options-table", ...choiceTable("Options", columns, rows, place => choose(data.solutions[place].id)));
  fill("glossary", ...pairs(data.glossary));
}

function offerPlans(first) {
  const option = plan => element("option", { value: plan.id }, `${plan.id}: ${valuesInWords(plan)}`);
  for (const id of ["chosen", "insured", "compared", "baseline"]) {
    fill(id, ...data.solutions.map(option));
    byId(id).addEventListener("change", id === "baseline" ? compare : event => choose(event.target.value));
  }

  const cost = data.objectives.findIndex(objective => objective.isCost);
  const others = data.solutions.filter(plan => plan.id !== first);
  others.sort((a, b) => cost < 0 ? 0 : a.values[cost] - b.values[cost]);
  byId("baseline").value = others[0]?.id ?? first;
}

function showSections() {
  const shown = {
    "shortfall": data.shortfall,
    "start": data.advice?.common.length > 0 || data.advice?.deadline,
    "trade-off": data.tradeOffs.length > 0,
    "choice": hasSteps,
    "staircase": hasSteps,
    "today": data.today,
    "plan": data.factory && solutions.size > 0,
    "plan-controls": solutions.size > 1,
    "demands": data.solutions.some(plan => plan.insurance),
    "demand-controls": solutions.size > 1,
    "comparison": data.factory && solutions.size > 1,
    "options": solutions.size > 0,
    "uncertainty": data.onUncertainty,
  };
  for (const [id, isShown] of Object.entries(shown)) byId(id).hidden = !isShown;
  const link = section => element("a", { href: `#${section.id}` }, section.querySelector("h2").textContent);
  const links = [...document.querySelectorAll("section:not([hidden])")].map(link);
  if (links.length > 1) fill("contents", ...links);
}

showHeader();
if (data.today) showToday();
if (data.shortfall) showShortfall();
showSections();
fill("guarantees", ...items(data.guarantees));
fill("settings", ...pairs(data.settings));
if (data.advice) showCommon();
if (hasSteps) {
  fill("rule", data.advice.rule);
  showSteps(choose);
  limits = offerLimits(show);
}

if (solutions.size > 0) {
  const first = data.advice?.suggested ?? data.solutions[0].id;
  showOptions();
  fill("on-uncertainty", data.onUncertainty ?? "");
  fill("on-areas", data.onAreas ?? "");
  for (const chart of data.tradeOffs) charts.push(drawChart(byId("trade-off-charts"), chart, choose));
  for (const chart of data.areas) drawChart(byId("area-charts"), chart, choose);
  if (data.factory) offerPlans(first);
  choose(first);
  restoreChoices();
}

// Paper cannot unfold anything.
addEventListener("beforeprint", () => document.querySelectorAll("details").forEach(box => box.open = true));
