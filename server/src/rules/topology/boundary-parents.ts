import type { ElementType } from '../../elements/element-type';
import { adjacencyOf, sidesOf } from '../../mesh/adjacency';
import { hasTopology } from '../assessment/outcome';
import type { Earlier, ZoneAssessment } from '../assessment/zone-assessment';

const NO_PARENT = -1;
/** For a boundary element that cannot have one: its row is broken, or it is of another dimension. */
const NOT_A_FACET = -2;

interface Parents {
  /** The elements that are or may be on a boundary, ascending. */
  readonly boundary: readonly number[];
  /** For each of them, a cell that has it as a face. */
  readonly cells: Int32Array;
}

/**
 * The boundary elements whose corners are those of no cell's face (in 2-D, edge). Where the format does not say that an
 * element is one, it is taken for one if cells have all its nodes.
 */
export function findOrphans(assessment: ZoneAssessment): number[] {
  const { zone } = assessment;
  const { elements } = zone;
  const dimension = cellDimension(assessment);
  if (!(zone.marksFaces || elements.blocks.some((block) => block.boundary)) || dimension < 2) return [];
  const { boundary, cells } = assessment.derive(findParents);
  // The parent may be a cell whose row is broken, or a polyhedron: that is no fault of the face.
  const isOpaque = (cell: number) =>
    !elements.blockOf(cell).boundary &&
    (!soundType(assessment, cell) || assessment.outcomeOf(cell).kind === 'distorted');
  const touchesOpaque = (element: number) =>
    elements.row(element).some((id) => adjacencyOf(zone).cellsAt(id).some(isOpaque));
  const isCell = (cell: number) => elements.kindOf(cell).type?.shape.dimension === dimension;
  const isBoundary = (element: number) =>
    elements.blockOf(element).boundary ??
    (assessment.outcomeOf(element).kind === 'valid' &&
      zone.nodesOf(element).every((node) => adjacencyOf(zone).hasCell(node, isCell)));
  return boundary.filter(
    (element, i) => cells[i] === NO_PARENT && isBoundary(element) && !touchesOpaque(element),
  );
}

/** The cells, one dimension higher, that have a side with just this element's corners. */
export function parentsOf(assessment: ZoneAssessment, face: number): number[] {
  const type = soundType(assessment, face);
  if (!type) return [];
  const ownRow = assessment.orderedRow(face);
  const corners = type.cornerSlots.map((slot) => ownRow[slot]);
  return adjacencyOf(assessment.zone)
    .cellsWith(corners)
    .filter((cell) => {
      const cellType = soundType(assessment, cell);
      if (cellType?.shape.dimension !== type.shape.dimension + 1) return false;
      const row = assessment.orderedRow(cell);
      return sidesOf(cellType).some(
        (slots) =>
          slots.every((slot) => corners.includes(row[slot])) &&
          corners.every((id) => slots.some((slot) => row[slot] === id)),
      );
    });
}

function findParents(assessment: ZoneAssessment, earlier?: Earlier<Parents>): Parents {
  const { boundary, cells } = earlier && !earlier.moves ? earlier.value : knownParents(assessment, earlier);
  const changed = new Set(earlier?.changed);
  const dimension = cellDimension(assessment);
  boundary.forEach((element, place) => {
    if (cells[place] !== NO_PARENT && !changed.has(element) && !changed.has(cells[place])) return;
    const isFacet = soundType(assessment, element)?.shape.dimension === dimension - 1;
    cells[place] = isFacet ? (parentsOf(assessment, element).at(0) ?? NO_PARENT) : NOT_A_FACET;
  });
  return { boundary, cells };
}

/** The boundary elements, with the parents that they had in an earlier reading. */
function knownParents(assessment: ZoneAssessment, earlier?: Earlier<Parents>): Parents {
  const { elements, marksFaces } = assessment.zone;
  const dimension = cellDimension(assessment) - 1;
  const isBoundary = elements.blocks.map(({ boundary }) => boundary === true);
  const mayMark = elements.kinds.map(({ type }) => marksFaces && type?.shape.dimension === dimension);
  const boundary: number[] = [];
  const parents: number[] = [];
  const add = (element: number, parent: number) => {
    const isMarker = mayMark[elements.kindIndices[element]] && !elements.blockOf(element).copyOf;
    if (!isMarker && !isBoundary[elements.blockIndices[element]]) return;
    boundary.push(element);
    parents.push(parent);
  };
  if (earlier?.moves) {
    const { elements: splice } = earlier.moves;
    const changed = Int32Array.from(earlier.changed).sort();
    let next = 0;
    earlier.value.boundary.forEach((former, place) => {
      const element = splice.indexNow(former);
      if (element < 0) return;
      for (; next < changed.length && changed[next] <= element; next++) add(changed[next], NO_PARENT);
      const parent = earlier.value.cells[place];
      // A parent that has gone leaves -1, which is NO_PARENT.
      if (changed[next - 1] !== element) add(element, parent < 0 ? parent : splice.indexNow(parent));
    });
    for (const element of changed.subarray(next)) add(element, NO_PARENT);
  } else if (mayMark.includes(true) || isBoundary.includes(true)) {
    for (let element = 0; element < elements.count; element++) add(element, NO_PARENT);
  }
  return { boundary, cells: Int32Array.from(parents) };
}

function cellDimension({ zone }: ZoneAssessment): number {
  return zone.elements.kinds.reduce((most, { type }) => Math.max(most, type?.shape.dimension ?? 0), 0);
}

function soundType(assessment: ZoneAssessment, element: number): ElementType | undefined {
  const { type } = assessment.zone.elements.kindOf(element);
  return hasTopology(assessment.outcomeOf(element), type) ? type : undefined;
}
