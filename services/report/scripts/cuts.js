// What a cut through a member meets, and where a note cuts it.

const MAX_CUTS = 4;

function covers(item, position) {
  if (position == null) return true;
  return (item.start_mm ?? -Infinity) <= position + 1 && position - 1 <= (item.end_mm ?? Infinity);
}

// The web's two sides, as offsets.
function webOf(section) {
  if (section.shape === "polygon") return extent(section.outline.map(([offset]) => offset));
  return [-0.5, 0.5].map((side) => section.web_offset_mm + side * section.width_mm);
}

function spanAt(run, position) {
  return run.spans.find(({ end }) => position <= end.position_mm) ?? run.spans.at(-1);
}

// A draped tendon, at the station nearest to the cut.
function tendonAt(tendon, position) {
  const gaps = Array.from(tendon.stations, (station) => Math.abs(station - position));
  return { ...tendon, depth_mm: tendon.depths[gaps.indexOf(Math.min(...gaps))] };
}

// A wide flange is cut short in the drawing, so that the web stays readable.
function flangeAt(run, position, layouts) {
  const span = spanAt(run, position);
  if (!span?.flange_thickness_mm || !span.flange_mm.some(Boolean)) return null;
  const [left, right] = webOf(run.section);
  const strips = layouts.flatMap((layout) =>
    layout.offsets_mm.map((at) => Math.abs(at) + layout.width_mm),
  );
  const reach = Math.max(
    0.4 * run.section.height_mm,
    ...strips.map((edge) => edge - (right - left) / 2),
  );
  const top = -span.flange_rise_mm;
  return {
    left: left - Math.min(reach, span.flange_mm[0]),
    right: right + Math.min(reach, span.flange_mm[1]),
    top,
    bottom: top + span.flange_thickness_mm,
    width: right - left + span.flange_mm[0] + span.flange_mm[1],
  };
}

function inBand(layout, { band_mm: band, direction }) {
  const margin = (layout.spacing_mm ?? 0) / 2;
  const near = (offset) => band[0] - margin < offset && offset < band[1] + margin;
  return !band || (layout.direction === direction && layout.offsets_mm.some(near));
}

function cutAt(record, run, position) {
  const here = (items) => items.filter((item) => covers(item, position));
  const layouts = here(record.layouts).filter((layout) => inBand(layout, run));
  const flange = flangeAt(run, position, layouts);
  return {
    section: run.section,
    slab: record.kind === "slab",
    flange,
    top: Math.min(0, flange?.top ?? 0),
    bars: here(run.bars),
    flangeBars: flange ? here(run.flange_bars) : [],
    tendons: run.tendons.map((tendon) => tendonAt(tendon, position ?? 0)),
    stirrups: here(run.stirrups).at(-1),
    strips: layouts.filter((layout) => layout.face),
    wraps: layouts.filter((layout) => !layout.face),
  };
}

// Where the strains were recorded, or failing that where the member works hardest.
function mainCuts(record) {
  const strains = record.diagrams.filter((diagram) => diagram.kind === "strain");
  const [run] = record.runs;
  if (strains.length) {
    return strains.map((each) => ({
      run: record.runs[each.run],
      position: each.position_mm,
      strains: each,
    }));
  }
  if (!run || run.band_mm) return [];
  const middle = run.spans.length
    ? (run.spans[0].start.position_mm + run.spans[0].end.position_mm) / 2
    : null;
  return [{ run, position: worst(record.checks)?.position ?? middle }];
}

// The main cuts, and one more for each size of FRP that they miss.
function chooseCuts(record) {
  const cuts = mainCuts(record);
  const met = (layout) =>
    cuts.some((cut) => covers(layout, cut.position) && inBand(layout, cut.run));
  for (const layout of record.layouts) {
    const like = record.layouts.filter(
      (other) => other.size === layout.size && other.face === layout.face,
    );
    const run = record.runs.find((other) => other.section && inBand(layout, other));
    if (!run || cuts.length >= MAX_CUTS || like.some(met)) continue;
    // Strips over a support reach beyond the member: the cut stays within it.
    const from = Math.max(layout.start_mm ?? 0, run.spans[0]?.start.position_mm ?? 0);
    const to = Math.min(layout.end_mm ?? Infinity, run.spans.at(-1)?.end.position_mm ?? from);
    cuts.push({ run, position: run.spans.length ? (from + to) / 2 : null });
  }
  return cuts;
}
