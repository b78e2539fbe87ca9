// Drawing with WebGL 2. A vertex's colour carries its hatching in place of an alpha.

const HATCH = { none: 0, dots: 1, lines: 2, cross: 3 };

const VERTEX_SHADER = `#version 300 es
uniform mat4 camera;
in vec3 position;
in vec4 colour;
out vec3 place;
flat out vec4 paint;
void main() {
  place = position;
  paint = colour;
  gl_Position = camera * vec4(position, 1.0);
}`;

const FRAGMENT_SHADER = `#version 300 es
precision highp float;
uniform float opacity, outline, density;
in vec3 place;
flat in vec4 paint;
out vec4 result;
void main() {
  vec3 normal = abs(normalize(cross(dFdx(place), dFdy(place))));
  vec3 colour = paint.rgb / 255.0;
  vec2 at = floor(gl_FragCoord.xy / density);
  bool rising = mod(at.x - at.y, 6.0) < 1.5, falling = mod(at.x + at.y, 6.0) < 1.0;
  if (outline > 0.5) colour *= 0.45;
  else {
    colour *= 0.7 + 0.3 * normal.z + 0.2 * normal.y + 0.04 * normal.x;
    if (paint.a == 1.0 && mod(at.x, 4.0) < 1.0 && mod(at.y, 4.0) < 1.0) colour *= 0.45;
    if (paint.a == 2.0 && rising) colour = mix(colour, vec3(1.0), 0.7);
    if (paint.a == 3.0 && (rising || falling)) colour *= 0.62;
  }
  result = vec4(colour, opacity);
}`;

class Painter {
  constructor(gl, vertices) {
    this.gl = gl;
    this.program = gl.createProgram();
    for (const [type, source] of [
      [gl.VERTEX_SHADER, VERTEX_SHADER],
      [gl.FRAGMENT_SHADER, FRAGMENT_SHADER],
    ]) {
      const shader = gl.createShader(type);
      gl.shaderSource(shader, source);
      gl.compileShader(shader);
      gl.attachShader(this.program, shader);
    }
    gl.linkProgram(this.program);
    gl.useProgram(this.program);
    this.attribute("position", 3, gl.FLOAT);
    gl.bufferData(gl.ARRAY_BUFFER, vertices, gl.STATIC_DRAW);
    this.attribute("colour", 4, gl.UNSIGNED_BYTE); // stays bound, for `load`
    gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, gl.createBuffer());
    [gl.DEPTH_TEST, gl.BLEND, gl.POLYGON_OFFSET_FILL].forEach((feature) => gl.enable(feature));
    gl.blendFuncSeparate(gl.SRC_ALPHA, gl.ONE_MINUS_SRC_ALPHA, gl.ONE, gl.ONE);
    gl.polygonOffset(1, 1);
  }

  attribute(name, size, type) {
    const { gl } = this;
    const location = gl.getAttribLocation(this.program, name);
    gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
    gl.enableVertexAttribArray(location);
    gl.vertexAttribPointer(location, size, type, false, 0, 0);
  }

  // A pass is { indices, opacity, lines, hidden }; a hidden pass draws only what is behind others.
  load(colours, passes) {
    const { gl } = this;
    this.passes = passes;
    gl.bufferData(gl.ARRAY_BUFFER, colours, gl.DYNAMIC_DRAW);
    gl.bufferData(
      gl.ELEMENT_ARRAY_BUFFER,
      joined(passes.map((pass) => pass.indices)),
      gl.DYNAMIC_DRAW,
    );
  }

  draw(matrix, density) {
    const { gl } = this;
    const uniform = (name) => gl.getUniformLocation(this.program, name);
    gl.viewport(0, 0, gl.drawingBufferWidth, gl.drawingBufferHeight);
    gl.depthMask(true);
    gl.clearColor(1, 1, 1, 1);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    gl.uniformMatrix4fv(uniform("camera"), false, matrix);
    gl.uniform1f(uniform("density"), density);
    let offset = 0;
    for (const { indices, opacity, lines, hidden } of this.passes) {
      gl.uniform1f(uniform("opacity"), opacity);
      gl.uniform1f(uniform("outline"), lines ? 1 : 0);
      gl.depthMask(opacity === 1);
      gl.depthFunc(hidden ? gl.GREATER : gl.LEQUAL);
      gl.drawElements(lines ? gl.LINES : gl.TRIANGLES, indices.length, gl.UNSIGNED_INT, 4 * offset);
      offset += indices.length;
    }
  }
}
