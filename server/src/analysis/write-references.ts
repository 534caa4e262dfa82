import type { MeshWriter } from '../formats/format';
import { replaceField } from '../formats/text/field-edits';
import type { AddMembers, Rename } from '../mesh/changes';
import { lastAtMost } from '../mesh/columns';
import { Refusal, type EditList } from '../mesh/edit-list';
import type { DeclaredCount, Mesh } from '../mesh/mesh';
import { setTitle, type NamedSet, type RangeReference, type Referrer, type Role } from '../mesh/references';
import { forEachInRange, isInRange, type IdRange } from '../mesh/selection';
import type { FieldSpan } from '../mesh/source';
import type { Zone } from '../mesh/zone';
import type { ChangedZone } from './changed-zone';

/** Statements that lose nothing when a deleted record is taken out of them. */
const LOSSLESS_ROLES: readonly Role[] = ['member', 'output', 'support'];

/** Makes references, set names and declared counts follow the changes of the records. */
export class ReferenceWriter {
  /** Why the model may mean something else afterwards, as a clause. */
  unsafe?: string;
  /** The sets that a replacing record has joined through a rewritten reference. */
  private readonly joined = new Map<NamedSet, Map<Zone, Set<number>>>();

  constructor(
    private readonly mesh: Mesh,
    private readonly zones: ReadonlyMap<Zone, ChangedZone>,
    private readonly writer: MeshWriter,
    private readonly edits: EditList,
  ) {}

  followRecords(): void {
    this.followIds();
    for (const range of this.mesh.references.ranges) this.followRange(range);
    for (const count of this.mesh.counts) this.followCount(count);
    for (const changed of this.zones.values()) this.passOnMemberships(changed);
  }

  rename({ set, name }: Rename): void {
    this.writer.renameSet?.(set, name);
    const uses = this.mesh.references.toSets.filter((reference) => reference.set === set);
    for (const field of [...set.definitions, ...uses.map(({ span }) => span)]) this.write(field, name);
  }

  addMembers({ zone, set, ids }: Omit<AddMembers, 'kind'>): void {
    if (!this.writer.addMembers) throw new Refusal(`${setTitle(set)} cannot be given more members`);
    this.writer.addMembers(zone, set, ids);
  }

  private followIds(): void {
    const { references } = this.mesh;
    const removed: number[] = [];
    for (let reference = 0; reference < references.count; reference++) {
      const referrer = references.referrerOf(reference);
      const { zone, of, title, idSpace, idOffset = 0 } = referrer;
      const changed = this.zones.get(zone);
      if (!changed) continue;
      const id = references.ids[reference];
      const target = references.targetOf(reference);
      if (target < 0) {
        // Otherwise a fault would turn, unseen, into a reference to some other record.
        if (changed.table(of).isTouched && changed.willHave(of, id, idSpace))
          throw new Refusal(`${title} names ${of} ${id}, which is not defined now and would be afterwards`);
        continue;
      }
      const successor = changed.table(of).successorOf(target);
      if (successor < 0 || (successor !== target && this.isListedAlready(referrer, successor))) {
        if (!referrer.removal) throw new Refusal(`${title} names ${of} ${id}`);
        if (successor < 0 && !LOSSLESS_ROLES.includes(referrer.role))
          this.unsafe ??= `${title} acts on ${of} ${id}, and would go with it`;
        removed.push(reference);
        continue;
      }
      const newId = changed.table(of).idOf(successor);
      if (newId === id) continue;
      if (referrer.isPacked) this.writer.setReference?.(this.mesh, reference, newId);
      else this.write(references.fieldOf(reference), String(newId - idOffset));
    }
    if (removed.length > 0) this.remove(removed);
  }

  /** Counts the record as a member from now on. */
  private isListedAlready({ set, zone, removal, isData = false }: Referrer, record: number): boolean {
    if (!set) return isData;
    const members = this.membersOf(set, zone);
    const isMember = members.has(record);
    members.add(record);
    // Two entries of a list of faces or of loads are not the same entry.
    return isMember && removal !== undefined && !set.ofSides && set.role !== 'point-load';
  }

  private membersOf(set: NamedSet, zone: Zone): Set<number> {
    const byZone = this.joined.get(set) ?? new Map<Zone, Set<number>>();
    const members = byZone.get(zone) ?? new Set(set.members.indicesIn(zone));
    this.joined.set(set, byZone.set(zone, members));
    return members;
  }

  private remove(removed: readonly number[]): void {
    const { references } = this.mesh;
    if (!this.writer.removeReferences)
      throw new Refusal(`${references.referrerOf(removed[0]).title} cannot be rewritten`);
    this.writer.removeReferences(this.mesh, removed);
    const losses = new Map<FieldSpan, number>();
    for (const reference of removed) {
      const { count } = references.referrerOf(reference);
      if (count) losses.set(count, (losses.get(count) ?? 0) + 1);
    }
    for (const [count, loss] of losses) this.write(count, String(valueOf(count) - loss));
  }

  private followRange(range: RangeReference): void {
    const { zone, of, idSpace, idOffset = 0, title, set } = range.referrer;
    const changed = this.zones.get(zone);
    const table = changed?.table(of);
    const grows = of === 'node' ? changed?.insertedNodes : changed?.insertedElements.length;
    if (!changed || !table || (!table.isTouched && !grows)) return;
    const { ids: oldIds } = zone.table(of);
    const isConcerned = (record: number) =>
      isInRange(oldIds[record], range) || (table.survives(record) && isInRange(table.idOf(record), range));
    if (!grows && table.fewTouched?.some(isConcerned) === false) return;
    const wanted = new Set<number>();
    let memberCount = 0;
    forEachInRange(zone, of, range, idSpace, (record) => {
      memberCount++;
      const successor = table.successorOf(record);
      if (successor >= 0) wanted.add(table.idOf(successor));
      if (successor >= 0 && successor !== record && set) this.membersOf(set, zone).add(successor);
    });
    const ids = [...wanted].sort((a, b) => a - b);
    const all = changed.sortedIds(of, idSpace);
    // Some consumers refuse a gap, so a range that had none gets none.
    const mayHaveGaps = memberCount < sizeOf(range) || !this.writer.setRange;
    const fits = (bounds: IdRange) =>
      ids.every((id) => isInRange(id, bounds)) &&
      countIn(all, bounds) === ids.length &&
      (mayHaveGaps || sizeOf(bounds) === ids.length);
    if (fits(range)) return;
    const tight = { first: ids[0], last: ids[ids.length - 1], step: range.step };
    if (ids.length > 1 && fits(tight) && !range.referrer.isPacked) {
      this.write(range.firstField, String(tight.first - idOffset));
      this.write(range.lastField, String(tight.last - idOffset));
    } else if (this.writer.setRange) this.writer.setRange(range, ids);
    else throw new Refusal(`the range from ${range.first} to ${range.last} in ${title} cannot be split`);
  }

  private followCount({ span, zone, of, states, records }: DeclaredCount): void {
    const changed = this.zones.get(zone);
    if (!changed) return;
    const table = changed.table(of);
    const { first, end } = records ?? { first: 0, end: zone.table(of).count };
    const covers = (record: number) => record >= first && record < end;
    const inserted =
      of === 'element'
        ? changed.insertedElements.flatMap(({ after, rows }) => (covers(after) ? rows.map((r) => r.id) : []))
        : !records || covers(zone.nodes.count - 1)
          ? Array.from(changed.insertedNodes?.ids ?? [])
          : [];
    if (!table.isTouched && inserted.length === 0) return;
    if (states === 'count') {
      const deleted = countIn(table.deleted, { first, last: end - 1 });
      if (inserted.length !== deleted) this.write(span, String(valueOf(span) + inserted.length - deleted));
      return;
    }
    const sign = states === 'lowest-id' ? -1 : 1;
    let extreme = inserted.reduce((most, id) => Math.max(most, sign * id), -Infinity);
    for (let record = first; record < end; record++)
      if (sign * table.idOf(record) > extreme && table.survives(record)) extreme = sign * table.idOf(record);
    this.write(span, String(extreme === -Infinity ? 0 : sign * extreme));
  }

  /** A record can be in a set by standing in its block. The one that replaces it must then be listed. */
  private passOnMemberships(changed: ChangedZone): void {
    const { zone } = changed;
    for (const set of this.mesh.sets) {
      const table = changed.table(set.members.of);
      const replaced = table.deleted.filter((record) => table.successorOf(record) >= 0);
      if (replaced.length === 0) continue;
      const inBlocks = (record: number) =>
        set.members.parts.some(
          (part) =>
            'records' in part &&
            part.zone === zone &&
            record >= part.records.first &&
            record < part.records.end,
        );
      const successors = new Set(replaced.filter(inBlocks).map((record) => table.successorOf(record)));
      if (successors.size === 0) continue;
      const members = this.membersOf(set, zone);
      const ids = [...successors].filter((record) => !members.has(record)).map((r) => table.idOf(r));
      if (ids.length > 0) this.addMembers({ zone, set, ids });
    }
  }

  private write(field: FieldSpan, text: string): void {
    replaceField(this.edits, field, text);
  }
}

function valueOf({ source, start, end }: FieldSpan): number {
  return Number(source.text(start, end));
}

function sizeOf({ first, last, step = 1 }: IdRange): number {
  return Math.floor((last - first) / step) + 1;
}

function countIn(ascending: ArrayLike<number>, range: IdRange): number {
  const from = lastAtMost(ascending, range.first - 1, 0, ascending.length) + 1;
  const to = lastAtMost(ascending, range.last, 0, ascending.length) + 1;
  if ((range.step ?? 1) === 1) return to - from;
  let count = 0;
  for (let i = from; i < to; i++) if (isInRange(ascending[i], range)) count++;
  return count;
}
