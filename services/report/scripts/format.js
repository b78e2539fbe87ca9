// Words, numbers and units in the page's language. The marks come from renfort.vocabulary.

const WORDING = JSON.parse(byId("wording").textContent);

function say(key, fields = {}) {
  return WORDING.words[key].replace(/\{(\w+)\}/g, (_, name) => fields[name]);
}

function term(group, key) {
  const terms = WORDING.terms[group];
  return Object.hasOwn(terms, key) ? terms[key] : String(key).replaceAll("_", " ");
}

function number(value, decimals = 0) {
  if (value == null || Number.isNaN(value)) return WORDING.no_value;
  if (!Number.isFinite(value)) return value < 0 ? "−∞" : "∞";
  const digits = Math.abs(value).toFixed(decimals);
  const [whole, fraction] = digits.split(".");
  // A comma inside a formula would read as a decimal mark, so a note groups digits with spaces.
  const grouped = whole.length > 4 ? whole.replace(/\B(?=(\d{3})+$)/g, "\u202f") : whole;
  const sign = value < 0 && Number(digits) ? "−" : "";
  return sign + grouped + (fraction ? WORDING.decimal + fraction : "");
}

// Four significant digits, without trailing zeros.
function significant(value, digits = 4) {
  if (!value || !Number.isFinite(value)) return number(value);
  const power = Math.floor(Math.log10(Math.abs(value)));
  if (power >= 7 || power < -5) {
    const raised = [...String(power)].map((mark) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[mark] ?? "⁻").join("");
    return `${significant(value / 10 ** power, digits)}×10${raised}`;
  }
  const plain = String(Number(value.toFixed(Math.max(0, digits - 1 - power))));
  return number(value, plain.split(".")[1]?.length ?? 0);
}

// A failure never rounds down to 1.00.
function ratio(value, passed) {
  return number(!passed && value < 1.01 && value >= 1 ? 1.01 : value, 2);
}

// Longest first: a key ends in its unit.
const UNITS = [
  ["_mm2_mm", "mm²/mm"],
  ["_per_mm", "/mm"],
  ["_mm2_m", "mm²/m"],
  ["_knm_m", "kNm/m"],
  ["_per_m", "/m"],
  ["_kn_m", "kN/m"],
  ["_n_mm", "N/mm"],
  ["_knm2", "kNm²"],
  ["_mrad", "mrad"],
  ["_knm", "kNm"],
  ["_mpa", "MPa"],
  ["_mm2", "mm²"],
  ["_mm3", "mm³"],
  ["_mm4", "mm⁴"],
  ["_deg", "°"],
  ["_rad", "rad"],
  ["_kn", "kN"],
  ["_mm", "mm"],
];

// A recorded value as [digits, unit].
function measure(key, value, unit) {
  if (typeof value === "boolean") return [say(value ? "yes" : "no"), ""];
  if (typeof value === "string") return [term("token", value), ""];
  unit ??= UNITS.find(([suffix]) => key.endsWith(suffix))?.[1];
  if (!unit && /(^|_)strain(_|$)/.test(key) && !/ratio|factor/.test(key) && value != null) {
    return [significant(value * 1000), "‰"];
  }
  return [significant(value), value == null ? "" : (unit ?? "")];
}

function quantity([digits, unit]) {
  return [digits, unit && html("span", { class: "unit" }, unit === "°" ? unit : `\u00a0${unit}`)];
}

const metres = (mm) => number(mm / 1000, 2);

function badge(status) {
  return html(
    "span",
    { class: `badge ${status}` },
    html("i", { "aria-hidden": "true" }, WORDING.symbols[status]),
    term("status", status),
  );
}
