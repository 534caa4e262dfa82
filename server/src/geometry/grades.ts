/** The cheap exit of `straight.ts`, written out for the solids that come by the million. It also shows a good shape. */
import { MIN_RELATIVE_THICKNESS, ROUNDING } from './cloud';
import { dot, invertFrame } from './linear-algebra';
import { MIN_SCALED_JACOBIAN } from './quality';

/** The grade of a solid whose scaled Jacobian is evidently above `MIN_SCALED_JACOBIAN`. */
export const WELL_SHAPED = 2;

/** Any matrix within 1 of the identity is regular. The rest is a margin for rounding. */
export const MAX_DEVIATION = 0.95;

const frame = new Float64Array(9);
const inverse = new Float64Array(9);
/** What a hexahedron's terms in uv, uw, vw and uvw each add to an edge, or take from it. */
const twists = new Float64Array(12);
const deviation = new Float64Array(3);
/** Above this, a bound on the twist is too loose to show a good shape. */
const MAX_BOUNDED_TWIST = 0.75;

/** Grades `count` rows of node indices, with 0 where one is negative. Tells how many are positive and well shaped. */
export type Grader = (xyz: Float64Array, nodes: Int32Array, count: number, grades: Int8Array) => number;

export const gradeTetrahedra: Grader = (xyz, nodes, count, grades) => {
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

export const gradeHexahedra: Grader = (xyz, nodes, count, grades) => {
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

/** The least thickness that can be trusted in an element of this size, whose first node is at `at`. */
export function resolution(xyz: Float64Array, size: number, at = 0): number {
  return (
    MIN_RELATIVE_THICKNESS * size +
    ROUNDING * (Math.abs(xyz[at]) + Math.abs(xyz[at + 1]) + Math.abs(xyz[at + 2]))
  );
}

/** `straightSign` of the tetrahedron whose corners start at these offsets, or `WELL_SHAPED` times that. */
export function tetrahedronGrade(xyz: Float64Array, o: number, a: number, b: number, c: number): number {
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
export function hexahedronGrade(xyz: Float64Array, nodes: Int32Array, at: number): number {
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
  let largest = 0;
  for (let edge = 0; edge < 12; edge++) {
    const a = edge < 8 ? 0 : 3;
    const b = edge < 4 ? 3 : 6;
    const s = edge & 1 ? 1 : -1;
    const t = edge & 2 ? 1 : -1;
    for (let k = 0; k < 3; k++) deviation[k] = s * twists[a + k] + t * twists[b + k] + s * t * twists[9 + k];
    let norm = 0;
    for (let row = 0; row < 9; row += 3) norm += Math.abs(dot(inverse, row, deviation, 0));
    largest = Math.max(largest, norm);
  }
  return largest;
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
