"use strict";
// The parts that pages are built from. Text enters a page only as text nodes, never as markup.

const data = JSON.parse(document.getElementById("data").textContent);

const byId = id => document.getElementById(id);

function element(tag, attributes = {}, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);

  // After Back, a browser would put old values into the controls, and tell no script. See remember.
  if (tag === "select" || tag === "input") node.setAttribute("autocomplete", "off");
  node.append(...children);
  return node;
}

const isReturn = performance.getEntriesByType("navigation")[0]?.type === "back_forward";

/** What the reader had chosen, on a return by Back or Forward. */
const recalled = isReturn && history.state || {};

/** Keeps the reader's choices in the browser's history, whenever they change. */
function remember(choices) {
  let timer;
  const save = () => history.replaceState(choices(), "");

  // Browsers refuse a flood of these, as a dragged slider would make.
  addEventListener("input", () => {
    clearTimeout(timer);
    timer = setTimeout(save, 100);
  });
  for (const event of ["click", "change", "hashchange"]) addEventListener(event, save);
}

const fill = (id, ...children) => byId(id).replaceChildren(...children);

const aside = text => element("p", { class: "aside" }, ...text ? [text] : []);

const items = texts => texts.map(text => element("li", {}, text));

const radio = (name, id) => element("label", {}, element("input", { type: "radio", name, value: id }), id);

const pairs = entries => entries.flatMap(({ term, text }) => [element("dt", {}, term), element("dd", {}, text)]);

/** A column is { title, kind }, where kind is a class such as "number". A cell is text, a node or an array of them. */
function table(name, columns, rows) {
  const head = columns.map(({ title, kind = "" }) => element("th", { scope: "col", class: kind }, title));
  const body = rows.map(cells => element("tr", {}, ...cells.map((cell, i) => {
    const attributes = { class: columns[i].kind ?? "", "data-title": columns[i].title };
    return element(i === 0 ? "th" : "td", i === 0 ? { ...attributes, scope: "row" } : attributes, ...[cell].flat());
  })));
  const grid = element("table", {}, element("thead", {}, element("tr", {}, ...head)), element("tbody", {}, ...body));

  // Focus lets the keyboard scroll a table that is wider than the window.
  return element("div", { class: "scroll", role: "region", "aria-label": name, tabindex: 0 }, grid);
}

/** On a phone each row becomes a small card, so that nothing hides beyond the edge. */
function cardsOnPhones(grid) {
  grid.classList.add("stacks");
  return grid;
}

/** A table in which a click on a row, or on its radio button, passes its place to onChoose. Comes with a note. */
function choiceTable(name, columns, rows, onChoose) {
  const grid = cardsOnPhones(table(name, columns, rows));
  const isLong = rows.length > 25;
  grid.classList.add("choices");
  grid.classList.toggle("long", isLong);
  grid.querySelectorAll("tbody tr").forEach((row, place) => row.addEventListener("click", () => onChoose(place)));
  const note = isLong ? [`Scroll the table to see all ${rows.length}.`] : [];
  return [grid, element("p", { class: "aside screen-only" }, ...note)];
}

/** With a decimal point and spaces between thousands, whatever the browser's language, as in the rest of the report. */
function figure(value, decimals) {
  const digits = decimals === undefined ? { maximumFractionDigits: 6 } : { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
  return value.toLocaleString("en-US", { ...digits, useGrouping: Math.abs(value) >= 1e4 }).replaceAll(",", "\u202F");
}

const percent = share => `${figure(Math.round(share * 1000) / 10)}%`;

const count = (number, noun) => `${number} ${noun}${number === 1 ? "" : "s"}`;

const list = items => new Intl.ListFormat("en-GB").format(items);

/** The small picture of a series in a legend or a table. */
function swatch({ mark, colour, hollow }) {
  const shapes = {
    circle: "M7 7a5 5 0 1 0 10 0a5 5 0 1 0-10 0",
    square: "M7.5 2.5h9v9h-9z",
    diamond: "M12 1l6 6l-6 6l-6-6z",
    triangle: "M12 2l6 10h-12z",
    cross: "M8 3l8 8M16 3l-8 8",
    line: "M2 7h20",
    dotted: "M2 7h20",
    area: "M3 2h18v10h-18z",
  };
  const [svg, path] = ["svg", "path"].map(tag => document.createElementNS("http://www.w3.org/2000/svg", tag));
  svg.setAttribute("viewBox", "0 0 24 14");
  svg.setAttribute("class", `swatch ${mark}`);
  svg.setAttribute("aria-hidden", "true");
  path.setAttribute("d", shapes[mark]);
  path.setAttribute("stroke", colour);
  path.setAttribute("fill", hollow ? "white" : colour);
  svg.append(path);
  return svg;
}
