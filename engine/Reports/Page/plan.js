"use strict";
// One plan in detail: its qualifications and its busiest machines.

const valuesInWords = plan => list(data.objectives.map(({ phrase }, i) => `${phrase} ${plan.shown[i]}`));

const totalHoursOver = plan => plan.hoursOver.reduce((sum, over) => sum + over, 0);

const hoursFigure = hours => figure(hours, hours > 0 && hours < 10 ? 1 : 0);

function showPlan(plan) {
  fill("plan-summary", [`${plan.id} has ${valuesInWords(plan)}.`, plan.remaining, ...plan.remarks].join(" "));
  fill("qualifications", plan.qualifications.length > 0
    ? qualificationTable("Qualifications", plan.qualifications)
    : aside("This plan needs no new qualification."));
  fill("loads", plan.busiest.length > 0 ? loadTable(plan.busiest) : aside("No machine has any work."));
  fill("fillers", fillerTable("Jobs that fill the busiest machines", plan.busiest));
}

function qualificationTable(name, qualifications) {
  const { periods, machines, costs, hasSetups } = data.factory;
  const columns = [
    { title: "Due by period" },
    { title: "Job", kind: "name job" },
    { title: "On machine", kind: "name" },
    ...[...costs, ...hasSetups ? ["Setup hours"] : []].map(title => ({ title, kind: "number" })),
    { title: "Why", kind: "prose" },
  ];
  const dueDate = ({ period, latest }) =>
    latest > period ? [periods[period], element("small", {}, `${periods[latest]} in some plans`)] : periods[period];
  const rows = qualifications.map(due => [
    dueDate(due),
    due.job,
    machines[due.machine],
    ...[...due.costs, ...hasSetups ? [due.setup] : []].map(value => figure(value)),
    due.why,
  ]);
  return cardsOnPhones(table(name, columns, rows));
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

function loadTable(loads) {
  const { periods, machines, thresholds } = data.factory;
  const heading = period => /^\d+$/.test(period) ? `Period ${period}` : period;
  const columns = [
    { title: "Machine", kind: "name" },
    { title: "Threshold", kind: "number threshold" },
    ...periods.map(period => ({ title: heading(period), kind: "load" })),
  ];
  const rows = loads.map(({ machine, shares, over }) => [
    machines[machine],
    percent(thresholds[machine]),
    ...shares.map((share, period) => gauge(share, over.includes(period), thresholds[machine])),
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
