// The cross-section to scale, with its bars and FRP, and the strains at failure beside it.

const FRP_PIXELS = 3; // a laminate to scale would be thinner than a hairline

function drawConcrete({ section, wraps }, view) {
  const radius = wraps.find((layout) => layout.role === "confinement")?.corner_radius_mm;
  if (!radius || section.shape !== "rectangle" || section.voids.length) {
    return svg("path", {
      d: ringPath([section.outline, ...section.voids], view.x, view.y),
      class: "concrete",
    });
  }
  const [left, right] = webOf(section).map(view.x);
  return fill(
    box(left, view.y(0), right, view.y(section.height_mm), "concrete"),
    { rx: radius * view.zoom },
    [],
  );
}

function drawFlange({ flange, flangeBars, section }, view) {
  const [left, right, top, bottom] = [
    ...[flange.left, flange.right].map(view.x),
    ...[flange.top, flange.bottom].map(view.y),
  ];
  const [near, far] = webOf(section).map(view.x);
  const layer = ([{ depth_mm: depth }]) =>
    `M${left} ${view.y(depth)}H${near}M${far} ${view.y(depth)}H${right}`;
  return [
    box(left, top, right, bottom, "flange"),
    svg("path", { d: `M${left} ${top}H${right}M${left} ${bottom}H${right}`, class: "thin" }),
    svg("path", { d: barLayers(flangeBars).map(layer).join(""), class: "layer" }),
  ];
}

const barCount = (bar) => bar.area_mm2 / ((Math.PI * bar.diameter_mm ** 2) / 4);

// One record may stand for a whole layer: its bars are then spread between `sides`.
function drawBar(bar, sides, view) {
  const [y, count] = [view.y(bar.depth_mm), bar.diameter_mm && Math.round(barCount(bar))];
  if (!bar.diameter_mm) {
    const inset = (sides[1] - sides[0]) * 0.15;
    return line(view.x(sides[0] + inset), y, view.x(sides[1] - inset), y, "layer");
  }
  const pitch = (sides[1] - sides[0]) / count;
  const offsets =
    count > 1 ? range(count).map((n) => sides[0] + (n + 0.5) * pitch) : [bar.offset_mm];
  const r = Math.max(1.4, (bar.diameter_mm / 2) * view.zoom);
  return offsets.map((offset) => svg("circle", { cx: view.x(offset), cy: y, r, class: "bar" }));
}

function describeBars(bars, perMetre) {
  const area = bars.reduce((sum, bar) => sum + bar.area_mm2, 0);
  const total = `${number(area)} mm²${perMetre ? "/m" : ""}`;
  if (bars.some((bar) => !bar.diameter_mm)) return total;
  const sizes = [...groupBy(bars, (bar) => significant(bar.diameter_mm, 3))].map(([size, like]) => {
    const count = like.reduce((sum, bar) => sum + barCount(bar), 0);
    return perMetre ? `Ø${size}/${number(1000 / count)}` : `${significant(count, 2)}Ø${size}`;
  });
  return `${sizes.join(" + ")} (${total})`;
}

function barLayers(bars) {
  const layers = [];
  for (const bar of [...bars].sort((a, b) => a.depth_mm - b.depth_mm)) {
    const last = layers.at(-1);
    if (last && bar.depth_mm - last[0].depth_mm < 12) last.push(bar);
    else layers.push([bar]);
  }
  return layers;
}

function drawStirrup(cut, view) {
  const { section, stirrups } = cut;
  if (!stirrups || !cut.bars.length || section.shape === "polygon") return null;
  const top = cut.bars.some((bar) => bar.depth_mm < 0) ? cut.top : 0; // round bars in the slab
  const clear = (bar) =>
    Math.min(bar.depth_mm - top, section.height_mm - bar.depth_mm) - (bar.diameter_mm ?? 20) / 2;
  const inset = Math.max(5, Math.min(...cut.bars.map(clear)) - stirrups.diameter_mm / 2);
  const [left, right] = webOf(section);
  const hoop = box(
    view.x(left + inset),
    view.y(top + inset),
    view.x(right - inset),
    view.y(section.height_mm - inset),
    "stirrup",
    `stroke-width:${stirrups.diameter_mm * view.zoom}`,
  );
  const radius = section.shape === "circle" ? section.width_mm / 2 : 2 * stirrups.diameter_mm;
  return fill(hoop, { rx: radius * view.zoom }, []);
}

// A slab's design strip shows the strips at their spacing, not at their place on the plan.
function stripOffsets(layout, cut) {
  if (cut.slab && layout.spacing_mm) {
    const count = Math.max(1, Math.round(1000 / layout.spacing_mm));
    return range(count).map((n) => (n - (count - 1) / 2) * layout.spacing_mm);
  }
  if (layout.offsets_mm.length && !cut.slab) return layout.offsets_mm;
  const [[left, right], count] = [webOf(cut.section), layout.count ?? 1];
  return range(count).map((n) => left + ((n + 0.5) * (right - left)) / count);
}

const faceDepth = (layout, cut) => (layout.face === "top" ? cut.top : cut.section.height_mm);

function drawStrips(layout, cut, view) {
  const [y, outwards] = [view.y(faceDepth(layout, cut)), layout.face === "top" ? -1 : 1];
  const half = (layout.width_mm / 2) * view.zoom;
  return stripOffsets(layout, cut)
    .map(view.x)
    .map((x) =>
      layout.mounting === "slotted"
        ? box(x - 1, y, x + 1, y - outwards * 2 * half, "frp")
        : box(x - half, y, x + half, y + outwards * FRP_PIXELS, "frp"),
    );
}

function drawWrap(layout, cut, view) {
  const { section } = cut;
  const [left, right] = webOf(section).map((side, index) => view.x(side) + (index ? 2 : -2));
  const bottom = view.y(section.height_mm) + (cut.strips.length ? 2 + FRP_PIXELS : 2);
  if (layout.scheme === "u" || layout.scheme === "sides") {
    const top = view.y(section.height_mm - (layout.height_mm ?? section.height_mm));
    const across = layout.scheme === "u" ? "L" : "M";
    const d = `M${left} ${top}V${bottom}${across}${right} ${bottom}V${top}`;
    return svg("path", { d, class: "wrap" });
  }
  const radius = section.shape === "circle" ? section.width_mm : (layout.corner_radius_mm ?? 0);
  return fill(box(left, view.y(0) - 2, right, bottom, "wrap"), { rx: radius * view.zoom }, []);
}

// Leaders to the right, pushed apart so that their texts never overlap.
function callouts(items, view, textX) {
  let floor = 0;
  return items
    .sort((a, b) => a.depth - b.depth)
    .map(({ offset, depth, text, className }) => {
      const y = Math.max(view.y(depth), floor + 12);
      floor = y;
      const d = `M${view.x(offset) + 4} ${view.y(depth)}H${textX - 14}L${textX - 3} ${y}`;
      return [svg("path", { d, class: "leader" }), label(textX, y + 3.5, text, "start", className)];
    });
}

function sectionCallouts(cut) {
  const side = webOf(cut.section)[1];
  const round = cut.section.shape === "circle" && cut.bars.length > 0;
  const items = (round ? [barLayers(cut.bars).flat()] : barLayers(cut.bars)).map((bars) => ({
    offset: round ? bars[0].offset_mm : side,
    depth: bars[0].depth_mm,
    text: describeBars(bars, cut.slab),
  }));
  if (cut.stirrups) {
    const { diameter_mm: size, spacing_mm: spacing, legs } = cut.stirrups;
    const text = say("stirrups_at", { size: significant(size, 3), spacing: number(spacing), legs });
    items.push({ offset: side, depth: cut.section.height_mm * 0.42, text });
  }
  for (const bars of barLayers(cut.flangeBars)) {
    const text = say("in_slab", { area: number(bars.reduce((sum, bar) => sum + bar.area_mm2, 0)) });
    items.push({ offset: cut.flange.right, depth: bars[0].depth_mm, text });
  }
  for (const tendon of cut.tendons) {
    const text = say("tendon", {
      area: number(tendon.area_mm2),
      stress: number(tendon.stress_mpa),
    });
    items.push({ offset: side, depth: tendon.depth_mm, text });
  }
  for (const layout of [...cut.strips, ...cut.wraps]) {
    const depth = layout.face ? faceDepth(layout, cut) : cut.section.height_mm * 0.66;
    items.push({
      offset: side,
      depth,
      text: `${layout.mark}  ${layout.size}`,
      className: "frp-text",
    });
  }
  return items;
}

// Their depths are from the top of the whole section: the slab's, where the beam is drawn under it.
function drawStrains(diagram, cut, view, left, width) {
  const toY = (depth) => view.y(cut.top + depth);
  const curves = diagram.curves.filter((curve) => curve.x.length > 1);
  const toX = scale(
    padded(
      curves.flatMap((curve) => [...curve.x]),
      0.02,
    ),
    [left + 38, left + width - 38],
  );
  const [top, bottom] = extent(curves.flatMap((curve) => [...curve.y])).map(toY);
  const ends = (curve, order) =>
    [0, curve.x.length - 1].map((index) => {
      const [strain, y] = [curve.x[index], toY(curve.y[index])];
      const shift = y < (top + bottom) / 2 ? -5 - 11 * order : 13 + 11 * order;
      return label(toX(strain), y + shift, `${number(strain * 1000, 2)} ‰`, "middle", curve.role);
    });
  return [
    line(toX(0), top, toX(0), bottom, "axis"),
    curves.map((curve, order) => {
      const [xs, ys] = [
        [0, ...curve.x, 0],
        [curve.y[0], ...curve.y, curve.y.at(-1)],
      ];
      const d = trace(xs, ys, toX, toY);
      return [svg("path", { d, class: `curve filled ${curve.role}` }), ends(curve, order)];
    }),
  ];
}

function drawSection(cut, strains) {
  const { section, flange } = cut;
  const own = extent(section.outline.map(([offset]) => offset));
  const [left, right] = extent([...own, flange?.left, flange?.right]);
  const zoom = Math.min(290 / (right - left), 165 / (section.height_mm - cut.top));
  const margin = strains ? 28 : 14;
  const view = {
    zoom,
    x: (offset) => pixel(38 + (offset - left) * zoom),
    y: (depth) => pixel(margin + (depth - cut.top) * zoom),
  };
  const [web, base] = [webOf(section), view.y(section.height_mm)];
  const items = sectionCallouts(cut);
  const textEnd = view.x(right) + 24 + 5.6 * Math.max(0, ...items.map((item) => item.text.length));
  const [width, height] = [
    textEnd + (strains ? 200 : 0),
    Math.max(base + 40, 12 * items.length + 50),
  ];
  return drawing(
    width,
    height,
    say("section"),
    flange && drawFlange(cut, view),
    drawConcrete(cut, view),
    drawStirrup(cut, view),
    cut.bars.map((bar) => drawBar(bar, web, view)),
    cut.tendons.map((tendon) =>
      svg("circle", {
        cx: view.x(section.web_offset_mm),
        cy: view.y(tendon.depth_mm),
        r: 4,
        class: "tendon",
      }),
    ),
    cut.strips.map((layout) => drawStrips(layout, cut, view)),
    cut.wraps.map((layout) => drawWrap(layout, cut, view)),
    dimension(view.x(web[0]), base + 16, view.x(web[1]), base + 16, number(web[1] - web[0])),
    dimension(18, view.y(0), 18, base, number(section.height_mm)),
    callouts(items, view, view.x(right) + 24),
    strains && drawStrains(strains, cut, view, textEnd, 200),
  );
}

function sectionFigure(record, { run, position, strains }) {
  const cut = cutAt(record, run, position);
  const flange = cut.flange && say("flange_width", { width: number(cut.flange.width) });
  return figure(
    drawSection(cut, strains),
    [
      position == null ? say("section") : say("section_at", { position: metres(position) }),
      stripName(run),
      ". ",
      flange,
      " ",
      !cut.bars.length && say("no_bars_known"),
      strains && [
        say("strains"),
        curveKey(
          strains.curves.map((c) => c.role),
          (role) => term("stage", role),
        ),
      ],
    ],
    record.kind === "column" && !strains ? "half" : null,
  );
}

const sectionFigures = (record) => chooseCuts(record).map((cut) => sectionFigure(record, cut));
