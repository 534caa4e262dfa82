import { findConvention } from '../elements/conventions';
import type { Convention } from '../elements/element-type';
import { counterpart } from '../elements/permutation';
import type { Format } from '../formats/format';
import type { Files } from '../formats/includes';
import { readMesh, type Reading } from '../formats/read-mesh';
import { recognise } from '../formats/recognise';
import { formats } from '../formats/registry';
import { groupBy } from '../mesh/columns';
import type { Mesh } from '../mesh/mesh';
import { Selection } from '../mesh/selection';
import type { Source } from '../mesh/source';
import type { Zone } from '../mesh/zone';
import { zonesSpanSpace } from '../rules/assessment/planarity';
import { ZoneAssessment } from '../rules/assessment/zone-assessment';
import { problemFinding } from '../rules/reader-problems';
import { rules } from '../rules/registry';
import type { Finding, Rule } from '../rules/rule';
import type { Options } from './options';

/** A mesh that has been read and checked. */
export interface Analysis extends Reading {
  readonly files: Files;
  readonly options: Options;
  readonly assessments: ReadonlyMap<Zone, ZoneAssessment>;
  /** In file order, with the severities that `options` asks for. */
  readonly findings: readonly Finding[];
  /** Also those of rules that are off, which a fix must not add to either. */
  readonly allFindings: readonly Finding[];
  /** Exceptions inside a rule. Each cost that rule's findings in one zone, and is for the caller to log. */
  readonly failures: readonly Error[];
}

/** Undefined if the source is not a mesh. `earlier` is as for `analyseAs`. */
export async function analyse(
  source: Source,
  files: Files,
  options: Options = {},
  earlier?: Analysis,
): Promise<Analysis | undefined> {
  const format = formats.find(({ id }) => id === options.format) ?? recognise(source);
  await format?.prepare?.(source);
  return format && analyseAs(format, source, files, options, earlier);
}

/** For a format that has been prepared. With the analysis from before an edit, only what differs is judged again. */
export function analyseAs(
  format: Format,
  source: Source,
  files: Files,
  options: Options,
  earlier?: Analysis,
): Analysis {
  const reading = readMesh(source, format, files, options);
  const { mesh } = reading;
  const convention = options.convention && findConvention(options.convention, mesh.conventions);
  if (convention && convention !== mesh.convention) overrideConvention(mesh, convention);
  const isInSpace = zonesSpanSpace(mesh.zones);
  const known = groupBy(earlier?.assessments.values() ?? [], ({ zone }) => zone.name);
  const assess = (zone: Zone) => new ZoneAssessment(zone, isInSpace, known.get(zone.name)?.shift());
  const assessments = new Map(mesh.zones.map((zone) => [zone, assess(zone)]));
  return withAssessments({ ...reading, files, options }, assessments);
}

/** Lets later analyses have its memory. Nothing may read its zones afterwards. */
export function release({ assessments }: Analysis): void {
  for (const assessment of assessments.values()) assessment.release();
}

/** Runs the rules. */
export function withAssessments(
  { format, mesh, records, files, options }: Reading & Pick<Analysis, 'files' | 'options'>,
  assessments: Analysis['assessments'],
): Analysis {
  const reading = { format, mesh, records };
  const failures: Error[] = [];
  const runRules = (check: (rule: Rule) => Finding[] | undefined) =>
    rules.flatMap((rule) => {
      try {
        return check(rule) ?? [];
      } catch (cause) {
        failures.push(new Error(`The rule ${rule.id} failed: ${String(cause)}`, { cause }));
        return [];
      }
    });
  const found = [...assessments]
    .flatMap(([zone, assessment]) =>
      runRules((rule) => rule.check?.({ ...reading, zone, assessment, quality: options.quality })),
    )
    .concat(runRules((rule) => rule.checkMesh?.(reading)));
  const fileOrder = new Map(mesh.sources.map((source, i) => [source, i]));
  const fileOf = ({ span }: Finding) => fileOrder.get(span.source) ?? 0;
  const allFindings = [...mesh.problems.groups.map(problemFinding), ...found].sort(
    (a, b) => fileOf(a) - fileOf(b) || a.span.start - b.span.start,
  );
  const findings = allFindings.flatMap((finding) => {
    const severity = options.rules?.[finding.rule] ?? finding.severity;
    return severity === 'off' ? [] : [severity === finding.severity ? finding : { ...finding, severity }];
  });
  return { ...reading, files, options, assessments, findings, allFindings, failures };
}

/** Takes every row to be in another convention's order. Types that it lacks keep their own. */
function overrideConvention(mesh: Mesh, convention: Convention): void {
  mesh.convention = convention;
  for (const zone of mesh.zones) {
    for (const kind of [...zone.elements.kinds]) {
      const type = kind.type && counterpart(kind.type, convention);
      if (!type || type === kind.type) continue;
      zone.elements.replaceKind(kind, { ...kind, type, usage: kind.usage ?? kind.type?.definition.usage });
    }
    if (zone.sideReferences.length === 0) continue;
    zone.sideReferences.length = 0;
    mesh.addDependence({
      on: new Selection('element', [{ zone, all: true }]),
      reason: 'side numbers are not followed while the convention is overridden',
      upsetBy: 'corners',
    });
  }
}
