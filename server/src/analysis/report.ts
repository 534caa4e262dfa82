import { tallyKey } from '../mesh/element-kind';
import { limits } from '../mesh/limits';
import type { Severity } from '../mesh/problem';
import { counted } from '../mesh/wording';
import { surveySkin } from '../rules/joints/skin';
import type { Finding, RuleId } from '../rules/rule';
import type { Analysis } from './analyse';

/** One entry of `check --format json`. */
export interface FileReport {
  readonly path: string;
  /** Null, with no findings, if the file is not a mesh. */
  readonly format: string | null;
  readonly nodes: number;
  readonly elements: Readonly<Record<string, number>>;
  readonly unchecked: readonly { readonly reason: string; readonly count: number }[];
  readonly findings: readonly FindingReport[];
  /** Remarks that are no fault: zones, interfaces, findings left out. Absent if there are none. */
  readonly notes?: readonly string[];
}

export interface FindingReport {
  readonly rule: RuleId;
  readonly severity: Severity;
  readonly message: string;
  readonly path: string;
  /** From 1; null in binary files. */
  readonly line: number | null;
  readonly column: number | null;
  readonly count: number;
  /** The first hundred ids. */
  readonly elements: readonly number[];
}

export function fileReport(analysis: Analysis): FileReport {
  const { mesh, format, findings } = analysis;
  const shown = shownFindings(analysis);
  const notes = [...mesh.notes];
  if (shown.length < findings.length) {
    notes.push(
      `${counted(findings.length - shown.length, 'more finding')} left out: the limit is ${limits.findingsPerMesh}.`,
    );
  }
  return {
    path: mesh.root.path,
    format: format.id,
    nodes: mesh.zones.reduce((sum, zone) => sum + zone.nodes.count, 0),
    elements: elementCounts(analysis),
    unchecked: uncheckedCounts(analysis),
    findings: shown.map(findingReport),
    ...(notes.length > 0 && { notes }),
  };
}

export function notAMeshReport(path: string): FileReport {
  return { path, format: null, nodes: 0, elements: {}, unchecked: [], findings: [] };
}

/** The findings up to the limit. Errors are the last to be left out, so the verdict never changes. */
export function shownFindings({ findings }: Analysis): readonly Finding[] {
  if (findings.length <= limits.findingsPerMesh) return findings;
  const errorsFirst = findings.toSorted(
    (a, b) => Number(b.severity === 'error') - Number(a.severity === 'error'),
  );
  const kept = new Set(errorsFirst.slice(0, limits.findingsPerMesh));
  return findings.filter((finding) => kept.has(finding));
}

export function uncheckedCounts({ mesh, assessments, failures }: Analysis): FileReport['unchecked'] {
  const counts = new Map(mesh.unchecked);
  const add = (reason: string, count: number) => counts.set(reason, (counts.get(reason) ?? 0) + count);
  for (const assessment of assessments.values()) {
    for (const { outcome, elements } of assessment.groupsOf('unchecked'))
      add(outcome.reason, elements.length);
    const { size } = assessment.derive(surveySkin).crowded;
    if (size > 0) add('too many cells lie around them to search for gaps and overlaps', size);
  }
  for (const { message } of failures) add(message, 1);
  return [...counts].map(([reason, count]) => ({ reason, count }));
}

function elementCounts({ mesh }: Analysis): Record<string, number> {
  const counts = new Map<string, number>();
  for (const { elements } of mesh.zones) {
    const perKind = elements.countsByKind();
    elements.kinds.forEach((kind, i) => {
      const key = tallyKey(kind);
      if (key !== null && perKind[i] > 0) counts.set(key, (counts.get(key) ?? 0) + perKind[i]);
    });
  }
  return Object.fromEntries([...counts].sort(([a], [b]) => (a < b ? -1 : 1)));
}

function findingReport({ rule, severity, message, span, count, elementIds }: Finding): FindingReport {
  const position = span.source.binary ? undefined : span.source.positionAt(span.start);
  const [line, column] = position ? [position.line + 1, position.character + 1] : [null, null];
  return { rule, severity, message, path: span.source.path, line, column, count, elements: elementIds };
}
