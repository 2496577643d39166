"use strict";
// One plan in detail: its qualifications and its busiest machines.

const valuesInWords = plan => list(data.measures.map((measure, i) => `${measure.phrase} ${plan.shown[i]}`));

function showPlan(plan) {
  fill("plan-summary", [`${plan.id} has ${valuesInWords(plan)}.`, plan.remaining, ...plan.remarks].join(" "));
  fill("qualifications", plan.qualifications.length > 0 ? qualificationTable(plan) : aside("This plan needs no new qualification."));
  fill("loads", plan.busiest.length > 0 ? loadTable(plan) : aside("No machine has any work."));
}

function qualificationTable(plan) {
  const { periods, machines, costs } = data.factory;
  return table(
    "Qualifications",
    [{ title: "Due by period" }, { title: "Job", kind: "name job" }, { title: "On machine", kind: "name" }, ...costs.map(title => ({ title, kind: "number" }))],
    plan.qualifications.map(due => [periods[due.period], due.job, machines[due.machine], ...due.costs.map(cost => figure(cost))]));
}

function loadTable(plan) {
  const { periods, machines, thresholds } = data.factory;
  const heading = period => /^\d+$/.test(period) ? `Period ${period}` : period;
  return table(
    "Load of the busiest machines",
    [{ title: "Machine", kind: "name" }, { title: "Threshold", kind: "number threshold" }, ...periods.map(period => ({ title: heading(period), kind: "load" }))],
    plan.busiest.map(load => {
      const threshold = thresholds[load.machine];
      return [machines[load.machine], percent(threshold), ...load.periods.map(period => gauge(period, threshold))];
    }));
}

function gauge({ share, over }, threshold) {
  if (share === null) return element("span", { class: "aside" }, "down");
  const node = element("span", { class: over ? "gauge over" : "gauge" }, `${over ? "▲ " : ""}${figure(share * 100, 1)}%`);
  node.style.setProperty("--load", `${share * 100}%`);
  node.style.setProperty("--threshold", `${threshold * 100}%`);
  return node;
}
