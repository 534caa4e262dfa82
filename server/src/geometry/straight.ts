import type { ElementType } from '../elements/element-type';
import { cornerWeights, weightedSum, type Point } from '../elements/shapes';
import { gridIndices } from './cube';
import {
  gradeHexahedra,
  gradeTetrahedra,
  hexahedronGrade,
  MAX_DEVIATION,
  resolution,
  tetrahedronGrade,
  type Grader,
} from './grades';
import { cross, dot, invertFrame, PointSums } from './linear-algebra';
import { perType } from './per-type';

const frame = new Float64Array(9);
const inverse = new Float64Array(9);
const FIRST_NODES = Int32Array.of(0, 1, 2, 3, 4, 5, 6, 7);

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

/** For the types that come by the million: tetrahedra and hexahedra with only corners, in the reference shape's order. */
export function graderOf(type: ElementType): Grader | undefined {
  if (type.shape.dimension < 3 || type.nodeCount > type.cornerSlots.length) return undefined;
  const { isPlainTetrahedron, isPlainHexahedron } = planOf(type);
  return isPlainTetrahedron ? gradeTetrahedra : isPlainHexahedron ? gradeHexahedra : undefined;
}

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
