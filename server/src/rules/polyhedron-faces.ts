import { dimensionOf } from '../mesh/element-kind';
import { counted, listed } from '../mesh/wording';
import type { Zone } from '../mesh/zone';
import { elementFinding, splitByBlock, subject } from './findings';
import type { Finding, Fix, Rule, RuleContext } from './rule';
import { FaceShell } from './topology/face-shell';

const MAX_FACES_NAMED = 8;
/** In place of a kind's number of corners. */
const ANY_COUNT = 0;
const NO_FACE = -1;

/** What is said of several polyhedra with one cause. */
const PLURALS = {
  undefined: 'have a face that is not defined',
  kind: 'have a face that is another kind of element',
  few: 'have too few faces',
  open: 'are not closed',
  'inside out': 'are inside out',
  inward: 'have faces that point inward',
};

interface Fault {
  /** Its index in the table of polyhedra. */
  readonly polyhedron: number;
  readonly cause: keyof typeof PLURALS;
  /** Completes "NFACE_n element 13 ...". */
  readonly clause: string;
  /** The places in its list of the faces that point inward. */
  readonly inward?: readonly number[];
}

export const polyhedronFaces: Rule = {
  id: 'polyhedron-faces',
  summary: "A polyhedron's faces do not close it, or do not all point outward.",
  check(context) {
    const { zone } = context;
    const shell = new FaceShell(zone.nodes, zone.rounding);
    const cornerCounts = Int32Array.from(zone.elements.kinds, (kind) =>
      dimensionOf(kind) === 2 || (zone.polyhedra.isSurface && dimensionOf(kind) === 1)
        ? (kind.type?.shape.corners.length ?? ANY_COUNT)
        : NO_FACE,
    );
    const faults = new Map<number, Fault>();
    zone.polyhedra.elements.forEach((element, polyhedron) => {
      const fault = judge(zone, shell, cornerCounts, polyhedron);
      if (fault) faults.set(element, { ...fault, polyhedron });
    });
    return faults.size > 0 ? findings(context, faults) : [];
  },
};

/** `cornerCounts` is by kind index. */
function judge(
  zone: Zone,
  shell: FaceShell,
  cornerCounts: Int32Array,
  polyhedron: number,
): Omit<Fault, 'polyhedron'> | undefined {
  const { faces, faceNodes, facesAreElements, isSurface } = zone.polyhedra;
  const { elements } = zone;
  const { starts } = facesAreElements ? elements : faceNodes;
  const ids = facesAreElements ? elements.nodes : faceNodes.values;
  const first = faces.starts[polyhedron];
  const count = faces.starts[polyhedron + 1] - first;
  let isWhole = true;
  shell.clear();
  for (let at = first; at < first + count; at++) {
    const number = Math.abs(faces.values[at]);
    const face = facesAreElements ? elements.indexOf(number) : number - 1;
    if (face < 0) {
      if (zone.elementsElsewhere !== undefined) return undefined;
      return { cause: 'undefined', clause: `has the face ${number}, which is not defined` };
    }
    const corners = facesAreElements ? cornerCounts[elements.kindIndices[face]] : ANY_COUNT;
    if (corners === NO_FACE) {
      const clause = `has the face ${number}, but that is a ${elements.kindOf(face).name} element`;
      return { cause: 'kind', clause };
    }
    const start = starts[face];
    const end = corners === ANY_COUNT ? starts[face + 1] : start + corners;
    // An undefined node, or a face element with too few nodes, is reported on its own row.
    if (!shell.add(ids, start, end, faces.values[at] < 0) || (facesAreElements && end - start < 3))
      isWhole = false;
  }
  if (!isWhole || isSurface) return undefined;
  if (count < 3) return { cause: 'few', clause: `has only ${counted(count, 'face')}` };
  const fault = shell.judge();
  if (!fault) return undefined;
  if (fault.openEdge) {
    const edge = fault.openEdge.join('-');
    return { cause: 'open', clause: `is not closed: no face is on the other side of the edge ${edge}` };
  }
  const { inward } = fault;
  if (inward.length === count) {
    const signs = facesAreElements ? 'with their signs, ' : '';
    return { cause: 'inside out', clause: `is inside out: ${signs}all its faces point inward`, inward };
  }
  return { cause: 'inward', clause: inwardClause(zone, first, inward), inward };
}

function inwardClause({ polyhedra }: Zone, first: number, inward: readonly number[]): string {
  const { faces, faceNodes, facesAreElements } = polyhedra;
  const nameOf = (face: number) =>
    facesAreElements
      ? String(face)
      : faceNodes.values.subarray(faceNodes.starts[face - 1], faceNodes.starts[face]).join('-');
  const names = inward.slice(0, MAX_FACES_NAMED).map((place) => nameOf(faces.values[first + place]));
  const named = listed(inward.length > MAX_FACES_NAMED ? [...names, 'others'] : names);
  return inward.length === 1
    ? `has the face ${named}, which ${facesAreElements ? 'with that sign ' : ''}points inward`
    : `has the faces ${named}, which ${facesAreElements ? 'with those signs ' : ''}point inward`;
}

function findings(context: RuleContext, faults: ReadonlyMap<number, Fault>): Finding[] {
  const { zone } = context;
  const sums = signSumsAfterRepair(zone, faults);
  const groups = new Map<string, { sample: Fault; isDoubtful: boolean; members: number[] }>();
  for (const [element, fault] of faults) {
    // A row whose repair is doubtful must not hold back the certain ones.
    const isDoubtful = inwardFaces(zone, fault).some((face) => Math.abs(sums.get(Math.abs(face)) ?? 0) > 1);
    const key = `${fault.cause} ${isDoubtful}`;
    const group = groups.get(key) ?? { sample: fault, isDoubtful, members: [] };
    groups.set(key, group);
    group.members.push(element);
  }
  const clauseOf = (element: number) => faults.get(element)?.clause ?? '';
  return [...groups.values()].flatMap(({ sample: { cause, inward }, isDoubtful, members }) =>
    splitByBlock(zone, members).map((elements) =>
      elementFinding(context, {
        rule: 'polyhedron-faces',
        // Where faces have no signs, as in VTK, programs read the cell whichever way they point.
        severity: inward && !zone.polyhedra.facesAreElements ? 'warning' : 'error',
        elements,
        message: (element) => `${subject(context, element)} ${clauseOf(element)}.`,
        plural: `${PLURALS[cause]}. The first ${clauseOf(elements[0])}.`,
        fix: (some) =>
          signFix(
            zone,
            some.flatMap((element) => faults.get(element) ?? []),
            isDoubtful,
          ),
      }),
    ),
  );
}

function inwardFaces({ polyhedra: { faces } }: Zone, { polyhedron, inward = [] }: Fault): number[] {
  return inward.map((place) => faces.values[faces.starts[polyhedron] + place]);
}

/** By the number of each face that points inward somewhere. The signs of a face between two cells should cancel. */
function signSumsAfterRepair(zone: Zone, faults: ReadonlyMap<number, Fault>): Map<number, number> {
  const { faces } = zone.polyhedra;
  const sums = new Map<number, number>();
  const add = (face: number, weight: number) =>
    sums.set(Math.abs(face), (sums.get(Math.abs(face)) ?? 0) + weight * Math.sign(face));
  for (const fault of faults.values()) for (const face of inwardFaces(zone, fault)) add(face, -2);
  for (const face of faces.values.subarray(0, faces.starts[faces.count]))
    if (sums.has(Math.abs(face))) add(face, 1);
  return sums;
}

function signFix(zone: Zone, faults: readonly Fault[], isDoubtful: boolean): Fix | undefined {
  const { arrays, arrayStarts, elements } = zone.polyhedra;
  const path = arrays.get(zone.elements.blockOf(elements[faults[0].polyhedron]));
  if (path === undefined || !faults[0].inward) return undefined;
  const values = faults.flatMap((fault) => {
    const faces = inwardFaces(zone, fault);
    const first = arrayStarts[fault.polyhedron];
    return (fault.inward ?? []).map((place, i) => ({ path, index: first + place, value: -faces[i] }));
  });
  const what =
    values.length === 1 ? `sign of face ${-values[0].value}` : `signs of ${counted(values.length, 'face')}`;
  const unsafe = 'a face would get the same sign in both its cells, so the nodes may be misplaced instead';
  return { title: `Change the ${what}`, values, unsafe: isDoubtful ? unsafe : undefined };
}
