// The page of `renfort check --out`: every note, one after the other.

const places = [...document.querySelectorAll("[data-note]")];
const records = await Promise.all(places.map((_, index) => loadRecord(index)));
places.forEach((place, index) => place.replaceChildren(renderNote(records[index])));
if (records.length) setRunningTitle(records);
