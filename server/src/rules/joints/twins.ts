/** Elements that have the same nodes as an earlier one, in any order. */
import { adjacencyOf } from '../../mesh/adjacency';
import { inBatches } from '../../mesh/columns';
import { dimensionOf, OMITTED } from '../../mesh/element-kind';
import type { ElementTable } from '../../mesh/element-table';
import { forEachBatch } from '../../mesh/row-batches';
import type { Zone } from '../../mesh/zone';
import type { Earlier, ZoneAssessment } from '../assessment/zone-assessment';
import { mixed } from '../topology/conformity';

/** For each such element, ascending, the first with its nodes. An edit that changes none gives the same object. */
export type Twins = ReadonlyMap<number, number>;

/** When an edit concerns more rows than this, starting afresh is quicker. */
const MAX_RECHECKED = 2000;

export function findTwins({ zone }: ZoneAssessment, earlier?: Earlier<Twins>): Twins {
  const rows = new Rows(zone.elements);
  return (earlier && afterEdit(zone, rows, earlier)) ?? afresh(rows, suspects(zone, rows));
}

/**
 * Two valid solids on the same nodes cannot both have every side paired. So a solid is left out if it has a node that
 * no cell with an unpaired side uses. Twins also have one lowest node, where a small Bloom filter rules out most rows.
 */
function suspects(zone: Zone, rows: Rows): Int32Array {
  const { kinds, kindIndices, count } = zone.elements;
  const isSolid = kinds.map(({ type }) => type?.shape.dimension === 3);
  const isExposed = isSolid.includes(true) ? exposedNodes(zone) : new Uint8Array(0);
  const found = new Int32Array(count);
  const lowests = new Int32Array(count);
  const filters = new Int32Array(2 * zone.nodes.count + 2);
  const isDoubtful = new Uint8Array(zone.nodes.count + 1);
  let foundCount = 0;
  const add = (element: number, nodes: Int32Array, start: number, end: number) => {
    let lowest = zone.nodes.count;
    let highest = 0;
    // These do not change with the order of the row, or with nodes that it repeats.
    let spread = 0;
    for (let at = start; at < end; at++) {
      const node = nodes[at];
      if (node < 0) continue;
      if (node < lowest) lowest = node;
      if (node > highest) highest = node;
      spread |= 1 << (Math.imul(node, 0x9e3779b1) >>> 27);
    }
    const digest = mixed((spread + highest) | 0);
    const word = 2 * lowest + (digest & 1);
    const bits = (1 << (digest >> 1)) | (1 << (digest >> 6)) | (1 << (digest >> 11));
    if ((filters[word] & bits) === bits) isDoubtful[lowest] = 1;
    filters[word] |= bits;
    lowests[foundCount] = lowest;
    found[foundCount++] = element;
  };
  forEachBatch(zone, (first, end, width, nodes) => {
    if (!rows.counts(first)) return;
    const tested = isSolid[kindIndices[first]] ? width : 0;
    for (let element = first, start = 0; element < end; element++, start += width) {
      let slot = 0;
      while (slot < tested && (nodes[start + slot] < 0 || isExposed[nodes[start + slot]] === 1)) slot++;
      if (slot === tested) add(element, nodes, start, start + width);
    }
  });
  let kept = 0;
  inBatches(foundCount, (first, end) => {
    for (let i = first; i < end; i++) if (isDoubtful[lowests[i]] === 1) found[kept++] = found[i];
  });
  return found.subarray(0, kept);
}

function exposedNodes(zone: Zone): Uint8Array {
  const { nodes: ids, starts } = zone.elements;
  const adjacency = adjacencyOf(zone);
  const unpaired = adjacency.unpaired();
  const isExposed = new Uint8Array(zone.nodes.count);
  for (let i = 0; i < unpaired.length; i++) {
    const cell = adjacency.cellOf(unpaired[i]);
    for (let at = starts[cell]; at < starts[cell + 1]; at++) {
      const node = zone.nodes.indexOf(ids[at]);
      if (node >= 0) isExposed[node] = 1;
    }
  }
  return isExposed;
}

function afresh(rows: Rows, elements: Int32Array): Twins {
  const twins = new Map<number, number>();
  // With the digests at hand, the processor can fetch several places of the table at once.
  const digests = new Int32Array(elements.length);
  for (let i = 0; i < elements.length; i++) digests[i] = rows.digest(elements[i]);
  const mask = 2 ** Math.ceil(Math.log2(1.5 * elements.length + 2)) - 1;
  // An entry holds a place in `elements` plus one in the bits of the mask, and the rest of the row's digest above them.
  const table = new Int32Array(mask + 1);
  for (let i = 0; i < elements.length; i++) {
    const digest = digests[i];
    let at = digest & mask;
    for (; table[at] !== 0; at = (at + 1) & mask)
      if (
        ((table[at] ^ digest) & ~mask) === 0 &&
        rows.areTwins(elements[(table[at] & mask) - 1], elements[i])
      )
        break;
    if (table[at] === 0) table[at] = (digest & ~mask) | (i + 1);
    else twins.set(elements[i], elements[(table[at] & mask) - 1]);
  }
  return twins;
}

function afterEdit(zone: Zone, rows: Rows, earlier: Earlier<Twins>): Twins | undefined {
  const edited = new Set(earlier.changed);
  const splice = earlier.moves?.elements;
  // What a rule keeps for one reading's twins must not be found for another's.
  const value = splice
    ? new Map([...splice.keys(earlier.value)].map(([later, first]) => [later, splice.indexNow(first)]))
    : earlier.value;
  for (const [later, first] of value) if (first < 0 || edited.has(first)) edited.add(later);
  if (edited.size > MAX_RECHECKED) return undefined;
  let twins: Map<number, number> | undefined;
  const settled = new Set<number>();
  for (const element of edited) {
    if (settled.has(element)) continue;
    const ids = zone.elements.row(element).filter((id) => id !== OMITTED);
    const others = rows.counts(element) ? adjacencyOf(zone).cellsWith(ids) : [];
    const group = others.filter((other) => rows.counts(other) && rows.areTwins(other, element));
    for (const member of group.length > 0 ? group : [element]) {
      settled.add(member);
      const first = group.length > 0 && member !== group[0] ? group[0] : undefined;
      if (value.get(member) === first) continue;
      twins ??= new Map(value);
      if (first === undefined) twins.delete(member);
      else twins.set(member, first);
    }
  }
  return twins ? new Map([...twins].sort(([a], [b]) => a - b)) : value;
}

class Rows {
  /** By kind index; 0 for springs, masses and the like, which act side by side on purpose. */
  private readonly dimensions: Uint8Array;
  private readonly isLeftOut: Uint8Array;

  constructor(private readonly elements: ElementTable) {
    this.dimensions = Uint8Array.from(elements.kinds, (kind) => dimensionOf(kind) ?? 0);
    // The cells of a structured grid cannot repeat each other.
    this.isLeftOut = Uint8Array.from(elements.blocks, ({ copyOf, label }) => (copyOf || label ? 1 : 0));
  }

  counts(element: number): boolean {
    const { kindIndices, blockIndices, starts } = this.elements;
    const hasNodes = starts[element + 1] > starts[element];
    return hasNodes && this.dimensions[kindIndices[element]] > 0 && !this.isLeftOut[blockIndices[element]];
  }

  /** The same for any order of the row, and for a collapsed form that repeats other nodes. */
  digest(element: number): number {
    const { nodes, starts } = this.elements;
    const start = starts[element];
    let digest = 0;
    let seen = 0;
    for (let i = start, end = starts[element + 1]; i < end; i++) {
      const id = nodes[i];
      const bit = 1 << (id & 31);
      let first = (seen & bit) === 0 ? i : start;
      while (nodes[first] !== id) first++;
      if (id !== OMITTED && first === i) digest = (digest + mixed(id)) | 0;
      seen |= bit;
    }
    return digest;
  }

  areTwins(a: number, b: number): boolean {
    const { kindIndices } = this.elements;
    const isAlike = this.dimensions[kindIndices[a]] === this.dimensions[kindIndices[b]];
    return isAlike && this.hasNodesOf(a, b) && this.hasNodesOf(b, a);
  }

  private hasNodesOf(element: number, other: number): boolean {
    const { nodes, starts } = this.elements;
    const end = starts[element + 1];
    for (let i = starts[other]; i < starts[other + 1]; i++) {
      let at = starts[element];
      while (at < end && nodes[at] !== nodes[i]) at++;
      if (at === end && nodes[i] !== OMITTED) return false;
    }
    return true;
  }
}
