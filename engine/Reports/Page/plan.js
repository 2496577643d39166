"use strict";
// One plan in detail: its work list and its busiest machines.

const valuesInWords = plan => list(data.objectives.map(({ phrase }, i) => `${phrase} ${plan.shown[i]}`));

const totalHoursOver = plan => plan.hoursOver.reduce((sum, over) => sum + over, 0);

/** A cell of the column of hours above threshold, which is left out where the overload is just that. */
const besideOverload = cell => data.factory.isInHours ? [] : [cell];

const hoursFigure = hours => figure(hours, hours > 0 && hours < 10 ? 1 : 0);

const periodHeading = period => /^\d+$/.test(period) ? `Period ${period}` : period;

const moreMachines = (overloaded, shown) =>
  overloaded > shown ? `The workbook plans.xlsx has ${count(overloaded - shown, "more machine")} above the threshold.` : "";

/** Without a plan, it says that none is within the reader's limit. */
function showPlan(plan) {
  byId("work-list").hidden = byId("plan-loads").hidden = !plan;
  showOwnDecisions(plan);
  if (!plan) return fill("plan-summary", "No plan is chosen. Change the limit above, or choose one from the list.");

  // So many columns fit the width of a page.
  const printedPeriods = 9;
  const periods = [...data.factory.periods.keys()];
  const pages = periods.filter(period => period % printedPeriods === 0).map(first => periods.slice(first, first + printedPeriods));
  const loadsIn = shown => plan.busiest.length > 0 ? loadTable(plan.busiest, shown) : aside("No machine has any work.");
  fill("plan-summary", [`${plan.id} has ${valuesInWords(plan)}.`, plan.remaining, ...plan.remarks].join(" "));
  showWorkList(plan);
  fill("loads", loadsIn(periods));
  fill("printed-loads", ...pages.map(loadsIn));
  fill("more-loads", ...[moreMachines(plan.overloaded, plan.busiest.length)].filter(Boolean));
  fill("fillers", fillerTable("Jobs that fill the busiest machines", plan.busiest));
}

function fillerTable(name, loads) {
  const columns = [
    { title: "Machine", kind: "name" },
    { title: "Peak load", kind: "number" },
    { title: "Hours above threshold", kind: "number" },
    { title: "Above it in", kind: "prose when" },
    { title: "Jobs that fill it at its peak", kind: "prose" },
  ];
  const rows = loads.map(load => [
    data.factory.machines[load.machine],
    element("span", { class: load.peak > 1 ? "worse" : "" }, percent(load.peak)),
    hoursFigure(load.hoursOver),
    load.when,
    load.jobs,
  ]);
  return cardsOnPhones(table(name, columns, rows));
}

function loadTable(loads, shown) {
  const { periods, machines, thresholds } = data.factory;
  const columns = [
    { title: "Machine", kind: "name" },
    { title: "Threshold", kind: "number threshold" },
    ...shown.map(period => ({ title: periodHeading(periods[period]), kind: "load" })),
  ];
  const rows = loads.map(({ machine, shares, over }) => [
    machines[machine],
    percent(thresholds[machine]),
    ...shown.map(period => gauge(shares[period], over.includes(period), thresholds[machine])),
  ]);
  return table("Load of the busiest machines", columns, rows);
}

function gauge(share, isOver, threshold) {
  if (share === null) return element("span", { class: "aside" }, "down");
  const text = `${isOver ? "▲ " : ""}${figure(share * 100, 1)}%`;
  const node = element("span", { class: isOver ? "gauge over" : "gauge" }, text);
  node.style.setProperty("--load", `${share * 100}%`);
  node.style.setProperty("--threshold", `${threshold * 100}%`);
  return node;
}
