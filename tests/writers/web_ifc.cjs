// Prints the mark, the surface and the bounding box, in mm, of each bar as web-ifc draws it.
// Usage: node web_ifc.cjs FOLDER MODEL.ifc, where `npm install web-ifc` has been run in FOLDER.
const fs = require("node:fs");
const [folder, path] = process.argv.slice(2);
const WebIFC = require(require.resolve("web-ifc", { paths: [folder] }));

function measure(api, model, placed) {
  const geometry = api.GetGeometry(model, placed.geometryExpressID);
  const data = api.GetVertexArray(geometry.GetVertexData(), geometry.GetVertexDataSize());
  const faces = api.GetIndexArray(geometry.GetIndexData(), geometry.GetIndexDataSize());
  const m = placed.flatTransformation;
  const points = [];
  for (let i = 0; i < data.length; i += 6) {
    const [x, y, z] = [0, 1, 2].map((k) => m[k] * data[i] + m[k + 4] * data[i + 1] + m[k + 8] * data[i + 2] + m[k + 12]);
    // web-ifc works in metres, with Y up.
    points.push([1000 * x, -1000 * z, 1000 * y]);
  }
  let area = 0;
  for (let i = 0; i < faces.length; i += 3) {
    const [u, v] = [1, 2].map((corner) => points[faces[i + corner]].map((value, k) => value - points[faces[i]][k]));
    area += Math.hypot(u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]) / 2;
  }
  const box = [Math.min, Math.max].map((pick) => [0, 1, 2].map((k) => pick(...points.map((point) => point[k]))));
  return { area, box };
}

async function main() {
  const api = new WebIFC.IfcAPI();
  await api.Init();
  const model = api.OpenModel(fs.readFileSync(path));
  const bars = [];
  api.StreamAllMeshesWithTypes(model, [WebIFC.IFCREINFORCINGBAR], (mesh) => {
    const mark = api.GetLine(model, mesh.expressID).Tag.value;
    for (let i = 0; i < mesh.geometries.size(); i++) bars.push({ mark, ...measure(api, model, mesh.geometries.get(i)) });
  });
  console.log(JSON.stringify(bars));
}

main();
