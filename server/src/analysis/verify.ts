import { withSources } from '../formats/includes';
import type { Change } from '../mesh/changes';
import { releaseColumns } from '../mesh/columns';
import { Refusal, type EditList } from '../mesh/edit-list';
import type { Finding, Fix, RuleId } from '../rules/rule';
import { analyseAs, release, type Analysis } from './analyse';
import { compareModels } from './compare-models';
import type { FileChange } from './file-change';
import type { Plan } from './plan';

/** The rules whose rise means that the edit damaged the text, never that it uncovered something. */
const DAMAGE: readonly RuleId[] = ['syntax', 'missing-include'];
/** These rules are silent on or beside a faulty element, so its repair may bring them to light. */
const UNCOVERED: readonly RuleId[] = ['unmerged-nodes', 'hanging-node', 'unused-node', 'poor-shape'];
/** More rows with one fault than this have a common cause, and are no slips. */
const MAX_SLIPS = 20;

/** Reads and checks the mesh as it would be after the edits. Nothing is stored. */
export function analyseEdited(analysis: Analysis, edits: EditList): Analysis {
  const { mesh, format, options } = analysis;
  const edited = edits.sources.map((source) => edits.applyTo(source));
  const root = edited[edits.sources.indexOf(mesh.root)] ?? mesh.root;
  // Edited files of other decks stay in view, for the next round of a repair.
  const files = withSources(analysis.files, [...mesh.sources, ...edited]);
  return analyseAs(format, root, files, options, analysis);
}

/** Lets the next edit that is tried have the memory of one that was: its model, and its copies of the files. */
export function discard(after: Analysis, before: Analysis, changes: readonly FileChange[]): void {
  if (after === before) return;
  release(after);
  releaseColumns(...changes.map((change) => change.after.bytes));
}

/** For any plan: reads the result back, and throws a `Refusal` unless the model is just what was meant. */
export function verifyRows(before: Analysis, plan: Plan): Analysis {
  const after = analyseEdited(before, plan.edits);
  // A reader's own fix mends text that gave no model to compare with.
  if (!plan.fixes.some((fix) => fix.edits)) compareModels(before.mesh, plan, after.mesh);
  return after;
}

/** For a repair: also throws unless it lessens a fault and adds none. Gives the analysis of the result. */
export function verifyRepair(before: Analysis, plan: Plan): Analysis {
  const after = verifyRows(before, plan);
  const [was, is] = [tally(before.allFindings), tally(after.allFindings)];
  const uncovers = plan.fixes.every((fix) => fix.uncovers);
  const mayRise = (rule: RuleId) =>
    uncovers ? !DAMAGE.includes(rule) : plan.fixes.every((fix) => onlyUncovers(fix, rule));
  for (const [rule, count] of is) {
    if (count > (was.get(rule) ?? 0) && !mayRise(rule))
      throw new Refusal(`it would cause a new ${rule} finding`);
  }
  if (![...was].some(([rule, count]) => (is.get(rule) ?? 0) < count))
    throw new Refusal('it would not clear the finding');
  return after;
}

/** Duplicates and overlaps may come to light too, but they are also what comes of repairing a slip wrongly. */
function onlyUncovers({ shift, reordering, changes, unsafe }: Fix, rule: RuleId): boolean {
  if (rule !== 'duplicate-element' && rule !== 'overlapping-elements') return UNCOVERED.includes(rule);
  if (reordering) return rule === 'duplicate-element' || (reordering.elements.length > MAX_SLIPS && !unsafe);
  const keepsNodes = (change: Change) =>
    change.kind === 'delete' ? change.of === 'element' : change.kind === 'set-rows' && !!change.retypeOf;
  return shift !== undefined || (changes?.every(keepsNodes) ?? false);
}

function tally(findings: readonly Finding[]): Map<RuleId, number> {
  const counts = new Map<RuleId, number>();
  for (const { rule, count, isBetweenPieces } of findings)
    if (!isBetweenPieces) counts.set(rule, (counts.get(rule) ?? 0) + count);
  return counts;
}
