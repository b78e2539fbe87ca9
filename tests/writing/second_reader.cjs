// Reads IFC files with web-ifc: node second_reader.cjs OUT.json MODEL.ifc...
// Gives each file's property sets by GlobalId, and the box of each meshed element in mm, z up.
const fs = require("fs");
const WebIFC = require("web-ifc");

function properties(api, model) {
  const found = {};
  const links = api.GetLineIDsWithType(model, WebIFC.IFCRELDEFINESBYPROPERTIES);
  for (let i = 0; i < links.size(); i++) {
    const link = api.GetLine(model, links.get(i));
    const set = api.GetLine(model, link.RelatingPropertyDefinition.value, true);
    const values = (set.HasProperties ?? []).map((p) => [p.Name.value, p.NominalValue?.value]);
    for (const owner of link.RelatedObjects) {
      const id = api.GetLine(model, owner.value).GlobalId.value;
      found[id] = { ...found[id], [set.Name.value]: Object.fromEntries(values) };
    }
  }
  return found;
}

function box(api, model, mesh) {
  const points = [];
  for (let i = 0; i < mesh.geometries.size(); i++) {
    const { geometryExpressID, flatTransformation: m } = mesh.geometries.get(i);
    const geometry = api.GetGeometry(model, geometryExpressID);
    const v = api.GetVertexArray(geometry.GetVertexData(), geometry.GetVertexDataSize());
    for (let k = 0; k < v.length; k += 6) {
      const [x, up, back] = [0, 1, 2].map(
        (r) => m[r] * v[k] + m[4 + r] * v[k + 1] + m[8 + r] * v[k + 2] + m[12 + r],
      );
      points.push([x, -back, up]);
    }
  }
  return [Math.min, Math.max].flatMap((end) =>
    [0, 1, 2].map((axis) => 1000 * end(...points.map((point) => point[axis]))),
  );
}

async function main([target, ...paths]) {
  const api = new WebIFC.IfcAPI();
  await api.Init();
  const models = paths.map((path) => {
    const model = api.OpenModel(fs.readFileSync(path));
    const boxes = [];
    api.StreamAllMeshes(model, (mesh) => boxes.push(box(api, model, mesh)));
    return { properties: properties(api, model), boxes };
  });
  fs.writeFileSync(target, JSON.stringify(models));
}

main(process.argv.slice(2));
