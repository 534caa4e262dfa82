import { cross, dot } from '../../geometry/linear-algebra';
import { grown } from '../../mesh/columns';
import type { NodeTable } from '../../mesh/node-table';

/** What is wrong with a shell: an edge that it is open at, or the positions of the faces that point inward. */
type ShellFault =
  | { readonly openEdge: readonly [number, number]; readonly inward?: undefined }
  | { readonly openEdge?: undefined; readonly inward: readonly number[] };

/** Of an edge's length: how far from it a hanging node may be. */
const STRAIGHT = 1e-3;
/** Unmatched edges are compared in pairs. */
const MAX_UNMATCHED_EDGES = 1000;

/** The faces of one polyhedron. It is reused from cell to cell. */
export class FaceShell {
  /** Node index from, node index to, and face, for each directed edge. */
  private edges = new Int32Array(96);
  private edgeEnd = 0;
  private faceCount = 0;
  /** Six times the volume of the cone from the first node over each face. */
  private cones = new Float64Array(8);
  private area = 0;
  /** Cancels over the directed edges of a closed shell, so a sound cell needs no matching of edges. */
  private checksum = 0;
  /** An edge, the two ends of another, and a normal. */
  private readonly vectors = new Float64Array(12);

  constructor(
    private readonly nodes: NodeTable,
    private readonly rounding: number,
  ) {}

  clear(): void {
    this.edgeEnd = this.faceCount = this.area = this.checksum = 0;
  }

  /** Takes the ids `start..end` of `values`. False if one of them is not defined. */
  add(values: ArrayLike<number>, start: number, end: number, reversed: boolean): boolean {
    const { index } = this.nodes;
    const firstEdge = this.edgeEnd;
    if (firstEdge + 3 * (end - start) > this.edges.length)
      this.edges = grown(this.edges, firstEdge + 3 * (end - start));
    const { edges, faceCount } = this;
    let { edgeEnd, checksum } = this;
    let next = start < end ? index.indexOf(values[start]) : -1;
    for (let at = start; at < end; at++) {
      const here = next;
      next = index.indexOf(values[at + 1 < end ? at + 1 : start]);
      if (here < 0 || next < 0) return false;
      if (here === next) continue;
      const from = reversed ? next : here;
      const to = reversed ? here : next;
      edges[edgeEnd++] = from;
      edges[edgeEnd++] = to;
      edges[edgeEnd++] = faceCount;
      checksum = (checksum + mix(from, to) - mix(to, from)) | 0;
    }
    this.edgeEnd = edgeEnd;
    this.checksum = checksum;
    this.measure(firstEdge);
    return true;
  }

  judge(): ShellFault | undefined {
    if (this.checksum === 0) return this.inwardFaces(asGiven);
    const uses = new Map<number, number[]>();
    for (let at = 0; at < this.edgeEnd; at += 3) {
      const [from, to] = [this.edges[at], this.edges[at + 1]];
      const key = Math.min(from, to) * this.nodes.count + Math.max(from, to);
      const earlier = uses.get(key);
      if (earlier) earlier.push(at);
      else uses.set(key, [at]);
    }
    const unmatched = [...uses.values()].flatMap((list) => (list.length % 2 === 1 ? list[0] : []));
    const open = unmatched.find(
      (at) => unmatched.length > MAX_UNMATCHED_EDGES || !this.liesAlongAnother(at, unmatched),
    );
    if (open === undefined) return this.misdirected([...uses.values()]);
    const { ids } = this.nodes;
    return { openEdge: [ids[this.edges[open]], ids[this.edges[open + 1]]] };
  }

  /** Fans the face from its centre, so that a warped face has the same surface in both its cells. */
  private measure(firstEdge: number): void {
    const { edges, edgeEnd } = this;
    const { xyz } = this.nodes;
    const origin = 3 * edges[0];
    let sumX = 0;
    let sumY = 0;
    let sumZ = 0;
    let areaX = 0;
    let areaY = 0;
    let areaZ = 0;
    for (let at = firstEdge; at < edgeEnd; at += 3) {
      const from = 3 * edges[at];
      const to = 3 * edges[at + 1];
      const ax = xyz[from] - xyz[origin];
      const ay = xyz[from + 1] - xyz[origin + 1];
      const az = xyz[from + 2] - xyz[origin + 2];
      const bx = xyz[to] - xyz[origin];
      const by = xyz[to + 1] - xyz[origin + 1];
      const bz = xyz[to + 2] - xyz[origin + 2];
      sumX += ax;
      sumY += ay;
      sumZ += az;
      areaX += ay * bz - az * by;
      areaY += az * bx - ax * bz;
      areaZ += ax * by - ay * bx;
    }
    this.area += Math.sqrt(areaX * areaX + areaY * areaY + areaZ * areaZ);
    if (this.faceCount === this.cones.length) this.cones = grown(this.cones, 0);
    this.cones[this.faceCount++] =
      (3 * (sumX * areaX + sumY * areaY + sumZ * areaZ)) / Math.max(1, edgeEnd - firstEdge);
  }

  /** A face may leave out a node that hangs on its edge, and the cell is closed all the same. */
  private liesAlongAnother(edge: number, unmatched: readonly number[]): boolean {
    const { edges, vectors } = this;
    const { xyz } = this.nodes;
    const overlaps = (other: number) => {
      for (let axis = 0; axis < 3; axis++) {
        const start = xyz[3 * edges[edge] + axis];
        vectors[axis] = xyz[3 * edges[edge + 1] + axis] - start;
        vectors[3 + axis] = xyz[3 * edges[other] + axis] - start;
        vectors[6 + axis] = xyz[3 * edges[other + 1] + axis] - start;
      }
      const squared = dot(vectors, 0, vectors, 0);
      const [a, b] = [3, 6].map((end) => dot(vectors, 0, vectors, end) / squared);
      const isBeside = (end: number) => {
        cross(vectors, 0, end, vectors, 9);
        const reach = STRAIGHT * Math.sqrt(Math.max(squared, dot(vectors, end, vectors, end))) + this.noise;
        return dot(vectors, 9, vectors, 9) > squared * reach ** 2;
      };
      // Unknown positions pass, because nothing then shows that the cell is open.
      return !(Math.max(a, b) < STRAIGHT || Math.min(a, b) > 1 - STRAIGHT || isBeside(3) || isBeside(6));
    };
    return unmatched.some((other) => other !== edge && overlaps(other));
  }

  /** How far rounding may have moved a node. */
  private get noise(): number {
    return this.rounding * Math.hypot(...this.nodes.position(this.edges[0]));
  }

  /** Spreads one face's direction over the edges, and lets the volume decide which side is out. */
  private misdirected(uses: readonly (readonly number[])[]): ShellFault | undefined {
    const { edges } = this;
    const neighbours = Array.from({ length: this.faceCount }, () => new Map<number, number>());
    for (const [a, b] of uses.filter(({ length }) => length === 2)) {
      const agreement = edges[a] === edges[b] ? -1 : 1;
      neighbours[edges[a + 2]].set(edges[b + 2], agreement);
      neighbours[edges[b + 2]].set(edges[a + 2], agreement);
    }
    const signs = new Map([[0, 1]]);
    for (const [face, sign] of signs) {
      for (const [other, agreement] of neighbours[face])
        if (!signs.has(other)) signs.set(other, sign * agreement);
    }
    return this.inwardFaces((face) => signs.get(face) ?? 1);
  }

  /** `signOf` makes the faces agree with one another. */
  private inwardFaces(signOf: (face: number) => number): ShellFault | undefined {
    let volume = 0;
    for (let face = 0; face < this.faceCount; face++) volume += signOf(face) * this.cones[face];
    const isNegative = volume < 0 && -volume > (1e-12 * Math.sqrt(this.area) + this.noise) * this.area;
    const outward = isNegative ? -1 : 1;
    let inward: number[] | undefined;
    for (let face = 0; face < this.faceCount; face++)
      if (signOf(face) !== outward) (inward ??= []).push(face);
    return inward && { inward };
  }
}

const asGiven = () => 1;

function mix(from: number, to: number): number {
  const spread = Math.imul(from + 1, 0x9e3779b1);
  const joined = Math.imul(spread ^ (spread >>> 15) ^ to, 0x85ebca6b);
  return Math.imul(joined ^ (joined >>> 13), 0xc2b2ae35) ^ (joined >>> 16);
}
