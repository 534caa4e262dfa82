import { gmsh } from '../../elements/conventions/gmsh';
import { asBuffer } from '../../mesh/encoding';
import { Mesh } from '../../mesh/mesh';
import type { Problem } from '../../mesh/problem';
import type { Source } from '../../mesh/source';
import type { Zone } from '../../mesh/zone';
import type { Format, Records } from '../format';
import { catchDamage, endsInsideLine } from '../kit/damage';
import { syntax, warning } from '../kit/report';
import { MIN_ROWS_AS_EVIDENCE } from '../text/like-rows';
import { Scanner } from '../text/scanner';
import { DATA_SECTIONS, readData } from './data';
import type { Dialect } from './dialect';
import { namesParent, type GmshKind } from './kinds';
import { LINK_SECTIONS, readLinks } from './links';
import type { Part } from './part';
import { GmshReader, type Options } from './reader';
import { gmshRecords } from './records';
import { GmshWriter } from './writer';

const HEAD_BYTES = 65_536;
const OPENING = /^\s*\$(?:MeshFormat\s|NO[DE][ \t]*[\r\n]+\s*\d+\s)/;
/** Gmsh passes over comments and unknown sections that come first. */
const LATER_OPENING = /^[ \t]*\$(?:MeshFormat|NOD|Nodes)[ \t]*$/m;

/** They name no node or element of the mesh. */
const INDEPENDENT_SECTIONS = /^\$(Comments?|(Partitioned)?Entities|Parametrizations|InterpolationScheme)$/i;

export const gmshFormat: Format = {
  id: 'gmsh',
  title: 'Gmsh',
  suffixes: ['.msh', '.msh1', '.msh2', '.msh4'],
  convention: gmsh,

  recognise: (source, suffixFits) =>
    OPENING.test(source.text(0, 256)) || (suffixFits && LATER_OPENING.test(source.text(0, HEAD_BYTES))),

  read({ mesh }) {
    const reader = readEitherWay(mesh);
    for (const part of reader.parts) declarePart(mesh, part);
    const { freeLayout = false } = reader.options;
    const records = gmshRecords(mesh, reader.parts, freeLayout);
    for (const { zone } of reader.parts) reportTagZero(mesh, zone, records);
    const { root: source } = mesh;
    const { parts, options } = reader;
    const again = () => new GmshReader(new Mesh(source, gmsh), options).read().parts;
    return {
      writer: (edits) => new GmshWriter(records, edits, { source, parts, freeLayout, reread: again }),
      ...records,
    };
  },
};

/** Lines tell a dropped number from a shifted file, so they come first. But Gmsh itself ignores them. */
function readEitherWay(mesh: Mesh): GmshReader {
  const byLines = new GmshReader(mesh).read();
  if (mesh.root.binary || !hasErrors(mesh)) return byLines;
  const [{ zone, dialect }] = byLines.parts;
  const adopt = (reader: GmshReader, problems: readonly Problem[]) => {
    mesh.problems.remove(() => true);
    for (const problem of problems) mesh.report(problem);
    return reader;
  };
  const byCounts = areLinesRows(mesh, byLines) ? undefined : reread(mesh, { freeLayout: true });
  if (byCounts?.problems.length === 0 && !swallowsRow(zone, byCounts.reader.parts[0].zone))
    return adopt(byCounts.reader, []);
  const unfinished = endsInsideLine(mesh) ? reread(mesh, { readsLastLine: true }) : undefined;
  if (unfinished && endsInShortRow(unfinished.reader)) return adopt(unfinished.reader, unfinished.problems);
  const suspect = suspectVersion(mesh.root, dialect);
  const asOther = suspect && reread(mesh, { assumed: suspect.dialect });
  return suspect && asOther?.problems.length === 0 ? adopt(asOther.reader, [suspect.problem]) : byLines;
}

/** Reads a file that failed in another way, and gives the warnings. Undefined if that finds an error too. */
function reread({ root }: Mesh, options: Options): { reader: GmshReader; problems: Problem[] } | undefined {
  const trial = new Mesh(root, gmsh);
  const reader = catchDamage(
    () => new GmshReader(trial, options).read(),
    () => undefined,
  );
  if (!reader || hasErrors(trial)) return undefined;
  return { reader, problems: trial.problems.groups.flatMap(({ problems }) => problems) };
}

function hasErrors({ problems }: Mesh): boolean {
  return problems.groups.some((group) => group.problems[0].severity !== 'warning');
}

/** Many lines are each a whole row, and at most one has too few numbers, as while rows are typed or deleted. */
function areLinesRows({ problems }: Mesh, { parts }: GmshReader): boolean {
  const faults = problems.groups.filter(
    ({ problems: [{ rule, severity }] }) => rule !== 'declared-count' && severity !== 'warning',
  );
  if (faults.some(({ problems: [{ span }] }) => span.end > span.start)) return false;
  let short = faults.reduce((sum, { count }) => sum + count, 0);
  for (const { elements } of parts.map(({ zone }) => zone)) {
    for (let first = 0, end; first < elements.count; first = end) {
      end = elements.endOfLikeRows(first, elements.count);
      const { nodeCount = Infinity } = elements.kindOf(first) as GmshKind;
      if (elements.nodeCountOf(first) > nodeCount) return false;
      if (elements.nodeCountOf(first) < nodeCount && nodeCount < Infinity) short += end - first;
    }
  }
  return short <= 1 && parts[0].zone.elements.count >= MIN_ROWS_AS_EVIDENCE;
}

/** Whether the last element lacks nodes, as one does while it is being typed. */
function endsInShortRow({ parts }: GmshReader): boolean {
  const { elements } = parts[parts.length - 1].zone;
  const last = elements.count - 1;
  return last >= 0 && elements.nodeCountOf(last) < (elements.kindOf(last).type?.nodeCount ?? 0);
}

/** The counts can hold by chance while a row is being typed. Then the other lines are whole rows by themselves. */
function swallowsRow({ elements: byLines }: Zone, { elements: byCounts }: Zone): boolean {
  let whole = 0;
  let differs = false;
  for (let row = 0; row < byLines.count; row++) {
    if (byLines.nodeCountOf(row) !== byLines.kindOf(row).type?.nodeCount) continue;
    differs ||= byLines.offsets[row] !== byCounts.offsets[whole];
    whole++;
  }
  return differs && whole >= byCounts.count;
}

function declarePart(mesh: Mesh, { zone, entities, dialect, counts, bodies }: Part): void {
  mesh.zones.push(zone);
  for (const count of counts) mesh.counts.push(count);
  entities.declareGroups(mesh, zone);
  if (dialect.version < 4) entities.markCopies(mesh, zone);
  for (const body of bodies) {
    const { name: title, span, isCut } = body;
    if (INDEPENDENT_SECTIONS.test(title)) continue;
    if (DATA_SECTIONS.includes(title) && !isCut) readData(mesh, body);
    else if (LINK_SECTIONS.includes(title) && !isCut) readLinks(mesh, body);
    else mesh.addUnread({ title, span });
  }
  const child = zone.elements.kinds.find(namesParent);
  const span = mesh.root.span(0, 0);
  if (child)
    mesh.addUnread({ title: `the tags of each ${child.name}`, span, upsetBy: 'nothing', mayDefine: false });
}

/** Other readers take it, so it is only a warning. */
function reportTagZero(mesh: Mesh, zone: Zone, records: Records): void {
  for (const of of ['node', 'element'] as const) {
    const { ids, count } = zone.table(of);
    const record = ids.subarray(0, count).indexOf(0);
    if (record < 0) continue;
    const message = `The ${of} tag is 0, but in Gmsh it must be 1 or more: Gmsh gives the ${of} another tag, which may be in use.`;
    mesh.report(warning(syntax(records[of](zone, record)?.id ?? mesh.root.span(0, 0), message)));
  }
}

const MAX_HEADING_BYTES = 200;
/** By how many numbers stand in the line that opens $Nodes. */
const LAYOUTS: Readonly<Record<number, { version: Dialect['version']; name: string } | undefined>> = {
  1: { version: 2, name: '2.2' },
  2: { version: 4, name: '4.0' },
  4: { version: 4.1, name: '4.1' },
};

/**
 * The version that a text file's $Nodes suggests, if it is not the declared one, and what to report if it fits.
 * People edit the version by hand to please a program that reads only another, which converts nothing.
 */
function suspectVersion(
  source: Source,
  declared: Dialect,
): { dialect: Dialect; problem: Problem } | undefined {
  const [header, nodes] = ['$MeshFormat', '$Nodes'].map((name) => firstTokenOf(source, name));
  if (!header || !nodes) return undefined;
  const [heading] = source.text(nodes.position, nodes.position + MAX_HEADING_BYTES).split(/[\r\n]/);
  const layout = LAYOUTS[heading.trim().split(/\s+/).length];
  if (!layout || layout.version === declared.version) return undefined;
  const written = header.word();
  const span = header.tokenSpan;
  return {
    dialect: { version: layout.version },
    problem: syntax(
      span,
      `The file declares version ${written}, but is laid out as version ${layout.name}. To convert a mesh, export it again from Gmsh.`,
      { fix: { title: `Change the version to ${layout.name}`, edits: [{ span, text: layout.name }] } },
    ),
  };
}

function firstTokenOf(source: Source, section: string): Scanner | undefined {
  const at = asBuffer(source.bytes).indexOf(section);
  if (at < 0) return undefined;
  const scanner = new Scanner(source, at + section.length);
  scanner.skipWhiteSpace();
  return scanner;
}
