import { groupBy } from '../mesh/columns';
import { dimensionOf } from '../mesh/element-kind';
import type { ElementTable } from '../mesh/element-table';
import type { Mesh } from '../mesh/mesh';
import type { Severity } from '../mesh/problem';
import { setTitle } from '../mesh/references';
import { forEachInRange } from '../mesh/selection';
import type { Zone } from '../mesh/zone';
import { isSolid, usageOf } from './assessment/planarity';
import type { ZoneAssessment } from './assessment/zone-assessment';
import { elementFinding, splitByBlock, subject, target } from './findings';
import { findTwins, type Twins } from './joints/twins';
import type { Finding, Rule, RuleContext } from './rule';
import { smallShells } from './topology/holes';

/** For each duplicate, ascending, the element that it repeats. */
type Originals = ReadonlyMap<number, number>;

/** More duplicates than this have a common cause, and are not rows that somebody copied and forgot to change. */
const MAX_FORGOTTEN_ROWS = 20;

/** Sets and fields stay as they are while edits are followed without rereading. */
const differencesByTwins = new WeakMap<Twins, ReadonlyMap<number, string>>();

export const duplicateElement: Rule = {
  id: 'duplicate-element',
  summary: 'An element has the same nodes as an earlier one.',
  check: (context) => [...groupCopies(context), ...duplicates(context)],
};

/** MSH 2 lists an element once for each of its groups. Deleting the copies would empty a group, so there is no fix. */
function groupCopies(context: RuleContext): Finding[] {
  const { elements } = context.zone;
  if (!elements.blocks.some(({ copyOf }) => copyOf)) return [];
  const copies = Array.from({ length: elements.count }, (_, element) => element).filter(
    (element) => elements.blockOf(element).copyOf,
  );
  if (copies.length === 0) return [];
  const top = Math.max(...elements.kinds.map((kind) => dimensionOf(kind) ?? 0));
  const hasCells = copies.some((element) => dimensionOf(elements.kindOf(element)) === top);
  const cause =
    'the file lists an element once for each of its physical groups.' +
    (hasCells ? ' A solver may count every row; MSH 4 lists each element once.' : '');
  return [
    elementFinding(context, {
      rule: 'duplicate-element',
      severity: hasCells ? 'warning' : 'info',
      elements: copies,
      message: (element) => `${subject(context, element)} repeats an earlier one: ${cause}`,
      plural: `repeat earlier ones: ${cause}`,
    }),
  ];
}

function duplicates(context: RuleContext): Finding[] {
  const { zone, assessment } = context;
  const twins = assessment.derive(findTwins);
  if (twins.size === 0) return [];
  const originals = originalsOf(zone, twins);
  const differences = differencesByTwins.get(twins) ?? differencesOf(context, originals);
  differencesByTwins.set(twins, differences);
  const rows = [...originals].flatMap(([element, original]) => {
    const severity = severityOf(assessment, element, original);
    return severity ? { element, severity } : [];
  });
  const hole = rows.length > 0 && rows.length <= MAX_FORGOTTEN_ROWS ? signOfHole(assessment) : undefined;
  const doubt = (element: number) =>
    differences.get(element) ?? layeringDoubt(assessment, element, originals.get(element) ?? element) ?? hole;
  return [...groupBy(rows, ({ severity }) => severity)].flatMap(([severity, group]) =>
    splitByBlock(
      zone,
      group.map(({ element }) => element),
    ).map((elements) => finding(context, elements, severity, originals, doubt)),
  );
}

/** An element of another type on the same nodes is an overlay. Of its own type, one in its own block is preferred. */
function originalsOf({ elements }: Zone, twins: Twins): Originals {
  const originals = new Map<number, number>();
  const firsts = new Map<string, number>();
  const isLike = (a: number, b: number) => elements.kindOf(a).name === elements.kindOf(b).name;
  const firstWith = (key: string, element: number) => firsts.get(key) ?? void firsts.set(key, element);
  for (const [element, first] of twins) {
    const block = elements.blockIndices[element];
    if (isLike(element, first) && block === elements.blockIndices[first]) {
      originals.set(element, first);
      continue;
    }
    const key = `${first} ${elements.kindOf(element).name}`;
    const ofType = isLike(element, first) ? first : firstWith(key, element);
    const original = firstWith(`${key} ${block}`, element) ?? ofType;
    if (original !== undefined) originals.set(element, original);
  }
  return originals;
}

/** Undefined where nothing is to be said. */
function severityOf(assessment: ZoneAssessment, element: number, original: number): Severity | undefined {
  const { elements, declaresTies } = assessment.zone;
  const kind = elements.kindOf(element);
  const isSound = (cell: number) =>
    assessment.outcomeOf(cell).kind === 'valid' ||
    (!kind.type && assessment.outcomeOf(cell).kind === 'unchecked');
  const [block, originalBlock] = [elements.blockOf(element), elements.blockOf(original)];
  // A row that was pasted with its id is a `duplicate-id`.
  const hasSameId = elements.find(elements.ids[element], block.idSpace) !== element;
  if (!isSound(element) || !isSound(original) || hasSameId) return undefined;
  const dimension = dimensionOf(kind) ?? 0;
  const isCell = dimension === 3 || (dimension === 2 && assessment.settingOf(element).planar);
  const isMember =
    dimension === 1 ? declaresTies : usageOf(kind) === 'shell' || !elements.kinds.some(isSolid);
  // A surface that was extracted for display has each inner face once from either side.
  if (!isCell && !declaresTies && dimension === 2 && !facesAlike(elements, element, original))
    return isMember ? 'info' : undefined;
  // A face or an edge may belong to several boundaries, and is then written once for each.
  if (block.boundary || !(isCell || isMember)) return block === originalBlock ? 'info' : undefined;
  return isCell || block === originalBlock ? 'warning' : 'info';
}

function finding(
  context: RuleContext,
  elements: number[],
  severity: Severity,
  originals: Originals,
  doubt: (element: number) => string | undefined,
): Finding {
  const { zone } = context;
  const detail = (element: number) =>
    `has the same nodes as element ${zone.elements.label(originals.get(element) ?? element)}`;
  const remark =
    severity === 'info' ? 'That may be meant, as a layer or a second label.' : 'A solver counts both.';
  const found = elementFinding(context, {
    rule: 'duplicate-element',
    severity,
    elements,
    message: (element) => `${subject(context, element)} ${detail(element)}. ${remark}`,
    plural: `repeat earlier ones. The first ${detail(elements[0])}. ${remark}`,
    fix: (records) => ({
      title: `Delete ${target(zone, records)}`,
      changes: [{ kind: 'delete', zone, of: 'element', records }],
    }),
    doubt: severity === 'info' ? () => 'it may be meant' : doubt,
  });
  return severity === 'info' ? { ...found, fix: undefined } : found;
}

function layeringDoubt(assessment: ZoneAssessment, element: number, original: number): string | undefined {
  const { elements } = assessment.zone;
  const dimension = dimensionOf(elements.kindOf(element));
  if (dimension === 1) return 'two members may be meant to act side by side';
  if (dimension === 3 || assessment.settingOf(element).planar) return undefined;
  return facesAlike(elements, element, original)
    ? undefined
    : `it faces the other way than element ${elements.label(original)}`;
}

function facesAlike(elements: ElementTable, element: number, original: number): boolean {
  const [own, theirs] = [elements.row(element), elements.row(original)];
  const slots = elements.kindOf(element).type?.cornerSlots ?? [...own.keys()];
  const start = slots.findIndex((slot) => theirs[slot] === own[slots[0]]);
  return slots.every((slot, i) => own[slot] === theirs[slots[(start + i) % slots.length]]);
}

/** For each duplicate that says more than its original, what deleting it would lose, as a clause. */
function differencesOf(context: RuleContext, originals: Originals): Map<number, string> {
  const { mesh, zone } = context;
  const { elements } = zone;
  const differences = new Map<number, string>();
  const array = zone.arrays.find(({ of }) => of === 'element');
  for (const [element, original] of originals) {
    if (elements.blockIndices[element] !== elements.blockIndices[original])
      differences.set(
        element,
        `element ${elements.label(original)} is in another block, and either may be the one that is meant`,
      );
    else if (array) differences.set(element, `the two may have different values in ${array.name}`);
    else if (otherFields(context, element) !== otherFields(context, original))
      differences.set(element, `its other fields differ from those of element ${elements.label(original)}`);
  }
  forEachNaming(
    mesh,
    zone,
    (title, members) => {
      for (const element of members) {
        const original = originals.get(element);
        if (original !== undefined && !members.has(original) && !differences.has(element))
          differences.set(element, `${title} names it, and not element ${elements.label(original)}`);
      }
    },
    new Set([...originals.keys(), ...originals.values()]),
  );
  return differences;
}

/** Visits each set and statement that names elements one by one, with those of `wanted` that it names. */
function forEachNaming(
  { sets, references }: Mesh,
  zone: Zone,
  visit: (title: string, members: ReadonlySet<number>) => void,
  wanted: ReadonlySet<number>,
): void {
  for (const set of sets) {
    if (set.members.of !== 'element' || set.members.parts.every((part) => 'blocks' in part)) continue;
    visit(setTitle(set), set.members.among(zone, wanted));
  }
  // Two loads on one element need not be alike, so each reference stands for itself.
  for (let reference = 0; reference < references.count; reference++) {
    const { of, role, title, zone: own } = references.referrerOf(reference);
    const element =
      own === zone && of === 'element' && role !== 'member' ? references.targetOf(reference) : -1;
    if (wanted.has(element)) visit(title, new Set([element]));
  }
  for (const range of references.ranges) {
    const { of, role, title, idSpace, zone: own } = range.referrer;
    if (own !== zone || of !== 'element' || role === 'member') continue;
    const members = new Set<number>();
    forEachInRange(zone, of, range, idSpace, (element) => wanted.has(element) && members.add(element));
    visit(title, members);
  }
}

/** The record's text without its id, its nodes and its separators: a material number, a thickness, an offset. */
function otherFields({ zone, records }: RuleContext, element: number): string {
  const record = records.element(zone, element);
  if (!record) return '';
  const { source, start, end } = record.span;
  const known = [...record.fields, ...(record.id ? [record.id] : [])].sort((a, b) => a.start - b.start);
  let [text, at] = ['', start];
  for (const field of [...known, { start: end, end }]) {
    if (field.start > at) text += ` ${source.text(at, field.start)}`;
    at = Math.max(at, field.end);
  }
  return text.replace(/[\s,]+/g, ' ').trim();
}

/** A row that was copied and not changed leaves out the element that it was to become. */
function signOfHole({ zone, adjacency }: ZoneAssessment): string | undefined {
  const { nodes, elements } = zone;
  const unused = adjacency.unusedNodes().at(0);
  if (unused !== undefined)
    return `no element uses node ${nodes.ids[unused]}, so the row may stand for one that is missing`;
  const { shells, count } = smallShells(zone, adjacency, adjacency.stride);
  const hole = count > 1 ? shells.at(0) : undefined;
  return (
    hole && `there is a hole beside element ${elements.label(hole[0])}, which the row may be meant to fill`
  );
}
