// The report's page: ties the table, the 3D view and the notes together.

const MANY_NOTES = 100;
const NOTE_LINK = "#element=";

const list = new ElementList(byId("element-table"));
const sheet = byId("sheet");
let current = null;

async function showNotes(rows) {
  const records = await Promise.all(rows.map((row) => loadRecord(row.index)));
  byId("sheet-body").replaceChildren(...records.map(renderNote));
  setRunningTitle(records);
  current = rows.length === 1 ? rows[0] : null;
  const place = list.visible.indexOf(current);
  byId("previous-note").disabled = place < 1;
  byId("next-note").disabled = place < 0 || place === list.visible.length - 1;
  if (!sheet.open) sheet.showModal();
  sheet.scrollTop = 0;
}

// The address names the open note, so that it can be sent to a colleague.
function openNote(row) {
  history.replaceState(null, "", NOTE_LINK + encodeURIComponent(row.id));
  return showNotes([row]);
}

function followAddress() {
  const id = new URLSearchParams(location.hash.slice(1)).get("element");
  const row = list.rows.find((item) => item.id === id);
  if (row) showNotes([row]);
}

document.addEventListener("click", (event) => {
  const link = event.target.closest("[data-index]");
  const filter = event.target.closest("[data-filter]");
  if (link) {
    event.preventDefault();
    openNote(list.rows[link.dataset.index]);
  } else if (filter) {
    list.select({ [filter.dataset.filter]: filter.dataset.value });
  } else if (event.target === sheet) {
    sheet.close();
  }
});

const step = (by) => () => openNote(list.visible[list.visible.indexOf(current) + by]);
byId("previous-note").onclick = step(-1);
byId("next-note").onclick = step(1);
byId("close-note").onclick = () => sheet.close();
byId("print-note").onclick = () => print();
byId("print-notes").onclick = () => {
  const count = list.visible.length;
  if (count <= MANY_NOTES || confirm(say("many_notes", { count }))) showNotes(list.visible);
};
sheet.onclose = () => {
  history.replaceState(null, "", "#");
  document.documentElement.style.removeProperty("--running-title");
};
addEventListener("hashchange", followAddress);
addEventListener("beforeprint", () => sheet.open || list.show(Infinity));
addEventListener("afterprint", () => list.show());
followAddress();

const viewer = await startViewer(list, openNote);
list.onChange = (changed) => {
  viewer?.refresh();
  if (changed === "storey") viewer?.fit();
};
