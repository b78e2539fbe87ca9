// Reading what services/report/packing.py wrote.

const ARRAY_TYPES = { f: Float32Array, u: Uint32Array };

async function unpack(id) {
  const bytes = Uint8Array.from(atob(byId(id).textContent), (mark) => mark.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  const buffer = await new Response(stream).arrayBuffer();
  const length = new DataView(buffer).getUint32(0, true);
  const text = new TextDecoder().decode(new Uint8Array(buffer, 4, length));
  return JSON.parse(text, (_, value) => {
    if (!value?.["@"]) return value;
    const [type, start, count] = value["@"];
    return new ARRAY_TYPES[type](buffer, 4 + length + 4 * start, count);
  });
}

// A check is stored as a form that many share, and its own numbers.
function readChecks(record, forms) {
  let cursor = 0;
  const next = () => {
    const value = record.numbers[cursor++];
    return Number.isNaN(value) ? null : value;
  };
  return record.checks.map(([index, combination, passed]) => {
    const { keys, constants, ...form } = forms[index];
    const [demand, resistance, utilisation, position] = range(4).map(next);
    const values = new Map([...keys.map((key) => [key, next()]), ...constants]);
    return { ...form, combination, passed, demand, resistance, utilisation, position, values };
  });
}

const openChunks = new Map();

async function loadRecord(index) {
  const size = Number(byId("notes-0").dataset.size);
  const id = `notes-${Math.floor(index / size)}`;
  if (!openChunks.has(id)) openChunks.set(id, unpack(id));
  const { forms, records } = await openChunks.get(id);
  const record = records[index % size];
  return { ...record, checks: readChecks(record, forms) };
}

// The most utilised of some checks.
function worst(checks) {
  const run = checks.filter((check) => check.utilisation != null);
  return run.reduce((top, check) => (check.utilisation > top.utilisation ? check : top), run[0]);
}
