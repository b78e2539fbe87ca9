// An orthographic camera that orbits the building, with z up.

const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const minus = (a, b) => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
const cross = (a, b) => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];

const VIEWS = { above: [-0.62, 0.46], below: [-0.62, -0.5], plan: [0, Math.PI / 2] };

class Camera {
  turn = VIEWS.above[0];
  tilt = VIEWS.above[1];
  target = [0, 0, 0];
  zoom = 1; // pixels to the millimetre

  // Right, up, and towards the eye.
  get axes() {
    const right = [Math.cos(this.turn), -Math.sin(this.turn), 0];
    const level = Math.cos(this.tilt);
    const eye = [right[1] * level, -right[0] * level, Math.sin(this.tilt)];
    return [right, cross(eye, right), eye];
  }

  orbit(dx, dy) {
    this.turn += dx / 150;
    this.tilt = clamp(this.tilt + dy / 150, -Math.PI / 2, Math.PI / 2);
  }

  pan(dx, dy) {
    const [right, up] = this.axes;
    this.target = this.target.map(
      (value, axis) => value + (dy * up[axis] - dx * right[axis]) / this.zoom,
    );
  }

  // The point under (dx, dy), in pixels from the middle, stays where it is.
  magnify(factor, dx = 0, dy = 0) {
    this.pan(-dx, -dy);
    this.zoom *= factor;
    this.pan(dx, dy);
  }

  fit(points, width, height) {
    if (!points.length) return;
    const axes = this.axes;
    const spans = axes.map((axis) => extent(points.map((point) => dot(point, axis))));
    const middle = spans.map(([low, high]) => (low + high) / 2);
    this.target = range(3).map((axis) =>
      dot(
        middle,
        axes.map((row) => row[axis]),
      ),
    );
    const [wide, tall] = spans.map(([low, high]) => Math.max(high - low, 1));
    this.zoom = 0.88 * Math.min(width / wide, height / tall);
  }

  matrix(width, height, radius) {
    const depth = 1.1 * (radius + Math.hypot(...this.target));
    const factors = [(2 * this.zoom) / width, (2 * this.zoom) / height, -1 / depth];
    const rows = this.axes.map((axis, row) =>
      [...axis, -dot(axis, this.target)].map((value) => value * factors[row]),
    );
    return range(4).flatMap((column) => [...rows.map((row) => row[column]), column === 3 ? 1 : 0]);
  }
}
