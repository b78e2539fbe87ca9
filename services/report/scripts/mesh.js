// The bodies of the 3D view: their edges, and which of them lie under the pointer.

const CREASE = Math.cos(Math.PI / 7);

// A body is { row, layer, storey, triangles, first, end }; `row` is -1 for what is not assessed.
function readBodies(scene) {
  let [first, start] = [0, 0];
  return scene.bodies.map(([row, layer, storey, vertexCount, triangleCount]) => {
    const triangles = scene.triangles
      .subarray(start, start + 3 * triangleCount)
      .map((index) => index + first);
    const body = { row, layer, storey, triangles, first, end: first + vertexCount };
    [first, start] = [body.end, start + triangles.length];
    return { ...body, edges: creases(body, scene.vertices) };
  });
}

const corner = (vertices, index) => [
  vertices[3 * index],
  vertices[3 * index + 1],
  vertices[3 * index + 2],
];

// The edges to outline: all but those between two faces in nearly one plane.
function creases({ triangles, first, end }, vertices) {
  const places = new Map();
  const welded = range(end - first).map((index) => {
    const key = corner(vertices, first + index).join();
    if (!places.has(key)) places.set(key, first + index);
    return places.get(key);
  });
  const edges = new Map();
  for (let at = 0; at < triangles.length; at += 3) {
    const ids = [0, 1, 2].map((side) => welded[triangles[at + side] - first]);
    const [a, b, c] = ids.map((id) => corner(vertices, id));
    const across = cross(minus(b, a), minus(c, a));
    const size = Math.hypot(...across);
    if (!size) continue;
    const normal = across.map((value) => value / size);
    ids.forEach((from, side) => {
      const to = ids[(side + 1) % 3];
      const key = Math.min(from, to) * end + Math.max(from, to);
      const other = edges.get(key);
      if (other && Math.abs(dot(other.normal, normal)) > CREASE) edges.delete(key);
      else edges.set(key, { from, to, normal });
    });
  }
  return Uint32Array.from([...edges.values()].flatMap(({ from, to }) => [from, to]));
}

function joined(arrays) {
  const all = new Uint32Array(arrays.reduce((sum, array) => sum + array.length, 0));
  let at = 0;
  for (const array of arrays) {
    all.set(array, at);
    at += array.length;
  }
  return all;
}

// Every vertex as the camera sees it: pixels from the middle, and height towards the eye.
function project(vertices, camera) {
  const seen = new Float32Array(vertices.length);
  camera.axes.forEach(([x, y, z], axis) => {
    const [shift, factor] = [dot([x, y, z], camera.target), [camera.zoom, -camera.zoom, 1][axis]];
    for (let at = 0; at < vertices.length; at += 3) {
      seen[at + axis] =
        (x * vertices[at] + y * vertices[at + 1] + z * vertices[at + 2] - shift) * factor;
    }
  });
  return seen;
}

// How near the eye the body is at the pixel (x, y); -Infinity where it is not there.
function heightAt({ triangles }, seen, x, y) {
  let nearest = -Infinity;
  for (let at = 0; at < triangles.length; at += 3) {
    const a = 3 * triangles[at],
      b = 3 * triangles[at + 1],
      c = 3 * triangles[at + 2];
    const u = (seen[b] - x) * (seen[c + 1] - y) - (seen[c] - x) * (seen[b + 1] - y);
    const v = (seen[c] - x) * (seen[a + 1] - y) - (seen[a] - x) * (seen[c + 1] - y);
    const w = (seen[a] - x) * (seen[b + 1] - y) - (seen[b] - x) * (seen[a + 1] - y);
    if (u * v < 0 || v * w < 0 || u * w < 0 || !(u + v + w)) continue;
    nearest = Math.max(
      nearest,
      (u * seen[a + 2] + v * seen[b + 2] + w * seen[c + 2]) / (u + v + w),
    );
  }
  return nearest;
}
