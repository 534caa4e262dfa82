// Writes the benchmark's meshes, independently of the product's own writers.
import { closeSync, openSync, writeSync } from 'node:fs';
import path from 'node:path';

// Fixed notation keeps every number within Abaqus's 20 characters.
const coordinates = (mesh, node, separator = ' ') =>
  mesh
    .position(node)
    .map((x) => x.toFixed(15))
    .join(separator);
const fromOne = (mesh, element) => mesh.row(element).map((node) => node + 1);
const card = (...fields) =>
  fields.map((field, i) => (i === 0 ? field.padEnd(8) : String(field).padStart(8))).join('');

export function* each(count, line) {
  for (let i = 0; i < count; i++) yield line(i);
}

const LINES = {
  *'.vtk'(mesh) {
    const { nodeCount, elementCount } = mesh;
    yield `# vtk DataFile Version 4.2\nbox\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS ${nodeCount} double`;
    yield* each(nodeCount, (node) => coordinates(mesh, node));
    yield `CELLS ${elementCount} ${5 * elementCount}`;
    yield* each(elementCount, (element) => `4 ${mesh.row(element).join(' ')}`);
    yield `CELL_TYPES ${elementCount}`;
    yield* each(elementCount, () => '10');
  },
  *'.msh'(mesh) {
    const { nodeCount, elementCount, gmshType } = mesh;
    yield `$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$Nodes\n1 ${nodeCount} 1 ${nodeCount}\n3 1 0 ${nodeCount}`;
    yield* each(nodeCount, (node) => node + 1);
    yield* each(nodeCount, (node) => coordinates(mesh, node));
    yield `$EndNodes\n$Elements\n1 ${elementCount} 1 ${elementCount}\n3 1 ${gmshType} ${elementCount}`;
    yield* each(elementCount, (element) => `${element + 1} ${fromOne(mesh, element).join(' ')}`);
    yield '$EndElements';
  },
  *'.inp'(mesh) {
    const { nodeId = (node) => node + 1, elementId = (element) => element + 1 } = mesh;
    yield '*HEADING\nbox\n*NODE';
    yield* each(mesh.nodeCount, (node) => `${nodeId(node)}, ${coordinates(mesh, node, ', ')}`);
    yield '*ELEMENT, TYPE=C3D4, ELSET=BOX';
    yield* each(
      mesh.elementCount,
      (element) => `${elementId(element)}, ${mesh.row(element).map(nodeId).join(', ')}`,
    );
  },
  *'.bdf'(mesh) {
    yield 'BEGIN BULK';
    yield* each(mesh.nodeCount, (node) =>
      card('GRID', node + 1, '', ...mesh.position(node).map((x) => x.toFixed(5))),
    );
    yield* each(mesh.elementCount, (element) => card('CTETRA', element + 1, 1, ...fromOne(mesh, element)));
    yield 'ENDDATA';
  },
};

/** The suffix chooses the format. Only Gmsh's takes other elements than linear tetrahedra, and only Abaqus's other ids. */
export const writeMesh = (file, mesh) => writeLines(file, LINES[path.extname(file)](mesh));

export function writeLines(file, lines) {
  const descriptor = openSync(file, 'w');
  let chunk = '';
  for (const line of lines) {
    chunk += `${line}\n`;
    if (chunk.length < 1 << 20) continue;
    writeSync(descriptor, chunk);
    chunk = '';
  }
  writeSync(descriptor, chunk);
  closeSync(descriptor);
  return file;
}
