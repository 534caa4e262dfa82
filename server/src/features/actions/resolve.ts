import type { Analysis } from '../../analysis/analyse';
import { withRound } from '../../analysis/file-change';
import { fixAll } from '../../analysis/fix-all';
import { planInProject } from '../../analysis/other-decks';
import type { Plan } from '../../analysis/plan';
import { reorderFixes, requireFullRow } from '../../analysis/reorder';
import { verifyRepair, verifyRows } from '../../analysis/verify';
import { author, requireText } from '../../authoring/operation';
import { Refusal } from '../../mesh/edit-list';
import type { Source } from '../../mesh/source';
import { flipFix } from '../../rules/findings';
import type { Fix } from '../../rules/rule';
import type { Operation, Resolution } from './action';
import { authoringOf } from './authoring';
import { conventionWithId } from './choices';
import { resolveConversion } from './conversion';
import { selectionOf } from './scope';

type Planned = Extract<Operation, { kind: 'fix' | 'flip' | 'reorder' }>;

/** Builds an operation's edits and verifies them by reading the result back. Throws a `Refusal` if it cannot. */
export function resolveAction(analysis: Analysis, source: Source, operation: Operation): Resolution {
  if (operation.kind === 'fix-all') return resolveFixAll(analysis, operation);
  if (operation.kind === 'convert')
    return resolveConversion(analysis, conventionWithId(analysis, operation.convention));
  if (operation.kind === 'author') {
    requireText(analysis.mesh);
    const authoring = authoringOf(analysis, source, operation.request, operation.scope);
    const { changes, after, unsafe } = author(analysis, authoring);
    return { changes, after, warning: unsafe, skipped: [], notes: authoring.notes };
  }
  const plan = planOf(analysis, source, operation);
  const after = operation.kind === 'fix' ? verifyRepair(analysis, plan) : verifyRows(analysis, plan);
  const changes = withRound([], plan.edits, after.mesh.sources);
  return { changes, after, warning: operation.warned ? undefined : plan.unsafe, skipped: [] };
}

export function planOf(analysis: Analysis, source: Source, operation: Planned): Plan {
  const plan = planInProject(analysis, fixesOf(analysis, source, operation), {
    isRequested: operation.kind !== 'fix',
  });
  if (plan.edits.sources.length === 0) throw new Refusal('it would change nothing');
  return plan;
}

export function fixesOf(analysis: Analysis, source: Source, operation: Planned): readonly Fix[] {
  if (operation.kind === 'fix') {
    const finding = analysis.findings.at(operation.finding);
    const { row } = operation;
    const fix = row === undefined ? finding?.fix : finding && row < finding.rowCount && finding.row(row).fix;
    if (!fix) throw new Refusal('the finding is no longer there');
    return [fix];
  }
  const selection = selectionOf(analysis, source, operation.scope);
  if (operation.kind === 'reorder')
    return reorderFixes(
      analysis,
      { [operation.direction]: conventionWithId(analysis, operation.convention) },
      selection,
    );
  return selection.map(({ zone, elements }) => {
    for (const element of elements) requireFullRow(zone, element);
    return flipFix(zone, elements);
  });
}

function resolveFixAll(
  analysis: Analysis,
  { rule, unsafe }: Extract<Operation, { kind: 'fix-all' }>,
): Resolution {
  const { changes, after, applied, skipped } = fixAll(
    analysis,
    unsafe,
    (finding) => rule === undefined || finding.rule === rule,
  );
  if (changes.length === 0 && skipped.length > 0)
    throw new Refusal(skipped[0].unsafe ? `no fix is safe, because ${skipped[0].reason}` : skipped[0].reason);
  return {
    changes,
    after,
    repaired: applied.map(({ rule }) => rule),
    skipped: skipped.map(({ finding, reason }) => `${finding.message} It was left, because ${reason}.`),
  };
}
