// The checks: a table of results, then each one's formulas in symbols and in numbers.

const REFERENCE = /\[([^[\]|]+)\|(\w+)\]/g;
const COMPARISON = /^\[([^[\]|]+)\|demand\] ≤ \[([^[\]|]+)\|resistance\]$/;
const SUBSCRIPT = /_([\p{L}\d∞]+(?:[,.][\p{L}\d∞]+)*)/gu;
const POWER = /\^(?:\(([^()]*)\)|(\[[^[\]]+\]|-?[\d.]+|\p{L}))/gu;

function localised(text) {
  const listed = WORDING.decimal === "," ? text.replace(/[,;] /g, "\u202f; ") : text;
  return listed.replace(/(\d)\.(?=\d)/g, `$1${WORDING.decimal}`).replaceAll(" - ", " − ");
}

const subscripted = (text) =>
  weave(text, SUBSCRIPT, localised, ([, below]) => html("sub", {}, below));

// `refer` turns a reference into its symbol or its value.
function typeset(text, refer = ([, symbol]) => typeset(symbol)) {
  const level = (piece) => weave(piece, REFERENCE, subscripted, refer);
  return weave(text, POWER, level, ([, group, single]) => html("sup", {}, level(group ?? single)));
}

function valueOf(check, key) {
  if (key === "demand" || key === "resistance") return measure(key, check[key], check.unit);
  return measure(key, check.values.get(key));
}

function inNumbers(text, check) {
  const raised = (reference) => [..."²³⁴^"].some((power) => text.includes(reference + power));
  return typeset(text, ([reference, , key]) => {
    const [digits, unit] = valueOf(check, key);
    const bracket = (unit && raised(reference)) || digits.startsWith("−");
    return html(
      "span",
      { class: "value" },
      bracket && "(",
      quantity([digits, unit]),
      bracket && ")",
    );
  });
}

// "[a|k] = expression" becomes: a = expression = its numbers = a's value.
function formulaLine(text, check) {
  const [, symbol, key, expression] = text.match(/^\[([^[\]|]+)\|(\w+)\](?: = (.+))?$/) ?? [];
  const step = (...nodes) => [" ", html("span", { class: "step" }, nodes)];
  if (!symbol) {
    const numbers = text.search(REFERENCE) >= 0 && step("→ ", inNumbers(text, check));
    return html(
      "div",
      { class: "formula" },
      html("span"),
      html("span", {}, typeset(text), numbers),
    );
  }
  const worked = expression?.search(REFERENCE) >= 0 && expression.replace(REFERENCE, "").trim();
  return html(
    "div",
    { class: "formula" },
    html("span", {}, typeset(symbol)),
    html(
      "span",
      {},
      expression && step("= ", typeset(expression)),
      worked && step("= ", inNumbers(expression, check)),
      step("= ", html("span", { class: "value" }, quantity(valueOf(check, key)))),
    ),
  );
}

function outcome(check) {
  if (check.utilisation == null)
    return html("span", { class: "outcome unknown" }, `? ${say("not_run")}`);
  const mark = html(
    "i",
    { role: "img", "aria-label": say(check.passed ? "passes" : "fails") },
    check.passed ? "✓" : "✕",
  );
  return html(
    "span",
    { class: `outcome ${check.passed ? "pass" : "fail"}` },
    ratio(check.utilisation, check.passed),
    " ",
    mark,
  );
}

function otherValues(check) {
  const used = new Set(
    check.formula.flatMap((text) => [...text.matchAll(REFERENCE)].map((match) => match[2])),
  );
  const rest = [...check.values].filter(
    ([key, value]) => !used.has(key) && key !== "run" && key !== "direction" && value != null,
  );
  return (
    rest.length > 0 &&
    html(
      "p",
      { class: "others" },
      rest.map(([key]) => {
        const suffix = UNITS.find(([ending]) => key.endsWith(ending))?.[0] ?? "";
        const name = term("value", key.slice(0, key.length - suffix.length));
        return [
          html("span", {}, typeset(name), " ", html("b", {}, quantity(valueOf(check, key)))),
          " ",
        ];
      }),
    )
  );
}

// The sign is the one that holds, not the one that the clause asks for.
function conclusion(check) {
  if (check.utilisation == null) return null;
  const references = check.formula.flatMap((text) => [...text.matchAll(REFERENCE)]);
  const named = (key) => references.findLast((match) => match[2] === key)?.[1];
  // A side that no formula names takes the other's letter: V_Ed against V_Rd, w_k against w_lim.
  const letter = (named("demand") ?? named("resistance"))?.split("_")[0];
  const implied = (key) => (letter ? `${letter}_${key === "demand" ? "Ed" : "lim"}` : say(key));
  const symbol = (key) => typeset(named(key) ?? implied(key));
  return html(
    "div",
    { class: "formula conclusion" },
    html("span", {}, symbol("demand")),
    html(
      "span",
      {},
      "= ",
      quantity(valueOf(check, "demand")),
      check.passed ? " ≤ " : " > ",
      symbol("resistance"),
      " = ",
      quantity(valueOf(check, "resistance")),
    ),
  );
}

function checkWorking(check, record) {
  const run = record.runs[check.values.get("run")];
  const where = [
    check.position != null &&
      `${run?.direction ?? "x"} = ${metres(check.position)} m${stripName(run)}`,
    check.combination,
  ]
    .filter(Boolean)
    .join(" · ");
  return html(
    "section",
    { class: "working" },
    html(
      "header",
      {},
      html("h4", {}, term("check", check.id)),
      html("span", { class: "clause" }, check.clause),
      outcome(check),
    ),
    where && html("p", { class: "where" }, where),
    check.not_run
      ? html("p", { class: "not-run" }, sentence(check.not_run))
      : check.formula
          .filter((text) => !COMPARISON.test(text))
          .map((text) => formulaLine(text, check)),
    conclusion(check),
    otherValues(check),
  );
}

function stagesOf(record) {
  return ["existing", "strengthened"].filter((stage) =>
    record.checks.some((check) => check.stage === stage),
  );
}

// With no FRP listed, the second stage holds only the conditions that ruled FRP out.
const stageKey = (record, stage) =>
  stage === "strengthened" && !record.layouts.length ? "conditions" : stage;

function stageCells(check) {
  if (!check) return range(4).map((index) => cell("", index ? null : "stage"));
  const size = Math.abs(check.resistance || check.demand);
  const digits = (value) => number(value, size < 0.1 ? 4 : size < 1 ? 3 : size < 10 ? 2 : 1);
  return [
    cell(check.position != null && metres(check.position), "num stage unit"),
    cell(digits(check.demand), "num"),
    cell(digits(check.resistance), "num"),
    cell(outcome(check), "num"),
  ];
}

const onWideSupport = (span) => span.start.width_mm + span.end.width_mm > 0;

function checkTable(record) {
  const stages = stagesOf(record);
  // A wrapped column's check in compression answers the bare column's check with bending.
  const subject = (check) => (check.id === "axial" ? "axial_bending" : check.id);
  const groups = groupBy(record.checks, (check) => [check.code, subject(check), check.unit].join());
  const rows = [...groups.values()].flatMap((checks) => {
    // Of two records of one check, the one nearer the existing member's section shares its row.
    const distance = (check) => Math.abs(check.position - checks[0].position);
    const nearest = [...checks].sort((a, b) => distance(a) - distance(b));
    const columns = stages.map((stage) => nearest.filter((check) => check.stage === stage));
    return range(Math.max(...columns.map((column) => column.length))).map((index) => {
      const pair = columns.map((column) => column[index]);
      const { code, unit } = pair.find(Boolean);
      const names = new Set(pair.filter(Boolean).map((check) => term("check", check.id)));
      const rules = record.codes.length > 1 && html("small", {}, ` ${code}`);
      return [cell([[...names].join(" → "), rules]), cell(unit, "unit"), pair.map(stageCells)];
    });
  });
  const heads = stages.map(() => [
    head(say("position"), "num stage"),
    head(say("demand"), "num"),
    head(say("resistance"), "num"),
    head(say("utilisation"), "num"),
  ]);
  const result = table([head(say("check")), head(say("unit")), heads], rows, "checks");
  result.tHead.prepend(
    html(
      "tr",
      { class: "over" },
      html("td", { colspan: 2 }),
      stages.map((stage) =>
        html(
          "th",
          { colspan: 4, class: "stage", scope: "colgroup" },
          say(`stage_${stageKey(record, stage)}`),
        ),
      ),
    ),
  );
  return [
    result,
    html(
      "p",
      { class: "caption" },
      say("worst_places"),
      " ",
      record.kind === "slab" && say("per_metre"),
      record.kind === "beam" && record.runs[0]?.spans.some(onWideSupport) && say("at_faces"),
    ),
  ];
}

// A check that the FRP leaves as it was is worked once.
function stageWorking(record, stage) {
  const print = (check) =>
    JSON.stringify([check.id, check.clause, check.demand, check.resistance, [...check.values]]);
  const before = new Set(record.checks.filter((check) => check.stage === "existing").map(print));
  const repeated = (check) => stage === "strengthened" && before.has(print(check));
  const checks = record.checks.filter((check) => check.stage === stage);
  const unchanged = [...new Set(checks.filter(repeated).map((check) => term("check", check.id)))];
  return [
    html("h3", {}, say(`working_${stageKey(record, stage)}`)),
    checks.filter((check) => !repeated(check)).map((check) => checkWorking(check, record)),
    unchanged.length > 0 &&
      html("p", { class: "caption" }, say("unchanged", { checks: unchanged.join(", ") })),
  ];
}
