/** Compares a zone with the same zone as it was read before an edit, so that only what differs is judged again. */
import { isSameMemory, STRETCH } from './columns';
import type { ElementKind } from './element-kind';
import type { Block, ElementTable } from './element-table';
import type { NodeTable } from './node-table';
import { Splice } from './splice';
import type { Entity, Zone } from './zone';

export interface ZoneDifference {
  readonly before: Zone;
  readonly nodes: Splice;
  readonly elements: Splice;
  /** The elements that are new, or have another row, kind or sort of block. Their ids are not compared. */
  readonly rows: readonly number[];
  /** The ids of the nodes that have come, gone or moved. */
  readonly nodeIds: readonly number[];
}

/** With more records changed, judging the whole zone is as quick. */
const MAX_CHANGED = 2000;

/** Undefined if they differ in many records, or in more than one place by their number. */
export function differenceOf(before: Zone, after: Zone): ZoneDifference | undefined {
  const nodes = compare(before.nodes.count, after.nodes.count, nodeComparison(before.nodes, after.nodes));
  const elements =
    nodes &&
    compare(before.elements.count, after.elements.count, rowComparison(before.elements, after.elements));
  if (!nodes || !elements) return undefined;
  const { splice, changed } = nodes;
  const nodeIds = [
    ...changed.map((node) => after.nodes.ids[node]),
    ...splice.former(changed).map((node) => before.nodes.ids[node]),
  ];
  return {
    before,
    nodes: splice,
    elements: elements.splice,
    rows: elements.changed,
    nodeIds: [...new Set(nodeIds)],
  };
}

/** Gives a test of whether `count` records from `old` on are those from `now` on in a later reading, ids apart for elements. */
export function sameRecordsTest(before: Zone, after: Zone, of: Entity): Comparison['mayDiffer'] {
  const { mayDiffer } =
    of === 'node'
      ? nodeComparison(before.nodes, after.nodes)
      : rowComparison(before.elements, after.elements);
  return (old, now, count) => now + count <= after.table(of).count && !mayDiffer(old, now, count);
}

/** Whether two readings' kinds are alike in all that the rules heed. What a kind can be changed to is not compared. */
export function areAlike(a: ElementKind, b: ElementKind): boolean {
  const keys = [...Object.keys(a), ...Object.keys(b)] as (keyof ElementKind)[];
  // Reading `retypes` may build every type of a convention.
  const isPlain = (key: keyof ElementKind) =>
    key !== 'retypes' && (typeof a[key] !== 'object' || typeof b[key] !== 'object');
  return (
    a.type === b.type &&
    String(a.planes) === String(b.planes) &&
    keys.every((key) => !isPlain(key) || a[key] === b[key])
  );
}

/** Each takes an old record, the new one beside it, and for `mayDiffer` the length of a stretch from them on. */
interface Comparison {
  mayDiffer(old: number, now: number, count: number): boolean;
  differs(old: number, now: number): boolean;
}

/** Takes the number of records to change where the first of them differs. */
function compare(oldCount: number, count: number, { mayDiffer, differs }: Comparison) {
  const nextDifference = (now: number, end: number, growth: number) => {
    while (now < end) {
      const stop = Math.min(end, now + STRETCH);
      if (!mayDiffer(now - growth, now, stop - now)) now = stop;
      for (; now < stop; now++) if (differs(now - growth, now)) return now;
    }
    return end;
  };
  const growth = count - oldCount;
  if (Math.abs(growth) > MAX_CHANGED) return undefined;
  const splice = new Splice(nextDifference(0, Math.min(oldCount, count), 0), growth);
  const changed = Array.from({ length: Math.max(0, growth) }, (_, i) => splice.at + i);
  for (let now = splice.moved + growth; (now = nextDifference(now, count, growth)) < count; now++)
    if (changed.push(now) > MAX_CHANGED) return undefined;
  return { splice, changed };
}

function nodeComparison(a: NodeTable, b: NodeTable): Comparison {
  return {
    mayDiffer: (old, now, count) =>
      !isSameMemory(a.ids, old, b.ids, now, count) ||
      !isSameMemory(a.xyz, 3 * old, b.xyz, 3 * now, 3 * count),
    differs: (old, now) =>
      a.ids[old] !== b.ids[now] ||
      !Object.is(a.xyz[3 * old], b.xyz[3 * now]) ||
      !Object.is(a.xyz[3 * old + 1], b.xyz[3 * now + 1]) ||
      !Object.is(a.xyz[3 * old + 2], b.xyz[3 * now + 2]),
  };
}

function rowComparison(a: ElementTable, b: ElementTable): Comparison {
  const kinds = new Traits(a.kindIndices, a.kinds, b.kindIndices, b.kinds, areAlike);
  const blocks = new Traits(a.blockIndices, a.blocks, b.blockIndices, b.blocks, areAlikeBlocks);
  return {
    mayDiffer: (old, now, count) =>
      kinds.mayDiffer(old, now, count) ||
      blocks.mayDiffer(old, now, count) ||
      !haveSameLengths(a.starts, old, b.starts, now, count) ||
      !isSameMemory(a.nodes, a.starts[old], b.nodes, b.starts[now], a.starts[old + count] - a.starts[old]),
    differs(old, now) {
      const [from, to, length] = [a.starts[old], b.starts[now], a.nodeCountOf(old)];
      if (length !== b.nodeCountOf(now) || kinds.differ(old, now) || blocks.differ(old, now)) return true;
      for (let slot = 0; slot < length; slot++) if (a.nodes[from + slot] !== b.nodes[to + slot]) return true;
      return false;
    },
  };
}

function areAlikeBlocks(a: Block, b: Block): boolean {
  return a.boundary === b.boundary && !a.copyOf === !b.copyOf && !a.label === !b.label;
}

/** Compares the kinds or the blocks of elements, whose indices an edit may have shifted. */
class Traits<T> {
  private readonly areSameByIndex: boolean;
  private readonly areAllAlike: boolean;
  private last = { old: -1, now: -1, differ: false };

  constructor(
    private readonly oldIndices: Uint32Array,
    private readonly oldItems: readonly T[],
    private readonly indices: Uint32Array,
    private readonly items: readonly T[],
    private readonly areAlike: (a: T, b: T) => boolean,
  ) {
    this.areSameByIndex = oldItems.every((item, i) => i >= items.length || areAlike(item, items[i]));
    this.areAllAlike = [...oldItems, ...items].every((item, _, [first]) => areAlike(item, first));
  }

  mayDiffer(old: number, now: number, count: number): boolean {
    if (this.areAllAlike) return false;
    if (this.areSameByIndex && isSameMemory(this.oldIndices, old, this.indices, now, count)) return false;
    for (let i = 0; i < count; i++) if (this.differ(old + i, now + i)) return true;
    return false;
  }

  differ(oldElement: number, element: number): boolean {
    const [old, now] = [this.oldIndices[oldElement], this.indices[element]];
    if (old !== this.last.old || now !== this.last.now)
      this.last = { old, now, differ: !this.areAlike(this.oldItems[old], this.items[now]) };
    return this.last.differ;
  }
}

function haveSameLengths(a: Uint32Array, old: number, b: Uint32Array, now: number, count: number): boolean {
  const shift = (b[now] - a[old]) | 0;
  if (shift === 0) return isSameMemory(a, old, b, now, count + 1);
  let differences = 0;
  for (let i = 1; i <= count; i++) differences |= (b[now + i] - a[old + i]) ^ shift;
  return differences === 0;
}
