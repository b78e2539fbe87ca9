// Demand against resistance along a member, its elevation, and a column's interaction diagram.

const ALONG = { width: 700, left: 52, right: 690 };
const CURVE_ORDER = ["strengthened", "existing", "demand"]; // thick lines first, so none is hidden

const inOrder = (curves) =>
  CURVE_ORDER.flatMap((role) => curves.filter((curve) => curve.role === role));

function stripName(run) {
  if (!run?.band_mm) return "";
  const [from, to] = run.band_mm.map(metres);
  const across = run.direction === "x" ? "y" : "x";
  return `, ${say("design_strip", { direction: run.direction, across, from, to })}`;
}

function lengthDomain(run, diagrams) {
  const ends = run.spans
    .flatMap((span) => [span.start, span.end])
    .flatMap((end) => [-0.5, 0.5].map((side) => end.position_mm + side * end.width_mm));
  const stations = diagrams.flatMap((diagram) =>
    diagram.curves.flatMap((curve) => extent(curve.x)),
  );
  return extent([...ends, ...stations]);
}

function drawBearing(bearing, toX, base) {
  const [x, half] = [toX(bearing.position_mm), bearing.width_mm / 2];
  if (bearing.kind === "free") return null;
  if (!half) return svg("path", { d: `M${x} ${base}l-6 10h12Z`, class: "bearing" });
  return box(
    toX(bearing.position_mm - half),
    base,
    toX(bearing.position_mm + half),
    base + 12,
    "bearing",
  );
}

// Each band of a wrap, from its start to its end; a continuous wrap is one band.
function bandsOf(layout, [from, to]) {
  if (!(layout.spacing_mm > layout.width_mm)) return [[from, to]];
  const count = layout.count ?? Math.ceil((to - from) / layout.spacing_mm);
  const pitch = Math.min(layout.spacing_mm, (to - from - layout.width_mm) / Math.max(count - 1, 1));
  const first = (from + to - layout.width_mm - (count - 1) * pitch) / 2;
  return range(count).map((index) => [
    first + index * pitch,
    first + index * pitch + layout.width_mm,
  ]);
}

const reachOf = (layout, domain) => [layout.start_mm ?? domain[0], layout.end_mm ?? domain[1]];

function elevationFigure(record, run, domain) {
  const toX = scale(domain, [ALONG.left, ALONG.right]);
  const [top, base] = [20, 48];
  const frp = record.layouts.map((layout) => {
    const reach = reachOf(layout, domain);
    if (!layout.face) {
      const edge = layout.scheme === "closed" ? top : top + 6;
      return [
        bandsOf(layout, reach).map(([from, to]) => box(toX(from), edge, toX(to), base, "band")),
        label(
          toX((reach[0] + reach[1]) / 2),
          (top + base) / 2 + 6,
          layout.mark,
          "middle",
          "peak frp-text",
        ),
      ];
    }
    const [y, textY] = layout.face === "top" ? [top - FRP_PIXELS, top - 7] : [base, base + 15];
    const [from, to] = reach.map((end) => clamp(toX(end), 0, ALONG.width));
    return [
      box(from, y, to, y + FRP_PIXELS, "frp"),
      label(
        Math.min((from + to) / 2, ALONG.width - 12),
        textY,
        to - from > 110 ? `${layout.mark}  ${layout.size}` : layout.mark,
        "middle",
        "frp-text",
      ),
    ];
  });
  return figure(
    drawing(
      ALONG.width,
      68,
      say("elevation"),
      box(ALONG.left, top, ALONG.right, base, "concrete"),
      run.spans.flatMap((span) => [span.start, span.end]).map((end) => drawBearing(end, toX, base)),
      frp,
    ),
    say("elevation"),
  );
}

function peakLabels(curves, toX, toY, downwards) {
  const points = curves.flatMap((curve) => Array.from(curve.y, (y, index) => [curve.x[index], y]));
  const peaks = extent(points.map(([, y]) => y));
  const [left, right] = extent(points.map(([x]) => toX(x)));
  const largest = Math.max(...peaks.map(Math.abs));
  return peaks
    .filter((peak, index) => (index ? peak : -peak) > 0.02 * largest)
    .map((peak) => {
      const [x] = points.find(([, y]) => y === peak);
      const below = peak > 0 === downwards;
      const at = clamp(toX(x), left + 20, right - 20);
      return label(at, toY(peak) + (below ? -5 : 12), number(peak, 1), "middle", "peak");
    });
}

function alongFigure(diagram, run, domain, record) {
  const [moment, perMetre] = [diagram.kind === "moment", record.kind === "slab"];
  const curves = inOrder(diagram.curves);
  const demands = curves.filter((curve) => curve.role === "demand");
  const forces = padded(
    curves.flatMap((curve) => extent(curve.y)),
    0.07,
  );
  const toX = scale(domain, [ALONG.left, ALONG.right]);
  const toY = scale(forces, moment ? [6, 156] : [156, 6]); // moments hang on the side in tension
  const title = `${moment ? "M (kNm" : "V (kN"}${perMetre ? "/m" : ""})`;
  const caption = say(moment ? "moment_diagram" : "shear_diagram");
  const shade = ({ x, y }) => trace([x[0], ...x, x.at(-1)], [0, ...y, 0], toX, toY);
  return figure(
    drawing(
      ALONG.width,
      186,
      caption,
      demands.map((curve) => svg("path", { d: shade(curve), class: "shade" })),
      axes(
        { domain, to: toX, title: `${run.direction ?? "x"} (m)`, count: 10, divisor: 1000 },
        { domain: forces, to: toY, title, count: 5 },
      ),
      curves.map((curve) =>
        svg("path", { d: trace(curve.x, curve.y, toX, toY), class: `curve ${curve.role}` }),
      ),
      peakLabels(demands, toX, toY, moment),
    ),
    [
      caption,
      stripName(run),
      ". ",
      !moment && record.punching.length > 0 && say("near_columns"),
      curveKey(curves.map((curve) => curve.role).reverse()),
    ],
  );
}

function alongFigures(record) {
  const along = record.diagrams.filter(
    (diagram) =>
      ["moment", "shear"].includes(diagram.kind) &&
      diagram.curves.some((curve) => curve.x.length > 1),
  );
  return [...groupBy(along, (diagram) => diagram.run)].map(([index, diagrams]) => {
    const run = record.runs[index];
    const domain = lengthDomain(run, diagrams);
    return [
      !run.band_mm && elevationFigure(record, run, domain),
      diagrams.map((diagram) => alongFigure(diagram, run, domain, record)),
    ];
  });
}

function interactionFigure(diagram) {
  const moments = padded(
    diagram.curves.flatMap((curve) => extent(curve.x)),
    0.06,
  );
  const forces = padded(
    diagram.curves.flatMap((curve) => extent(curve.y)),
    0.06,
  );
  const [toX, toY] = [scale(moments, [52, 334]), scale(forces, [226, 6])];
  const caption = say(diagram.kind);
  const draw = ({ role, x, y }) =>
    role === "demand"
      ? Array.from(
          x,
          (moment, index) =>
            Number.isFinite(moment + y[index]) &&
            svg("circle", { cx: toX(moment), cy: toY(y[index]), r: 2.6, class: "point" }),
        )
      : svg("path", { d: trace(x, y, toX, toY), class: `curve ${role}` });
  const lines = diagram.curves.map((curve) => curve.role).filter((role) => role !== "demand");
  return figure(
    drawing(
      340,
      256,
      caption,
      axes(
        { domain: moments, to: toX, title: "M (kNm)", count: 6 },
        { domain: forces, to: toY, title: "N (kN)", count: 6 },
      ),
      inOrder(diagram.curves).map(draw),
    ),
    [caption, ". ", say("interaction_points"), curveKey(lines)],
    "half",
  );
}

function columnElevation(record) {
  const domain = extent([
    0,
    record.length_mm,
    ...record.layouts.flatMap((layout) => reachOf(layout, [])),
  ]);
  const [toY, left, right] = [scale(domain, [190, 12]), 52, 80];
  const frp = record.layouts.map((layout, index) => {
    const reach = reachOf(layout, domain);
    const side = layout.face === "top" ? left - FRP_PIXELS : right;
    return [
      layout.face
        ? box(side, toY(reach[0]), side + FRP_PIXELS, toY(reach[1]), "frp")
        : bandsOf(layout, reach).map(([from, to]) => box(left, toY(from), right, toY(to), "band")),
      label(
        right + 10,
        toY((reach[0] + reach[1]) / 2) + (layout.face ? 12 * index : 0),
        `${layout.mark}  ${layout.size}`,
        "start",
        "frp-text",
      ),
    ];
  });
  const levels = new Set([
    ...domain,
    ...record.layouts.flatMap((layout) => reachOf(layout, domain)),
  ]);
  return figure(
    drawing(
      340,
      200,
      say("column_elevation"),
      box(left, toY(domain[0]), right, toY(domain[1]), "concrete"),
      frp,
      [...levels].map((level) => label(left - 8, toY(level) + 3.5, `${metres(level)} m`, "end")),
    ),
    say("column_elevation"),
    "half",
  );
}

function columnFigures(record) {
  if (record.kind !== "column") return [];
  const diagrams = record.diagrams.filter((diagram) => diagram.kind.startsWith("interaction"));
  return [
    record.layouts.some((layout) => layout.end_mm > 0) && columnElevation(record),
    diagrams.length > 0 && html("div", {}, diagrams.map(interactionFigure)),
  ];
}
