// The page of `renfort check --out`: every note, one after the other.

for (const place of document.querySelectorAll("[data-note]")) {
  place.replaceChildren(renderNote(await loadRecord(Number(place.dataset.note))));
}
