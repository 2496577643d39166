"use strict";
// Two plans side by side: what the one gives for what it costs beyond the other.

function showComparison(plan, baseline) {
  byId("differences").hidden = !plan || plan === baseline;
  if (!plan || plan === baseline) return fill("comparison-summary", "Choose two different plans.");

  const changes = data.objectives.map((objective, i) => {
    const change = plan.values[i] - baseline.values[i];
    return plan.shown[i] === baseline.shown[i]
      ? `the same ${objective.phrase}`
      : `${figure(Math.abs(change), objective.decimals)} ${change > 0 ? "more" : "less"} ${objective.phrase}`;
  });
  fill("comparison-summary", `Against ${baseline.id}, plan ${plan.id} has ${list(changes)}.`);
  fill("differing", ...differingQualifications(plan, baseline));
  fill("relieved", ...relievedMachines(plan, baseline));
}

function differingQualifications(plan, baseline) {
  const { periods, machines, costs } = data.factory;
  const match = (among, due) => among.qualifications.find(other => other.job === due.job && other.machine === due.machine);
  const route = [{ title: "Job", kind: "name job" }, { title: "On machine", kind: "name" }];
  const onlyIn = (own, other) => own.qualifications.filter(due => !match(other, due))
    .map(due => [own.id, due.job, machines[due.machine], periods[due.period], figure(due.costs[0])]);
  const rows = [...onlyIn(plan, baseline), ...onlyIn(baseline, plan)];
  const parts = [rows.length === 0
    ? aside("Both plans have the same qualifications.")
    : table("Qualifications that differ", [{ title: "Only in" }, ...route, { title: "Start by period" }, { title: costs[0], kind: "number" }], rows)];

  // Timing costs nothing, so it would only hide what the money buys.
  const shared = plan.qualifications.filter(due => match(baseline, due));
  const moved = shared.filter(due => match(baseline, due).period !== due.period);
  const common = `${count(shared.length, "qualification")} in both`;
  if (moved.length === 0) return [...parts, aside(shared.length > 0 && rows.length > 0 ? `${common}, due at the same time.` : "")];

  const timing = table(
    "Qualifications due in other periods",
    [...route, { title: `Due in ${plan.id}` }, { title: `Due in ${baseline.id}` }],
    moved.map(due => [due.job, machines[due.machine], periods[due.period], periods[match(baseline, due).period]]));
  return [...parts, element("details", {}, element("summary", {}, `${common}, ${moved.length} of them due in another period`), timing)];
}

function relievedMachines(plan, baseline) {
  const mostRows = 8;
  const changed = data.factory.machines
    .map((name, machine) => ({ name, machine, relief: baseline.hoursOver[machine] - plan.hoursOver[machine] }))
    .filter(({ relief }) => Math.abs(relief) >= 0.05)
    .sort((a, b) => Math.abs(b.relief) - Math.abs(a.relief));
  if (changed.length === 0) return [aside("Every machine has the same hours above its threshold in both plans.")];

  const hours = value => `${hoursFigure(value)}\u00A0h`;
  const rows = changed.slice(0, mostRows).sort((a, b) => b.relief - a.relief).map(({ name, machine, relief }) => [
    name,
    `${percent(baseline.peaks[machine])} → ${percent(plan.peaks[machine])}`,
    element("span", { class: relief > 0 ? "better" : "worse" }, `${hours(Math.abs(relief))} ${relief > 0 ? "less" : "more"}`),
  ]);
  const columns = [
    { title: "Machine", kind: "name" },
    { title: `Peak load, ${baseline.id} → ${plan.id}`, kind: "number" },
    { title: "Work above threshold", kind: "number" },
  ];
  const total = of => hours(totalHoursOver(of));
  const rest = changed.length > mostRows ? ` Smaller changes on ${count(changed.length - mostRows, "more machine")} are in plans.xlsx.` : "";
  return [
    table("Machines relieved", columns, rows),
    aside(`In all, work above the thresholds goes from ${total(baseline)} to ${total(plan)}.${rest}`),
  ];
}
