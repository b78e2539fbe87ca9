// A slab's design moments on plan, one map for each face and direction, with the strips over them,
// and the control perimeter of punching.

const MOMENT_SHADES = ["#f7f4ec", "#f3e3bd", "#ecc98a", "#e2a660", "#d07f45"];

function planView(record) {
  const bands = record.runs.filter((run) => run.band_mm);
  const corners = record.plates.length
    ? record.plates.flatMap((plate) => plate.outline)
    : bands.flatMap((run) =>
        [0, 1].map((end) => onPlan(run.direction, extent(run.stations)[end], run.band_mm[end])),
      );
  const strips = record.layouts.filter((layout) => layout.offsets_mm.length);
  corners.push(
    ...strips.flatMap((layout) =>
      [layout.start_mm, layout.end_mm].map((end) =>
        onPlan(layout.direction, end, layout.offsets_mm[0]),
      ),
    ),
  );
  const [xs, ys] = [0, 1].map((axis) => extent(corners.map((corner) => corner[axis])));
  const zoom = Math.min(285 / (xs[1] - xs[0]), 200 / (ys[1] - ys[0]));
  return {
    xs,
    ys,
    zoom,
    x: (x) => pixel(30 + (x - xs[0]) * zoom),
    y: (y) => pixel(6 + (ys[1] - y) * zoom),
  };
}

const onPlan = (direction, along, across) =>
  direction === "x" ? [along, across] : [across, along];

function planBox(view, direction, along, across, className, style) {
  const [[x1, y1], [x2, y2]] = [0, 1].map((end) => onPlan(direction, along[end], across[end]));
  return box(view.x(x1), view.y(y1), view.x(x2), view.y(y2), className, style);
}

// Neighbouring stations of one shade are drawn as one cell.
function bandCells(run, moments, step, view) {
  const { stations } = run;
  const shadeAt = (index) => clamp(Math.floor(moments[index] / step), 0, MOMENT_SHADES.length - 1);
  const cells = [];
  let start = stations[0];
  stations.forEach((station, index) => {
    const last = index === stations.length - 1;
    if (!last && shadeAt(index + 1) === shadeAt(index)) return;
    const end = last ? station : (station + stations[index + 1]) / 2;
    cells.push(
      planBox(
        view,
        run.direction,
        [start, end],
        run.band_mm,
        "cell",
        `fill:${MOMENT_SHADES[shadeAt(index)]}`,
      ),
    );
    start = end;
  });
  return cells;
}

function stripBoxes(layout, view) {
  const half = Math.max(layout.mounting === "slotted" ? 0 : layout.width_mm / 2, 0.4 / view.zoom);
  const along = [layout.start_mm, layout.end_mm];
  return layout.offsets_mm.map((offset) =>
    planBox(view, layout.direction, along, [offset - half, offset + half], "frp"),
  );
}

function stripZone(layout, view) {
  const [low, high] = extent(layout.offsets_mm);
  const [x, y] = onPlan(layout.direction, (layout.start_mm + layout.end_mm) / 2, (low + high) / 2);
  return [
    stripBoxes(layout, view),
    label(view.x(x), view.y(y) + 3.5, layout.mark, "middle", "peak frp-text"),
  ];
}

function shadeKey(step) {
  return html(
    "span",
    { class: "key" },
    MOMENT_SHADES.map((shade, index) =>
      html(
        "span",
        {},
        html("i", { style: `background:${shade}` }),
        `< ${significant(step * (index + 1), 3)}`,
      ),
    ),
  );
}

function momentMap(record, view, direction, face, step) {
  const runs = record.runs.filter((run) => run.direction === direction && run.band_mm && run[face]);
  const peak = Math.max(0, ...runs.map((run) => extent(run[face])[1]));
  const layouts = record.layouts.filter(
    (layout) => layout.direction === direction && layout.face === face && layout.offsets_mm.length,
  );
  if (peak < step / 20 && !layouts.length) return null;
  const [right, bottom] = [view.x(view.xs[1]), view.y(view.ys[0])];
  const rings = record.plates.flatMap((plate) => [plate.outline, ...plate.holes]);
  const outline = ringPath(rings, view.x, view.y);
  const caption = say(`map_${face}`, { direction, peak: number(peak, 1) });
  const sized = (point, axis) =>
    [-0.5, 0.5].map((side) => point.centre_mm[axis] + side * point.size_mm[axis]);
  return figure(
    drawing(
      340,
      bottom + 20,
      caption,
      runs.map((run) => bandCells(run, run[face], step, view)),
      outline && svg("path", { d: `M-9 -9H400V400H-9Z${outline}`, class: "outside" }),
      svg("path", { d: outline, class: "edge" }),
      layouts.map((layout) => stripZone(layout, view)),
      record.punching.map((point) =>
        planBox(view, "x", sized(point, 0), sized(point, 1), "bearing"),
      ),
      ticks(view.xs, 6).map((x) => label(view.x(x), bottom + 13, significant(x / 1000))),
      ticks(view.ys, 5).map((y) => label(25, view.y(y) + 3.5, significant(y / 1000), "end")),
      label(right + 12, bottom + 2, "x", "start"),
      label(4, 10, "y", "start"),
    ),
    caption,
    "half",
  );
}

function slabFigures(record) {
  const bands = record.runs.filter((run) => run.band_mm && run.bottom);
  const peak = Math.max(0, ...bands.flatMap((run) => [extent(run.bottom)[1], extent(run.top)[1]]));
  if (!(peak > 0)) return null;
  const power = 10 ** Math.floor(Math.log10(peak / MOMENT_SHADES.length));
  const step =
    power *
    [1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10].find(
      (factor) => factor * power * MOMENT_SHADES.length >= peak,
    );
  const view = planView(record);
  return [
    ["bottom", "top"].map((face) =>
      ["x", "y"].map((direction) => momentMap(record, view, direction, face, step)),
    ),
    html("p", { class: "caption" }, say("map_key"), shadeKey(step)),
  ];
}

// The plan round one column: the slab's edges and openings, the strips, and the control perimeter.
function perimeterFigure(record, plan) {
  const [[x, y], [width, depth], distance] = [plan.centre_mm, plan.size_mm, 2 * plan.depth_mm];
  const zoom = 110 / (Math.max(width, depth) / 2 + 1.7 * distance);
  const [toX, toY] = [(at) => pixel(170 + at * zoom), (at) => pixel(115 - at * zoom)];
  const onSlab = { zoom, x: (at) => toX(at - x), y: (at) => toY(at - y) };
  const far = [
    [-1e5, -1e5],
    [1e5, -1e5],
    [1e5, 1e5],
    [-1e5, 1e5],
  ];
  const slab = ringPath([plan.outline[0] ?? far, ...plan.openings], toX, toY);
  const column = box(toX(-width / 2), toY(-depth / 2), toX(width / 2), toY(depth / 2), "bearing");
  const strips = record.layouts.filter((layout) => layout.role === "punching");
  const caption = say("perimeter", {
    length: number(plan.length_mm),
    distance: number(distance),
    size: plan.circular
      ? `Ø${number(width)}`
      : plan.size_mm.map((side) => number(side)).join(" × "),
    x: metres(x),
    y: metres(y),
  });
  return figure(
    drawing(
      340,
      230,
      caption,
      svg("path", { d: slab, class: "concrete" }),
      svg(
        "g",
        { opacity: 0.35 },
        strips.map((layout) => stripBoxes(layout, onSlab)),
      ),
      fill(column, { rx: plan.circular && (width / 2) * zoom }, []),
      svg("path", { d: ringPath(plan.lines, toX, toY).replaceAll("Z", ""), class: "perimeter" }),
      dimension(toX(-width / 2 - distance), toY(0), toX(-width / 2), toY(0), "2 d"),
    ),
    caption,
    "half",
  );
}

const punchingFigures = (record) => record.perimeters.map((plan) => perimeterFigure(record, plan));
