// One element's calculation note, drawn from its record. Nothing here computes a result.

function factList(facts) {
  return html(
    "dl",
    { class: "facts" },
    facts.map(([name, value]) => html("div", {}, html("dt", {}, name), html("dd", {}, value))),
  );
}

function stageSummary(record, stage) {
  const checks = record.checks.filter((check) => check.stage === stage);
  const governing = worst(checks);
  const notRun = checks.filter((check) => check.utilisation == null).length;
  // With a check or some data missing, the highest ratio so far is no pass.
  const partial = notRun > 0 || record.status === "not_assessed";
  if (!governing || stageKey(record, stage) === "conditions") return null;
  return html(
    "div",
    {},
    html("span", {}, term("stage", stage)),
    html(
      "b",
      {},
      partial && governing.passed
        ? `≥ ${ratio(governing.utilisation, true)} ?`
        : outcome(governing),
    ),
    html(
      "span",
      {},
      term("check", governing.id),
      notRun > 0 && ` · ${say("checks_not_run", { count: notRun })}`,
    ),
  );
}

function noteHeader(record) {
  const place = [term("kind", record.kind), record.storey, record.global_id].filter(
    (text) => text && text !== record.name,
  );
  return html(
    "header",
    { class: "note-head" },
    html(
      "div",
      {},
      html("p", { class: "eyebrow" }, say("note"), record.model && ` · ${record.model}`),
      html("h2", {}, record.name || record.global_id),
      html("p", { class: "where" }, place.join(" · ")),
    ),
    badge(record.status),
  );
}

function layoutTable(record) {
  const heads = ["mark", "purpose", "product", "layout", "placing"].map((key) => head(say(key)));
  const rows = record.layouts.map((layout) => [
    cell(layout.mark, "frp-text"),
    cell(term("role", layout.role)),
    cell(layout.product),
    cell(layout.size, "nowrap"),
    cell(layout.placing),
    cell(layout.start_mm != null && `${metres(layout.start_mm)} … ${metres(layout.end_mm)}`, "num"),
  ]);
  return table([heads, head(say("extent"), "num")], rows, "layouts");
}

function part(title, ...content) {
  const nodes = content.flat(Infinity).filter(Boolean);
  return nodes.length > 0 && [html("h3", {}, say(title)), nodes];
}

const bullets = (texts) =>
  texts.length > 0 &&
  html(
    "ul",
    {},
    texts.map((text) => html("li", {}, sentence(text))),
  );

// What the foot of each printed page says that it belongs to.
function setRunningTitle(records) {
  const [{ model, name, global_id: id }] = records;
  const title = [model, records.length === 1 && (name || id)].filter(Boolean).join(" · ");
  document.documentElement.style.setProperty("--running-title", `"${CSS.escape(title)}"`);
}

// A drawing that cannot be made must not take the checks with it.
function attempt(draw, record) {
  try {
    return draw(record);
  } catch (error) {
    console.error(error);
    return html("p", { class: "notice" }, say("no_drawing"));
  }
}

function renderNote(record) {
  const figures = [sectionFigures, slabFigures, punchingFigures, alongFigures, columnFigures]
    .flatMap((draw) => attempt(draw, record))
    .flat(Infinity)
    .filter(Boolean);
  const stages = stagesOf(record);
  return html(
    "article",
    { class: "note" },
    noteHeader(record),
    html(
      "div",
      { class: `finding ${record.status}` },
      html("div", {}, html("p", {}, record.finding), bullets(record.reasons)),
      html(
        "div",
        { class: "ratios" },
        stages.map((stage) => stageSummary(record, stage)),
      ),
    ),
    part("data", factList(record.facts)),
    part("steel_needed", record.steel_needed.length > 0 && factList(record.steel_needed)),
    part(
      record.installed ? "frp_installed" : "frp_sized",
      record.layouts.length > 0 && layoutTable(record),
    ),
    part("checks", stages.length > 0 && checkTable(record)),
    part("drawings", figures.length > 0 && html("div", { class: "figures" }, figures)),
    stages.map((stage) => stageWorking(record, stage)),
    part("assumptions", bullets(record.assumptions)),
    html(
      "footer",
      {},
      html("p", {}, say("review")),
      html(
        "div",
        { class: "signatures" },
        ["checked_by", "date", "signature"].map((key) => html("span", {}, say(key))),
      ),
    ),
  );
}
