// A slab's design moments on plan, one map for each face and direction, with the strips over them.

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

function stripZone(layout, view) {
  const [along, half] = [[layout.start_mm, layout.end_mm], layout.width_mm / 2];
  const thickness =
    layout.mounting === "slotted" ? 0.4 / view.zoom : Math.max(half, 0.4 / view.zoom);
  const [low, high] = extent(layout.offsets_mm);
  const [x, y] = onPlan(layout.direction, (along[0] + along[1]) / 2, (low + high) / 2);
  return [
    layout.offsets_mm.map((offset) =>
      planBox(view, layout.direction, along, [offset - thickness, offset + thickness], "frp"),
    ),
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
