import { inBatches, lastAtMost } from '../../mesh/columns';
import { OMITTED } from '../../mesh/element-kind';
import type { ElementTable } from '../../mesh/element-table';
import type { NodeTable } from '../../mesh/node-table';
import type { Splice } from '../../mesh/splice';
import type { Zone } from '../../mesh/zone';
import type { ElementJudge } from './element-judge';
import {
  isSound,
  OFF_BY_ONE,
  reorderingOf,
  VALID,
  WRONG_COUNT,
  type Outcome,
  type OutcomeColumn,
} from './outcome';

const SAMPLE_SIZE = 300;
/** A few elements can come out right, or smaller, by chance. */
const MIN_ELEMENTS_TO_COMPARE = 8;
/** Wrong references join nodes that are far apart, so the right ones give elements smaller by at least this factor. */
const MIN_SIZE_RATIO = 1.15;
/** Without an undefined node or a change of size to show for it, a shift must make this many faulty elements valid. */
const MIN_MENDED_BY_SHAPE = 20;
/** The share of the elements that must have one outcome. */
const MIN_COHERENCE = 0.75;

/**
 * What to add to every reference, if that explains the zone's faults; otherwise 0. It judges only a sample,
 * because looking for an order in each of a million meaningless rows would take far longer than any real check.
 */
export function findShift(zone: Zone, judge: ElementJudge, { lowest, highest }: ReferenceRange): number {
  const { nodes, elements } = zone;
  if (elements.count === 0 || zone.nodesElsewhere !== undefined) return 0;
  const endsAreDefined = (by: number) => nodes.indexOf(lowest + by) >= 0 && nodes.indexOf(highest + by) >= 0;
  // Where an end is undefined as written, it may be a typing slip that no shift mends.
  const shifts = [1, -1].filter((by) => endsAreDefined(by) || (!endsAreDefined(0) && lowest + by >= 0));
  const step = Math.ceil(elements.count / SAMPLE_SIZE);
  const sampled = () => Array.from({ length: Math.ceil(elements.count / step) }, (_, i) => i * step);

  const explains = (shift: number) => {
    const sample = sampled();
    const { compared, growth } = growthUnder(zone, sample, shift);
    const isTelling = compared.length >= MIN_ELEMENTS_TO_COMPARE;
    if (isTelling && growth > MIN_SIZE_RATIO) return false;
    const shrinks = isTelling && growth < 1 / MIN_SIZE_RATIO;
    if (!shrinks && !(endsAreDefined(shift) && allDefined(zone, shift))) return false;

    const outcomes = (of: readonly number[], by: number) => outcomesUnder(judge, of, by);
    if (growth > 1 && spoils(outcomes(compared, 0), outcomes(compared, shift))) return false;
    // Among a few elements, one slip can make the ranges match. The shift then tangles a row.
    const isTangled = ({ kind }: Outcome) => kind === 'distorted' || kind === 'degenerate';
    if (elements.count < MIN_ELEMENTS_TO_COMPARE && outcomes(sample, shift).some(isTangled)) return false;
    const [firstNode, lastNode] = idRange(nodes);
    if (lowest + shift === firstNode && highest + shift === lastNode && allDefined(zone, shift)) return true;

    const before = outcomes(sample, 0);
    const after = outcomes(sample, shift);
    if (shrinks && coherence(after) >= MIN_COHERENCE && coherence(after) > coherence(before)) return true;
    if (!allDefined(zone, shift)) return false;
    if (allDefined(zone, 0)) {
      const faulty = before.filter((outcome) => outcome !== VALID).length;
      const isEnough = faulty >= Math.max(MIN_MENDED_BY_SHAPE, before.length / 4);
      return isEnough && after.every((outcome) => outcome === VALID);
    }
    const isEnough = elements.count >= MIN_ELEMENTS_TO_COMPARE || lowest + shift === firstNode;
    return isEnough && (after.length === 0 || coherence(after) >= Math.max(MIN_COHERENCE, coherence(before)));
  };
  return shifts.find(explains) ?? 0;
}

/** An element of a block that the shift would stretch, as when only the other blocks are off by one. */
export function spoiltByShift(zone: Zone, shift: number): number | undefined {
  const { count, blockIndices } = zone.elements;
  const samples = new Map<number, number[]>();
  for (let element = 0; element < count; element++) {
    const sample = samples.get(blockIndices[element]);
    if (!sample) samples.set(blockIndices[element], [element]);
    else if (sample.length < SAMPLE_SIZE) sample.push(element);
  }
  return [...samples.values()].find((sample) => {
    const { compared, growth } = growthUnder(zone, sample, shift);
    return compared.length >= MIN_ELEMENTS_TO_COMPARE && growth > MIN_SIZE_RATIO;
  })?.[0];
}

/** Among a few elements, one slip can make the ranges match. It is the likelier if only the shift leaves other faults. */
export function mayBeOneSlip({ elements: { count } }: Zone, judge: ElementJudge, shift: number): boolean {
  if (count < 2 || count >= MIN_ELEMENTS_TO_COMPARE) return false;
  const all = Array.from({ length: count }, (_, element) => element);
  const faultsUnder = (by: number) =>
    outcomesUnder(judge, all, by).filter((outcome) => outcome !== VALID).length;
  return faultsUnder(0) === 1 && faultsUnder(shift) > 0;
}

/** Until the references are shifted, nothing but a row's length can be judged. */
export function markOffByOne({ elements }: Zone, column: OutcomeColumn): void {
  for (let element = 0; element < elements.count; element++) {
    const { type } = elements.kindOf(element);
    column.set(element, type && type.nodeCount !== elements.nodeCountOf(element) ? WRONG_COUNT : OFF_BY_ONE);
  }
}

/** Unchecked rows and those of the wrong length say nothing about a shift, and are left out. */
function outcomesUnder(judge: ElementJudge, elements: readonly number[], shift: number): Outcome[] {
  return elements
    .map((element) => judge.outcomeOf(element, shift))
    .filter((outcome) => outcome.kind !== 'unchecked' && outcome !== WRONG_COUNT);
}

/** By what factor the shift changes the total size of those elements whose nodes have positions either way. */
function growthUnder(zone: Zone, sample: readonly number[], shift: number) {
  const compared: number[] = [];
  let before = 0;
  let after = 0;
  for (const element of sample) {
    const [written, shifted] = [0, shift].map((by) => sizeOf(zone, element, by));
    if (Number.isNaN(written + shifted)) continue;
    compared.push(element);
    before += written;
    after += shifted;
  }
  return { compared, growth: after / before };
}

/** The root of the nodes' summed squared distances from their centre, which no order or rotation changes. */
function sizeOf({ nodes, elements }: Zone, element: number, shift: number): number {
  const row = elements.row(element).filter((id) => id !== OMITTED);
  const indices = row.map((id) => nodes.indexOf(id + shift));
  if (indices.some((index) => index < 0)) return NaN;
  let squares = 0;
  for (let axis = 0; axis < 3; axis++) {
    const centre = indices.reduce((sum, index) => sum + nodes.xyz[3 * index + axis], 0) / indices.length;
    for (const index of indices) squares += (nodes.xyz[3 * index + axis] - centre) ** 2;
  }
  return Math.sqrt(squares);
}

/** They are all valid as written, and not when shifted. One or two simplices may be so by chance. */
function spoils(before: readonly Outcome[], after: readonly Outcome[]): boolean {
  return (
    before.every((outcome) => outcome === VALID) &&
    after.some((outcome) => outcome !== VALID && (before.length > 2 || outcome.kind === 'distorted'))
  );
}

/** Wrong references give a jumble of outcomes; right ones give mostly one, even in a mesh with other faults. */
function coherence(outcomes: readonly Outcome[]): number {
  const counts = new Map<unknown, number>();
  for (const outcome of outcomes) {
    if (!isSound(outcome) && !reorderingOf(outcome)) continue;
    const cause = outcome.kind === 'foreign' ? outcome.kind : outcome;
    counts.set(cause, (counts.get(cause) ?? 0) + 1);
  }
  return Math.max(0, ...counts.values()) / Math.max(1, outcomes.length);
}

export function idRange({ index }: NodeTable): [lowest: number, highest: number] {
  return [index.lowest, index.highest];
}

function allDefined({ nodes: { index }, elements }: Zone, shift: number): boolean {
  const { nodes } = elements;
  for (let i = 0, end = elements.starts[elements.count]; i < end; i++) {
    if (nodes[i] !== OMITTED && index.indexOf(nodes[i] + shift) < 0) return false;
  }
  return true;
}

/** The lowest and highest node id in a zone's rows. */
export class ReferenceRange {
  lowest = Infinity;
  highest = -Infinity;
  private lowestUser = -1;
  private highestUser = -1;

  /** With the range of an earlier reading, `update` must follow. */
  constructor(
    private readonly elements: ElementTable,
    earlier?: { readonly range: ReferenceRange; readonly splice: Splice },
  ) {
    const users = earlier?.splice.records([earlier.range.lowestUser, earlier.range.highestUser]);
    if (earlier && users?.length === 2) {
      [this.lowest, this.highest] = [earlier.range.lowest, earlier.range.highest];
      [this.lowestUser, this.highestUser] = users;
    } else inBatches(elements.count, (first, end) => this.include(first, end));
  }

  update(changed: readonly number[]): void {
    if (changed.includes(this.lowestUser) || changed.includes(this.highestUser)) {
      this.lowest = Infinity;
      this.highest = -Infinity;
      inBatches(this.elements.count, (first, end) => this.include(first, end));
    } else for (const element of changed) this.include(element, element + 1);
  }

  private include(first: number, end: number): void {
    const { nodes, starts } = this.elements;
    let { lowest, highest } = this;
    let lowestAt = -1;
    let highestAt = -1;
    for (let i = starts[first], last = starts[end]; i < last; i++) {
      const id = nodes[i];
      if (id === OMITTED) continue;
      if (id < lowest) {
        lowest = id;
        lowestAt = i;
      }
      if (id > highest) {
        highest = id;
        highestAt = i;
      }
    }
    this.lowest = lowest;
    this.highest = highest;
    if (lowestAt >= 0) this.lowestUser = lastAtMost(starts, lowestAt, first, end);
    if (highestAt >= 0) this.highestUser = lastAtMost(starts, highestAt, first, end);
  }
}
