import type { ElementType } from '../../elements/element-type';
import type { Permutation } from '../../elements/permutation';
import { VALID, type Verdict } from '../../geometry/verdict';
import { newColumn } from '../../mesh/columns';
import type { ElementKind } from '../../mesh/element-kind';
import type { Block } from '../../mesh/element-table';
import type { Splice } from '../../mesh/splice';
import type { Zone } from '../../mesh/zone';

export { VALID };

/** The one verdict that an element gets. Equal outcomes are one object, so they can be grouped by identity. */
export type Outcome =
  | Exclude<Verdict, { kind: 'unsettled' }>
  | { readonly kind: 'node-count' | 'undefined-node' | 'repeated-node' | 'wrong-node' | 'off-by-one' }
  /** Turned over by a misplaced node. Amid mirror images, that makes it positive. */
  | { readonly kind: 'tangled'; readonly amidMirrored: boolean }
  | { readonly kind: 'unchecked'; readonly reason: string };

export const WRONG_COUNT: Outcome = { kind: 'node-count' };
export const UNDEFINED_NODE: Outcome = { kind: 'undefined-node' };
export const REPEATED_NODE: Outcome = { kind: 'repeated-node' };
export const OFF_BY_ONE: Outcome = { kind: 'off-by-one' };

/** The permutation that puts a foreign or scrambled row in its type's order. */
export function reorderingOf(outcome: Outcome): Permutation | undefined {
  return outcome.kind === 'foreign' || outcome.kind === 'scrambled' ? outcome.permutation : undefined;
}

/** It encloses a region in the order in which it is written. */
export function isSound({ kind }: Outcome): boolean {
  return kind === 'valid' || kind === 'mirrored';
}

/** The row has its type's nodes, so its edges and faces mean something. */
export function hasTopology(outcome: Outcome, type: ElementType | undefined): type is ElementType {
  const { kind } = outcome;
  return (
    !!type &&
    kind !== 'node-count' &&
    kind !== 'undefined-node' &&
    kind !== 'repeated-node' &&
    kind !== 'wrong-node' &&
    kind !== 'off-by-one'
  );
}

/** A page is 2 to this power elements. */
const PAGE_BITS = 10;

/** One outcome for each element. Valid is code 0, so a sound mesh never touches this memory. */
export class OutcomeColumn {
  readonly codes: Uint32Array;
  /** 1 for each page in which an outcome has been set. After an edit only those need to be searched for faults. */
  private readonly setPages: Uint8Array;
  readonly outcomes: Outcome[] = [VALID];
  private readonly codeByOutcome = new Map<Outcome, number>([[VALID, 0]]);
  /** The elements that `revise` has been called on. */
  revised: number[] = [];
  private replacedCodes: number[] = [];
  private lastCode = 0;

  constructor(count: number) {
    this.codes = newColumn(Uint32Array, count);
    this.setPages = new Uint8Array((count >> PAGE_BITS) + 1);
  }

  get(element: number): Outcome {
    return this.outcomes[this.codes[element]];
  }

  set(element: number, outcome: Outcome): void {
    if (outcome !== this.outcomes[this.lastCode]) {
      let code = this.codeByOutcome.get(outcome);
      if (code === undefined) this.codeByOutcome.set(outcome, (code = this.outcomes.push(outcome) - 1));
      this.lastCode = code;
    }
    this.codes[element] = this.lastCode;
    this.setPages[element >> PAGE_BITS] = 1;
  }

  /** Sets the elements of a new column from `first` up to `end`. */
  fill(first: number, end: number, outcome: Outcome): void {
    if (outcome === VALID) return;
    this.set(first, outcome);
    this.codes.fill(this.lastCode, first, end);
    this.setPages.fill(1, first >> PAGE_BITS, ((end - 1) >> PAGE_BITS) + 1);
  }

  /** Overrules an element's own outcome in the light of others, which an edit elsewhere may undo. */
  revise(element: number, outcome: Outcome): void {
    this.revised.push(element);
    this.replacedCodes.push(this.codes[element]);
    this.set(element, outcome);
  }

  /** The elements' own outcomes, without the revisions, for a later reading of `count` elements. */
  movedBy(splice: Splice, count: number): OutcomeColumn {
    const later = new OutcomeColumn(count);
    const { codes, revised, replacedCodes } = this;
    const copy = (element: number, code: number) => {
      if (splice.indexNow(element) >= 0) later.set(splice.indexNow(element), this.outcomes[code]);
    };
    for (let element = this.nextFault(0); element < codes.length; element = this.nextFault(element + 1))
      copy(element, codes[element]);
    for (let i = revised.length - 1; i >= 0; i--) copy(revised[i], replacedCodes[i]);
    return later;
  }

  /** The first element from this one on that is not valid, or a number past the last. */
  nextFault(element: number): number {
    const { codes, setPages } = this;
    for (; element < codes.length; element++) {
      if (setPages[element >> PAGE_BITS] === 0) element |= (1 << PAGE_BITS) - 1;
      else if (codes[element] !== 0) break;
    }
    return element;
  }

  /** Returns the elements concerned. */
  undoRevisions(): number[] {
    const { revised, replacedCodes } = this;
    for (let i = revised.length - 1; i >= 0; i--) this.codes[revised[i]] = replacedCodes[i];
    this.revised = [];
    this.replacedCodes = [];
    return revised;
  }
}

/** The elements of one block and kind that have one outcome. */
export interface FaultGroup<O extends Outcome = Outcome> {
  readonly block: Block;
  readonly kind: ElementKind;
  readonly outcome: O;
  /** Indices, ascending. */
  readonly elements: number[];
}

/** Groups all elements that are not valid, in order of first appearance. */
export function groupFaults({ elements }: Zone, column: OutcomeColumn): FaultGroup[] {
  const groups = new Map<number, FaultGroup>();
  if (column.outcomes.length === 1) return [];
  const { codes } = column;
  const { blockIndices, kindIndices, kinds } = elements;
  for (let first = column.nextFault(0), end; first < codes.length; first = column.nextFault(end)) {
    const [block, kind, code] = [blockIndices[first], kindIndices[first], codes[first]];
    end = first + 1;
    while (
      end < codes.length &&
      codes[end] === code &&
      kindIndices[end] === kind &&
      blockIndices[end] === block
    )
      end++;
    const key = (block * kinds.length + kind) * column.outcomes.length + code;
    const group = groups.get(key);
    if (!group) {
      const outcome = column.get(first);
      // An array of the right length is filled several times faster than one that grows.
      const members = new Array<number>(end - first);
      for (let i = 0; i < members.length; i++) members[i] = first + i;
      groups.set(key, {
        block: elements.blockOf(first),
        kind: elements.kindOf(first),
        outcome,
        elements: members,
      });
    } else for (let element = first; element < end; element++) group.elements.push(element);
  }
  return [...groups.values()];
}

/** Gathers groups by block and kind. */
export function byBlock<G extends FaultGroup>(groups: readonly G[]): G[][] {
  const blocks = new Map<Block, Map<ElementKind, G[]>>();
  for (const group of groups) {
    const kinds = blocks.get(group.block) ?? new Map<ElementKind, G[]>();
    const siblings = kinds.get(group.kind) ?? [];
    siblings.push(group);
    blocks.set(group.block, kinds.set(group.kind, siblings));
  }
  return [...blocks.values()].flatMap((kinds) => [...kinds.values()]);
}
