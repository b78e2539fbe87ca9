// Demand against resistance along a member, its elevation, and a column's interaction diagram.

const ALONG = { width: 700, left: 52, right: 690 };
const CURVE_ORDER = ["demand", "existing", "strengthened"];

function stripName(run) {
  if (!run?.band_mm) return "";
  const [from, to] = run.band_mm.map(metres);
  const across = run.direction === "x" ? "y" : "x";
  return `, ${say("design_strip", { direction: run.direction, across, from, to })}`;
}

function lengthDomain(run, diagrams) {
  const ends = run.spans.flatMap((span) => [span.start, span.end])
    .flatMap((end) => [-0.5, 0.5].map((side) => end.position_mm + side * end.width_mm));
  const stations = diagrams.flatMap((diagram) => diagram.curves.flatMap((curve) => extent(curve.x)));
  return extent([...ends, ...stations]);
}

function drawBearing(bearing, toX, base) {
  const [x, half] = [toX(bearing.position_mm), bearing.width_mm / 2];
  if (bearing.kind === "free") return null;
  if (!half) return svg("path", { d: `M${x} ${base}l-6 10h12Z`, class: "bearing" });
  return box(toX(bearing.position_mm - half), base, toX(bearing.position_mm + half), base + 12, "bearing");
}

function drawBands(layout, toX, [from, to], top, base) {
  const reach = layout.scheme === "u" || layout.scheme === "sides" ? top + 6 : top;
  if (!(layout.spacing_mm > layout.width_mm)) return box(toX(from), reach, toX(to), base, "band");
  const count = layout.count ?? Math.floor((to - from) / layout.spacing_mm) + 1;
  return range(count).map((index) => from + index * layout.spacing_mm).map((start) => (
    box(toX(start), reach, toX(Math.min(to, start + layout.width_mm)), base, "band")));
}

function elevationFigure(record, run, domain) {
  const toX = scale(domain, [ALONG.left, ALONG.right]);
  const [top, base] = [20, 48];
  const frp = record.layouts.map((layout) => {
    const reach = [layout.start_mm ?? domain[0], layout.end_mm ?? domain[1]];
    if (!layout.face) return drawBands(layout, toX, reach, top, base);
    const [y, textY] = layout.face === "top" ? [top - FRP_PIXELS, top - 7] : [base, base + 15];
    const [from, to] = reach.map(toX);
    return [
      box(from, y, to, y + FRP_PIXELS, "frp"),
      to - from > 90 && label((from + to) / 2, textY, layout.size, "middle", "frp-text"),
    ];
  });
  return figure(drawing(ALONG.width, 68, say("elevation"),
    box(ALONG.left, top, ALONG.right, base, "concrete"),
    run.spans.flatMap((span) => [span.start, span.end]).map((end) => drawBearing(end, toX, base)),
    frp), say(record.kind === "column" ? "column_elevation" : "elevation"));
}

function peakLabels(curves, toX, toY, downwards) {
  const points = curves.flatMap((curve) => Array.from(curve.y, (y, index) => [curve.x[index], y]));
  const peaks = extent(points.map(([, y]) => y));
  const largest = Math.max(...peaks.map(Math.abs));
  return peaks.filter((peak, index) => (index ? peak : -peak) > 0.02 * largest).map((peak) => {
    const [x] = points.find(([, y]) => y === peak);
    const below = peak > 0 === downwards;
    const at = clamp(toX(x), ALONG.left + 18, ALONG.right - 18);
    return label(at, toY(peak) + (below ? -5 : 12), number(peak, 1), "middle", "peak");
  });
}

function alongFigure(diagram, run, domain, perMetre) {
  const moment = diagram.kind === "moment";
  const curves = CURVE_ORDER.flatMap((role) => diagram.curves.filter((curve) => curve.role === role));
  const demands = curves.filter((curve) => curve.role === "demand");
  const forces = padded(curves.flatMap((curve) => extent(curve.y)), 0.07);
  const toX = scale(domain, [ALONG.left, ALONG.right]);
  const toY = scale(forces, moment ? [6, 156] : [156, 6]); // moments hang on the side in tension
  const title = `${moment ? "M (kNm" : "V (kN"}${perMetre ? "/m" : ""})`;
  const caption = say(moment ? "moment_diagram" : "shear_diagram");
  const shade = ({ x, y }) => trace([x[0], ...x, x.at(-1)], [0, ...y, 0], toX, toY);
  return figure(drawing(ALONG.width, 186, caption,
    demands.map((curve) => svg("path", { d: shade(curve), class: "shade" })),
    axes({ domain, to: toX, title: `${run.direction ?? "x"} (m)`, count: 10, divisor: 1000 },
      { domain: forces, to: toY, title, count: 5 }),
    curves.map((curve) => svg("path", { d: trace(curve.x, curve.y, toX, toY), class: `curve ${curve.role}` })),
    peakLabels(demands, toX, toY, moment)),
  [caption, stripName(run), ".", curveKey(curves.map((curve) => curve.role))]);
}

function alongFigures(record) {
  const along = record.diagrams.filter((diagram) => ["moment", "shear"].includes(diagram.kind)
    && diagram.curves.some((curve) => curve.x.length > 1));
  if (!along.length && record.kind === "column" && record.layouts.length && record.runs[0]?.spans.length) {
    return elevationFigure(record, record.runs[0], lengthDomain(record.runs[0], []));
  }
  return [...groupBy(along, (diagram) => diagram.run)].map(([index, diagrams]) => {
    const [run, slab] = [record.runs[index], record.kind === "slab"];
    const domain = lengthDomain(run, diagrams);
    return [
      !run.band_mm && elevationFigure(record, run, domain),
      diagrams.map((diagram) => alongFigure(diagram, run, domain, slab)),
    ];
  });
}

function interactionFigure(diagram) {
  const moments = padded(diagram.curves.flatMap((curve) => extent(curve.x)), 0.06);
  const forces = padded(diagram.curves.flatMap((curve) => extent(curve.y)), 0.06);
  const [toX, toY] = [scale(moments, [52, 334]), scale(forces, [226, 6])];
  const caption = say(diagram.kind);
  const draw = ({ role, x, y }) => (role === "demand"
    ? Array.from(x, (moment, index) => Number.isFinite(moment + y[index])
      && svg("circle", { cx: toX(moment), cy: toY(y[index]), r: 2.6, class: "point" }))
    : svg("path", { d: trace(x, y, toX, toY), class: `curve ${role}` }));
  const lines = diagram.curves.map((curve) => curve.role).filter((role) => role !== "demand");
  return figure(drawing(340, 256, caption,
    axes({ domain: moments, to: toX, title: "M (kNm)", count: 6 },
      { domain: forces, to: toY, title: "N (kN)", count: 6 }),
    diagram.curves.map(draw)),
  [caption, ". ", say("interaction_points"), curveKey(lines)], "half");
}

function interactionFigures(record) {
  return record.diagrams.filter((diagram) => diagram.kind.startsWith("interaction")).map(interactionFigure);
}
