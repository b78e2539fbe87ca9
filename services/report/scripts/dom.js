// Building nodes. Strings only ever become text nodes, so a name from a model cannot become markup.

const SVG_NAMESPACE = "http://www.w3.org/2000/svg";

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (value != null && value !== false) node.setAttribute(name, value);
  }
  node.append(...children.flat(Infinity).filter((child) => child != null && child !== false));
  return node;
}

function html(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

function svg(tag, attributes = {}, ...children) {
  return fill(document.createElementNS(SVG_NAMESPACE, tag), attributes, children);
}

const byId = (id) => document.getElementById(id);

function table(heads, rows, className) {
  return html(
    "table",
    { class: className },
    html("thead", {}, html("tr", {}, heads)),
    html(
      "tbody",
      {},
      rows.map((cells) => html("tr", {}, cells)),
    ),
  );
}

const head = (text, className) => html("th", { class: className, scope: "col" }, text);
const cell = (content, className) => html("td", { class: className }, content);

function figure(drawing, caption, className) {
  return html("figure", { class: className }, drawing, html("figcaption", {}, caption));
}

// Splits `text` at each match, and turns the pieces and the matches into nodes.
function weave(text, pattern, plain, matched) {
  const nodes = [];
  let cursor = 0;
  for (const match of text.matchAll(pattern)) {
    nodes.push(plain(text.slice(cursor, match.index)), matched(match));
    cursor = match.index + match[0].length;
  }
  return [...nodes, plain(text.slice(cursor))];
}

// French sets spaces round its punctuation, at which no line may break.
const unbroken = (text) => text.replace(/(?<=«) | (?=[:;»%])/g, "\u00a0");

// Reasons and assumptions quote the keys of the input files in backticks.
const sentence = (text) => weave(text, /`([^`]+)`/g, unbroken, ([, key]) => html("code", {}, key));

function groupBy(items, keyOf) {
  const groups = new Map();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key).push(item);
  }
  return groups;
}

function extent(values) {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) {
    if (Number.isFinite(value)) [low, high] = [Math.min(low, value), Math.max(high, value)];
  }
  return [low, high];
}

const clamp = (value, low, high) => Math.min(high, Math.max(low, value));
const range = (count) => Array.from({ length: count }, (_, index) => index);
