import type { ElementType } from '../elements/element-type';
import { cornerWeights, weightedSum, type Point } from '../elements/shapes';
import { ROUNDING, MIN_RELATIVE_THICKNESS } from './cloud';
import { gridIndices } from './cube';
import { cross, dot, invertFrame, PointSums } from './linear-algebra';
import { perType } from './per-type';
import { MIN_SCALED_JACOBIAN } from './quality';

/** The grade of a solid whose scaled Jacobian is evidently above `MIN_SCALED_JACOBIAN`. */
export const WELL_SHAPED = 2;

/** Any matrix within 1 of the identity is regular. The rest is a margin for rounding. */
const MAX_DEVIATION = 0.95;
const frame = new Float64Array(9);
const inverse = new Float64Array(9);
const FIRST_NODES = Int32Array.of(0, 1, 2, 3, 4, 5, 6, 7);
/** A hexahedron's terms in uv, uw, vw and uvw, where each runs from -1/2 to 1/2. They are halved for each letter but one. */
const twists = new Float64Array(12);
const deviations = new Float64Array(36);
/** Above this, a bound on the twist is too loose to show a good shape. */
const MAX_BOUNDED_TWIST = 0.75;

/**
 * The cheap exit: the Jacobian's sign if the element is evidently one-signed and its nodes evidently in place,
 * otherwise 0. A surface in space is positive.
 */
export function straightSign(type: ElementType, xyz: Float64Array, planar: boolean): number {
  const plan = planOf(type);
  if (plan.isPlainTetrahedron) return Math.sign(tetrahedronGrade(xyz, 0, 3, 6, 9));
  if (plan.isPlainHexahedron) return Math.sign(hexahedronGrade(xyz, FIRST_NODES, 0));
  const { dimension } = type.shape;
  if (dimension < 2) return 0;
  if (plan.isPlainTriangle) return triangleSign(xyz, planar);

  const { vectors, edgesEnd } = plan;
  plan.sums.apply(xyz, vectors);
  const determinant = loadFrame(vectors, xyz, dimension, planar);
  if (determinant === 0) return 0;
  const twist = largestInFrame(vectors, 9, edgesEnd, dimension);
  const offset = largestInFrame(vectors, edgesEnd, vectors.length, dimension);
  const evident =
    twist + plan.steepness * offset < MAX_DEVIATION ||
    (plan.isQuadraticTetrahedron && quadraticTetrahedronKeepsSign(type, vectors, edgesEnd, inverse));
  return evident ? Math.sign(determinant) : 0;
}

/** Four nodes, in the order of the reference shape. */
export function isPlainTetrahedron(type: ElementType): boolean {
  return type.shape.name === 'tetrahedron' && type.nodeCount === 4 && planOf(type).isPlainTetrahedron;
}

/** Grades `count` rows of node indices, with 0 where one is negative. Tells how many are positive and well shaped. */
export type Grader = (xyz: Float64Array, nodes: Int32Array, count: number, grades: Int8Array) => number;

/** For the types that come by the million: tetrahedra and hexahedra with only corners, in the reference shape's order. */
export function graderOf(type: ElementType): Grader | undefined {
  if (type.shape.dimension < 3 || type.nodeCount > type.cornerSlots.length) return undefined;
  const { isPlainTetrahedron, isPlainHexahedron } = planOf(type);
  return isPlainTetrahedron ? gradeTetrahedra : isPlainHexahedron ? gradeHexahedra : undefined;
}

const gradeTetrahedra: Grader = (xyz, nodes, count, grades) => {
  let good = 0;
  for (let row = 0; row < count; row++) {
    const a = nodes[4 * row];
    const b = nodes[4 * row + 1];
    const c = nodes[4 * row + 2];
    const d = nodes[4 * row + 3];
    const grade = (a | b | c | d) < 0 ? 0 : tetrahedronGrade(xyz, 3 * a, 3 * b, 3 * c, 3 * d);
    grades[row] = grade;
    if (grade === WELL_SHAPED) good++;
  }
  return good;
};

const gradeHexahedra: Grader = (xyz, nodes, count, grades) => {
  let good = 0;
  for (let row = 0; row < count; row++) {
    let all = 0;
    for (let at = 8 * row; at < 8 * row + 8; at++) all |= nodes[at];
    const grade = all < 0 ? 0 : hexahedronGrade(xyz, nodes, 8 * row);
    grades[row] = grade;
    if (grade === WELL_SHAPED) good++;
  }
  return good;
};

/** Bounds how much offsets of at most 1 in the nodes between the corners can change a derivative of the map. */
export function steepness(type: ElementType): number {
  if (isQuadraticSimplex(type)) return 8;
  return Math.min(10 ** Math.max(2, type.order), 1e7);
}

const planOf = perType((type) => {
  const { shape, cornerSlots } = type;
  const centre = weightedSum(
    shape.corners,
    shape.corners.map(() => 1 / shape.corners.length),
  );
  const slopes = [0, 1, 2].map((axis) => {
    const moved = (step: number) => {
      const [x, y, z] = centre.map((value, k) => (k === axis ? value + step : value));
      return cornerWeights(shape, [x, y, z]);
    };
    const behind = moved(-0.5);
    return moved(0.5).map((ahead, corner) => ahead - behind[corner]);
  });
  const onCorners = (weights: readonly number[]) =>
    weights.map((weight, corner) => [cornerSlots[corner], weight] as const);
  const lessAffine = (from: Point, to: Point) => (corner: number) =>
    slopes.reduce((sum, slope, axis) => sum - slope[corner] * (to[axis] - from[axis]), 0);

  // How each edge differs from what the frame predicts, then how each other node does from the corners' map.
  const isSimplex = shape.corners.length === shape.dimension + 1;
  const edges = (isSimplex ? [] : shape.edges).map(([from, to]) => {
    const rest = lessAffine(shape.corners[from], shape.corners[to]);
    return onCorners(cornerSlots.map((_, c) => rest(c) + Number(c === to) - Number(c === from)));
  });
  const offsets = type.positions.flatMap((position, slot) =>
    cornerSlots.includes(slot)
      ? []
      : [[[slot, 1] as const, ...onCorners(cornerWeights(shape, position).map((w) => -w))]],
  );
  const rows = [...slopes.map(onCorners), ...edges, ...offsets];
  const isPlain = offsets.length === 0 && cornerSlots.every((slot, corner) => slot === corner);
  return {
    isPlainTetrahedron: isPlain && shape.name === 'tetrahedron',
    isPlainHexahedron: isPlain && shape.name === 'hexahedron',
    isPlainTriangle: isPlain && shape.name === 'triangle',
    isQuadraticTetrahedron: isQuadraticSimplex(type) && shape.dimension === 3,
    sums: new PointSums(rows),
    vectors: new Float64Array(3 * rows.length),
    edgesEnd: 9 + 3 * edges.length,
    steepness: steepness(type),
  };
});

function isQuadraticSimplex({ shape, order, nodeCount }: ElementType): boolean {
  const { corners, edges, dimension } = shape;
  return corners.length === dimension + 1 && order === 2 && nodeCount === corners.length + edges.length;
}

/** Inverts the Jacobian matrix at the centre. Returns its determinant, or 0 if it is too thin to trust. */
function loadFrame(vectors: Float64Array, xyz: Float64Array, dimension: number, planar: boolean): number {
  let size = 0;
  for (let i = 0; i < 3 * dimension; i++) size += Math.abs((frame[i] = vectors[i]));
  if (dimension === 2) {
    if (planar) frame[2] = frame[5] = 0;
    cross(frame, 0, 3, frame, 6);
    const scale = size / Math.sqrt(dot(frame, 6, frame, 6));
    for (let i = 6; i < 9; i++) frame[i] *= scale;
    if (planar) frame[8] = size;
  }
  const determinant = invertFrame(frame, inverse);
  return Math.abs(determinant) > 100 * size * size * resolution(xyz, size) ? determinant : 0;
}

/** The largest 1-norm among the vectors, in the frame. What stands out of a surface cannot fold it. */
function largestInFrame(vectors: Float64Array, start: number, end: number, dimension: number): number {
  let largest = 0;
  for (let i = start; i < end; i += 3) {
    let norm = Math.abs(dot(inverse, 0, vectors, i)) + Math.abs(dot(inverse, 3, vectors, i));
    if (dimension === 3) norm += Math.abs(dot(inverse, 6, vectors, i));
    largest = Math.max(largest, norm);
  }
  return largest;
}

function resolution(xyz: Float64Array, size: number, at = 0): number {
  return (
    MIN_RELATIVE_THICKNESS * size +
    ROUNDING * (Math.abs(xyz[at]) + Math.abs(xyz[at + 1]) + Math.abs(xyz[at + 2]))
  );
}

/** `straightSign` of the tetrahedron whose corners start at these offsets, or `WELL_SHAPED` times that. */
function tetrahedronGrade(xyz: Float64Array, o: number, a: number, b: number, c: number): number {
  const ax = xyz[a] - xyz[o];
  const ay = xyz[a + 1] - xyz[o + 1];
  const az = xyz[a + 2] - xyz[o + 2];
  const bx = xyz[b] - xyz[o];
  const by = xyz[b + 1] - xyz[o + 1];
  const bz = xyz[b + 2] - xyz[o + 2];
  const cx = xyz[c] - xyz[o];
  const cy = xyz[c + 1] - xyz[o + 1];
  const cz = xyz[c + 2] - xyz[o + 2];
  const volume = ax * (by * cz - bz * cy) + ay * (bz * cx - bx * cz) + az * (bx * cy - by * cx);
  const squared = ax * ax + ay * ay + az * az + bx * bx + by * by + bz * bz + cx * cx + cy * cy + cz * cz;
  const size = Math.sqrt(squared);
  if (!(Math.abs(volume) > 100 * squared * resolution(xyz, size, o))) return 0;
  // No three edges at a corner have a product above sqrt(2) times the cube of `size`.
  const grade = Math.abs(volume) > MIN_SCALED_JACOBIAN * squared * size ? WELL_SHAPED : 1;
  return volume > 0 ? grade : -grade;
}

/** The same for the hexahedron whose node indices start at `at`. It is the general test, with the sums written out. */
function hexahedronGrade(xyz: Float64Array, nodes: Int32Array, at: number): number {
  const origin = 3 * nodes[at];
  let size = 0;
  for (let k = 0; k < 3; k++) {
    const first = xyz[origin + k];
    const p1 = xyz[3 * nodes[at + 1] + k] - first;
    const p2 = xyz[3 * nodes[at + 2] + k] - first;
    const p3 = xyz[3 * nodes[at + 3] + k] - first;
    const p4 = xyz[3 * nodes[at + 4] + k] - first;
    const p5 = xyz[3 * nodes[at + 5] + k] - first;
    const p6 = xyz[3 * nodes[at + 6] + k] - first;
    const p7 = xyz[3 * nodes[at + 7] + k] - first;
    frame[k] = (p1 + (p2 - p3) + (p5 - p4) + (p6 - p7)) / 4;
    frame[3 + k] = (p2 + p3 - p1 + (p6 + p7 - (p4 + p5))) / 4;
    frame[6 + k] = (p4 + p5 + (p6 + p7) - (p2 + p3 + p1)) / 4;
    size += Math.abs(frame[k]) + Math.abs(frame[3 + k]) + Math.abs(frame[6 + k]);
    twists[k] = (p2 - p3 - p1 + (p6 - p7 - (p5 - p4))) / 4;
    twists[3 + k] = (p5 - p4 + (p6 - p7) - (p2 - p3 + p1)) / 4;
    twists[6 + k] = (p6 + p7 - (p4 + p5) - (p2 + p3 - p1)) / 4;
    twists[9 + k] = (p6 - p7 - (p5 - p4) - (p2 - p3 - p1)) / 4;
  }
  const ax = frame[0];
  const ay = frame[1];
  const az = frame[2];
  const bx = frame[3];
  const by = frame[4];
  const bz = frame[5];
  const cx = frame[6];
  const cy = frame[7];
  const cz = frame[8];
  // The rows of the inverse, times the determinant.
  const ux = by * cz - bz * cy;
  const uy = bz * cx - bx * cz;
  const uz = bx * cy - by * cx;
  const vx = cy * az - cz * ay;
  const vy = cz * ax - cx * az;
  const vz = cx * ay - cy * ax;
  const wx = ay * bz - az * by;
  const wy = az * bx - ax * bz;
  const wz = ax * by - ay * bx;
  const determinant = ax * ux + ay * uy + az * uz;
  if (!(Math.abs(determinant) > 100 * size * size * resolution(xyz, size, origin))) return 0;
  // Summing the terms' own norms is quicker than trying all twelve edges, and nearly always enough.
  let norms = 0;
  for (let term = 0; term < 12; term += 3) {
    const x = twists[term];
    const y = twists[term + 1];
    const z = twists[term + 2];
    norms +=
      Math.abs(ux * x + uy * y + uz * z) +
      Math.abs(vx * x + vy * y + vz * z) +
      Math.abs(wx * x + wy * y + wz * z);
  }
  let twist = norms / Math.abs(determinant);
  if (!(twist < MAX_BOUNDED_TWIST)) twist = largestTwist();
  if (!(twist < MAX_DEVIATION)) return 0;
  const least = Math.abs(determinant) * (1 - twist) * (1 - twist) * (1 - twist);
  const isWell = least > MIN_SCALED_JACOBIAN * edgesBound();
  return (determinant > 0 ? 1 : -1) * (isWell ? WELL_SHAPED : 1);
}

/** An edge along an axis differs from the frame's column by the two terms with that axis and by the last, with any signs. */
function largestTwist(): number {
  invertFrame(frame, inverse);
  for (let edge = 0; edge < 12; edge++) {
    const [a, b] = [edge < 8 ? 0 : 3, edge < 4 ? 3 : 6];
    const [s, t] = [edge & 1 ? 1 : -1, edge & 2 ? 1 : -1];
    for (let k = 0; k < 3; k++)
      deviations[3 * edge + k] = s * twists[a + k] + t * twists[b + k] + s * t * twists[9 + k];
  }
  return largestInFrame(deviations, 0, 36, 3);
}

/** The lengths of the three edges at a corner have no larger product. */
function edgesBound(): number {
  let product = 1;
  for (let axis = 0; axis < 3; axis++) {
    let squared = 0;
    for (let k = 0; k < 3; k++) {
      const most =
        Math.abs(frame[3 * axis + k]) +
        Math.abs(twists[(axis < 2 ? 0 : 3) + k]) +
        Math.abs(twists[(axis < 1 ? 3 : 6) + k]) +
        Math.abs(twists[9 + k]);
      squared += most * most;
    }
    product *= squared;
  }
  return Math.sqrt(product);
}

function triangleSign(xyz: Float64Array, planar: boolean): number {
  const ax = xyz[3] - xyz[0];
  const ay = xyz[4] - xyz[1];
  const az = xyz[5] - xyz[2];
  const bx = xyz[6] - xyz[0];
  const by = xyz[7] - xyz[1];
  const bz = xyz[8] - xyz[2];
  const inPlane = ax * by - ay * bx;
  const area = planar
    ? inPlane
    : Math.abs(inPlane) + Math.abs(ay * bz - az * by) + Math.abs(az * bx - ax * bz);
  const size = Math.sqrt(ax * ax + ay * ay + az * az + bx * bx + by * by + bz * bz);
  const least = 100 * size * resolution(xyz, size);
  return area > least ? 1 : area < -least ? -1 : 0;
}

/** A node on another edge is off by 1/2 along some axis of the element. */
const MAX_MID_EDGE_OFFSET = 0.3;
const MIN_COEFFICIENT = 1e-3;

/** Column `k` of the Jacobian matrix at vertex `v` starts at `9 v + 3 k`. */
const matrices = new Float64Array(36);
const normal = new Float64Array(3);
const coefficients = new Float64Array(20);

const tetrahedronPlanOf = perType((type) => {
  const keys = gridIndices([4, 4, 4]).map((vertices) => [...vertices].sort((a, b) => a - b).join());
  const distinct = [...new Set(keys)];
  const ends = type.roles.flatMap(({ corners }) => (corners.length === 2 ? corners : []));
  return {
    ends: Int32Array.from(ends, (slot) => type.cornerSlots.indexOf(slot)),
    coefficientOf: Int32Array.from(keys, (key) => distinct.indexOf(key)),
  };
});

/**
 * The commonest curved element in closed form: true if its mid-edge nodes are in place and the 20 Bernstein
 * coefficients of its Jacobian all have the sign of its corners. `offsets` holds, from `start`, how far each of
 * those nodes is from the middle of its edge; `inverse` maps space to the reference shape.
 */
export function quadraticTetrahedronKeepsSign(
  type: ElementType,
  offsets: Float64Array,
  start: number,
  inverse: Float64Array,
): boolean {
  const { ends, coefficientOf } = tetrahedronPlanOf(type);
  for (let i = 0; i < 36; i++) matrices[i] = (i % 9) % 4 === 0 ? 1 : 0;
  for (let edge = 0; edge < 6; edge++) {
    for (let k = 0; k < 3; k++) {
      const offset = dot(inverse, 3 * k, offsets, start + 3 * edge);
      if (!(Math.abs(offset) < MAX_MID_EDGE_OFFSET)) return false;
      bend(ends[2 * edge], ends[2 * edge + 1], k, 4 * offset);
      bend(ends[2 * edge + 1], ends[2 * edge], k, 4 * offset);
    }
  }
  for (let i = 0; i < 20; i++) coefficients[i] = 0;
  for (let a = 0, term = 0; a < 36; a += 9) {
    for (let b = 3; b < 36; b += 9) {
      cross(matrices, a, b, normal, 0);
      for (let c = 6; c < 36; c += 9) coefficients[coefficientOf[term++]] += dot(normal, 0, matrices, c);
    }
  }
  for (let i = 0; i < 20; i++) if (coefficients[i] < MIN_COEFFICIENT) return false;
  return true;
}

/** At one end of an edge, its bubble has the gradient of the other end's barycentric coordinate. */
function bend(vertex: number, other: number, component: number, amount: number): void {
  const at = 9 * vertex + component;
  if (other > 0) matrices[at + 3 * (other - 1)] += amount;
  else for (let column = 0; column < 9; column += 3) matrices[at + column] -= amount;
}
