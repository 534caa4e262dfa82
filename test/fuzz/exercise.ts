import { analyse } from '../../server/src/analysis/analyse';
import { fixAll } from '../../server/src/analysis/fix-all';
import { fileReport } from '../../server/src/analysis/report';
import { resolveAction } from '../../server/src/features/actions/resolve';
import { blockLenses } from '../../server/src/features/block-lenses';
import { completionsAt } from '../../server/src/features/completion';
import { diagnosticsIn } from '../../server/src/features/diagnostics';
import { hover } from '../../server/src/features/hover/hover';
import { listingView } from '../../server/src/features/listing/view';
import { references } from '../../server/src/features/navigation';
import { outline } from '../../server/src/features/outline';
import { roleHints } from '../../server/src/features/role-marks';
import { Refusal } from '../../server/src/mesh/edit-list';
import { RowCache } from '../../server/src/mesh/row-cache';
import { Source } from '../../server/src/mesh/source';
import { seeded } from '../support/random.mjs';

const NO_FILES = { read: () => ({ reason: 'does not exist', missing: true }) };
/** The samples take a few kilobytes, so a count beyond this came from a header, or from a generation keyword. */
const MOST_RECORDS_TO_REPAIR = 10_000;

const REQUESTS = [
  { task: 'rename', name: '7777' },
  { task: 'renumber', of: 'node', start: 11 },
  { task: 'renumber', of: 'element', start: 11 },
  { task: 'set-order', order: 1 },
  { task: 'set-order', order: 2 },
  { task: 'merge' },
  { task: 'delete-elements' },
  { task: 'delete-unused-nodes' },
  { task: 'make-set', of: 'element' },
  { task: 'add-boundary' },
  { task: 'complete' },
  { task: 'define-node', slot: 0 },
];

function unlessRefused(work: () => void) {
  try {
    work();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
  }
}

/** Three operations, each on the whole file or on one row. The bytes choose them, so that a saved file repeats its fault. */
function tryAuthoring(analysis, source: Source) {
  const random = seeded(source.bytes.reduce((sum, byte) => sum + byte, 1));
  const pick = (items) => items[Math.floor(random() * items.length)];
  const offsets = analysis.mesh.zones.flatMap(({ elements: { offsets, count } }) => [
    ...offsets.subarray(0, count),
  ]);
  for (let i = 0; i < 3; i++) {
    const [request, start] = [pick(REQUESTS), pick(offsets) ?? 0];
    const row = { of: 'rows', range: { start, end: start } };
    const scope = ['rename', 'define-node'].includes(request.task) ? row : pick([row, { of: 'file' }]);
    unlessRefused(() => resolveAction(analysis, source, { kind: 'author', request, scope }));
  }
}

/** Does with a file what the editor and `fix` would. Any exception is a fault. */
export async function exercise(name: string, bytes: Uint8Array) {
  const source = Source.fromFile(name, bytes);
  source.rows = new RowCache();
  const analysis = await analyse(source, NO_FILES);
  if (!analysis) return;
  if (analysis.failures.length > 0) throw analysis.failures[0].cause;
  const { findings } = fileReport(analysis);
  const garbled = findings.find(({ message }) =>
    /\[object |\b(NaN|undefined) (nodes?|elements?|[a-z]+s are)\b|element (NaN|undefined)/.test(message),
  );
  if (garbled && !/nan/i.test(source.text()) && !/use undefined nodes/.test(garbled.message))
    throw new Error(`A garbled ${garbled.rule} message: ${garbled.message}`);
  const squiggles = diagnosticsIn(analysis, source);
  if (
    squiggles.some(
      ({ span }) => !(span.start >= 0 && span.start <= span.end && span.end <= source.bytes.length),
    )
  ) {
    throw new Error('A squiggle lies outside the file.');
  }
  if (
    analysis.mesh.zones.some(({ elements, nodes }) => elements.count + nodes.count > MOST_RECORDS_TO_REPAIR)
  )
    return;
  fixAll(analysis, true);
  unlessRefused(() => listingView(analysis));
  if (source.binary) return;
  tryAuthoring(analysis, source);
  outline(analysis, source);
  blockLenses(analysis, source);
  roleHints(analysis, source.span(0, source.bytes.length));
  for (const { span } of squiggles.slice(0, 3)) {
    for (const feature of [hover, references, completionsAt]) feature(analysis, source, span.end);
  }
}
