import type { Point } from '../../elements/shapes';
import { inner, minus, unitNormal } from '../../geometry/simplices';
import { sidesOf } from '../../mesh/adjacency';
import type { ElementTable } from '../../mesh/element-table';
import { hasTopology } from '../assessment/outcome';
import { isSolid, usageOf } from '../assessment/planarity';
import type { Earlier, ZoneAssessment } from '../assessment/zone-assessment';

/** The surface elements that face the wrong way, and whether that is by their common plane or by their neighbours. */
interface Reversals {
  readonly elements: readonly number[];
  readonly against: 'plane' | 'neighbours';
}

/** Normals are parallel if their cosine is within this of 1. */
const MAX_NORMAL_DEVIATION = 1e-6;
/** An element is in a plane if its height above it is at most this share of its distance from the first one. */
const MAX_RELATIVE_HEIGHT = 1e-4;
/** The cosine of the sharpest turn, 30 degrees, across which the faces of a solid count as one surface. */
const MIN_SMOOTH_COSINE = Math.sqrt(3) / 2;
/** Bounds the work at an edge that a whole damaged block shares. */
const MAX_ELEMENTS_ON_EDGE = 16;

export function findReversals(assessment: ZoneAssessment, earlier?: Earlier<Reversals>): Reversals {
  const { elements, normalsMustAgree } = assessment.zone;
  const isFace = (element: number) => elements.kindOf(element).type?.shape.dimension === 2;
  if (earlier && !earlier.moves && !earlier.changed.some(isFace)) return earlier.value;
  const isSheet = normalsMustAgree && !elements.kinds.some(isSolid);
  const inPlane = isSheet ? facingAgainstPlane(assessment, surfaceElements(assessment)) : undefined;
  if (inPlane) return { elements: inPlane, against: 'plane' };
  return { elements: woundAgainstNeighbours(assessment), against: 'neighbours' };
}

function surfaceElements(assessment: ZoneAssessment): number[] {
  const { kinds, count } = assessment.zone.elements;
  const found: number[] = [];
  if (!kinds.some(({ type }) => type?.shape.dimension === 2)) return found;
  const isSurface = surfaceTest(assessment);
  for (let element = 0; element < count; element++) if (isSurface(element)) found.push(element);
  return found;
}

/** For 2-D elements that are not judged in the x-y plane. Solvers wind a boundary as its cells say. */
function surfaceTest(assessment: ZoneAssessment): (element: number) => boolean {
  const { elements } = assessment.zone;
  const isFace = elements.kinds.map(({ type, mayBeFlat }) => type?.shape.dimension === 2 && !mayBeFlat);
  return (element) =>
    isFace[elements.kindIndices[element]] &&
    !assessment.settingOf(element).planar &&
    !elements.blockOf(element).boundary &&
    hasTopology(assessment.outcomeOf(element), elements.kindOf(element).type);
}

/**
 * In each connected patch of a block, the smaller set of elements that are wound against the rest. An edge of
 * three or more elements joins nothing, and a patch that cannot be wound one way (a Möbius strip) is left alone.
 */
function woundAgainstNeighbours(assessment: ZoneAssessment): number[] {
  const { elements } = assessment.zone;
  if (!elements.kinds.some(({ type }) => type?.shape.dimension === 2)) return [];
  const { adjacency } = assessment;
  const isSurface = surfaceTest(assessment);
  /** The only other surface on an edge, if it is in the same block. */
  const partnerAt = (cell: number, side: number): number => {
    let other = adjacency.neighbour(cell, side);
    if (adjacency.isCrowded(cell, side)) {
      const others = adjacency.sharing(cell, side, MAX_ELEMENTS_ON_EDGE).filter((use) => isSurface(use.cell));
      other = others.length === 1 ? others[0].cell : -1;
    }
    const isAlike = other >= 0 && elements.blockIndices[other] === elements.blockIndices[cell];
    return isAlike && other !== cell && isSurface(other) ? other : -1;
  };
  // Neighbours that agree walk their shared edge in opposite directions.
  const opposes = (cell: number, side: number, other: number) =>
    adjacency.isCrowded(cell, side)
      ? adjacency.sharing(cell, side, MAX_ELEMENTS_ON_EDGE).some((use) => use.cell === other && use.alike)
      : adjacency.walksAlike(cell, side);
  const hasOpposed = adjacency.unpaired().some((entry) => {
    const [cell, side] = [adjacency.cellOf(entry), adjacency.sideOf(entry)];
    const other = isSurface(cell) ? partnerAt(cell, side) : -1;
    return other >= 0 && opposes(cell, side, other);
  });
  if (!hasOpposed) return [];

  const surfaces = surfaceElements(assessment);
  const patchesWhere = (joins: (a: number, b: number, opposed: boolean) => boolean) => {
    const patches = new Patches(elements.count);
    for (const cell of surfaces) {
      for (let side = sidesOf(elements.kindOf(cell).type).length - 1; side >= 0; side--) {
        const other = partnerAt(cell, side);
        if (other < cell) continue;
        const opposed = opposes(cell, side, other);
        if (opposed && areTwins(elements, cell, other)) continue;
        if (joins(cell, other, opposed)) patches.join(cell, other, opposed ? 1 : 0);
      }
    }
    const minorities = patches.minorities();
    if (!elements.blocks.some(({ copyOf }) => copyOf)) return minorities;
    return minorities.flatMap((cell) => [cell, ...adjacency.copiesOf(cell)]).sort((a, b) => a - b);
  };
  const reversed = patchesWhere(() => true);
  if (reversed.length === 0 || !elements.kinds.some(isSolid)) return reversed;

  // Cells that only mark the faces of a solid are often wound alike on its opposite sides, and no solver minds.
  const isShell = (element: number) => usageOf(elements.kindOf(element)) === 'shell';
  const normalOf = (element: number) => unitNormal(cornersOf(assessment, element));
  return patchesWhere(
    (a, b, opposed) => isShell(a) || (opposed ? -1 : 1) * inner(normalOf(a), normalOf(b)) > MIN_SMOOTH_COSINE,
  );
}

/** A row that is listed twice says nothing of its neighbours' winding. */
function areTwins(elements: ElementTable, a: number, b: number): boolean {
  const row = elements.row(a);
  return elements.row(b).every((id) => row.includes(id));
}

/** If the surfaces all lie in one plane, those that face the way that fewer do. */
function facingAgainstPlane(assessment: ZoneAssessment, surfaces: readonly number[]): number[] | undefined {
  const sides: [number[], number[]] = [[], []];
  let plane: { origin: Point; normal: Point } | undefined;
  for (const element of surfaces) {
    if (assessment.outcomeOf(element).kind !== 'valid') continue;
    const corners = cornersOf(assessment, element);
    const normal = unitNormal(corners);
    plane ??= { origin: corners[0], normal };
    const alignment = inner(normal, plane.normal);
    const offset = minus(corners[0], plane.origin);
    if (
      Math.abs(alignment) < 1 - MAX_NORMAL_DEVIATION ||
      Math.abs(inner(offset, plane.normal)) > MAX_RELATIVE_HEIGHT * Math.hypot(...offset)
    )
      return undefined;
    sides[alignment > 0 ? 0 : 1].push(element);
  }
  return plane && (sides[0].length < sides[1].length ? sides[0] : sides[1]);
}

function cornersOf(assessment: ZoneAssessment, element: number): Point[] {
  const { nodes, elements } = assessment.zone;
  const row = assessment.orderedRow(element);
  return (elements.kindOf(element).type?.cornerSlots ?? []).map((slot) =>
    nodes.position(nodes.indexOf(row[slot])),
  );
}

/** Union-find that also tracks whether each member is wound like its patch's first member. */
export class Patches {
  private readonly parent: Int32Array;
  private readonly opposed: Uint8Array;
  private readonly twisted: Uint8Array;

  constructor(count: number) {
    this.parent = new Int32Array(count).map((_, i) => i);
    this.opposed = new Uint8Array(count);
    this.twisted = new Uint8Array(count);
  }

  join(a: number, b: number, opposed: 0 | 1): void {
    const rootA = this.root(a);
    const rootB = this.root(b);
    const relation = this.opposed[a] ^ this.opposed[b] ^ opposed;
    const first = Math.min(rootA, rootB);
    const second = Math.max(rootA, rootB);
    this.twisted[first] |= first === second ? relation : this.twisted[second];
    if (first === second) return;
    this.parent[second] = first;
    this.opposed[second] = relation;
  }

  /** In a tie, the first element is taken to be right. */
  minorities(): number[] {
    const { parent, opposed, twisted } = this;
    const balance = new Int32Array(parent.length);
    for (let i = 0; i < parent.length; i++) balance[this.root(i)] += 1 - 2 * opposed[i];
    const found: number[] = [];
    for (let i = 0; i < parent.length; i++) {
      if (!twisted[parent[i]] && opposed[i] === (balance[parent[i]] >= 0 ? 1 : 0)) found.push(i);
    }
    return found;
  }

  /** Leaves `member` pointing straight at its root. */
  private root(member: number): number {
    const { parent, opposed } = this;
    let root = member;
    let total = 0;
    for (; parent[root] !== root; root = parent[root]) total ^= opposed[root];
    for (let at = member; at !== root;) {
      const next = parent[at];
      const step = opposed[at];
      parent[at] = root;
      opposed[at] = total;
      total ^= step;
      at = next;
    }
    return root;
  }
}
