/** Faults in how an element is placed for its solver, which the rules for shapes and nodes report under their ids. */
import type { ElementKind } from '../mesh/element-kind';
import type { Mesh } from '../mesh/mesh';
import type { Zone } from '../mesh/zone';
import { coordinatesOf } from './assessment/coordinates';
import { copyOf, type Earlier, type ZoneAssessment } from './assessment/zone-assessment';
import { negativeRadiusSeverity, ownEndSeverity } from './consumer';
import { elementFinding, splitByBlock, subject } from './findings';
import type { Finding, RuleContext } from './rule';

type Misplacement = 'edge-on' | 'off-plane' | 'negative-radius';

/** A node is off the plane, or beyond the axis, by more than this share of its element's extent. */
const MAX_RELATIVE_OFFSET = 1e-4;
const NORMAL_AXES = { 'x-y': 2, 'x-z': 1 } as const;

/** Sections stay as they are while edits are followed without rereading. */
const coveredByZone = new WeakMap<Zone, Uint8Array>();

/** Plane and axisymmetric elements that are not in the plane in which their solver takes them to be. */
export function outsideTheirPlane(context: RuleContext): Finding[] {
  const { zone } = context;
  return (['edge-on', 'off-plane'] as const).flatMap((fault) =>
    misplaced(context, fault).map((elements) => {
      const planes = zone.elements.kindOf(elements[0]).planes ?? [];
      const where = `the ${planes.join(' or ')} plane`;
      const axis = NORMAL_AXES[planes[0]];
      const detail = (element: number) => {
        const node = farthestNode(zone, element, (position) => Math.abs(position[axis]));
        return `node ${zone.nodes.ids[node]} at ${'xyz'[axis]} = ${zone.nodes.position(node)[axis]}`;
      };
      const effect = fault === 'edge-on' ? ' Seen in that plane, there is no area.' : '';
      return elementFinding(context, {
        rule: 'degenerate-element',
        // Some solvers ignore the third coordinate, but none can do without an area.
        severity: fault === 'edge-on' && planes.length === 1 ? 'error' : 'warning',
        elements,
        message: (element) =>
          `${subject(context, element)} must lie in ${where}, but has ${detail(element)}.${effect}`,
        plural: `must lie in ${where}, but the first has ${detail(elements[0])}.${effect}`,
      });
    }),
  );
}

export function atNegativeRadius(context: RuleContext): Finding[] {
  const { mesh, zone } = context;
  const detail = (element: number) => {
    const node = farthestNode(zone, element, ([x]) => -x);
    return `node ${zone.nodes.ids[node]} at the negative radius x = ${zone.nodes.position(node)[0]}`;
  };
  return misplaced(context, 'negative-radius').map((elements) =>
    elementFinding(context, {
      rule: 'inverted-element',
      severity: negativeRadiusSeverity(mesh.convention),
      elements,
      message: (element) => `${subject(context, element)} is axisymmetric, and has ${detail(element)}.`,
      plural: `are axisymmetric, and reach beyond the axis. The first has ${detail(elements[0])}.`,
    }),
  );
}

function farthestNode(
  zone: Zone,
  element: number,
  distance: (position: readonly number[]) => number,
): number {
  const { nodes } = zone;
  return zone
    .nodesOf(element)
    .reduce((a, b) => (distance(nodes.position(b)) > distance(nodes.position(a)) ? b : a));
}

/** By block. */
function misplaced({ mesh, zone, assessment }: RuleContext, fault: Misplacement): number[][] {
  const found = [...assessment.derive(findMisplaced)]
    .filter(([, own]) => own === fault)
    .map(([element]) => element);
  const isMeant = (element: number) =>
    !zone.elements.kindOf(element).mayMarkSurface || hasSection(mesh, zone, element);
  return splitByBlock(
    zone,
    found.filter(isMeant).sort((a, b) => a - b),
  );
}

function hasSection({ sections }: Mesh, zone: Zone, element: number): boolean {
  if (!sections) return false;
  const covered = coveredByZone.get(zone) ?? sections.covered.maskIn(zone);
  coveredByZone.set(zone, covered);
  return covered[element] === 1;
}

function findMisplaced(
  assessment: ZoneAssessment,
  earlier?: Earlier<Map<number, Misplacement>>,
): Map<number, Misplacement> {
  const { zone } = assessment;
  const { kinds, count } = zone.elements;
  const found = copyOf(earlier);
  if (!earlier && !kinds.some((kind) => kind.planes && !holdsEveryNode(zone, kind))) return found;
  for (const element of earlier?.changed ?? Array(count).keys()) {
    const kind = zone.elements.kindOf(element);
    const xyz =
      kind.planes && assessment.outcomeOf(element).kind === 'valid'
        ? coordinatesOf(zone, element)
        : undefined;
    const fault = xyz && misplacementOf(kind, xyz);
    if (fault) found.set(element, fault);
    else found.delete(element);
  }
  return found;
}

/** True of nearly every plane mesh, which then needs no look at its elements. */
function holdsEveryNode(
  { nodes: { xyz, count } }: Zone,
  { planes = [], isAxisymmetric }: ElementKind,
): boolean {
  return planes.some((plane) => {
    for (let at = 0; at < 3 * count; at += 3)
      if (xyz[at + NORMAL_AXES[plane]] !== 0 || (isAxisymmetric && xyz[at] < 0)) return false;
    return true;
  });
}

function misplacementOf(
  { planes = [], isAxisymmetric, type }: ElementKind,
  xyz: Float64Array,
): Misplacement | undefined {
  const [low, high] = [
    [Infinity, Infinity, Infinity],
    [-Infinity, -Infinity, -Infinity],
  ];
  xyz.forEach((value, i) => {
    low[i % 3] = Math.min(low[i % 3], value);
    high[i % 3] = Math.max(high[i % 3], value);
  });
  const tolerance = MAX_RELATIVE_OFFSET * Math.max(...high.map((value, axis) => value - low[axis]));
  const normals = planes.map((plane) => NORMAL_AXES[plane]);
  if (normals.some((axis) => Math.max(-low[axis], high[axis]) <= tolerance))
    return isAxisymmetric && low[0] < -tolerance ? 'negative-radius' : undefined;
  const isThin = (axis: number) => axis !== normals[0] && high[axis] - low[axis] <= tolerance;
  return type?.shape.dimension === 2 && [0, 1, 2].some(isThin) ? 'edge-on' : 'off-plane';
}

/** Beams whose orientation node is one of their own, and so spans no plane with their axis. */
export function orientedByOwnEnd(context: RuleContext): Finding[] {
  const { mesh, zone, assessment } = context;
  const { references } = mesh;
  const { elements } = zone;
  const orientations = zone.beamOrientations;
  const idOf = (element: number) => references.ids[orientations.get(element) ?? 0];
  const beams: number[] = [];
  for (const [element, reference] of orientations) {
    const isOwn = (slot: number) =>
      elements.nodes[elements.starts[element] + slot] === references.ids[reference];
    if (
      assessment.outcomeOf(element).kind === 'valid' &&
      elements.kindOf(element).type?.cornerSlots.some(isOwn)
    )
      beams.push(element);
  }
  const effect = 'That gives the cross-section no direction.';
  return splitByBlock(
    zone,
    beams.sort((a, b) => a - b),
  ).map((rows) =>
    elementFinding(context, {
      rule: 'repeated-node',
      severity: ownEndSeverity(mesh.convention),
      elements: rows,
      message: (element) =>
        `${subject(context, element)} is oriented by node ${idOf(element)}, one of its own ends. ${effect}`,
      plural: `are oriented by one of their own ends, the first by node ${idOf(rows[0])}. ${effect}`,
      span: (element) => references.fieldOf(orientations.get(element) ?? 0),
    }),
  );
}
