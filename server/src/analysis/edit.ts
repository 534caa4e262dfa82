import { Buffer } from 'node:buffer';
import { adjacencyOf } from '../mesh/adjacency';
import { EditList } from '../mesh/edit-list';
import { CR, LF } from '../mesh/line-starts';
import { shiftOffsets } from '../mesh/shift-offsets';
import type { Source } from '../mesh/source';
import { zonesSpanSpace } from '../rules/assessment/planarity';
import { surveySkin } from '../rules/joints/skin';
import { withAssessments, type Analysis } from './analyse';
import { editedRecord } from './edited-record';
import { withRound } from './file-change';
import { analyseEdited, discard } from './verify';

/**
 * Replaces `start..end` of one of the mesh's sources, in place. Gives the new analysis if the edit changes only
 * numbers of one record. Either way the old analysis is void. After `undefined` the mesh must be read again, and the
 * old one serves only as the earlier analysis for that.
 */
export function analyseEdit(
  analysis: Analysis,
  source: Source,
  start: number,
  end: number,
  text: string,
): Analysis | undefined {
  const change = narrowed(source, start, end, Buffer.from(text));
  if (change.start === change.end && change.inserted.length === 0) return analysis;
  const staysOnLine = ![source.bytes.subarray(change.start, change.end), change.inserted].some(
    (bytes) => bytes.includes(LF) || bytes.includes(CR),
  );
  const record = staysOnLine ? editedRecord(analysis, source.span(change.start, change.end)) : undefined;
  const { length } = source.bytes;
  source.splice(start, end, text);
  if (!record) return undefined;
  const growth = source.bytes.length - length;
  shiftOffsets(analysis.mesh, source, change.start, growth);
  const touched = record.reread(growth);
  if (!touched) return undefined;
  const assessment = analysis.assessments.get(record.zone);
  assessment?.recheck(touched);
  const keepsSpace = assessment?.isInSpace === zonesSpanSpace(analysis.mesh.zones);
  return keepsSpace ? withAssessments(analysis, analysis.assessments) : undefined;
}

/**
 * Makes the tables that following an edit needs, and that a check alone does without. A trial of an empty edit then
 * leaves the memory and the compiled code that the first real one would have to wait for.
 */
export function prepareForEdits(analysis: Analysis): void {
  for (const [zone, assessment] of analysis.assessments) {
    adjacencyOf(zone).prepareForEdits();
    assessment.derive(surveySkin).prepareForEdits();
  }
  const edits = new EditList();
  const largest = analysis.mesh.sources.reduce((a, b) => (b.bytes.length > a.bytes.length ? b : a));
  if (largest.encoding.lossy || !largest.rows?.isFilled) return;
  edits.replace(largest, 0, 0, '');
  const after = analyseEdited(analysis, edits);
  discard(after, analysis, withRound([], edits, after.mesh.sources));
}

/** Editors and fixes often replace a whole line to change one number in it. */
function narrowed({ bytes }: Source, start: number, end: number, inserted: Uint8Array) {
  let [first, last] = [0, inserted.length];
  for (; start < end && first < last && bytes[start] === inserted[first]; first++) start++;
  for (; start < end && first < last && bytes[end - 1] === inserted[last - 1]; last--) end--;
  return { start, end, inserted: inserted.subarray(first, last) };
}
