"use strict";
// Draws the charts that Chart.cs describes, with plotly.js.

/** Plotly reads its labels as markup. */
const literal = text => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");

const markerSymbols = { circle: "circle", square: "square", diamond: "diamond", triangle: "triangle-up", cross: "x-thin" };

function traceOf({ mark, colour, hollow, paths }) {
  const gap = { x: null, y: null };
  const points = paths.flatMap(path => [...path.points, gap]);
  const trace = { type: "scatter", x: points.map(point => point.x), y: points.map(point => point.y) };
  if (mark === "area") return { ...trace, mode: "none", fill: "toself", fillcolor: `${colour}45` };
  if (!(mark in markerSymbols)) {
    return { ...trace, mode: "lines", line: { color: colour, width: 1.5, dash: mark === "dotted" ? "2px,3px" : "solid" } };
  }

  return {
    ...trace,
    mode: "markers+text",
    marker: { symbol: markerSymbols[mark], size: points.length > 30 ? 6 : 9, color: hollow ? "white" : colour, line: { color: colour, width: 1.5 } },
    text: points.map(point => point.label ? `\u2002${literal(point.label)}\u2002` : ""),
    textposition: points.map(point => point.labelOnRight ? "middle right" : "middle left"),
    textfont: { size: 11 },
    cliponaxis: false,
  };
}

/**
 * The mark nearest to the pointer, if one is near. Plotly's own choice among marks that overlap is whichever was drawn last.
 */
function markAt(plot, marks, { clientX, clientY }) {
  const reach = 20;
  const { left, top } = plot.getBoundingClientRect();
  const { xaxis, yaxis } = plot._fullLayout;
  const distance = ({ x, y }) =>
    Math.hypot(left + xaxis._offset + xaxis.d2p(x) - clientX, top + yaxis._offset + yaxis.d2p(y) - clientY);
  const near = marks.filter(mark => distance(mark) < reach);
  return near.sort((a, b) => distance(a) - distance(b) || Boolean(b.id) - Boolean(a.id))[0];
}

function showHint(box, mark, { clientX, clientY }) {
  const gap = 14;
  box.hidden = !mark?.hint.length;
  if (box.hidden) return;

  box.replaceChildren(...mark.hint.map(line => element("div", {}, line)));
  const fits = clientX + gap + box.offsetWidth < document.documentElement.clientWidth;
  box.style.left = `${fits ? clientX + gap : Math.max(0, clientX - gap - box.offsetWidth)}px`;
  box.style.top = `${clientY - box.offsetHeight / 2}px`;
}

/**
 * Adds a chart to a parent that is on the page. A click on a point passes its id to onChoose.
 * Returns a function that shows a solution's details, and puts a ring round its points.
 */
function drawChart(parent, chart, onChoose = () => {}) {
  const details = new Map((chart.details ?? []).map(({ id, series }) => [id, series]));
  const legendOf = all => all.filter(series => series.name).reverse().map(series => element("li", {}, swatch(series), series.name));
  const legend = element("ul", { class: "legend" }, ...legendOf(chart.series));
  const plot = element("div", { class: "plot", role: "img", "aria-label": chart.title });
  const hint = element("div", { class: "hint screen-only", hidden: "" });
  parent.append(element("figure", {}, element("figcaption", {}, chart.title), legend, plot, hint));

  // On a touch screen, a drag must scroll the page.
  const fixedrange = matchMedia("(pointer: coarse)").matches;
  const axis = title => ({
    title: { text: literal(title), standoff: 10, font: { size: 13 } },
    gridcolor: "#ECEFF2", linecolor: "#C9CFD6", zeroline: false, automargin: true, exponentformat: "none", fixedrange,
  });
  const layout = {
    xaxis: axis(chart.xTitle),
    yaxis: { ...axis(chart.yTitle), ticksuffix: " ", range: chart.yRange },
    font: { family: getComputedStyle(document.body).fontFamily, size: 13, color: "#1D2730" },
    separators: ".\u202F",
    margin: { l: 50, r: 10, t: 10, b: 45 },
    showlegend: false,
    hovermode: false,
  };

  // An unseen line through every detail keeps the axes still while the choice changes.
  const extent = { ...traceOf({ mark: "line", paths: [...details.values()].flat().flatMap(series => series.paths) }), opacity: 0 };
  const traces = [...details.size > 0 ? [extent] : [], ...chart.series.map(traceOf)];
  const config = { displayModeBar: false, showTips: false };
  Plotly.newPlot(plot, traces, layout, config);

  let shown = chart.series;
  const pointedAt = event =>
    markAt(plot, shown.filter(series => series.mark in markerSymbols).flatMap(series => series.paths.flatMap(path => path.points)), event);
  plot.addEventListener("pointermove", event => showHint(hint, pointedAt(event), event));
  plot.addEventListener("pointerleave", () => hint.hidden = true);

  // A click has its place only in whole pixels.
  let pressed;
  plot.addEventListener("pointerdown", event => pressed = pointedAt(event));
  plot.addEventListener("click", () => pressed?.id && onChoose(pressed.id));

  const fit = () => Plotly.relayout(plot, { width: plot.clientWidth, height: plot.clientHeight });
  new ResizeObserver(fit).observe(plot);
  matchMedia("print").addEventListener("change", fit);

  const marksIn = all => all.filter(series => series.mark in markerSymbols && series.mark !== "cross")
    .flatMap(series => series.paths.flatMap(path => path.points));
  const ring = ({ x, y }) => ({
    type: "circle", xsizemode: "pixel", ysizemode: "pixel", xanchor: x, yanchor: y, x0: -9, x1: 9, y0: -9, y1: 9, line: { color: "#1D2730", width: 1.5 },
  });
  const flag = ({ x, y, label }) => ({
    x, y, text: literal(label), ax: -28, ay: 26, arrowhead: 0, arrowwidth: 1, standoff: 9, bgcolor: "white", bordercolor: "#1D2730",
  });
  return id => {
    const own = details.get(id) ?? [];
    shown = [...chart.series, ...own];
    const marks = marksIn(details.size > 0 ? own : chart.series).filter(point => id !== null && point.id === id);
    const annotations = marksIn(own).filter(point => point.label).map(flag);
    const extra = own.map(series => ({ ...traceOf(series), text: [] }));
    legend.replaceChildren(...legendOf(chart.series), ...legendOf(own));
    Plotly.react(plot, [...traces, ...extra], { ...plot.layout, shapes: marks.map(ring), annotations }, config);
  };
}
