// Writes the compressed models of this folder, through the reference encoders. To run it again:
//   npm install --prefix ../../../target/encoders draco3d@1.5.9 meshoptimizer@1.3.0
//   NODE_PATH=../../../target/encoders/node_modules node make.cjs
//
// Each is the torus that model_files/gltf/compression.rs knows in closed form.
const fs = require("fs");
const draco3d = require("draco3d");
const { MeshoptEncoder: meshopt } = require("meshoptimizer/encoder");

const TYPES = { 1: "SCALAR", 2: "VEC2", 3: "VEC3", 4: "VEC4" };
const [I8, U8, I16, U16, U32, F32] = [5120, 5121, 5122, 5123, 5125, 5126];
const bytesOf = (array) => new Uint8Array(array.buffer, array.byteOffset, array.byteLength);

// Radii 2 and 0.5 about Z, with `around` x `across` quads and a seam each way.
function torus(around, across) {
  const mesh = { positions: [], normals: [], uvs: [], colors: [], joints: [], weights: [], indices: [] };
  for (let i = 0; i <= around; i++) {
    for (let j = 0; j <= across; j++) {
      const [u, v] = [i / around, j / across];
      const [a, b] = [2 * Math.PI * u, 2 * Math.PI * v];
      const normal = [Math.cos(a) * Math.cos(b), Math.sin(a) * Math.cos(b), Math.sin(b)];
      mesh.positions.push(...[2 * Math.cos(a), 2 * Math.sin(a), 0].map((c, k) => c + normal[k] / 2));
      mesh.normals.push(...normal);
      mesh.uvs.push(u, v);
      mesh.colors.push(1, 0, 1, u);
      mesh.joints.push(0, 1, 0, 0);
      mesh.weights.push(1 - v, v, 0, 0);
      const [p, q] = [i * (across + 1) + j, (i + 1) * (across + 1) + j];
      if (i < around && j < across) mesh.indices.push(p, q, q + 1, p, q + 1, p + 1);
    }
  }
  return mesh;
}

class File {
  json = { asset: { version: "2.0" }, accessors: [], bufferViews: [] };
  chunk = Buffer.alloc(0);
  fallbackLength = 0;

  store(bytes) {
    const slice = { buffer: 0, byteOffset: this.chunk.length, byteLength: bytes.length };
    this.chunk = Buffer.concat([this.chunk, bytes, Buffer.alloc(-bytes.length & 3)]);
    return slice;
  }

  accessor(view, componentType, width, count, more = {}) {
    const bufferView = view && this.json.bufferViews.push(view) - 1;
    return this.json.accessors.push({ bufferView, componentType, type: TYPES[width], count, ...more }) - 1;
  }

  floats(values, width) {
    return this.accessor(this.store(bytesOf(new Float32Array(values))), F32, width, values.length / width);
  }

  // At rest a morph target lifts the torus by 0.25. In a second, joint 1 turns a quarter about Z.
  save(name, extensions, primitive, turn) {
    const channel = { sampler: 0, target: { node: 2, path: "rotation" } };
    const sampler = { input: this.floats([0, 1], 1), output: turn };
    const fallback = { byteLength: this.fallbackLength, extensions: { [extensions[0]]: { fallback: true } } };
    const text = JSON.stringify({
      ...this.json,
      extensionsUsed: extensions,
      extensionsRequired: extensions,
      buffers: [{ byteLength: this.chunk.length }, ...(this.fallbackLength ? [fallback] : [])],
      scenes: [{ nodes: [0, 1] }],
      nodes: [{ mesh: 0, skin: 0 }, { children: [2] }, {}],
      meshes: [{ primitives: [primitive], weights: [0.25] }],
      skins: [{ joints: [1, 2] }],
      animations: [{ samplers: [sampler], channels: [channel] }],
    });
    const json = Buffer.from(text.padEnd((text.length + 3) & ~3));
    const words = (...values) => bytesOf(new Uint32Array(values));
    const header = words(0x46546c67, 2, 28 + json.length + this.chunk.length, json.length, 0x4e4f534a);
    fs.writeFileSync(`${__dirname}/${name}`, Buffer.concat([header, json, words(this.chunk.length, 0x4e4942), this.chunk]));
  }
}

const QUARTER_TURN = [0, 0, 0, 1, 0, 0, Math.SQRT1_2, Math.SQRT1_2];
const lift = (count) => Array(count).fill([0, 0, 1]).flat();

function writeDraco(draco, name, shape, speed) {
  const [builder, mesh, encoder] = [new draco.MeshBuilder(), new draco.Mesh(), new draco.Encoder()];
  const count = shape.uvs.length / 2;
  builder.AddFacesToMesh(mesh, shape.indices.length / 3, new Uint32Array(shape.indices));
  const floats = (kind, values, width) => builder.AddFloatAttribute(mesh, kind, count, width, new Float32Array(values));
  const ids = {
    POSITION: floats(draco.POSITION, shape.positions, 3),
    NORMAL: floats(draco.NORMAL, shape.normals, 3),
    TEXCOORD_0: floats(draco.TEX_COORD, shape.uvs, 2),
    COLOR_0: builder.AddUInt8Attribute(mesh, draco.COLOR, count, 4, new Uint8Array(shape.colors.map((c) => Math.round(255 * c)))),
    JOINTS_0: builder.AddUInt16Attribute(mesh, draco.GENERIC, count, 4, new Uint16Array(shape.joints)),
    WEIGHTS_0: floats(draco.GENERIC, shape.weights, 4),
  };
  for (const kind of ["POSITION", "NORMAL", "TEX_COORD", "GENERIC"]) encoder.SetAttributeQuantization(draco[kind], 14);
  encoder.SetSpeedOptions(speed, speed);
  encoder.SetTrackEncodedProperties(true);
  const out = new draco.DracoInt8Array();
  const stream = Uint8Array.from({ length: encoder.EncodeMeshToDracoBuffer(mesh, out) }, (_, i) => out.GetValue(i));

  const [file, points] = [new File(), encoder.GetNumberOfEncodedPoints()];
  const bufferView = file.json.bufferViews.push(file.store(stream)) - 1;
  const empty = (type, width, more) => file.accessor(undefined, type, width, points, more);
  const primitive = {
    attributes: {
      POSITION: empty(F32, 3),
      NORMAL: empty(F32, 3),
      TEXCOORD_0: empty(F32, 2),
      COLOR_0: empty(U8, 4, { normalized: true }),
      JOINTS_0: empty(U16, 4),
      WEIGHTS_0: empty(F32, 4),
    },
    indices: file.accessor(undefined, U16, 1, 3 * encoder.GetNumberOfEncodedFaces()),
    targets: [{ POSITION: file.floats(lift(points), 3) }],
    extensions: { KHR_draco_mesh_compression: { bufferView, attributes: ids } },
  };
  file.save(name, ["KHR_draco_mesh_compression"], primitive, file.floats(QUARTER_TURN, 4));
}

// The two files differ in every way that the extensions allow.
function writeMeshopt(name, shape, isKhr) {
  const [file, count] = [new File(), shape.uvs.length / 2];
  const extension = isKhr ? "KHR_meshopt_compression" : "EXT_meshopt_compression";
  const view = (array, count, mode, filter) => {
    const [bytes, byteStride] = [bytesOf(array), array.byteLength / count];
    const stream = file.store(meshopt.encodeGltfBuffer(bytes, count, byteStride, mode, isKhr ? 1 : 0));
    const plain = { buffer: 1, byteOffset: file.fallbackLength, byteLength: bytes.length };
    file.fallbackLength += (bytes.length + 3) & ~3;
    return { ...plain, extensions: { [extension]: { ...stream, byteStride, count, mode, filter } } };
  };
  const plain = (array, type, width) => file.accessor(view(array, count, "ATTRIBUTES"), type, width, count);
  const filtered = (encode, filter, values, stride, bits, type, width, elements = count) => {
    const encoded = view(meshopt[encode](new Float32Array(values), elements, stride, bits), elements, "ATTRIBUTES", filter);
    const byteStride = filter == "OCTAHEDRAL" ? stride : undefined;
    return file.accessor({ ...encoded, byteStride }, type, width, elements, { normalized: type != F32 });
  };
  const padded = shape.normals.flatMap((value, i) => (i % 3 == 2 ? [value, 0] : [value]));
  const indices = isKhr
    ? [view(new Uint32Array(shape.indices), shape.indices.length, "INDICES"), U32]
    : [view(new Uint16Array(shape.indices), shape.indices.length, "TRIANGLES"), U16];
  const primitive = {
    attributes: {
      POSITION: filtered("encodeFilterExp", "EXPONENTIAL", shape.positions, 12, 16, F32, 3),
      NORMAL: filtered("encodeFilterOct", "OCTAHEDRAL", padded, ...(isKhr ? [8, 14, I16] : [4, 8, I8]), 3),
      TEXCOORD_0: plain(new Float32Array(shape.uvs), F32, 2),
      COLOR_0: isKhr
        ? filtered("encodeFilterColor", "COLOR", shape.colors, 8, 16, U16, 4)
        : plain(new Float32Array(shape.colors), F32, 4),
      JOINTS_0: plain(new Uint8Array(shape.joints), U8, 4),
      WEIGHTS_0: plain(new Float32Array(shape.weights), F32, 4),
    },
    indices: file.accessor(...indices, 1, shape.indices.length),
    targets: [{ POSITION: plain(new Float32Array(lift(count)), F32, 3) }],
  };
  const turn = filtered("encodeFilterQuat", "QUATERNION", QUARTER_TURN, 8, 16, I16, 4, 2);
  file.save(name, [extension, "KHR_mesh_quantization"], primitive, turn);
}

Promise.all([draco3d.createEncoderModule(), meshopt.ready]).then(([draco]) => {
  writeDraco(draco, "draco-sequential.glb", torus(6, 4), 10);
  writeDraco(draco, "draco-edgebreaker.glb", torus(6, 4), 5);
  // The encoder predicts by valence only from 1,000 triangles up.
  writeDraco(draco, "draco-valence.glb", torus(32, 16), 0);
  writeMeshopt("meshopt-ext.glb", torus(6, 4), false);
  writeMeshopt("meshopt-khr.glb", torus(6, 4), true);
});
