"use strict";
// What a plan decides beside its qualifications, where a script has added variables of its own.

function ownDecisionParts({ name, headings, rows, total }) {
  if (total === 0) return [element("p", {}, `${name}: none in this plan.`)];
  if (headings.length === 0) return [element("p", {}, `${name}: ${figure(rows[0].value)}`)];

  const columns = [...headings.map(title => ({ title, kind: "name" })), { title: "Value", kind: "number" }];
  const grid = table(name, columns, rows.map(({ indices, value }) => [...indices, figure(value)]));
  const rest = total > rows.length ? [aside(`The workbook plans.xlsx has ${total - rows.length} more.`)] : [];
  return [element("h4", {}, name), grid, ...rest];
}

function showOwnDecisions(plan) {
  const decisions = plan?.decisions ?? [];
  byId("own-decisions-box").hidden = decisions.length === 0;
  fill("own-decisions", ...decisions.flatMap(ownDecisionParts));
}
