import type { Change } from '../mesh/changes';
import { Refusal } from '../mesh/edit-list';
import type { Mesh } from '../mesh/mesh';
import type { NamedSet } from '../mesh/references';
import { counted, quoted } from '../mesh/wording';
import type { Entity, Zone } from '../mesh/zone';
import { everything, type Authoring, type Picks } from './operation';

/** The largest id that every solver's 32-bit integers hold. */
const MAX_ID = 2 ** 31 - 1;

export interface Numbering {
  /** The first node's id. Unset, nodes keep theirs. */
  readonly nodes?: number;
  readonly elements?: number;
}

/** Numbers each zone's records consecutively in file order. With neither start given, both start at 1. */
export function renumberAll(mesh: Mesh, numbering: Numbering): Authoring {
  const both = numbering.nodes === undefined && numbering.elements === undefined;
  const starts = { node: both ? 1 : numbering.nodes, element: both ? 1 : numbering.elements };
  const parts = (['node', 'element'] as const).flatMap((of) => {
    const start = starts[of];
    return start === undefined ? [] : renumber(everything(mesh, of), of, start);
  });
  return {
    title: 'Renumber the model',
    changes: parts.flatMap(({ changes = [] }) => changes),
    notes: parts.flatMap(({ notes }) => notes),
  };
}

/** Numbers some records consecutively. Throws a `Refusal` if another record has one of the ids. */
export function renumber(picks: Picks, of: Entity, start: number): Authoring {
  const title = `Renumber ${of}s from ${start}`;
  const held = picks.filter(({ records }) => records.length > 0);
  if (held.some(({ zone }) => zone.table(of).positional))
    return {
      title,
      notes: [`In this format ${of}s are numbered by their position, so there is nothing to renumber.`],
    };
  let total = 0;
  const changes = held.flatMap(({ zone, records }): Change[] => {
    const table = zone.table(of);
    requireId(start);
    requireId(start + records.length - 1);
    const ids = new Float64Array(table.ids.subarray(0, table.count));
    const moving = records.filter((record, i) => ids[record] !== start + i).length;
    if (moving === 0) return [];
    total += moving;
    records.forEach((record, i) => (ids[record] = start + i));
    refuseClashes(zone, of, records, ids);
    return [{ kind: 'renumber', zone, of, ids }];
  });
  return { title, changes, notes: [`${counted(total, of)} ${total === 1 ? 'gets' : 'get'} another id.`] };
}

/** Gives one node or element another id. */
export function renameRecord(zone: Zone, of: Entity, record: number, text: string): Authoring {
  if (zone.table(of).positional) throw new Refusal(`in this format ${of}s are numbered by their position`);
  if (!/^\d+$/.test(text.trim())) throw new Refusal(`${quoted(text)} is not a whole number`);
  const title = `Rename ${of} ${zone.table(of).ids[record]} to ${Number(text)}`;
  return { ...renumber([{ zone, records: [record] }], of, Number(text)), title, notes: [] };
}

export function renameSet(mesh: Mesh, set: NamedSet, text: string): Authoring {
  const name = text.trim();
  const title = `Rename ${set.family} ${set.name} to ${name}`;
  if (name === set.name) return { title, notes: [] };
  if (!/^\d+$/.test(set.name)) requireSetName(name);
  else if (!/^[1-9]\d*$/.test(name)) throw new Refusal(`the name must be a positive whole number`);
  const isNamed = (other: string) => other.toUpperCase() === name.toUpperCase();
  const isAlike = ({ family, scope }: Pick<NamedSet, 'family' | 'scope'>) =>
    family === set.family && scope === set.scope;
  if (mesh.sets.some((other) => other !== set && isAlike(other) && isNamed(other.name)))
    throw new Refusal(`${set.family} ${name} exists already`);
  const dangling = mesh.references.toSets.find(
    ({ span, ...use }) => !use.set && isAlike(use) && isNamed(span.source.text(span.start, span.end)),
  );
  if (dangling) throw new Refusal(`${dangling.title} names ${name}, and would then mean this ${set.family}`);
  return { title, changes: [{ kind: 'rename', set, name }], notes: [] };
}

/** Every format takes such a name without quotation marks. */
export function requireSetName(name: string): void {
  if (!/^[A-Za-z_][\w-]{0,79}$/.test(name)) {
    throw new Refusal(
      `${quoted(name)} will not do as a name: start with a letter, and use up to 80 letters, digits, "_" and "-"`,
    );
  }
}

function requireId(id: number): void {
  if (!Number.isInteger(id) || id < 1 || id > MAX_ID)
    throw new Refusal(`an id must lie between 1 and ${MAX_ID}`);
}

function refuseClashes(zone: Zone, of: Entity, records: readonly number[], ids: Float64Array): void {
  const table = zone.table(of);
  const spaceOf = (record: number) => (of === 'element' ? zone.elements.blockOf(record).idSpace : undefined);
  const isPicked = new Uint8Array(table.count);
  for (const record of records) isPicked[record] = 1;
  for (const record of table.index.duplicates) {
    const first = zone.find(of, table.ids[record], spaceOf(record));
    if (first !== record && (isPicked[first] || isPicked[record]))
      throw new Refusal(
        `${of} ${table.ids[record]} is defined twice, so a reference to it could mean either`,
      );
  }
  for (const record of records) {
    const holder = zone.find(of, ids[record], spaceOf(record));
    if (holder >= 0 && !isPicked[holder]) throw new Refusal(`${of} ${ids[record]} exists already`);
  }
}
