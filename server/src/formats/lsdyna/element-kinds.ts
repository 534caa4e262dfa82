/** Settles the kinds that an element's own card leaves open, once the whole deck is read. */
import { lsdyna, lsdynaRotated } from '../../elements/conventions/lsdyna';
import type { ElementType } from '../../elements/element-type';
import type { Mesh } from '../../mesh/mesh';
import type { Zone } from '../../mesh/zone';
import { cross, dot, minus } from '../cards/frame';
import { beginsSoundly } from '../cards/tables';
import { FIRST_NODE } from './element-cards';
import { KeywordCard } from './keyword-card';
import type { ElementKind } from '../../mesh/element-kind';
import type { MeshKeywords } from './mesh-keywords';
import type { Model } from './model';
import type { Section } from './parts';
import type { Placement } from './scope';

type Traits = Partial<ElementKind>;

const FLAT: Traits = { mayBeFlat: true };
const POINT: Traits = { unchecked: 'beams that may have no length', mayRepeat: true };
const PLANE: Traits = { usage: 'plane', planes: ['x-y'] };
const AXISYMMETRIC: Traits = { ...PLANE, isAxisymmetric: true };
const MIRRORED: Traits = { unchecked: 'solids under a transformation that may mirror them' };
const STRADDLING: Traits = { unchecked: 'elements whose nodes are moved by different transformations' };

const PERMUTED: Traits = {
  unchecked: 'ten-node tetrahedra whose nodes *CONTROL_SOLID permutes',
  retypes: undefined,
};

const COHESIVE_SOLIDS = [19, 20, 21, 22];
const COHESIVE_SHELLS = [29, 46, 47];
const PLANE_SHELLS = [12, 13, 43, 52, 55];
const AXISYMMETRIC_SHELLS = [14, 15, 44];
/** The beams whose cross-section takes its direction from the third node. */
const ORIENTED_BEAMS = [0, 1, 2, 4, 5, 11, 12, 13];
/** Discrete beams and spot welds may have no length. */
const POINT_BEAMS = [6, 9];

const SAMPLE_SIZE = 1000;
/** More elements than one edit can win over. */
const MIN_SETTLED_LEAD = 200;
/** How far the fourth corner of a brick's face may stand off the plane of the others, over the longest edge. */
const MAX_FACE_WARP = 0.1;

/**
 * Gives elements what their sections and transformations imply, which may be written after them. Nodes stay where
 * their own file has them: moving, turning or scaling all of an element's nodes changes no verdict.
 */
export function applyTraits({ zone, partOfBlock, nodeScopes }: MeshKeywords, model: Model): void {
  const { elements, nodes } = zone;
  const sections = elements.blocks.map((block) => model.parts.sectionOf(partOfBlock.get(block) ?? ''));
  const bySection = elements.blocks.map((block, i) => sectionTraits(block.idSpace, sections[i]));
  for (const beam of zone.beamOrientations.keys()) {
    const formulation = sections[elements.blockIndices[beam]]?.formulation ?? NaN;
    if (!ORIENTED_BEAMS.includes(Math.abs(formulation))) zone.beamOrientations.delete(beam);
  }
  const allMayMirror = model.nodeTransformations.some((id) => model.mayMirror(id));
  const hasPlacements = nodeScopes.items.some(({ placement }) => placement);
  const mover = hasPlacements ? '*INCLUDE_TRANSFORM' : model.nodeMover;
  if (mover) zone.movedByConsumer = `${mover} moves some of the nodes`;
  if (!hasPlacements && !allMayMirror && bySection.every((traits) => !traits)) return;
  if (hasPlacements) {
    zone.describeNode = (node) =>
      nodeScopes.at(node).placement ? ['Shown as written, before *INCLUDE_TRANSFORM moves it'] : [];
  }

  const traitsOf = (element: number): Traits | undefined => {
    const traits = bySection[elements.blockIndices[element]];
    let placement: Placement | undefined;
    let found = false;
    for (let i = elements.starts[element]; hasPlacements && i < elements.starts[element + 1]; i++) {
      const node = nodes.indexOf(elements.nodes[i]);
      if (node < 0) continue;
      const own = nodeScopes.at(node).placement;
      if (found && own !== placement) return STRADDLING;
      placement = own;
      found = true;
    }
    const mayMirror = allMayMirror || placement?.transformations.some((id) => model.mayMirror(id));
    if (mayMirror && elements.kindOf(element).type?.shape.dimension === 3) return MIRRORED;
    return traits?.usage === 'plane' && (placement || allMayMirror) ? undefined : traits;
  };

  const variants = new Map<Traits, Map<ElementKind, ElementKind>>();
  for (let element = 0; element < elements.count; element++) {
    const traits = traitsOf(element);
    if (!traits) continue;
    const kind = elements.kindOf(element);
    const byKind = variants.get(traits) ?? new Map<ElementKind, ElementKind>();
    const variant = byKind.get(kind) ?? { ...kind, ...traits };
    variants.set(traits, byKind.set(kind, variant));
    elements.setKind(element, variant);
  }
}

function sectionTraits(family: string | undefined, section: Section | undefined): Traits | undefined {
  const formulation = Math.abs(section?.formulation ?? NaN);
  if (family === 'BEAM')
    return Number.isNaN(formulation) || POINT_BEAMS.includes(formulation) ? POINT : undefined;
  if (family === 'SOLID') return COHESIVE_SOLIDS.includes(formulation) ? FLAT : undefined;
  if (family !== 'SHELL') return undefined;
  if (AXISYMMETRIC_SHELLS.includes(formulation)) return AXISYMMETRIC;
  return COHESIVE_SHELLS.includes(formulation)
    ? FLAT
    : PLANE_SHELLS.includes(formulation)
      ? PLANE
      : undefined;
}

/**
 * Real decks hold ten-node tetrahedra in two orders, and sources disagree on which the solver expects. So the
 * order of a deck's majority is taken for right, and only elements that depart from it are reported.
 * Gives the types whose order an edit to one such element could still overturn.
 */
export function settleTetrahedronOrder(mesh: Mesh, zone: Zone, isPermuted: boolean): ElementType[] {
  const { elements } = zone;
  const [usual] = lsdyna.formsOf('SOLID_TET10');
  const [rotated] = lsdynaRotated.formsOf('SOLID_TET10');
  const kinds = elements.kinds.filter(({ type }) => type === usual);
  if (isPermuted) for (const kind of kinds) elements.replaceKind(kind, { ...kind, ...PERMUTED });
  if (kinds.length === 0 || isPermuted) return [];
  const rows: number[] = [];
  for (let element = 0; element < elements.count; element++) {
    if (elements.kindOf(element).type === usual && elements.nodeCountOf(element) === usual.nodeCount) {
      rows.push(element);
    }
  }
  let lead = 0;
  for (let i = 0; i < rows.length; i += Math.ceil(rows.length / SAMPLE_SIZE)) {
    const [asUsual, asRotated] = [usual, rotated].map((type) => offMiddle(zone, rows[i], type));
    // A row in some third order is far from both, and has no vote.
    lead += Number(asRotated < asUsual / 10) - Number(asUsual < asRotated / 10);
  }
  const unsettled = Math.abs(lead) < MIN_SETTLED_LEAD ? [usual, rotated] : [];
  if (lead <= 0) return unsettled;
  for (const kind of kinds) elements.replaceKind(kind, { ...kind, type: rotated });
  mesh.notes.push(
    'The ten-node tetrahedra have nodes 8, 9 and 10 on the edges 2-4, 3-4 and 1-4. Other writers put them on 1-4, 2-4 and 3-4. Both orders are accepted: check which your solver expects.',
  );
  return unsettled;
}

/** The sum of squared distances from mid-edge nodes to the middles of their edges. NaN if a node is not known. */
function offMiddle({ nodes, elements }: Zone, element: number, { roles }: ElementType): number {
  const points = elements.row(element).map((id) => nodes.position(nodes.indexOf(id)));
  let sum = 0;
  roles.forEach(({ corners: [from, to = from] }, slot) => {
    for (const axis of [0, 1, 2])
      sum += (points[slot][axis] - (points[from][axis] + points[to][axis]) / 2) ** 2;
  });
  return sum;
}

/**
 * A solid that is cut short after four, six or eight nodes reads as a smaller element. It is taken for the cut row that
 * it is if it stands alone among longer ones, has no zeros after its nodes, and is not that smaller element in shape.
 */
export function markCutRows(mesh: Mesh, keywords: MeshKeywords): void {
  const { zone, elementScopes } = keywords;
  const { elements } = zone;
  const card = new KeywordCard();
  const fieldCount = (element: number) => keywords.rescanElement(card, element).form?.fields.length ?? 0;
  for (let element = 0; element < elements.count; element++) {
    const count = elements.nodeCountOf(element);
    const before = element > 0 ? elements.nodeCountOf(element - 1) : 0;
    const after = element + 1 < elements.count ? elements.nodeCountOf(element + 1) : 0;
    // Of a run of like rows, only the first and the last can stand beside a longer one.
    if (before === count && after === count)
      element = Math.max(element, elements.endOfLikeRows(element, elements.count) - 2);
    if (count > 8 || Math.max(before, after) < Math.max(4, count + 1)) continue;
    const scope = elementScopes.at(element);
    const { family, higherOrder } = scope.forms.keyword;
    if (higherOrder || family === 'SHELL' || family === 'BEAM' || fieldCount(element) !== count) continue;
    const neighbours = [element - 1, element + 1].filter(
      (other) => other >= 0 && other < elements.count && elementScopes.at(other) === scope,
    );
    const full = Math.min(...neighbours.map(fieldCount));
    if ((full !== 8 && full !== 10) || count >= full) continue;
    if (keywords.rescanElement(card, element).end > card.span(FIRST_NODE + count - 1).end) continue;
    const hasShape = count === 4 || count === 6 || count === 8;
    mesh.rereadOnEdit = true;
    const isCut =
      !hasShape ||
      (full === 8
        ? startsWithFace(zone, element)
        : count === 6 || (count === 8 && !beginsSoundly(zone, element)));
    if (isCut) elements.setKind(element, scope.forms.fullKind(full));
  }
}

function startsWithFace({ nodes, elements }: Zone, element: number): boolean {
  const [origin, ...others] = elements.row(element).map((id) => nodes.position(nodes.indexOf(id)));
  const [a, b, c] = others.map((point) => minus(point, origin));
  const normal = cross(a, b);
  const longest = Math.max(...[a, b, c].map((edge) => Math.hypot(...edge)));
  return Math.abs(dot(normal, c)) <= MAX_FACE_WARP * longest * Math.hypot(...normal);
}
