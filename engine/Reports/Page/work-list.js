"use strict";
// A plan's qualifications as a list to work from: on the page, on paper and as a file.

function qualificationTable(name, qualifications) {
  const mostJobs = 3;
  const { periods, machines, costs, hasSetups } = data.factory;
  const columns = [
    { title: "Start by period" },
    { title: "Ready from", kind: "when ready" },
    { title: "Job", kind: "name job" },
    { title: "On machine", kind: "name" },
    ...[...costs, ...hasSetups ? ["Setup hours"] : []].map(title => ({ title, kind: "number" })),
    { title: "Why", kind: "prose" },
  ];
  const dueDate = ({ period, latest }) =>
    latest > period ? [periods[period], element("small", {}, `${periods[latest]} in some plans`)] : periods[period];
  const few = jobs => jobs.length > mostJobs + 1 ? [...jobs.slice(0, mostJobs), `${jobs.length - mostJobs} more`] : jobs;
  const rows = qualifications.map(due => [
    dueDate(due),
    due.ready,
    [due.job, ...due.jobs.length > 0 ? [element("small", {}, list(few(due.jobs)))] : []],
    machines[due.machine],
    ...[...due.costs, ...hasSetups ? [due.setup] : []].map(value => figure(value)),
    due.why,
  ]);
  return cardsOnPhones(table(name, columns, rows));
}

function showWorkList(plan) {
  const { qualifications } = plan;
  const totals = data.factory.costs.map((label, i) =>
    `${label.toLowerCase()} ${figure(qualifications.reduce((sum, due) => sum + due.costs[i], 0))}`);
  const isEmpty = qualifications.length === 0;
  fill("qualifications", isEmpty ? aside("This plan needs no new qualification.") : qualificationTable("Qualifications", qualifications));
  fill("work-total", ...isEmpty ? [] : [`In all: ${count(qualifications.length, "qualification")}, with ${list(totals)}.`]);
  byId("work-buttons").hidden = isEmpty;
  byId("print-list").onclick = printWorkList;
  byId("save-list").onclick = () => saveWorkList(plan);
}

function printWorkList() {
  document.body.classList.add("work-list-only");
  addEventListener("afterprint", () => document.body.classList.remove("work-list-only"), { once: true });
  print();
}

/** The commands evaluate and roll take it as a plan. A family has one row, under the first of its jobs. */
function workListAsCsv({ id, qualifications }) {
  const { periods, machines, costs } = data.factory;

  // The apostrophe keeps a spreadsheet from running a name as a formula.
  const text = cell => `"${cell.replace(/^(?=\s*[=@+-])/, "'").replaceAll('"', '""')}"`;
  const header = ["solution", "period", "ready", "job", "machine", ...costs, "why", "covers"];
  const rows = qualifications.map(due => [
    id, periods[due.period], due.ready, due.jobs[0] ?? due.job, machines[due.machine], ...due.costs, due.why,
    due.jobs.length > 0 ? `${due.job}: ${due.jobs.join(", ")}` : "",
  ]);
  return [header, ...rows].map(cells => `${cells.map(cell => typeof cell === "string" ? text(cell) : cell).join(",")}\r\n`).join("");
}

function saveWorkList(plan) {
  // The mark at the start tells Excel that the text is UTF-8.
  const href = URL.createObjectURL(new Blob(["\uFEFF", workListAsCsv(plan)], { type: "text/csv" }));
  element("a", { href, download: `work-list-${plan.id}.csv` }).click();
}
