"use strict";
// The summary of a study, from the data that StudySummary.cs writes.

const distinct = items => [...new Set(items)];
const colours = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#1D2730"];
const marks = ["circle", "square", "diamond", "triangle"];

// Past the palette, steps of the golden angle give hues that never repeat.
const colourOf = place => colours[place] ?? `hsl(${Math.round(place * 137.508) % 360}, 60%, ${place % 2 ? 30 : 50}%)`;
const styleOf = place => ({ colour: colourOf(place), mark: marks[place % marks.length] });

const cases = data.cases.map(found => ({ ...found, settings: new Map(found.settings.map(({ name, value }) => [name, value])) }));
const solved = cases.filter(found => found.solutions.length > 0);
const landmarks = [...new Map(solved.flatMap(found => found.landmarks).map(landmark => [landmark.name, landmark])).values()];
const landmarkOf = (found, name) => found.landmarks.find(landmark => landmark.name === name)?.value;

const settings = distinct(cases.flatMap(found => [...found.settings.keys()])).map(name => {
  const values = distinct(cases.map(found => found.settings.get(name))).filter(value => value !== undefined);
  const isNumeric = name !== "input" && values.every(value => value.trim() !== "" && Number.isFinite(Number(value)));
  return { name, isNumeric, values: isNumeric ? values.sort((a, b) => a - b) : values };
});
const varied = settings.filter(setting => setting.values.length > 1);
const shown = varied.length > 0 ? varied : settings.slice(0, 1);
const describe = found => shown.filter(({ name }) => found.settings.has(name)).map(({ name }) => `${name} ${found.settings.get(name)}`).join(", ");

const capital = text => text[0].toUpperCase() + text.slice(1);

const selects = [];

function chooser(label, choices, onChange, first = 0) {
  const select = element("select", {}, ...choices.map(choice => element("option", {}, choice)));
  const place = recalled.places?.[selects.length];
  select.selectedIndex = place < choices.length ? place : first;
  selects.push(select);
  select.addEventListener("change", onChange);
  return { label: element("label", {}, label, select), place: () => select.selectedIndex };
}

/** A case without a setting, as a variant that lacks an option, agrees with any value of it. */
const agrees = (found, name, value) => !found.settings.has(name) || found.settings.get(name) === value;

/** A line with its markers. Each point is { x, y, hint, found }. */
const lineSeries = (name, style, runs, shape = points => points) => [
  { colour: style.colour, mark: "line", paths: runs.map(points => ({ points: shape(points) })) },
  ...[true, false].map(hollow => ({
    ...style, hollow, name: hollow ? null : name,
    paths: [{ points: runs.flat().filter(point => (point.found.state === "partial") === hollow) }],
  })),
];

/** Nothing lies between two plans, so a front keeps its level up to the next one. */
const staircase = points => points.flatMap((point, i) => i === 0 ? [point] : [{ x: point.x, y: points[i - 1].y }, point]);

/** The solutions of a case that no other beats in these two objectives. */
function front(found, across, up) {
  const [i, k] = [across, up].map(name => found.objectives.indexOf(name));
  if (i < 0 || k < 0) return [];
  const loss = (solution, place) => found.signs[place] * solution.values[place];
  const kept = [];
  for (const solution of [...found.solutions].sort((a, b) => loss(a, i) - loss(b, i) || loss(a, k) - loss(b, k))) {
    if (kept.length === 0 || loss(solution, k) < loss(kept.at(-1), k)) kept.push(solution);
  }

  return kept.map(({ id, values }) => ({
    x: values[i], y: values[k], found,
    hint: [describe(found), id, ...found.objectives.map((name, place) => `${name}: ${figure(values[place])}`)],
  }));
}

function showOverlay() {
  const first = solved.find(found => found.cost !== null);
  byId("overlay").hidden = !first;
  if (!first) return;

  const across = first.objectives[0];
  const ups = distinct([first.objectives[first.cost], ...solved.flatMap(found => found.objectives)]).filter(name => name !== across);
  const up = chooser("Show", ups, draw);
  const colour = chooser("Colour by", ["case", ...shown.map(setting => setting.name)], draw);
  const filters = varied.map(setting => ({ ...setting, ...chooser(setting.name, ["all", ...setting.values], draw) }));
  fill("overlay-controls", ...[up, colour, ...filters].map(control => control.label));

  function draw() {
    const chosen = solved.filter(found => filters.every(({ name, values, place }) => place() === 0 || agrees(found, name, values[place() - 1])));
    const name = shown[colour.place() - 1]?.name;
    const groupOf = found => name === undefined ? describe(found)
      : found.settings.has(name) ? `${name} ${found.settings.get(name)}` : `without ${name}`;
    const series = distinct(solved.map(groupOf)).flatMap((group, place) => {
      const runs = chosen.filter(found => groupOf(found) === group).map(found => front(found, across, ups[up.place()]));
      return runs.length === 0 ? [] : [lineSeries(group, styleOf(place), runs, staircase)];
    });
    fill("fronts");
    drawChart(byId("fronts"), { title: `${ups[up.place()]} against ${across}`, xTitle: across, yTitle: ups[up.place()], series: series.reverse().flat() });
  }

  draw();
}

function effectChart(setting, row, isOfFirst) {
  // A zero-width space keeps a name such as "6" from being placed as a number.
  const xOf = value => setting.isNumeric ? Number(value) : `${literal(value)}\u200B`;
  const series = landmarks.filter(landmark => landmark.isOfFirst === isOfFirst).map(({ name }, place) => {
    const points = row.filter(found => landmarkOf(found, name) !== undefined).map(found => {
      const y = landmarkOf(found, name);
      return { x: xOf(found.settings.get(setting.name)), y, found, hint: [describe(found), `${name}: ${figure(y)}`] };
    });

    // Only numbers have anything between them.
    return points.length === 0 ? [] : lineSeries(name, styleOf(place), [points]).slice(setting.isNumeric ? 0 : 1);
  }).reverse().flat();
  const objectives = distinct(row.flatMap(found => isOfFirst ? found.objectives.slice(0, 1) : found.objectives.slice(1)));
  return { title: `${list(objectives)} by ${setting.name}`, xTitle: setting.name, yTitle: list(objectives), series };
}

function showEffects() {
  byId("effects").hidden = varied.length === 0 || solved.length === 0;
  byId("baseline").hidden = byId("baseline-note").hidden = varied.length < 2;
  const firstOf = ({ name, values }) => Math.max(0, values.indexOf(solved[0]?.settings.get(name)));
  const held = varied.map(setting => ({ ...setting, ...chooser(setting.name, setting.values, draw, firstOf(setting)) }));
  fill("baseline", ...held.map(control => control.label));

  function draw() {
    fill("effect-charts");
    for (const setting of held) {
      const holding = others => setting.values.flatMap(value => cases.find(found =>
        found.settings.get(setting.name) === value && others.every(({ name, values, place }) => agrees(found, name, values[place()]))) ?? []);
      const others = held.filter(other => other !== setting);

      // An option that the chosen variant lacks is shown for the first variant that has it.
      const row = holding(others).length > 0 ? holding(others) : holding(others.filter(other => other.name !== "model"));
      const columns = element("div", { class: "columns" });
      const gaps = row.filter(found => found.solutions.length === 0).map(found => `${setting.name} ${found.settings.get(setting.name)} (${found.verdict.toLowerCase()})`);
      byId("effect-charts").append(columns, aside(gaps.length === 0 ? "" : `No plan for ${list(gaps)}.`));
      const charts = [true, false].map(isOfFirst => effectChart(setting, row, isOfFirst)).filter(chart => chart.series.length > 0);

      // Both columns must be there before either chart takes its width.
      const places = charts.map(() => columns.appendChild(element("div")));
      charts.forEach((chart, i) => drawChart(places[i], chart));
    }
  }

  if (!byId("effects").hidden) draw();
}

function showWhatIfs() {
  const compared = cases.filter(found => found.effect);
  byId("what-ifs").hidden = compared.length === 0;
  fill("differences", ...pairs(compared.map(found => ({ term: describe(found), text: `${found.effect} ${found.message}` }))));
}

function showCases() {
  const isOfFactories = cases.some(found => found.isFactory);
  const decimals = landmarks.map(({ name }) => solved.every(found => Number.isInteger(landmarkOf(found, name) ?? 0)) ? 0 : 3);
  const columns = [
    ...shown.map(({ name }) => ({ title: name, kind: "name" })),
    { title: "Result" },
    ...[isOfFactories ? "Plans" : "Solutions", ...landmarks.map(({ name }) => isOfFactories ? capital(name) : name)].map(title => ({ title, kind: "number" })),
    { title: "Report" },
  ];
  const rows = cases.map(found => {
    const hasReport = found.objectives.length > 0;
    return [
      ...shown.map(({ name }) => found.settings.get(name) ?? ""),
      [found.verdict, element("small", {}, found.message)],
      hasReport ? String(found.solutions.length) : "",
      ...landmarks.map(({ name }, i) => landmarkOf(found, name) === undefined ? "" : figure(landmarkOf(found, name), decimals[i])),
      hasReport ? element("a", { href: `cases/${found.name}/report.html`, "aria-label": `Open the report of ${describe(found)}` }, "Open the report") : "",
    ];
  });
  fill("cases", table("All cases", columns, rows));
  byId("on-overload").hidden = !isOfFactories;
}

fill("title", data.title);
fill("tally", data.tally);
fill("badge", data.isDone ? "Done" : "Not finished");
byId("badge").classList.toggle("complete", data.isDone);
showWhatIfs();
showOverlay();
showEffects();
showCases();
remember(() => ({ places: selects.map(select => select.selectedIndex) }));
