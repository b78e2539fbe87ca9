// The table of elements: its rows are in the page already, and are only sorted, filtered and paged.

const PAGE_ROWS = 25;
const FILTERS = ["status", "kind", "storey"];

const folded = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
const parsed = (text) => (text ? Number(text.replace("inf", "Infinity")) : null);

function readRow(node) {
  const { index, id, status, kind, storey, before, after, survey, notes } = node.dataset;
  const texts = Array.from(node.cells, (item) => item.textContent.trim());
  return {
    node,
    id,
    status,
    kind,
    storey,
    texts,
    index: Number(index),
    shown: true,
    level: Number(storey),
    before: parsed(before),
    after: parsed(after),
    survey: parsed(survey),
    notes: notes.split(" "),
    name: node.querySelector("a").title || id,
    ratios: after ? `${texts[4]} → ${texts[5]}` : texts[4],
  };
}

class ElementList {
  limit = PAGE_ROWS;
  note = null; // the reason or assumption whose elements alone are shown
  onChange = () => {};

  constructor(node) {
    this.body = node.tBodies[0];
    this.order = Array.from(this.body.rows, readRow);
    this.rows = [...this.order].sort((a, b) => a.index - b.index);
    this.heads = [...node.tHead.rows[0].cells];
    this.heads.forEach(
      (item, column) => (item.firstElementChild.onclick = () => this.sort(column)),
    );
    for (const name of FILTERS) byId(`filter-${name}`).onchange = () => this.filter(name);
    byId("search").oninput = () => this.filter();
    byId("clear-filters").onclick = () => this.select({});
    byId("more-rows").onclick = () => {
      this.limit *= 4;
      this.show();
    };
    this.show();
  }

  get visible() {
    return this.order.filter((row) => row.shown);
  }

  select({ note = null, ...choices }) {
    this.note = note;
    for (const name of FILTERS) byId(`filter-${name}`).value = choices[name] ?? "";
    byId("search").value = "";
    this.filter("storey");
  }

  filter(changed) {
    const words = folded(byId("search").value).split(/\s+/).filter(Boolean);
    const chosen = FILTERS.map((name) => [name, byId(`filter-${name}`).value]).filter(
      ([, value]) => value,
    );
    const found = (row, word) =>
      (row.words ??= folded([row.id, row.name, ...row.texts].join(" "))).includes(word);
    for (const row of this.rows) {
      row.shown =
        chosen.every(([name, value]) => row[name] === value) &&
        (this.note == null || row.notes.includes(this.note)) &&
        words.every((word) => found(row, word));
    }
    this.limit = PAGE_ROWS;
    this.show();
    this.onChange(changed);
  }

  sort(column) {
    const heading = this.heads[column];
    const key = heading.dataset.sort;
    const first = key === "before" || key === "after" ? "descending" : "ascending";
    const second = first === "ascending" ? "descending" : "ascending";
    const sense = heading.getAttribute("aria-sort") === first ? second : first;
    this.heads.forEach((item) => item.setAttribute("aria-sort", item === heading ? sense : "none"));
    const collator = new Intl.Collator(document.documentElement.lang, { numeric: true });
    const urgency = ["inadequate", "strengthen", "not_assessed", "adequate"];
    const valueOf = (row) =>
      key === "status" ? urgency.indexOf(row.status) : key ? row[key] : row.texts[column];
    const compare = (a, b) => (typeof a === "string" ? collator.compare(a, b) : (a > b) - (a < b));
    this.order.sort((one, other) => {
      const [a, b] = [valueOf(one), valueOf(other)];
      if (a == null || b == null) return (a == null) - (b == null); // unknown values go last
      return sense === "ascending" ? compare(a, b) : compare(b, a);
    });
    this.show();
  }

  show(limit = this.limit) {
    const { visible } = this;
    this.body.replaceChildren(...visible.slice(0, limit).map((row) => row.node));
    this.body.classList.add("paged");
    const counts = { count: number(visible.length), total: number(this.rows.length) };
    byId("row-count").textContent = say("row_count", counts);
    byId("more-rows").hidden = visible.length <= limit;
    byId("clear-filters").hidden = visible.length === this.rows.length;
    byId("print-notes").disabled = !visible.length;
  }
}
