"use strict";
// From the plans to a decision: today's trouble, what to start now, the steps, and the reader's own limits.

function showToday() {
  const mostJobs = 20;
  const { title, overloaded, busiest, stranded } = data.today;
  const more = overloaded - busiest.length;
  const jobs = stranded.length > mostJobs
    ? [...stranded.slice(0, mostJobs), `${stranded.length - mostJobs} more`]
    : stranded;
  fill("today-title", title);
  fill(
    "overflow",
    busiest.length > 0 ? fillerTable(title, busiest) : element("p", {}, "No machine goes above its threshold."),
    aside(more > 0 ? `The workbook plans.xlsx has ${count(more, "more machine")} above the threshold.` : ""),
    element("p", {}, ...jobs.length > 0 ? [`No machine may do these jobs, so no load includes them: ${list(jobs)}.`] : []));
}

function showCommon() {
  const { common, commonJobs, suggested } = data.advice;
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
      "Hours above threshold"].map(title => ({ title, kind: "number" })),
    { title: "How", kind: "prose" },
  ];
  const rows = plans.map((plan, place) => [
    [radio("step", plan.id), element("small", {}, ...plan.id === suggested ? ["suggested"] : [])],
    plan.shown[cost],
    change(place, cost, "+"),
    plan.shown[overload],
    change(place, overload, "−"),
    hoursFigure(totalHoursOver(plan)),
    steps[place].difference,
  ]);
  fill("steps", ...choiceTable("Steps", columns, rows, place => onChoose(plans[place].id)));
}

/** The budget and the overload limit. Returns a function that sets both to a plan that was chosen elsewhere. */
function offerLimits(onChoose) {
  const { overload, costs } = data.advice;
  const dust = 1e-9;
  const cost = () => costs[byId("budget-scenario").selectedIndex];
  const limits = [
    { box: byId("budget"), slider: byId("budget-slider"), held: cost, improved: () => overload },
    { box: byId("overload-limit"), slider: byId("overload-slider"), held: () => overload, improved: cost },
  ];
  const sortedBy = (first, second) =>
    data.solutions.toSorted((a, b) => a.values[first] - b.values[first] || a.values[second] - b.values[second]);

  /** The plans at which a rising limit brings a better one within reach. */
  function stops({ held, improved }) {
    const found = [];
    for (const plan of sortedBy(held(), improved())) {
      if (found.length === 0 || plan.values[improved()] < found.at(-1).values[improved()] - dust) found.push(plan);
    }

    return found;
  }

  // A limit that is typed as a plan's figure is shown must admit that plan.
  const shownValue = (plan, i) => Number(plan.shown[i].replaceAll("\u202F", ""));
  const placeUnder = (limit, value) => stops(limit).findLastIndex(plan =>
    plan.values[limit.held()] <= value + dust || shownValue(plan, limit.held()) === value);

  function setLimit(limit, plan) {
    limit.box.value = shownValue(plan, limit.held());
    setSlider(limit);
  }

  function setSlider(limit) {
    limit.slider.max = stops(limit).length - 1;
    limit.slider.value = Math.max(0, placeUnder(limit, limit.box.valueAsNumber));
    limit.slider.setAttribute("aria-valuetext", limit.box.value);
  }

  function apply(limit) {
    const value = limit.box.valueAsNumber;
    if (Number.isNaN(value)) return fill("best", "Type a number, or move a slider.");

    const [held, improved] = [limit.held(), limit.improved()].map(i => data.objectives[i].phrase);
    const plan = stops(limit)[placeUnder(limit, value)];
    if (plan) onChoose(plan.id);
    for (const other of limits.filter(other => plan && other !== limit)) setLimit(other, plan);
    setSlider(limit);
    const least = stops(limit)[0].shown[limit.held()];
    fill("best", plan
      ? `With ${held} up to ${figure(value)}, ${plan.id} has the least ${improved}. It has ${valuesInWords(plan)}.`
      : `No listed plan has ${held} of ${figure(value)} or less. The least is ${least}.`);
  }

  fill("budget-scenario", ...costs.map(i => element("option", {}, `for ${data.objectives[i].phrase}`)));
  byId("budget-scenario").addEventListener("change", () => apply(limits[0]));
  for (const limit of limits) {
    limit.box.addEventListener("input", () => apply(limit));
    limit.slider.addEventListener("input", () => {
      setLimit(limit, stops(limit)[limit.slider.valueAsNumber]);
      apply(limit);
    });
  }

  return plan => {
    for (const limit of limits) setLimit(limit, plan);
    fill("best", `${plan.id} has ${valuesInWords(plan)}.`);
  };
}
