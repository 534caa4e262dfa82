import { adjacencyOf } from '../../mesh/adjacency';
import { OMITTED } from '../../mesh/element-kind';
import { hasTopology, reorderingOf } from '../assessment/outcome';
import { hasRepeat } from '../assessment/repeats';
import { keysNow, type Earlier, type ZoneAssessment } from '../assessment/zone-assessment';
import { entitiesOf, type Entity } from './entities';

/** Two elements share an edge's or face's corners, but not the nodes inside it. */
interface Disagreement {
  readonly entity: Entity;
  readonly other: number;
  readonly otherEntity: Entity;
}

/** After an edit of more elements than this, starting afresh is quicker. */
const MAX_RECHECKED = 2000;

/** By the later element of each pair, ascending, its first disagreement. */
export function findDisagreements(
  assessment: ZoneAssessment,
  earlier?: Earlier<Map<number, Disagreement>>,
): Map<number, Disagreement> {
  const { zone } = assessment;
  const filled = zone.elements.kinds.map(({ type, mayBeFlat, unchecked }) =>
    type && !mayBeFlat && !unchecked
      ? [...entitiesOf(type).edges, ...entitiesOf(type).faces].filter((e) => e.inner.length > 0)
      : [],
  );
  const found = new Map<number, Disagreement>();
  if (filled.every((entities) => entities.length === 0)) return found;
  const rows = new FilledRows(assessment, filled);
  const suspects =
    earlier && earlier.changed.length + earlier.value.size <= MAX_RECHECKED
      ? adjacencyOf(zone).around([...earlier.changed, ...keysNow(earlier)])
      : rows.suspects();
  for (const element of suspects) {
    const disagreement = rows.firstDisagreement(element);
    if (disagreement) found.set(element, disagreement);
  }
  return found;
}

/** The edges and faces that have nodes inside them. */
class FilledRows {
  constructor(
    private readonly assessment: ZoneAssessment,
    /** By kind index. */
    private readonly filled: readonly (readonly Entity[])[],
  ) {}

  /** Ascending, the elements with an entity whose inner nodes differ from those of the first with like corners. */
  suspects(): number[] {
    const { assessment } = this;
    const { elements } = assessment.zone;
    // A table of digests is far quicker than asking for the cells at each edge. A clash only adds a suspect.
    const size = 2 ** Math.ceil(Math.log2(2 * Math.max(assessment.zone.nodes.count, elements.count) + 2));
    const digests = new Int32Array(2 * size);
    const found: number[] = [];
    let room = size - 1;
    for (let element = 0; element < elements.count; element++) {
      const entities = this.entitiesOf(element);
      if (entities.length === 0) continue;
      const reordered = reorderingOf(assessment.outcomeOf(element)) !== undefined;
      const nodes = reordered ? assessment.orderedRow(element) : elements.nodes;
      const start = reordered ? 0 : elements.starts[element];
      let differs = false;
      for (const entity of entities) {
        const inner = innerDigest(entity, nodes, start);
        if (inner === undefined) continue;
        const key = setDigest(entity.corners, nodes, start) | 1;
        let at = (key >>> 1) & (size - 1);
        while (digests[2 * at] !== 0 && digests[2 * at] !== key) at = (at + 1) & (size - 1);
        if (digests[2 * at] === key) differs ||= digests[2 * at + 1] !== inner;
        else if (room < size / 4) differs = true;
        else {
          digests[2 * at] = key;
          digests[2 * at + 1] = inner;
          room--;
        }
      }
      if (differs) found.push(element);
    }
    return found;
  }

  firstDisagreement(element: number): Disagreement | undefined {
    const row = this.assessment.orderedRow(element);
    for (const entity of this.entitiesOf(element)) {
      const inner = innerDigest(entity, row, 0);
      const first = inner === undefined ? undefined : this.firstWith(entity.corners.map((slot) => row[slot]));
      if (!first || first.other >= element || first.inner === inner) continue;
      const { other, otherEntity } = first;
      // Orders may be mixed, and the nodes of a collapsed crack tip are left untied on purpose.
      if (
        otherEntity.inner.length === entity.inner.length &&
        !this.isCollapsed(element) &&
        !this.isCollapsed(other)
      )
        return { entity, other, otherEntity };
    }
    return undefined;
  }

  /** The first element that has inner nodes on the entity with these corner ids. */
  private firstWith(corners: readonly number[]) {
    for (const other of adjacencyOf(this.assessment.zone).cellsWith(corners)) {
      const row = this.assessment.orderedRow(other);
      const otherEntity = this.entitiesOf(other).find(
        (entity) =>
          entity.corners.length === corners.length &&
          entity.corners.every((slot) => corners.includes(row[slot])),
      );
      const inner = otherEntity && innerDigest(otherEntity, row, 0);
      if (otherEntity && inner !== undefined) return { other, otherEntity, inner };
    }
    return undefined;
  }

  private entitiesOf(element: number): readonly Entity[] {
    const { elements } = this.assessment.zone;
    const isWhole = hasTopology(this.assessment.outcomeOf(element), elements.kindOf(element).type);
    return isWhole ? this.filled[elements.kindIndices[element]] : [];
  }

  private isCollapsed(element: number): boolean {
    const { nodes, starts } = this.assessment.zone.elements;
    return hasRepeat(nodes, starts[element], starts[element + 1]);
  }
}

/** Follows an edge from its lower corner; a face's interior counts as a set. Undefined if a node is omitted. */
function innerDigest(
  { corners, inner }: Entity,
  nodes: ArrayLike<number>,
  start: number,
): number | undefined {
  const isEdge = corners.length === 2;
  const forward = nodes[start + corners[0]] < nodes[start + corners[1]];
  let digest = 0;
  for (let i = 0; i < inner.length; i++) {
    const id = nodes[start + inner[forward ? i : inner.length - 1 - i]];
    if (id === OMITTED) return undefined;
    digest = ((isEdge ? Math.imul(digest, 31) : digest) + mixed(id)) | 0;
  }
  return digest;
}

function setDigest(slots: readonly number[], nodes: ArrayLike<number>, start: number): number {
  let digest = 0;
  for (let i = 0; i < slots.length; i++) digest = (digest + mixed(nodes[start + slots[i]])) | 0;
  return digest;
}

export function mixed(id: number): number {
  const once = Math.imul(id ^ (id >>> 15), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return twice ^ (twice >>> 16);
}
