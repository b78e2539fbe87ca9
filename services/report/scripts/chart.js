// Axes, lines and labels in SVG.

const pixel = (value) => Math.round(value * 10) / 10;

function scale([from, to], [start, end]) {
  return (value) => pixel(start + ((value - from) / (to - from || 1)) * (end - start));
}

function ticks([low, high], count) {
  const rough = (high - low) / count;
  if (!(rough > 0)) return [];
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= rough * 0.85);
  const first = Math.ceil(low / step);
  return range(Math.floor(high / step) - first + 1).map((index) => (first + index) * step);
}

// The values' extent with zero in it, and a margin.
function padded(values, share = 0.1) {
  const [low, high] = extent([0, ...values]);
  const margin = (high - low || 1) * share;
  return [low - margin, high + margin];
}

function drawing(width, height, title, ...children) {
  const style = `max-width:${Math.round(width * 1.15)}px`;
  return svg(
    "svg",
    { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": title, style },
    children,
  );
}

function line(x1, y1, x2, y2, className) {
  return svg("line", { x1, y1, x2, y2, class: className });
}

function box(x1, y1, x2, y2, className, style) {
  const [width, height] = [pixel(Math.abs(x2 - x1)), pixel(Math.abs(y2 - y1))];
  const [x, y] = [Math.min(x1, x2), Math.min(y1, y2)];
  return svg("rect", { x, y, width, height, class: className, style });
}

function label(x, y, text, anchor = "middle", className) {
  return svg("text", { x, y, "text-anchor": anchor, class: className }, text);
}

function uprightLabel(x, y, text) {
  return fill(label(x, y, text), { transform: `rotate(-90 ${x} ${y})` }, []);
}

// A curve's path, broken wherever a value is not finite.
function trace(xs, ys, toX, toY) {
  let [path, drawn] = ["", false];
  xs.forEach((x, index) => {
    const known = Number.isFinite(x) && Number.isFinite(ys[index]);
    if (known) path += `${drawn ? "L" : "M"}${toX(x)} ${toY(ys[index])}`;
    drawn = known;
  });
  return path;
}

function ringPath(rings, toX, toY) {
  return rings.map((ring) => `M${ring.map(([x, y]) => `${toX(x)} ${toY(y)}`).join("L")}Z`).join("");
}

// An axis is { domain, to, title, count, divisor }; `to` maps a value to pixels.
function axes(across, up) {
  const [left, right] = extent(across.domain.map(across.to));
  const [top, bottom] = extent(up.domain.map(up.to));
  const rule = (value) => (value ? "grid" : "axis");
  return [
    ticks(across.domain, across.count).map((value) => [
      line(across.to(value), top, across.to(value), bottom, rule(value)),
      label(across.to(value), bottom + 13, significant(value / (across.divisor ?? 1))),
    ]),
    ticks(up.domain, up.count).map((value) => [
      line(left, up.to(value), right, up.to(value), rule(value)),
      label(left - 5, up.to(value) + 3.5, significant(value), "end"),
    ]),
    label(right, bottom + 26, across.title, "end"),
    uprightLabel(11, (top + bottom) / 2, up.title),
  ];
}

// A dimension line with an architect's ticks, level or upright.
function dimension(x1, y1, x2, y2, text) {
  return [
    line(x1, y1, x2, y2, "thin"),
    [
      [x1, y1],
      [x2, y2],
    ].map(([x, y]) => line(x - 3, y + 3, x + 3, y - 3, "axis")),
    y1 === y2 ? label((x1 + x2) / 2, y1 + 12, text) : uprightLabel(x1 - 5, (y1 + y2) / 2, text),
  ];
}

// With no FRP there is one resistance, and no "before".
const curveName = (role, roles) =>
  say(role === "existing" && !roles.includes("strengthened") ? "curve_only" : `curve_${role}`);

function curveKey(roles, nameOf = curveName) {
  return html(
    "span",
    { class: "key" },
    [...new Set(roles)].map((role) =>
      html(
        "span",
        {},
        svg("svg", { viewBox: "0 0 26 8" }, line(0, 4, 26, 4, `curve ${role}`)),
        nameOf(role, roles),
      ),
    ),
  );
}
