/** Neighbours that share the corners of a side, where one has nodes between them that the other lacks. */
import { outlineOf } from '../../geometry/placed-cell';
import { perType } from '../../geometry/per-type';
import { OMITTED } from '../../mesh/element-kind';
import { VALID } from '../assessment/outcome';
import { hasRepeat } from '../assessment/repeats';
import { keysNow, type Earlier, type ZoneAssessment } from '../assessment/zone-assessment';

export interface OrderGap {
  /** The element that has the nodes. */
  readonly other: number;
  readonly side: number;
  /** Their indices. */
  readonly nodes: readonly number[];
}

/** After an edit of more elements than this, starting afresh is quicker. */
const MAX_RECHECKED = 2000;
/** Bounds the work at an edge that a whole damaged block shares. */
const MAX_ELEMENTS_ON_SIDE = 8;

/** By the element that lacks the nodes, ascending, for each of its sides that does. */
export function findOrderGaps(
  assessment: ZoneAssessment,
  earlier?: Earlier<Map<number, OrderGap[]>>,
): Map<number, OrderGap[]> {
  const { count, kinds, kindIndices, nodes, starts } = assessment.zone.elements;
  const found = new Map<number, OrderGap[]>();
  const highest = [0, 0, 0, 0];
  for (const { type } of kinds)
    if (type) highest[type.shape.dimension] = Math.max(highest[type.shape.dimension], type.order);
  if (highest[2] < 2 && highest[3] < 2) return found;
  const isCurved = kinds.map(({ type }) => type !== undefined && type.order > 1);
  const examine = (cell: number) => {
    const gaps = gapsOf(assessment, cell, isCurved);
    if (gaps.length > 0) found.set(cell, gaps);
  };
  if (earlier && earlier.changed.length + earlier.value.size <= MAX_RECHECKED) {
    const cells = new Set([...assessment.adjacency.around(earlier.changed), ...keysNow(earlier)]);
    for (const cell of Int32Array.from(cells).sort()) examine(cell);
    return found;
  }
  const isLower = kinds.map(({ type }) => type !== undefined && type.order < highest[type.shape.dimension]);
  const references = nodes.subarray(0, starts[count]);
  let omitted = references.indexOf(OMITTED);
  for (let cell = 0; cell < count; cell++) {
    const omits = omitted >= 0 && omitted < starts[cell + 1];
    if (omits) omitted = references.indexOf(OMITTED, starts[cell + 1]);
    if (omits || isLower[kindIndices[cell]]) examine(cell);
  }
  return found;
}

/** `mayHaveMore` is by kind index, for the kinds with nodes inside their edges. */
function gapsOf(assessment: ZoneAssessment, cell: number, mayHaveMore: readonly boolean[]): OrderGap[] {
  const { adjacency, zone } = assessment;
  const { elements } = zone;
  const gaps: OrderGap[] = [];
  if (!isComparable(assessment, cell)) return gaps;
  for (let side = 0; side < adjacency.stride; side++) {
    const neighbour = adjacency.neighbour(cell, side);
    if (neighbour < 0 || !(adjacency.isCrowded(cell, side) || mayHaveMore[elements.kindIndices[neighbour]]))
      continue;
    const own = edgeNodes(assessment, cell, side);
    const fuller = adjacency
      .sharing(cell, side, MAX_ELEMENTS_ON_SIDE)
      .find(
        (use) =>
          isComparable(assessment, use.cell) && edgeNodes(assessment, use.cell, use.side).length > own.length,
      );
    if (!fuller) continue;
    const ids = edgeNodes(assessment, fuller.cell, fuller.side).filter((id) => !own.includes(id));
    gaps.push({ other: fuller.cell, side, nodes: ids.map((id) => zone.nodes.indexOf(id)) });
  }
  return gaps;
}

/** The nodes of a collapsed crack tip are left untied on purpose, and a marker need not have its cell's order. */
function isComparable(assessment: ZoneAssessment, cell: number): boolean {
  const { elements } = assessment.zone;
  const { nodes, starts } = elements;
  const { type } = elements.kindOf(cell);
  const hasEdgeNodes = type !== undefined && outlineOf(type).edgeNodes.length > 0;
  const isCollapsed = () => hasEdgeNodes && hasRepeat(nodes, starts[cell], starts[cell + 1]);
  return assessment.outcomeOf(cell) === VALID && !elements.blockOf(cell).boundary && !isCollapsed();
}

function edgeNodes({ zone: { elements } }: ZoneAssessment, cell: number, side: number): number[] {
  const { type } = elements.kindOf(cell);
  const slots = type ? edgeSlotsOf(type)[side] : [];
  return slots.map((slot) => elements.nodes[elements.starts[cell] + slot]).filter((id) => id !== OMITTED);
}

/** For each side, the slots inside its edges. */
const edgeSlotsOf = perType((type) => {
  const { sides, sidesAt } = outlineOf(type);
  const slots = [...type.roles.keys()].filter((slot) => type.roles[slot].kind === 'mid-edge');
  return sides.map((_, side) => slots.filter((slot) => sidesAt[slot] & (1 << side)));
});
