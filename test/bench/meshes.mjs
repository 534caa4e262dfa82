// Meshes for the benchmark. Each is a function of its indices, so one of any size can be written without being held.
import { createRequire } from 'node:module';
import { projectPath } from '../../scripts/lib/project.mjs';

/** The six tetrahedra around a cube's diagonal, by corner: bit 0 is x, bit 1 y and bit 2 z. */
const KUHN = [
  [0, 1, 3, 7],
  [0, 3, 2, 7],
  [0, 2, 6, 7],
  [0, 6, 4, 7],
  [0, 4, 5, 7],
  [0, 5, 1, 7],
];
const cornerOf = (bits) => [bits & 1, (bits >> 1) & 1, bits >> 2];

/** In (-0.5, 0.5), the same on every run. */
function noise(seed) {
  const mixed = Math.imul(seed ^ (seed >>> 15), 0x2c1b3c6d);
  return (Math.imul(mixed ^ (mixed >>> 12), 0x297a2d39) >>> 0) / 2 ** 32 - 0.5;
}

/**
 * A box of cubes, each filled by `cells`: for each element, its slots' steps on a lattice with `order` steps to
 * a cube's edge. Node indices count from 0.
 */
function box([nx, ny, nz], order, cells, place) {
  const [width, depth, height] = [nx, ny, nz].map((cubes) => cubes * order + 1);
  const indexOf = (i, j, k) => i + width * (j + depth * k);
  const offsets = cells.map((slots) => slots.map((steps) => indexOf(...steps)));
  return {
    nodeCount: width * depth * height,
    elementCount: nx * ny * nz * cells.length,
    position(node) {
      const steps = [node % width, Math.floor(node / width) % depth, Math.floor(node / width / depth)];
      return place(
        steps.map((step) => step / order),
        node,
      );
    },
    row(element) {
      const cube = Math.floor(element / cells.length);
      const first = order * indexOf(cube % nx, Math.floor(cube / nx) % ny, Math.floor(cube / nx / ny));
      return offsets[element % cells.length].map((offset) => first + offset);
    },
  };
}

function jitteredBox(cubes, rows, gmshType) {
  const place = (point, node) => point.map((x, axis) => (x + 0.25 * noise(3 * node + axis + 1)) / cubes);
  const cells = rows.map((corners) => corners.map(cornerOf));
  return { ...box([cubes, cubes, cubes], 1, cells, place), gmshType };
}

export const jitteredTetrahedra = (cubes) => jitteredBox(cubes, KUHN, 4);
export const jitteredHexahedra = (cubes) => jitteredBox(cubes, [[0, 1, 3, 2, 4, 5, 7, 6]], 5);

/** Bends every edge, by about a twentieth of its length. */
const bend = ([x, y, z]) => [
  x + 0.12 * Math.sin(1.7 * y + z),
  y + 0.12 * Math.sin(1.3 * z + x),
  z + 0.12 * Math.sin(1.9 * x + y),
];

function referencePositions(gmshType) {
  const { roles } = createRequire(import.meta.url)(projectPath('dist/library.js'));
  return roles('gmsh', gmshType).map(({ position }) => position);
}

export function curvedTet10(size) {
  const cells = KUHN.map((corners) => {
    const [origin, ...others] = corners.map(cornerOf);
    return referencePositions(11).map((weights) =>
      origin.map((x, axis) =>
        Math.round(2 * weights.reduce((sum, w, i) => sum + w * (others[i][axis] - x), x)),
      ),
    );
  });
  return { ...box(size, 2, cells, bend), gmshType: 11 };
}

export function curvedHex64(size) {
  const slots = referencePositions(92).map((position) => position.map((x) => Math.round(3 * x)));
  return { ...box(size, 3, [slots], bend), gmshType: 92 };
}

/** The same mesh with one fault in every row. */
export function withRows(mesh, change) {
  return { ...mesh, row: (element) => change(mesh.row(element)) };
}

/** The numbers below `count` in a random order, the same on every run. */
function shuffle(count) {
  const order = Int32Array.from({ length: count }, (_, i) => i);
  for (let i = count - 1; i > 0; i--) {
    const other = Math.floor((noise(count + i) + 0.5) * (i + 1));
    [order[i], order[other]] = [order[other], order[i]];
  }
  return order;
}

/** The same records in the same order, with random ids. */
export function withShuffledIds(mesh) {
  const [nodes, elements] = [shuffle(mesh.nodeCount), shuffle(mesh.elementCount)];
  return { ...mesh, nodeId: (node) => nodes[node] + 1, elementId: (element) => elements[element] + 1 };
}

/** Ids that count up, with the records in a random order, so that neighbours are far apart in memory. */
export function withShuffledRecords(mesh) {
  const [nodes, elements] = [shuffle(mesh.nodeCount), shuffle(mesh.elementCount)];
  const places = new Int32Array(nodes.length);
  nodes.forEach((node, place) => (places[node] = place));
  return {
    ...mesh,
    position: (node) => mesh.position(nodes[node]),
    row: (element) => mesh.row(elements[element]).map((node) => places[node]),
  };
}

/** Tetrahedra with four nodes of their own each. `originOf` places them. */
function separateTetrahedra(count, originOf) {
  return {
    nodeCount: 4 * count,
    elementCount: count,
    gmshType: 4,
    position: (node) => originOf(node >> 2).map((x, axis) => x + Number((node & 3) === axis + 1)),
    row: (element) => [0, 1, 2, 3].map((corner) => 4 * element + corner),
  };
}

/** Meshes that would take a careless search quadratic time, by their number of elements. */
export const WORST_CASES = {
  skin: (count) =>
    separateTetrahedra(count, (i) =>
      [i % 100, Math.floor(i / 100) % 100, Math.floor(i / 1e4)].map((x) => 2 * x),
    ),
  duplicates: (count) => ({
    ...separateTetrahedra(1, () => [0, 0, 0]),
    elementCount: count,
    row: () => [0, 1, 2, 3],
  }),
  'coincident nodes': (count) => separateTetrahedra(count, () => [0, 0, 0]),
};
