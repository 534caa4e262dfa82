/**
 * Nearly every solid on a skin meets nothing, and a quick pass shows that. A solid lies behind the planes of its faces,
 * so a node that is clearly beyond one of them is not on it. Two solids do not cross if the normal of a face or of two
 * edges parts them. Its tolerances are wider than those of `cell-pair.ts`. The loops are in `server/kernels/skin.ts`.
 */
import type { ElementType } from '../../elements/element-type';
import { MIN_RELATIVE_OVERLAP } from '../../geometry/placed-cell';
import { withKernels, type Workspace } from '../../kernels/kernels';
import type { Zone } from '../../mesh/zone';
import { RELATIVE_TOLERANCE } from './cell-pair';

const MAX_FACES = 6;
/** Leaves room for rounding. */
const OVERLAP = 0.99 * MIN_RELATIVE_OVERLAP;

interface Sifted {
  /** Those that may meet another. All, as the same array, if one may have more than `maxNearby` around it. */
  readonly suspects: Int32Array;
  /** None of the others has more around it. */
  readonly mostNearby: number;
}

/** The cells must be valid. `bowOf` is asked only about those with nodes between their corners. */
export function siftSkin(
  zone: Zone,
  cells: Int32Array,
  maxNearby: number,
  bowOf: (cell: number) => number,
): Sifted {
  const unsifted = { suspects: cells, mostNearby: 0 };
  const { nodes, elements } = zone;
  const { kinds, kindIndices } = elements;
  const isUsed = new Uint8Array(kinds.length);
  for (let i = 0; i < cells.length; i++) isUsed[kindIndices[cells[i]]] = 1;
  const types = kinds.map(({ type }, kind) => (isUsed[kind] ? type : undefined));
  if (!types.some((type) => type?.shape.dimension === 3)) return unsifted;
  const width = 1 + types.reduce((most, type) => Math.max(most, type?.nodeCount ?? 0), 0);
  const { length } = cells;

  const sift = (workspace: Workspace) => {
    const shapes = types.map((type) => (type ? workspace.store(shapeWords(type)) : 0));
    const rows = workspace.allocate(4 * width * length, false);
    const bows = workspace.allocate(8 * length);
    const skinNodes = fillRows(
      zone,
      cells,
      shapes,
      types.map((type) => slotsOf(type, width - 1)),
      workspace.integers(rows, width * length),
    );
    const isCurved = types.map((type) => type !== undefined && type.nodeCount > type.cornerSlots.length);
    const bowValues = workspace.reals(bows, length);
    if (isCurved.includes(true))
      cells.forEach((cell, i) => (bowValues[i] = isCurved[kindIndices[cell]] ? bowOf(cell) : 0));
    const suspects = workspace.allocate(length);
    const xyz = workspace.allocate(24 * skinNodes.length, false);
    gather(nodes.xyz, skinNodes, workspace.reals(xyz, 3 * skinNodes.length));
    const mostNearby = workspace.kernels.siftSkin(
      xyz,
      rows,
      width,
      length,
      bows,
      RELATIVE_TOLERANCE,
      OVERLAP,
      maxNearby,
      workspace.allocate(48 * length, false),
      workspace.allocate(48 * (length + 2), false),
      workspace.allocate(4 * length, false),
      workspace.allocate(8 * skinNodes.length),
      suspects,
    );
    const isSuspect = workspace.bytes(suspects, length);
    if (mostNearby > maxNearby) return unsifted;
    return {
      suspects: isSuspect.includes(1) ? cells.filter((_, i) => isSuspect[i]) : new Int32Array(0),
      mostNearby,
    };
  };
  return withKernels(sift) ?? unsifted;
}

/** A shape without faces stands for any that is no solid. */
function shapeWords({ shape: { dimension, corners, faces, edges } }: ElementType): Int32Array {
  const solidFaces = dimension === 3 ? faces : [];
  const faceCorners = Array.from({ length: MAX_FACES }, (_, face) => {
    const cycle = solidFaces.at(face) ?? [0, 0, 0];
    return [...cycle, cycle[0]].slice(0, 4);
  });
  return Int32Array.from([
    corners.length,
    solidFaces.length,
    edges.length,
    ...faceCorners.flat(),
    ...edges.flat(),
  ]);
}

/** The corners first, then the other nodes, filled up with the first corner. */
function slotsOf(type: ElementType | undefined, count: number): Int32Array {
  if (!type) return new Int32Array(0);
  const { cornerSlots, roles } = type;
  const slots = [...cornerSlots, ...[...roles.keys()].filter((slot) => !cornerSlots.includes(slot))];
  return Int32Array.from({ length: count }, (_, i) => slots.at(i) ?? slots[0]);
}

/** The rows number their nodes afresh, so that the kernel needs only those. Gives the index of each in the zone. */
function fillRows(
  { nodes: { index, count }, elements: { nodes: ids, starts, kindIndices } }: Zone,
  cells: Int32Array,
  shapes: readonly number[],
  slotsByKind: readonly Int32Array[],
  rows: Int32Array,
): Int32Array {
  /** One more than each node's new number. */
  const numbers = new Int32Array(count);
  const skinNodes = new Int32Array(Math.min(count, rows.length));
  let found = 0;
  const fillRow = (cell: number, at: number) => {
    const slots = slotsByKind[kindIndices[cell]];
    rows[at++] = shapes[kindIndices[cell]];
    for (let i = 0; i < slots.length; i++) {
      const node = index.indexOf(ids[starts[cell] + slots[i]]);
      if (node >= 0 && numbers[node] === 0) {
        skinNodes[found++] = node;
        numbers[node] = found;
      }
      // A node that is left out is not among the corners.
      rows[at + i] = node < 0 ? rows[at] : numbers[node] - 1;
    }
    return at + slots.length;
  };
  for (let i = 0, at = 0; i < cells.length; i++) at = fillRow(cells[i], at);
  return skinNodes.subarray(0, found);
}

function gather(xyz: Float64Array, nodes: Int32Array, into: Float64Array): void {
  for (let i = 0; i < nodes.length; i++) for (let k = 0; k < 3; k++) into[3 * i + k] = xyz[3 * nodes[i] + k];
}
