// The 3D view: what is shown, and what the pointer does.

class Viewer {
  camera = new Camera();

  constructor(gl, scene, list, onPick) {
    Object.assign(this, { canvas: gl.canvas, vertices: scene.vertices, list, onPick });
    this.bodies = readBodies(scene);
    this.radius = 2 * Math.max(...extent(scene.vertices).map(Math.abs));
    this.painter = new Painter(gl, scene.vertices);
    this.refresh();
    this.followPointer();
    this.connectControls();
    new ResizeObserver(() => this.fit()).observe(this.canvas);
  }

  refresh() {
    const mode = byId("colour-by").value;
    const { legend, indexOf } = palette(mode);
    const { members, ghosts, frp } = this.sortOut(byId("show-strips").checked && mode !== "before");
    const strips = { colour: WORDING.colours.frp, hatch: "none", text: say("frp") };
    const colours = new Uint32Array(this.vertices.length / 3).fill(
      paintOf({ colour: CONTEXT_COLOUR }),
    );
    const [paints, stripPaint] = [legend.map(paintOf), paintOf(strips)];
    for (const { row, first, end } of members)
      colours.fill(paints[indexOf(this.list.rows[row])], first, end);
    for (const { first, end } of frp) colours.fill(stripPaint, first, end);

    const passes = (body) => this.list.rows[body.row].status === "adequate";
    const faces = (bodies) => joined(bodies.map((body) => body.triangles));
    const edges = (bodies) => joined(bodies.map((body) => body.edges));
    this.painter.load(new Uint8Array(colours.buffer), [
      { indices: faces([...this.opaque, ...frp]), opacity: 1 },
      { indices: edges([...members, ...frp]), opacity: 0.55, lines: true },
      { indices: edges(ghosts), opacity: 0.2, lines: true },
      { indices: faces(this.clear.filter(passes)), opacity: 0.1 },
      { indices: faces(this.clear.filter((body) => !passes(body))), opacity: 0.26 },
      { indices: faces(frp), opacity: 0.12, hidden: true },
    ]);
    showLegend(frp.length ? [...legend, strips] : legend);
    this.redraw();
  }

  // Other storeys are hidden; what the other filters leave out stays as an outline.
  sortOut(withStrips) {
    const [storey, glass] = [byId("filter-storey").value, byId("glass-slabs").checked];
    const onStorey = this.bodies.filter((body) => !storey || String(body.storey) === storey);
    const kept = (body) => this.list.rows[body.row]?.shown;
    const frp = onStorey.filter((body) => withStrips && body.layer === "frp" && kept(body));
    const members = onStorey.filter((body) => body.layer !== "frp" && kept(body));
    const ghosts = onStorey.filter((body) => body.layer !== "frp" && !kept(body));
    this.clear = members.filter((body) => glass && body.layer === "slab");
    this.opaque = members.filter((body) => !glass || body.layer !== "slab");
    this.framed = members.length ? members : ghosts;
    return { members, ghosts, frp };
  }

  fit(view) {
    if (view) [this.camera.turn, this.camera.tilt] = VIEWS[view];
    const points = this.framed.flatMap(({ first, end }) =>
      range(end - first).map((n) => corner(this.vertices, first + n)),
    );
    if (this.canvas.clientWidth)
      this.camera.fit(points, this.canvas.clientWidth, this.canvas.clientHeight);
    this.redraw();
  }

  redraw() {
    this.seen = null;
    this.frame ??= requestAnimationFrame(() => {
      const { canvas } = this;
      const [width, height] = [canvas.clientWidth, canvas.clientHeight];
      this.frame = null;
      if (!width) return;
      const size = [width, height].map((side) => Math.round(side * devicePixelRatio));
      if (canvas.width !== size[0] || canvas.height !== size[1])
        [canvas.width, canvas.height] = size;
      this.painter.draw(this.camera.matrix(width, height, this.radius), devicePixelRatio);
      canvas.dataset.drawn = this.framed.length;
    });
  }

  // The pointer reaches through one see-through slab to a member, and otherwise takes the slab.
  pick(event) {
    const [x, y] = this.fromMiddle(event);
    this.seen ??= project(this.vertices, this.camera);
    const hits = (bodies) =>
      bodies
        .map((body) => ({ row: body.row, height: heightAt(body, this.seen, x, y) }))
        .filter((hit) => hit.height > -Infinity)
        .sort((a, b) => b.height - a.height);
    const [[member], [slab, nextSlab]] = [hits(this.opaque), hits(this.clear)];
    const hit = member && !(nextSlab?.height > member.height) ? member : slab;
    return hit && this.list.rows[hit.row];
  }

  fromMiddle(event) {
    return [
      event.offsetX - this.canvas.clientWidth / 2,
      event.offsetY - this.canvas.clientHeight / 2,
    ];
  }

  hover(event) {
    const [row, tip] = [this.pick(event), byId("tip")];
    tip.hidden = !row;
    this.canvas.style.cursor = row ? "pointer" : "grab";
    if (!row) return;
    tip.replaceChildren(html("b", {}, row.name), badge(row.status), html("span", {}, row.ratios));
    tip.style.left = `${Math.min(event.offsetX + 14, this.canvas.clientWidth - tip.offsetWidth)}px`;
    tip.style.top = `${event.offsetY + 16}px`;
  }

  followPointer() {
    const { canvas, camera } = this;
    let drag = null;
    canvas.onpointerdown = (event) => {
      drag = { x: event.clientX, y: event.clientY, travel: 0 };
      canvas.setPointerCapture(event.pointerId);
    };
    canvas.onpointermove = (event) => {
      if (!drag) return this.hover(event);
      const [dx, dy] = [event.clientX - drag.x, event.clientY - drag.y];
      drag = { x: event.clientX, y: event.clientY, travel: drag.travel + Math.hypot(dx, dy) };
      if (event.shiftKey || event.buttons > 1) camera.pan(dx, dy);
      else camera.orbit(dx, dy);
      byId("tip").hidden = true;
      this.redraw();
    };
    canvas.onpointerup = (event) => {
      const row = drag?.travel < 4 && event.button === 0 && this.pick(event);
      drag = null;
      if (row) this.onPick(row);
    };
    canvas.onpointercancel = () => (drag = null);
    canvas.onpointerleave = () => (byId("tip").hidden = true);
    canvas.oncontextmenu = (event) => event.preventDefault();
    // The wheel scrolls the page until the view has been touched, so a reader is never trapped in it.
    canvas.addEventListener(
      "wheel",
      (event) => {
        if (document.activeElement !== canvas && !event.ctrlKey) return;
        event.preventDefault();
        camera.magnify(event.deltaY < 0 ? 1.15 : 1 / 1.15, ...this.fromMiddle(event));
        this.redraw();
      },
      { passive: false },
    );
  }

  connectControls() {
    for (const button of document.querySelectorAll("[data-view]"))
      button.onclick = () => this.fit(button.dataset.view);
    for (const button of document.querySelectorAll("[data-zoom]")) {
      button.onclick = () => {
        this.camera.magnify(Number(button.dataset.zoom));
        this.redraw();
      };
    }
    for (const id of ["colour-by", "show-strips", "glass-slabs"])
      byId(id).onchange = () => this.refresh();
  }
}

async function startViewer(list, onPick) {
  const gl = byId("canvas")?.getContext("webgl2", { preserveDrawingBuffer: true }); // for printing
  if (gl) return new Viewer(gl, await unpack("scene"), list, onPick);
  byId("viewer")?.replaceChildren(html("p", { class: "notice" }, say("no_webgl")));
  return null;
}
