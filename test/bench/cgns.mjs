// Writes the benchmark's CGNS files with the CGNS library, through the program that the tests use.
import { spawnSync } from 'node:child_process';
import { closeSync, openSync, rmSync } from 'node:fs';
import { projectPath } from '../../scripts/lib/project.mjs';
import { each, writeLines } from './writers.mjs';

const TYPE = { HEXA_8: 17, NGON: 22, NFACE: 23 };
/** The faces of a HEXA_8, turned outwards. */
const HEXAHEDRON_FACES = [
  [0, 3, 2, 1],
  [0, 1, 5, 4],
  [1, 2, 6, 5],
  [2, 3, 7, 6],
  [0, 4, 7, 3],
  [4, 5, 6, 7],
];

/** `rowOf` gives `width` values for each of `count` rows. */
function* section(name, type, firstId, count, width, rowOf) {
  yield `section ${name} ${type} ${firstId} ${firstId + count - 1} ${count * width}`;
  yield* each(count, (row) => rowOf(row).join(' '));
  const offsets = type === TYPE.HEXA_8 ? 0 : count + 1;
  yield offsets;
  yield* each(offsets, (row) => row * width);
  yield 0;
}

function* zone(mesh, size, sections) {
  yield `base Base 2 3 3\nzone Zone ${size.length} ${size.join(' ')}`;
  for (const [axis, name] of [...'XYZ'].entries()) {
    yield `coordinate Coordinate${name} ${mesh.nodeCount}`;
    yield* each(mesh.nodeCount, (node) => mesh.position(node)[axis]);
  }
  for (const lines of sections) yield* lines;
  yield 'close';
}

/** Each face once, as its first cell has it, and each cell's faces with their signs. */
function facesOf(mesh) {
  const [faces, cells, open] = [[], [], new Map()];
  for (let element = 0; element < mesh.elementCount; element++) {
    const row = mesh.row(element);
    const signed = HEXAHEDRON_FACES.map((corners) => {
      const nodes = corners.map((corner) => row[corner] + 1);
      const key = Math.min(...nodes) * mesh.nodeCount + Math.max(...nodes);
      const known = open.get(key);
      if (known) open.delete(key);
      else open.set(key, faces.push(nodes));
      return known ? -known : faces.length;
    });
    cells.push(signed);
  }
  return { faces, cells };
}

export const CGNS_FORMS = {
  structured(mesh) {
    const vertices = Math.round(Math.cbrt(mesh.nodeCount));
    const size = [vertices, vertices - 1, 0].flatMap((count) => [count, count, count]);
    return zone(mesh, size, []);
  },
  hexahedra(mesh) {
    const rowOf = (element) => mesh.row(element).map((node) => node + 1);
    const cells = section('Cells', TYPE.HEXA_8, 1, mesh.elementCount, 8, rowOf);
    return zone(mesh, [mesh.nodeCount, mesh.elementCount, 0], [cells]);
  },
  polyhedra(mesh) {
    const { faces, cells } = facesOf(mesh);
    return zone(
      mesh,
      [mesh.nodeCount, cells.length, 0],
      [
        section('Faces', TYPE.NGON, 1, faces.length, 4, (face) => faces[face]),
        section('Cells', TYPE.NFACE, faces.length + 1, cells.length, 6, (cell) => cells[cell]),
      ],
    );
  },
};

/** Undefined if there is no C compiler or no CGNS library. */
export function writeCgns(file, commands) {
  const program = `${file}.writer`;
  const built = spawnSync('cc', [projectPath('test/formats/cgns/write-cgns.c'), '-o', program, '-lcgns']);
  if (built.status !== 0) return undefined;
  const script = writeLines(`${file}.commands`, commands);
  const input = openSync(script, 'r');
  const { status, stderr } = spawnSync(program, ['hdf5', file], { stdio: [input, 'ignore', 'pipe'] });
  closeSync(input);
  rmSync(script);
  if (status !== 0) throw new Error(`The CGNS library could not write ${file}:\n${stderr}`);
  return file;
}
