// The colours and hatchings of the 3D view, and their legend.

const STATUS_HATCH = {
  adequate: "none",
  strengthen: "dots",
  inadequate: "cross",
  not_assessed: "lines",
};
// Each band: its upper limit, colour and hatching.
const UTILISATION_BANDS = [
  [0.5, "#c9dcea", "none"],
  [0.8, "#86b3d3", "none"],
  [1, "#3f7fb0", "none"],
  [1.25, "#e69f00", "dots"],
  [Infinity, "#c1272d", "cross"],
];
// A survey index is no verdict, so it keeps the colour of "not assessed".
const SURVEY_BANDS = [
  [0.5, "#d6cfea", "lines"],
  [1, "#9282c2", "lines"],
  [Infinity, "#3d2a80", "cross"],
];
const CALM_GREEN = "#a4d2bb"; // what passes stays in the background
const CONTEXT_COLOUR = "#b9bfc7";

function statusEntry(status) {
  const colour = status === "adequate" ? CALM_GREEN : WORDING.colours[status];
  return {
    colour,
    hatch: STATUS_HATCH[status],
    text: `${WORDING.symbols[status]} ${term("status", status)}`,
  };
}

function banded(bands, valueOf, unknown) {
  const legend = bands.map(([limit, colour, hatch], index) => {
    const text =
      limit === Infinity ? `> ${number(bands[index - 1][0], 2)}` : `≤ ${number(limit, 2)}`;
    return { colour, hatch, text };
  });
  const indexOf = (row) =>
    valueOf(row) == null ? bands.length : bands.findIndex(([limit]) => valueOf(row) <= limit);
  return { legend: [...legend, unknown], indexOf };
}

// The legend's entries, and which of them a row takes.
function palette(mode) {
  const statuses = Object.keys(STATUS_HATCH);
  if (mode === "status")
    return { legend: statuses.map(statusEntry), indexOf: (row) => statuses.indexOf(row.status) };
  if (mode === "survey") {
    return banded(SURVEY_BANDS, (row) => row.survey, {
      colour: "#e3e5e8",
      hatch: "none",
      text: say("not_ranked"),
    });
  }
  const ratioOf = (row) => (mode === "after" ? (row.after ?? row.before) : row.before);
  return banded(
    UTILISATION_BANDS,
    (row) => (row.status === "not_assessed" ? null : ratioOf(row)),
    statusEntry("not_assessed"),
  );
}

function paintOf({ colour, hatch = "none" }) {
  const channels = [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
  return new Uint32Array(Uint8Array.of(...channels, HATCH[hatch]).buffer)[0];
}

function showLegend(legend) {
  const entry = ({ colour, hatch, text }) =>
    html(
      "span",
      {},
      html("i", { class: `hatch-${hatch}`, style: `background-color:${colour}` }),
      text,
    );
  byId("legend").replaceChildren(...legend.map(entry));
}
