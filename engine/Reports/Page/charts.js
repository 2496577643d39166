"use strict";
// Draws the charts that Chart.cs describes, with plotly.js.

/** Plotly reads its labels as markup. */
const literal = text => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");

const markerSymbols = { circle: "circle", square: "square", diamond: "diamond", triangle: "triangle-up", cross: "x-thin" };

function traceOf({ mark, colour, hollow, paths }) {
  const gap = { x: null, y: null, hint: [] };
  const points = paths.flatMap(path => [...path.points, gap]);
  const trace = { type: "scatter", x: points.map(point => point.x), y: points.map(point => point.y) };
  if (mark === "area") return { ...trace, mode: "none", fill: "toself", fillcolor: `${colour}45`, hoverinfo: "skip" };
  if (!(mark in markerSymbols)) {
    return { ...trace, mode: "lines", line: { color: colour, width: 1.5, dash: mark === "dotted" ? "2px,3px" : "solid" }, hoverinfo: "skip" };
  }

  return {
    ...trace,
    mode: "markers+text",
    marker: { symbol: markerSymbols[mark], size: points.length > 30 ? 6 : 9, color: hollow ? "white" : colour, line: { color: colour, width: 1.5 } },
    text: points.map(point => point.label ? `\u2002${literal(point.label)}\u2002` : ""),
    textposition: points.map(point => point.labelOnRight ? "middle right" : "middle left"),
    textfont: { size: 11 },
    cliponaxis: false,
    customdata: points.map(point => point.id),
    hovertext: points.map(point => point.hint.map(literal).join("<br>")),
    hoverinfo: "text",
  };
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
  parent.append(element("figure", {}, element("figcaption", {}, chart.title), legend, plot));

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
    hovermode: "closest",
    hoverlabel: { bgcolor: "white", bordercolor: "#C9CFD6", font: { color: "#1D2730" }, align: "left" },
  };

  // An unseen line through every detail keeps the axes still while the choice changes.
  const extent = { ...traceOf({ mark: "line", paths: [...details.values()].flat().flatMap(series => series.paths) }), opacity: 0 };
  const traces = [...details.size > 0 ? [extent] : [], ...chart.series.map(traceOf)];
  const config = { displayModeBar: false, showTips: false };
  Plotly.newPlot(plot, traces, layout, config);
  plot.on("plotly_click", event => event.points[0].customdata && onChoose(event.points[0].customdata));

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
    const marks = marksIn(details.size > 0 ? own : chart.series).filter(point => point.id === id);
    const annotations = marksIn(own).filter(point => point.label).map(flag);
    const extra = own.map(series => ({ ...traceOf(series), text: [] }));
    legend.replaceChildren(...legendOf(chart.series), ...legendOf(own));
    Plotly.react(plot, [...traces, ...extra], { ...plot.layout, shapes: marks.map(ring), annotations }, config);
  };
}
