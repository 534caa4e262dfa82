import { permute } from '../../elements/permutation';
import { cornerEffect } from '../../elements/symmetry';
import type { Setting } from '../../geometry/verdict';
import { adjacencyOf, inheritAdjacency, releaseAdjacency, type Adjacency } from '../../mesh/adjacency';
import { releaseColumns } from '../../mesh/columns';
import { Splice } from '../../mesh/splice';
import type { Zone } from '../../mesh/zone';
import { differenceOf, type ZoneDifference } from '../../mesh/zone-difference';
import { ElementJudge } from './element-judge';
import { acceptFlatByDesign } from './flat-by-design';
import { recoverFromFaces, weighReorderings } from './neighbour-evidence';
import { findShift, markOffByOne, mayBeOneSlip, ReferenceRange } from './off-by-one';
import { groupFaults, OutcomeColumn, reorderingOf, type FaultGroup, type Outcome } from './outcome';
import { isSolid } from './planarity';
import { followPrevailingOrders } from './prevailing-order';
import type { Slip } from './slips';
import { Surroundings, TANGLED_AMID_MIRRORED } from './surroundings';

/** What a rule worked out at the previous check, and the elements that may have changed since. */
export interface Earlier<T> {
  readonly value: T;
  readonly changed: readonly number[];
  /** Set if the value is about an earlier reading of the zone. It then counts as that did, and must be left as it is. */
  readonly moves?: Moves;
}

export type Moves = Pick<ZoneDifference, 'before' | 'nodes' | 'elements'>;

/** The elements that an earlier map has entries for, by their indices now. */
export function keysNow({ value, moves }: Earlier<ReadonlyMap<number, unknown>>): number[] {
  return (moves?.elements ?? Splice.NONE).records(value.keys());
}

/** A copy of an earlier map by element, with the indices of now. */
export function copyOf<T>(earlier: Earlier<ReadonlyMap<number, T>> | undefined): Map<number, T> {
  return (earlier?.moves?.elements ?? Splice.NONE).keys(earlier?.value ?? new Map<number, T>());
}

/** A derived value that holds large columns gives them up along with its assessment. */
export interface Releasable {
  release(): void;
}

type Derivation<T> = (assessment: ZoneAssessment, earlier?: Earlier<T>) => T;

const SHAPED_BY_CURVES: Outcome = {
  kind: 'unchecked',
  reason: 'their shape depends on curved edges, which are not followed',
};

/** Every element's outcome in one zone: first from its own shape, then in the light of its block and neighbours. */
export class ZoneAssessment {
  /** What to add to every node reference, where all are off by one. */
  shift = 0;
  groups: readonly FaultGroup[] = [];
  /** Scrambled elements whose recovered order no neighbour bears out, and foreign ones that neighbours contradict. */
  unconfirmed = new Set<number>();
  /** 1 for each element that is known not to be nearly flat. The others have to be measured. */
  wellShaped = new Uint8Array(0);
  readonly references: ReferenceRange;
  private judge: ElementJudge;
  private column = new OutcomeColumn(0);
  private orderedAdjacency?: Adjacency;
  private hasTangleAmidMirrored = false;
  private surroundings?: Surroundings;
  private derived = new Map<unknown, unknown>();
  private earlier?: Earlier<Map<unknown, unknown>>;

  /**
   * `isInSpace`: other zones leave this one's plane, so it is a piece of a surface even if it is level. With the
   * assessment of an earlier reading, only what differs is judged. That one stays as it is.
   */
  constructor(
    readonly zone: Zone,
    readonly isInSpace = false,
    earlier?: ZoneAssessment,
  ) {
    this.judge = new ElementJudge(zone, isInSpace, earlier?.judge.uncheckedByReason);
    const difference = earlier && this.mayBuildOn(earlier) ? differenceOf(earlier.zone, zone) : undefined;
    const splice = difference?.elements ?? Splice.NONE;
    this.references = new ReferenceRange(
      zone.elements,
      difference && earlier && { range: earlier.references, splice },
    );
    if (difference) this.references.update(difference.rows);
    this.shift = findShift(zone, this.judge, this.references);
    if (difference && earlier?.surroundings && this.shift === 0) {
      const { count } = zone.elements;
      this.column = earlier.column.movedBy(splice, count);
      this.wellShaped = splice.column(earlier.wellShaped, earlier.zone.elements.count);
      const edited = editedElements(inheritAdjacency(zone, difference), difference);
      this.surroundings = new Surroundings(zone, this.judge, this.column, {
        surroundings: earlier.surroundings,
        splice,
      });
      const changed = this.rejudge(
        [...edited, ...earlier.unplaced(splice, zone)],
        splice.records(earlier.column.revised),
      );
      this.earlier = { value: earlier.derived, changed, moves: difference };
      // Otherwise each reading would keep all those before it in memory.
      earlier.earlier = undefined;
    } else this.judgeAll();
  }

  /** After the rows or node positions of these elements have changed, gives what a new assessment would. */
  recheck(elements: readonly number[]): void {
    const { zone, column } = this;
    const judge = new ElementJudge(zone, this.isInSpace);
    const isLocal = this.shift === 0 && judge.hasSettingsOf(this.judge);
    if (!isLocal) this.judge = judge;
    this.references.update(elements);
    this.shift = findShift(zone, this.judge, this.references);
    if (isLocal && this.shift === 0) {
      this.earlier = { value: this.derived, changed: this.rejudge(elements, column.undoRevisions()) };
    } else {
      this.judgeAll();
      this.earlier = undefined;
    }
    this.derived = new Map();
  }

  /** Lets later assessments have its memory, and its zone's. Nothing may read either afterwards. */
  release(): void {
    releaseColumns(this.column.codes, this.wellShaped);
    this.surroundings?.release();
    for (const value of this.derived.values()) (value as Partial<Releasable> | undefined)?.release?.();
    releaseAdjacency(this.zone);
    this.zone.release();
  }

  /** Works something out about the whole zone once for each check, from its previous value where there is one. */
  derive<T>(derivation: Derivation<T>): T {
    const { derived, earlier } = this;
    if (!derived.has(derivation)) {
      const last = earlier?.value.has(derivation)
        ? { ...earlier, value: earlier.value.get(derivation) as T }
        : undefined;
      derived.set(derivation, derivation(this, last));
    }
    return derived.get(derivation) as T;
  }

  outcomeOf(element: number): Outcome {
    return this.column.get(element);
  }

  /** The one id that the element's row has lost, gained or mistyped, if its neighbours show that. */
  slipOf(element: number): Slip | undefined {
    return this.surroundings?.slips.get(element);
  }

  /** Why the element must not be flipped or reordered, as a clause. */
  obstacleToOrder(element: number): string | undefined {
    return this.surroundings?.intruding.has(element)
      ? 'in that order it would overlap a neighbour: a node may be wrong or misplaced instead'
      : undefined;
  }

  /** Why flipping or reordering the element may hide a fault and not mend it, as a clause. */
  doubtAboutOrder(element: number): string | undefined {
    return this.hasTangleAmidMirrored && this.outcomeOf(element).kind === 'mirrored'
      ? 'some elements of this mirrored mesh are tangled, and would then look sound'
      : undefined;
  }

  settingOf(element: number): Setting {
    return this.judge.settingOf(element);
  }

  /** One mistyped reference would explain the faults as well as `shift` does. */
  get shiftMayBeSlip(): boolean {
    return mayBeOneSlip(this.zone, this.judge, this.shift);
  }

  hasAbandonedSearch(element: number): boolean {
    return this.judge.hasAbandonedSearch(element);
  }

  groupsOf<K extends Outcome['kind']>(kind: K): FaultGroup<Outcome & { kind: K }>[] {
    return this.groups.filter(
      (group): group is FaultGroup<Outcome & { kind: K }> => group.outcome.kind === kind,
    );
  }

  /** The zone's adjacency with every row in its type's order, as `orderedRow` gives it. */
  get adjacency(): Adjacency {
    return (this.orderedAdjacency ??= this.adjacencyInOrder());
  }

  /** The row in its type's order, so that one fault does not also show up between neighbours. */
  orderedRow(element: number): number[] {
    const row = this.zone.elements.row(element);
    const permutation = reorderingOf(this.column.get(element));
    return permutation ? permute(row, permutation) : row;
  }

  private adjacencyInOrder(): Adjacency {
    const { zone, column } = this;
    const moved = this.groups.flatMap(({ kind: { type }, outcome, elements }) => {
      const permutation = reorderingOf(outcome);
      return type && permutation && cornerEffect(type, permutation) !== 'keeps' ? elements : [];
    });
    const asWritten = adjacencyOf(zone);
    return moved.length === 0
      ? asWritten
      : asWritten.reordered(moved, (cell) => reorderingOf(column.get(cell)));
  }

  private mayBuildOn(earlier: ZoneAssessment): boolean {
    const settingsOf = ({ zone, isInSpace }: ZoneAssessment) => {
      const { kinds } = zone.elements;
      const dimension = kinds.reduce((most, { type }) => Math.max(most, type?.shape.dimension ?? 0), 0);
      return String([
        isInSpace,
        dimension,
        kinds.some(isSolid),
        zone.movedByConsumer,
        zone.declaresTies,
        zone.marksFaces,
      ]);
    };
    return (
      earlier.shift === 0 && settingsOf(this) === settingsOf(earlier) && this.judge.judgesAs(earlier.judge)
    );
  }

  /** The unchecked elements, by their indices in a later reading, if that gives another reason for unknown positions. */
  private unplaced(splice: Splice, later: Zone): number[] {
    if (later.unknownPositions === this.zone.unknownPositions) return [];
    return splice.records(this.groupsOf('unchecked').flatMap(({ elements }) => elements));
  }

  /** `restored` have got back their own outcomes. Gives all the elements whose outcome or row may have changed. */
  private rejudge(elements: readonly number[], restored: readonly number[]): number[] {
    for (const element of elements) {
      this.column.set(element, this.judge.outcomeOf(element));
      this.wellShaped[element] = 0;
    }
    this.surroundings?.update(elements);
    this.weighInContext();
    return [...new Set([...elements, ...restored, ...this.column.revised])];
  }

  private judgeAll(): void {
    this.column = new OutcomeColumn(this.zone.elements.count);
    this.wellShaped = new Uint8Array(this.zone.elements.count);
    if (this.shift === 0) this.judge.judgeAll(this.column, this.wellShaped);
    else markOffByOne(this.zone, this.column);
    this.surroundings = this.shift === 0 ? new Surroundings(this.zone, this.judge, this.column) : undefined;
    this.weighInContext();
  }

  private weighInContext(): void {
    const { zone, judge, column } = this;
    let groups = groupFaults(zone, column);
    let revisions = 0;
    const regroup = () => {
      if (column.revised.length > revisions) groups = groupFaults(zone, column);
      revisions = column.revised.length;
      return groups;
    };
    acceptFlatByDesign(zone, column, groups);
    const overruled = followPrevailingOrders(zone, judge, column, regroup());
    const reordered = regroup().filter(({ outcome }) => reorderingOf(outcome));
    this.unconfirmed = weighReorderings(zone, judge, column, reordered, overruled);
    recoverFromFaces(zone, judge, column, groups, this.unconfirmed);
    this.surroundings?.weigh(regroup());
    for (const { kind, outcome, elements } of regroup()) {
      if (kind.hasCurvedEdges && (outcome.kind === 'degenerate' || outcome.kind === 'distorted'))
        for (const element of elements) column.revise(element, SHAPED_BY_CURVES);
    }
    this.groups = regroup();
    this.hasTangleAmidMirrored = groups.some(({ outcome }) => outcome === TANGLED_AMID_MIRRORED);
    this.orderedAdjacency = undefined;
  }
}

/** The changed rows, those at changed nodes, and those that shared an edge with a row that has changed or gone. */
function editedElements(adjacency: Adjacency, { before, elements, rows, nodeIds }: ZoneDifference): number[] {
  const edited = new Set([...rows, ...nodeIds.flatMap((id) => [...adjacency.cellsAt(id)])]);
  for (const former of elements.former(rows)) {
    const seen = new Set<number>();
    for (const id of new Set(before.elements.row(former)))
      for (const cell of adjacency.cellsAt(id)) (seen.has(cell) ? edited : seen).add(cell);
  }
  return [...edited];
}
