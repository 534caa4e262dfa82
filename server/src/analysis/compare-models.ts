import type { Change } from '../mesh/changes';
import { countUp, isSameMemory } from '../mesh/columns';
import { Refusal } from '../mesh/edit-list';
import type { Mesh } from '../mesh/mesh';
import { setTitle, type NamedSet, type Referrer } from '../mesh/references';
import { forEachInRange } from '../mesh/selection';
import type { Entity, Zone } from '../mesh/zone';
import { sameRecordsTest } from '../mesh/zone-difference';
import { referencedSide } from '../rules/side-number';
import { ChangedZone } from './changed-zone';
import type { Plan } from './plan';

/** How far a written node may be from where it was meant, relative to its coordinates: 8 columns hold 5 digits. */
const MAX_WRITING_ERROR = 1e-4;

/** Fewer untouched records than this are compared one by one. */
const MIN_STRETCH = 64;

/** A zone as it was meant to be, beside the one that was read back. */
interface Match {
  readonly changed: ChangedZone;
  readonly fresh: Zone;
  /** By old index: the fresh index of the record or of its replacement, or -1. Absent where they are the same. */
  readonly indices: Partial<Record<Entity, Int32Array>>;
}

/** Throws a `Refusal` unless the mesh that was read back is the old one with the plan's changes, and no others. */
export function compareModels(before: Mesh, plan: Plan, after: Mesh): void {
  const changes = plan.fixes.flatMap((fix) => fix.changes ?? []);
  if (after.zones.length !== before.zones.length) throw mismatch('its parts');
  const matches = before.zones.map((zone, i): Match => {
    const changed = plan.zones.get(zone) ?? new ChangedZone(zone, []);
    const fresh = after.zones[i];
    const mayGrow = changes.some((change) => change.kind === 'add-boundary' || change.kind === 'add-set');
    return {
      changed,
      fresh,
      indices: { node: matchNodes(changed, fresh), element: matchElements(changed, fresh, mayGrow) },
    };
  });
  if (changes.length === 0) {
    if (plan.keepsFaces && plan.permutations.size > 0) matches.forEach(compareFaces);
    return;
  }
  // Defining a missing node gives it to the sets and loads that named it in vain.
  if (
    plan.fixes.every(({ uncovers }) => uncovers) &&
    changes.every(({ kind }) => kind === 'insert-nodes' || kind === 'add-members')
  )
    return;
  for (const match of matches) {
    compareSets(before, after, changes, match);
    compareReferences(before, after, changes, match);
  }
  const unresolved = ({ references }: Mesh) => references.toSets.filter(({ set }) => !set).length;
  if (unresolved(after) > unresolved(before)) throw mismatch('the names of its sets');
}

function mismatch(what: string): Refusal {
  return new Refusal(`the rewritten file would not read back as intended: ${what} would differ`);
}

/**
 * Goes through the records in order. A stretch between those that are `touched`, which ascend, is first offered to
 * `skip`. Without that list, every record is visited.
 */
function forEachRecord(
  count: number,
  touched: ArrayLike<number> | undefined,
  skip: (first: number, end: number) => boolean,
  visit: (record: number) => void,
): void {
  for (let record = 0, next = 0; record < count; next++) {
    const end = touched && next < touched.length ? touched[next] : count;
    if (touched && end - record >= MIN_STRETCH && skip(record, end)) record = end;
    for (; record <= end && record < count; record++) visit(record);
  }
}

function merged(...lists: (ArrayLike<number> | undefined)[]): ArrayLike<number> | undefined {
  if (!lists.every((list) => list !== undefined)) return undefined;
  const filled = lists.filter(({ length }) => length > 0);
  return filled.length === 1 ? filled[0] : Int32Array.from(filled.flatMap((list) => Array.from(list))).sort();
}

function setIndices(indices: Int32Array, first: number, end: number, fresh: number): void {
  indices[first] = fresh;
  countUp(indices, first + 1, end, 1);
}

function matchNodes(changed: ChangedZone, freshZone: Zone): Int32Array | undefined {
  const { zone, nodes, moves, insertedNodes } = changed;
  const [old, fresh] = [zone.nodes, freshZone.nodes];
  const insertedCount = insertedNodes?.ids.length ?? 0;
  if (fresh.count !== old.count - nodes.deleted.length + insertedCount) throw mismatch('its count of nodes');
  const isNear = (node: number, xyz: ArrayLike<number>, at: number, tolerance: number) => {
    const scale = tolerance && Math.max(Math.abs(xyz[at]), Math.abs(xyz[at + 1]), Math.abs(xyz[at + 2]));
    for (let axis = 0; axis < 3; axis++) {
      const [meant, read] = [xyz[at + axis], fresh.xyz[3 * node + axis]];
      if (!Object.is(meant, read) && !(Math.abs(meant - read) <= tolerance * scale)) return false;
    }
    return true;
  };
  const isInserted = insertedNodes && new Uint8Array(fresh.count);
  for (let i = 0; insertedNodes && isInserted && i < insertedCount; i++) {
    const node = fresh.indexOf(insertedNodes.ids[i]);
    if (node < 0 || !isNear(node, insertedNodes.xyz, 3 * i, MAX_WRITING_ERROR))
      throw mismatch(`new node ${insertedNodes.ids[i]}`);
    isInserted[node] = 1;
  }
  const indices = insertedNodes || nodes.deleted.length > 0 ? new Int32Array(old.count) : undefined;
  const areSame = sameRecordsTest(zone, freshZone, 'node');
  let next = 0;
  const skip = (first: number, end: number) => {
    if (!areSame(first, next, end - first) || isInserted?.subarray(next, next + end - first).includes(1))
      return false;
    if (indices) setIndices(indices, first, end, next);
    next += end - first;
    return true;
  };
  forEachRecord(
    old.count,
    merged(
      nodes.fewTouched,
      [...moves.keys()].sort((a, b) => a - b),
    ),
    skip,
    (node) => {
      if (!nodes.survives(node)) return;
      while (isInserted?.[next]) next++;
      const moved = moves.size > 0 ? moves.get(node) : undefined;
      const isThere = moved ? isNear(next, moved, 0, MAX_WRITING_ERROR) : isNear(next, old.xyz, 3 * node, 0);
      if (!isThere || fresh.ids[next] !== nodes.idOf(node)) throw mismatch(`node ${old.ids[node]}`);
      if (indices) indices[node] = next;
      next++;
    },
  );
  return indices && withSuccessors(indices, changed, 'node');
}

function matchElements(changed: ChangedZone, freshZone: Zone, mayGrow: boolean): Int32Array | undefined {
  const { zone, elements, insertedElements } = changed;
  const [old, fresh] = [zone.elements, freshZone.elements];
  const inserted = insertedElements.flatMap(({ rows }) => rows);
  const expected = old.count - elements.deleted.length + inserted.length;
  if (mayGrow ? fresh.count < expected : fresh.count !== expected) throw mismatch('its count of elements');
  const holds = (element: number, row: readonly number[]) => {
    const start = fresh.starts[element];
    return fresh.nodeCountOf(element) === row.length && row.every((id, s) => fresh.nodes[start + s] === id);
  };
  const keepsOrder = fresh.count === old.count && inserted.length === 0 && !changed.retyped;
  const touched = merged(changed.candidateRows, old.positional ? elements.deleted : elements.fewTouched);
  const haveSameRows = sameRecordsTest(zone, freshZone, 'element');
  const areSame = (first: number, end: number, at: number) =>
    haveSameRows(first, at, end - first) &&
    (old.positional || isSameMemory(old.ids, first, fresh.ids, at, end - first));
  if (keepsOrder) {
    const compareRow = (element: number) => {
      const isSame = holds(element, changed.rowOf(element)) && fresh.ids[element] === elements.idOf(element);
      // Rows that a deck generates from another one follow a new node in it.
      const follows = old.blockOf(element).frozen !== undefined && !changed.nodes.isTouched;
      if (!isSame && !follows) throw mismatch(`element ${old.label(element)}`);
    };
    const visit = changed.hasOnlyPermutations ? permutedComparer(changed, freshZone) : compareRow;
    forEachRecord(old.count, touched, (first, end) => areSame(first, end, first), visit);
    return undefined;
  }

  // A row that changes its type may move to another block, and so out of order.
  const taken = new Uint8Array(fresh.count);
  let byRow: Map<string, number[]> | undefined;
  const take = (guess: number, row: readonly number[], id: number): number => {
    const fits = (element: number) =>
      element < fresh.count && !taken[element] && (old.positional || fresh.ids[element] === id);
    const candidates =
      fits(guess) && holds(guess, row) ? [guess] : (byRow ??= rowsOf(freshZone)).get(row.join());
    const found = candidates?.find(fits) ?? -1;
    if (found >= 0) taken[found] = 1;
    return found;
  };
  const indices = new Int32Array(old.count);
  let guess = 0;
  const skip = (first: number, end: number) => {
    if (!areSame(first, end, guess) || taken.subarray(guess, guess + end - first).includes(1)) return false;
    setIndices(indices, first, end, guess);
    taken.fill(1, guess, (guess += end - first));
    return true;
  };
  forEachRecord(old.count, touched, skip, (element) => {
    if (!elements.survives(element)) return;
    const found = take(guess, changed.rowOf(element), elements.idOf(element));
    const type = changed.retypeOf(element)?.type ?? old.kindOf(element).type;
    if (found < 0 || fresh.kindOf(found).type?.layout !== type?.layout)
      throw mismatch(`element ${old.label(element)}`);
    indices[element] = found;
    guess = found + 1;
  });
  for (const { id, nodes } of inserted) if (take(0, nodes, id) < 0) throw mismatch(`new element ${id}`);
  return withSuccessors(indices, changed, 'element');
}

/** Makes no array for a row, since a repair may reorder millions. */
function permutedComparer(
  { zone, permutations }: ChangedZone,
  { elements: fresh }: Zone,
): (element: number) => void {
  const old = zone.elements;
  let next = 0;
  return (element) => {
    const permutation =
      permutations?.elements[next] === element ? permutations.permutations[next++] : undefined;
    const [from, to, length] = [old.starts[element], fresh.starts[element], old.nodeCountOf(element)];
    let isSame = fresh.nodeCountOf(element) === length && fresh.ids[element] === old.ids[element];
    // Rows that a deck generates from another one follow it.
    const slots = old.blockOf(element).frozen === undefined ? length : 0;
    for (let slot = 0; isSame && slot < slots; slot++)
      isSame = fresh.nodes[to + slot] === old.nodes[from + (permutation ? permutation[slot] : slot)];
    if (!isSame) throw mismatch(`element ${old.label(element)}`);
  };
}

function rowsOf({ elements }: Zone): Map<string, number[]> {
  const byRow = new Map<string, number[]>();
  for (let element = 0; element < elements.count; element++) {
    const key = elements.row(element).join();
    if (!byRow.get(key)?.push(element)) byRow.set(key, [element]);
  }
  return byRow;
}

function withSuccessors(indices: Int32Array, changed: ChangedZone, of: Entity): Int32Array {
  const table = changed.table(of);
  for (const record of table.deleted) indices[record] = indices[table.successorOf(record)] ?? -1;
  return indices;
}

/** Each statement that names a face must still name the same nodes. */
function compareFaces({ changed, fresh }: Match): void {
  const { zone, permutations } = changed;
  const faceSums = ({ sideReferences, elements }: Zone) => {
    const sums = new Map<number, number>();
    for (const reference of sideReferences) {
      for (const id of reference.elementIds) {
        const element = elements.indexOf(id);
        const type = permutations?.get(element) && elements.kindOf(element).type;
        const corners = (type && referencedSide(type, reference)?.corners) ?? [];
        const face = corners.reduce(
          (sum, s) => sum + scattered(elements.nodes[elements.starts[element] + s]),
          0,
        );
        if (type) sums.set(element, ((sums.get(element) ?? 0) + scattered(face)) | 0);
      }
    }
    return sums;
  };
  const [was, is] = [faceSums(zone), faceSums(fresh)];
  for (const [element, sum] of was)
    if (is.get(element) !== sum) throw mismatch(`the named faces of element ${zone.elements.label(element)}`);
}

/** Lists without a name are compared by family and role, since a writer may add to them in a new statement. */
function compareSets(before: Mesh, after: Mesh, changes: readonly Change[], match: Match): void {
  const { changed, fresh, indices } = match;
  const newNames = new Map(changes.flatMap((c) => (c.kind === 'rename' ? [[c.set, c.name] as const] : [])));
  // One name may head both a set of nodes and a set of elements.
  for (const [{ definitions }, name] of [...newNames])
    for (const set of before.sets)
      if (set.definitions.some((field) => definitions.includes(field))) newNames.set(set, name);
  const keyOf = (set: NamedSet) =>
    [set.family, set.scope, set.members.of, set.role, newNames.get(set) ?? set.name].join('\n').toUpperCase();
  const grouped = ({ sets }: Mesh) => {
    const groups = new Map<string, NamedSet[]>();
    for (const set of sets) if (!groups.get(keyOf(set))?.push(set)) groups.set(keyOf(set), [set]);
    return groups;
  };
  const freshSets = grouped(after);
  const isOld = { node: new Uint8Array(fresh.nodes.count), element: new Uint8Array(fresh.elements.count) };
  for (const of of ['node', 'element'] as const) {
    const freshIndices = indices[of];
    if (!freshIndices) isOld[of].fill(1);
    else
      for (let i = 0; i < freshIndices.length; i++) if (freshIndices[i] >= 0) isOld[of][freshIndices[i]] = 1;
  }
  // A mark holds the number of the last set that had the record, so no set needs an array of its own.
  const marks = { node: new Int32Array(fresh.nodes.count), element: new Int32Array(fresh.elements.count) };
  const joining = changes.filter((change) => change.kind === 'add-members');
  let meant = 0;
  for (const [key, sets] of grouped(before)) {
    const { of } = sets[0].members;
    if (sets.some(({ members }) => members.followsMesh)) continue;
    const isJoined = joining.some(({ set }) => sets.includes(set));
    if (!isJoined && listAlike(sets, freshSets.get(key) ?? [], match)) continue;
    const [mark, read] = [marks[of], -++meant];
    let missing = 0;
    const expect = (record: number) => {
      if (record < 0 || mark[record] === meant) return;
      mark[record] = meant;
      missing++;
    };
    for (const set of sets)
      set.members.forEachIn(changed.zone, (record) => expect(indices[of]?.[record] ?? record));
    for (const { zone, set, ids } of joining) {
      if (zone !== changed.zone || !sets.includes(set)) continue;
      for (const id of ids) expect(fresh.find(of, of === 'node' ? changed.nodeIdFor(id) : id));
    }
    // A new element is in the sets of its block, and a new node in those that take in a set that it joins.
    let takesNew = of === 'element';
    for (const set of freshSets.get(key) ?? []) {
      set.members.forEachIn(fresh, (record) => {
        if (mark[record] === meant) missing--;
        else if (mark[record] !== read) {
          takesNew ||= sets.some(({ members }) =>
            joining.some((other) => other.set.members !== members && members.includes(other.set.members)),
          );
          if (isOld[of][record] || !takesNew) throw mismatch(setTitle(sets[0]));
        }
        mark[record] = read;
      });
    }
    if (missing > 0) throw mismatch(setTitle(sets[0]));
  }
}

/** A quick test that some sets list the same runs of records as before, in the same order. It may fail for equal sets. */
function listAlike(
  old: readonly NamedSet[],
  read: readonly NamedSet[],
  { changed, fresh, indices }: Match,
): boolean {
  const { of } = old[0].members;
  const runsOf = (sets: readonly NamedSet[], zone: Zone, indexOf?: Int32Array) => {
    const bounds: number[] = [];
    const add = (first: number, end: number) => {
      if (bounds.at(-1) === first) bounds[bounds.length - 1] = end;
      else bounds.push(first, end);
    };
    const addMoved = (first: number, end: number) => {
      for (let stop; indexOf && first < end; first = stop) {
        for (
          stop = first + 1;
          stop < end && indexOf[first] >= 0 && indexOf[stop] - stop === indexOf[first] - first;
        )
          stop++;
        if (indexOf[first] >= 0) add(indexOf[first], indexOf[first] + stop - first);
      }
    };
    for (const { members } of sets) members.forEachRun(zone, indexOf ? addMoved : add);
    return bounds;
  };
  const [meant, found] = [runsOf(old, changed.zone, indices[of]), runsOf(read, fresh)];
  return meant.length === found.length && meant.every((bound, i) => bound === found[i]);
}

/** Loads, supports and the like must name the records that they named. Members of sets are compared with their sets. */
function compareReferences(before: Mesh, after: Mesh, changes: readonly Change[], match: Match): void {
  const { changed, fresh, indices } = match;
  // Some references, such as a beam's orientation node, come and go with a row.
  const rowsComeOrGo = changed.elements.deleted.length > 0 || changed.insertedElements.length > 0;
  const sums = ({ references }: Mesh, zone: Zone, indexOf: (of: Entity, record: number) => number) => {
    const byKind = new Map<string, number>();
    const add = ({ role, of }: Referrer, record: number) => {
      const index = record < 0 ? -1 : indexOf(of, record);
      if (index >= 0)
        byKind.set(`${role} ${of}`, ((byKind.get(`${role} ${of}`) ?? 0) + scattered(index)) | 0);
    };
    const counts = (referrer: Referrer) =>
      referrer.zone === zone &&
      !referrer.set &&
      !referrer.isData &&
      !(rowsComeOrGo && (referrer.goesWithElement === true || referrer.role === 'orientation'));
    for (let reference = 0; reference < references.count; reference++) {
      const referrer = references.referrerOf(reference);
      if (counts(referrer)) add(referrer, references.targetOf(reference));
    }
    for (const range of references.ranges) {
      const { referrer } = range;
      if (counts(referrer))
        forEachInRange(zone, referrer.of, range, referrer.idSpace, (r) => add(referrer, r));
    }
    return byKind;
  };
  if (changes.some(({ kind }) => kind === 'add-boundary')) return;
  const meant = sums(before, changed.zone, (of, record) => indices[of]?.[record] ?? record);
  // A writer may link new nodes to each other, as on a periodic boundary.
  const added = new Set(Array.from(changed.insertedNodes?.ids ?? [], (id) => fresh.nodes.indexOf(id)));
  const read = sums(after, fresh, (of, record) => (of === 'node' && added.has(record) ? -1 : record));
  for (const key of new Set([...meant.keys(), ...read.keys()]))
    if (meant.get(key) !== read.get(key)) throw mismatch(`what refers to its ${key.split(' ')[1]}s`);
}

/** Spreads numbers out, so that their sum tells two collections apart whatever their order. */
function scattered(value: number): number {
  const mixed = Math.imul((value + 1) ^ ((value + 1) >>> 16), 0x45d9f3b);
  return Math.imul(mixed ^ (mixed >>> 16), 0x45d9f3b);
}
