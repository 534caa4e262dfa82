import { WELL_SHAPED } from '../../geometry/grades';
import { judge, judgeAsWritten } from '../../geometry/judge';
import { graderOf } from '../../geometry/straight';
import { MIRRORED, type Setting } from '../../geometry/verdict';
import { OMITTED, type ElementKind } from '../../mesh/element-kind';
import { forEachBatch, NODES_PER_BATCH } from '../../mesh/row-batches';
import type { Zone } from '../../mesh/zone';
import { areAlike } from '../../mesh/zone-difference';
import { judgeIncomplete } from './coordinates';
import {
  REPEATED_NODE,
  UNDEFINED_NODE,
  VALID,
  WRONG_COUNT,
  type Outcome,
  type OutcomeColumn,
} from './outcome';
import { planarKinds } from './planarity';
import { hasRepeat, illegalRepeat } from './repeats';

/** In a zone, this many searches for a private order may fail or find a new one before they are given up. */
const MAX_SEARCHES = 1000;
/** Even then each block gets a few, since it may have been written by another script. */
const MAX_LATE_SEARCHES = 10;

const judgeWithoutSearch: typeof judge = (type, xyz, { planar, mayCollapse, conventions }) =>
  judge(type, xyz, { planar, mayCollapse, conventions, skipsSearch: true });

/** Gives each element of a zone its outcome, from its own row and coordinates alone. */
export class ElementJudge {
  private readonly abandonedBlocks = new Set<number>();
  /** By kind index. */
  private readonly settings: readonly Setting[];
  private readonly xyz: Float64Array;

  constructor(
    private readonly zone: Zone,
    isInSpace: boolean,
    /** Outcomes are grouped by identity, so a later reading's judge shares these. */
    readonly uncheckedByReason = new Map<string, Outcome>(),
  ) {
    const planar = planarKinds(zone, isInSpace);
    const { kinds } = zone.elements;
    this.settings = kinds.map((kind) => ({
      planar: planar.has(kind),
      mayCollapse: kind.mayCollapse === true,
      conventions: zone.conventions,
    }));
    this.xyz = new Float64Array(
      3 * kinds.reduce((most, kind) => Math.max(most, kind.type?.nodeCount ?? 0), 0),
    );
  }

  settingOf(element: number): Setting {
    return this.settings[this.zone.elements.kindIndices[element]];
  }

  hasSettingsOf({ settings }: ElementJudge): boolean {
    return (
      settings.length === this.settings.length &&
      settings.every(({ planar }, i) => planar === this.settings[i].planar)
    );
  }

  /** Whether an element that is the same in an earlier reading has the outcome that it had there. */
  judgesAs(earlier: ElementJudge): boolean {
    const keepsSetting = (kind: ElementKind, i: number) =>
      earlier.zone.elements.kinds.every(
        (old, k) => this.settings[i].planar === earlier.settings[k].planar || !areAlike(old, kind),
      );
    return (
      earlier.abandonedBlocks.size === 0 &&
      this.zone.conventions === earlier.zone.conventions &&
      this.zone.nodesElsewhere === earlier.zone.nodesElsewhere &&
      this.zone.elements.kinds.every(keepsSetting)
    );
  }

  /** Fills a new column. Where a type has a grader, a clear sign settles a row on the spot. */
  judgeAll(column: OutcomeColumn, wellShaped: Uint8Array): void {
    const { kinds, kindIndices, blockIndices } = this.zone.elements;
    const { xyz } = this.zone.nodes;
    const graders = kinds.map(({ type, unchecked, mayBeFlat }) =>
      type && unchecked === undefined && !mayBeFlat ? graderOf(type) : undefined,
    );
    const searchesByBlock = new Map<number, number>();
    let searches = 0;
    this.abandonedBlocks.clear();
    const grades = new Int8Array(NODES_PER_BATCH);
    const judgeOne = (element: number) => {
      const outcome = this.outcomeOf(element);
      if (outcome === VALID) return;
      const known = column.outcomes.length;
      column.set(element, outcome);
      if (outcome.kind === 'distorted' || (outcome.kind === 'scrambled' && column.outcomes.length > known)) {
        const block = blockIndices[element];
        const own = (searchesByBlock.get(block) ?? 0) + 1;
        searchesByBlock.set(block, own);
        if (++searches > MAX_SEARCHES && own > MAX_LATE_SEARCHES) this.abandonedBlocks.add(block);
      }
    };
    forEachBatch(this.zone, (first, end, width, nodes) => {
      const kind = kinds[kindIndices[first]];
      if (!kind.type && !nodes.subarray(0, (end - first) * width).includes(-1)) {
        column.fill(first, end, this.shapeless(kind));
        return;
      }
      const grader = width === kind.type?.nodeCount ? graders[kindIndices[first]] : undefined;
      if (grader?.(xyz, nodes, end - first, grades) === end - first) {
        wellShaped.fill(1, first, end);
        return;
      }
      for (let element = first; element < end; element++) {
        const grade = grader ? grades[element - first] : 0;
        if (Math.abs(grade) === WELL_SHAPED) wellShaped[element] = 1;
        if (grade < 0) column.set(element, MIRRORED);
        else if (grade === 0) judgeOne(element);
      }
    });
  }

  /** `shift` is added to each reference, to try out another index base. */
  outcomeOf(element: number, shift = 0): Outcome {
    const { elements } = this.zone;
    // Where a grid's indices give the order, only the positions can be wrong.
    if (elements.blockOf(element).label) return this.outcomeBy(judgeAsWritten, element, shift);
    return this.outcomeBy(this.hasAbandonedSearch(element) ? judgeWithoutSearch : judge, element, shift);
  }

  /** Whether the search for private orders was given up in the element's block. */
  hasAbandonedSearch(element: number): boolean {
    return (
      this.abandonedBlocks.size > 0 && this.abandonedBlocks.has(this.zone.elements.blockIndices[element])
    );
  }

  /** The same where the order of the row is beyond doubt. */
  outcomeAsWritten(element: number): Outcome {
    return this.outcomeBy(judgeAsWritten, element, 0);
  }

  private outcomeBy(method: typeof judge, element: number, shift: number): Outcome {
    const { zone, xyz } = this;
    const { elements } = zone;
    const kindIndex = elements.kindIndices[element];
    const kind = elements.kinds[kindIndex];
    const { type } = kind;
    const start = elements.starts[element];
    const end = elements.starts[element + 1];
    if (type === undefined) return this.referencesOnly(kind, start, end, shift);
    if (end - start !== type.nodeCount) return WRONG_COUNT;

    const ids = elements.nodes;
    const { index, xyz: positions } = zone.nodes;
    let omits = false;
    let missing = false;
    let sum = 0;
    for (let i = start, at = 0; i < end; i++, at += 3) {
      const from = 3 * index.indexOf(ids[i] + shift);
      if (from >= 0) {
        sum +=
          (xyz[at] = positions[from]) +
          (xyz[at + 1] = positions[from + 1]) +
          (xyz[at + 2] = positions[from + 2]);
      } else if (ids[i] !== OMITTED) missing = true;
      else if (type.roles[i - start].kind === 'corner') return WRONG_COUNT;
      else omits = true;
    }
    if (missing && zone.nodesElsewhere === undefined) return UNDEFINED_NODE;
    if (hasRepeat(ids, start, end) && illegalRepeat(kind, elements.row(element))) return REPEATED_NODE;
    if (missing) return this.missingNode();
    if (kind.unchecked !== undefined) return this.unchecked(kind.unchecked);
    if (kind.mayBeFlat) return this.unchecked(`${kind.name} elements may have no thickness`);
    if (Number.isNaN(sum))
      return this.unchecked(zone.unknownPositions ?? 'the position of a node is not known');
    if (type.shape.dimension === 0) return VALID;

    const setting = this.settings[kindIndex];
    const verdict = omits
      ? judgeIncomplete(type, elements.row(element), xyz, setting)
      : method(type, xyz, setting);
    return verdict.kind === 'unsettled'
      ? this.unchecked('the sign of the Jacobian could not be settled')
      : verdict;
  }

  private referencesOnly(kind: ElementKind, start: number, end: number, shift: number): Outcome {
    const { nodes, elements } = this.zone;
    for (let i = start; i < end; i++) {
      if (elements.nodes[i] !== OMITTED && nodes.indexOf(elements.nodes[i] + shift) < 0)
        return this.missingNode();
    }
    return this.shapeless(kind);
  }

  /** The outcome of a row that has no type, and all its nodes. */
  private shapeless(kind: ElementKind): Outcome {
    if (kind.names) return VALID;
    return this.unchecked(kind.unchecked ?? `only the node references of ${kind.name} elements are checked`);
  }

  private missingNode(): Outcome {
    return this.zone.nodesElsewhere === undefined ? UNDEFINED_NODE : this.unchecked(this.zone.nodesElsewhere);
  }

  private unchecked(reason: string): Outcome {
    let outcome = this.uncheckedByReason.get(reason);
    if (!outcome) this.uncheckedByReason.set(reason, (outcome = { kind: 'unchecked', reason }));
    return outcome;
  }
}
