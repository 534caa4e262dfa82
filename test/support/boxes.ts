// Sound meshes with enough rows for the readers' fast paths, in each text format that has such a path.
import { sidesOf } from '../../server/src/mesh/adjacency';
import { typeOf } from '../geometry/elements';
import { grid } from '../rules/grid';

const pad = (width: number) => (value) => String(value).padStart(width);
const lines = (...parts) => `${parts.flat(Infinity).join('\n')}\n`;
const fromZero = (row: number[]) => row.map((id) => id - 1).join(' ');
const chunks = (items, size: number) =>
  Array.from({ length: Math.ceil(items.length / size) }, (_, i) => items.slice(i * size, (i + 1) * size));

function box(name: string, size: number, bend = 0) {
  const { type, points, rows } = grid(typeOf('abaqus', name), size, { jitter: bend > 0 ? 0 : 0.1, bend });
  const nodes = (write) => points.map((point, i) => write(i + 1, point));
  const elements = (write) => rows.map((row, i) => write(i + 1, row));
  const keys = rows.flatMap((row) => sidesOf(type).map((slots) => slots.map((slot) => row[slot])));
  const counts = new Map<string, number>();
  const keyOf = (face: number[]) => String(face.toSorted());
  for (const face of keys) counts.set(keyOf(face), (counts.get(keyOf(face)) ?? 0) + 1);
  const skin = keys.filter((face) => counts.get(keyOf(face)) === 1);
  return { name, nodes, elements, skin, nodeCount: points.length, count: rows.length };
}

const fixed = (digits: number) => (x: number) => x.toFixed(digits);

function abaqus({ name, nodes, elements }, place = (point) => point) {
  const section =
    name === 'S4' ? '*SHELL SECTION, ELSET=ALL, MATERIAL=M\n1.' : '*SOLID SECTION, ELSET=ALL, MATERIAL=M';
  return lines(
    '*NODE, NSET=N',
    nodes((id, point) => [id, ...place(point).map(fixed(9))].join(', ')),
    `*ELEMENT, TYPE=${name}, ELSET=ALL`,
    elements((id, row) =>
      chunks([id, ...row], 16)
        .map((line) => line.join(', '))
        .join(',\n'),
    ),
    '*NSET, NSET=HELD\n1, 2, 3\n*ELSET, ELSET=SOME\n40, 41\n*MATERIAL, NAME=M\n*ELASTIC\n1000., 0.3',
    section,
    '*STEP\n*STATIC\n*BOUNDARY\nHELD, 1, 3\n*CLOAD\n50, 1, 1.\n*END STEP',
  );
}

function nastran({ nodes, elements }, name: string, card) {
  return lines(
    'SOL 101\nCEND\nBEGIN BULK\nPSOLID,1,1\nMAT1,1,1000.,,0.3',
    nodes((id, point) => card('GRID', id, '', ...point.map(fixed(5)))),
    elements((id, row) => card(name, id, 1, ...row)),
    'ENDDATA',
  );
}

const inColumns =
  (align) =>
  (name, ...fields) =>
    chunks(fields, 8)
      .map((line, i) => (i === 0 ? name : '+').padEnd(8) + line.map(align).join('').trimEnd())
      .join('\n');

/** By file name. `size` cubes lie along each axis of the meshes of tetrahedra. */
export function boxTexts(size = 4): Record<string, string> {
  const [tets, bricks] = [box('C3D4', size), box('C3D8', size + 1)];
  const { nodes, elements, skin, nodeCount, count } = tets;
  const xyz = nodes((_, point) => point.join(' '));
  const numbered = nodes((id, point) => `${id} ${point.map((x) => x.toExponential(12)).join(' ')}`);
  return {
    'tets.inp': abaqus(tets),
    'curved.inp': abaqus(box('C3D20', 4, 0.1)),
    'plane.inp': abaqus(box('CPS4', 10)),
    'shell.inp': abaqus(box('S4', 10), ([x, y]) => [x, y, Math.sin(x / 2)]),
    'tets.bdf': nastran(tets, 'CTETRA', inColumns(pad(8))),
    'bricks.bdf': nastran(
      bricks,
      'CHEXA',
      inColumns((field) => String(field).padEnd(8)),
    ),
    'free.bdf': nastran(tets, 'CTETRA', (...fields) => fields.join(',')),
    'tets.k': lines(
      '*KEYWORD\n*NODE',
      nodes((id, point) => pad(8)(id) + point.map(fixed(9)).map(pad(16)).join('')),
      '*ELEMENT_SOLID',
      elements((id, row) => [id, 1, ...row, ...Array(4).fill(row[3])].map(pad(8)).join('')),
      '*END',
    ),
    'bricks.cdb': lines(
      `/PREP7\nET,1,185\nNBLOCK,6,SOLID,${bricks.nodeCount},${bricks.nodeCount}\n(3i9,6e21.13e3)`,
      bricks.nodes(
        (id, point) =>
          [id, 0, 0].map(pad(9)).join('') + point.map((x) => pad(21)(x.toExponential(13))).join(''),
      ),
      `N,R5.3,LOC,-1\nEBLOCK,19,SOLID,${bricks.count},${bricks.count}\n(19i9)`,
      bricks.elements((id, row) => [1, 1, 1, 1, 0, 0, 0, 0, 8, 0, id, ...row].map(pad(9)).join('')),
      '       -1',
    ),
    'tets.vtk': lines(
      `# vtk DataFile Version 4.2\nbox\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS ${nodeCount} double`,
      xyz,
      `CELLS ${count} ${5 * count}`,
      elements((_, row) => `4 ${fromZero(row)}`),
      `CELL_TYPES ${count}`,
      elements(() => '10'),
    ),
    'tets.msh': lines(
      `$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$Nodes\n1 ${nodeCount} 1 ${nodeCount}\n3 1 0 ${nodeCount}`,
      nodes((id) => id),
      xyz,
      `$EndNodes\n$Elements\n2 ${count + skin.length} 1 ${count + skin.length}\n2 1 2 ${skin.length}`,
      skin.map((face, i) => `${count + i + 1} ${face.join(' ')}`),
      `3 1 4 ${count}`,
      elements((id, row) => `${id} ${row.join(' ')}`),
      '$EndElements',
    ),
    'old.msh': lines(
      `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n${nodeCount}`,
      numbered,
      `$EndNodes\n$Elements\n${count}`,
      elements((id, row) => `${id} 4 2 1 1 ${row.join(' ')}`),
      '$EndElements',
    ),
    'tets.su2': lines(
      `NDIME= 3\nNELEM= ${count}`,
      elements((id, row) => `10 ${fromZero(row)} ${id - 1}`),
      `NPOIN= ${nodeCount}`,
      nodes((id, point) => `${point.join('\t')}\t${id - 1}`),
      `NMARK= 1\nMARKER_TAG= wall\nMARKER_ELEMS= ${skin.length}`,
      skin.map((face) => `5 ${fromZero(face)}`),
    ),
    'tets.mesh': lines(
      `MeshVersionFormatted 2\nDimension 3\nVertices\n${nodeCount}`,
      xyz.map((line) => `${line} 0`),
      `Tetrahedra\n${count}`,
      elements((_, row) => `${row.join(' ')} 1`),
      'End',
    ),
    'tets.mdpa': lines(
      'Begin Properties 1\nEnd Properties\nBegin Nodes',
      numbered,
      'End Nodes\nBegin Elements Element3D4N',
      elements((id, row) => `  ${id} 1 ${row.join(' ')}`),
      'End Elements',
    ).replaceAll('\n', '\r\n'),
  };
}
