"use strict";
// From the plans to a decision: today's trouble, what to start now, the steps, and what to do when nothing fits.

function showToday() {
  const mostJobs = 20;
  const { title, overloaded, busiest, stranded } = data.today;
  const jobs = stranded.length > mostJobs
    ? [...stranded.slice(0, mostJobs), `${stranded.length - mostJobs} more`]
    : stranded;
  fill("today-title", title);
  fill(
    "overflow",
    busiest.length > 0 ? fillerTable(title, busiest) : element("p", {}, "No machine goes above its threshold."),
    aside(moreMachines(overloaded, busiest.length)),
    element("p", {}, ...jobs.length > 0 ? [`No machine may do these jobs, so no load includes them: ${list(jobs)}.`] : []));
}

function showCommon() {
  const { common, commonJobs, suggested, deadline } = data.advice;
  if (deadline) fill("deadline", deadline);
  if (commonJobs.length > 0) {
    fill("common-jobs", `Every listed plan qualifies a machine for ${list(commonJobs)}. Your choice of plan says which.`);
  }

  if (common.length > 0) {
    const note = aside("Every listed plan has the qualifications below, so you can start them before you choose. "
      + `Each has the earliest date that any plan gives it, and its reason in plan ${suggested}.`);
    fill("common", note, qualificationTable("Qualifications in every plan", common));
  }
}

function showSteps(onChoose) {
  const { steps, overload, costs: [cost], suggested } = data.advice;
  const plans = steps.map(step => solutions.get(step.id));
  const change = (place, i, sign) => place === 0 ? ""
    : `${sign}${figure(Math.abs(plans[place].values[i] - plans[place - 1].values[i]), data.objectives[i].decimals)}`;
  const columns = [
    { title: "Plan" },
    ...[data.objectives[cost].label, "The step costs", data.objectives[overload].label, "The step buys",
      ...besideOverload("Hours above threshold")].map(title => ({ title, kind: "number" })),
    { title: "How", kind: "prose" },
  ];
  const rows = plans.map((plan, place) => [
    [radio("step", plan.id), element("small", {}, ...plan.id === suggested ? ["suggested"] : [])],
    plan.shown[cost],
    change(place, cost, "+"),
    plan.shown[overload],
    change(place, overload, "−"),
    ...besideOverload(hoursFigure(totalHoursOver(plan))),
    steps[place].difference,
  ]);
  fill("steps", ...choiceTable("Steps", columns, rows, place => onChoose(plans[place].id)));
}

function showShortfall() {
  const { periods, machines, costs } = data.factory;
  const { undone, assumed } = data.shortfall;
  const number = title => ({ title, kind: "number" });
  const job = { title: "Job", kind: "name job" };
  const more = data.shortfall.count - undone.length;
  fill(
    "undone",
    table(
      "The work that is left undone",
      [job, { title: "Period" }, ...["Pieces undone", "Of a demand of", "Hours on its fastest route"].map(number)],
      undone.map(work => [work.job, periods[work.period], figure(work.pieces), figure(work.demand), hoursFigure(work.hours)])),
    aside(more > 0 ? `The file shortfall.csv has ${count(more, "more row")}.` : ""));
  fill("assumed", assumed.length === 0 ? aside("It needs no new qualification.") : table(
    "The qualifications that this assumes",
    [{ title: "Start by period" }, job, { title: "On machine", kind: "name" }, ...costs.map(number)],
    assumed.map(due => [periods[due.period], due.job, machines[due.machine], ...due.costs.map(cost => figure(cost))])));
}
