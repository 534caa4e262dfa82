import type { ReaderRuleId } from '../../mesh/problem';
import { quoted } from '../../mesh/wording';
import { currentCode, formOf, MIXED, NFACE, NGON, POLYGON, USER_DEFINED } from './kinds';
import { report, type Grid } from './model';
import { splitRows, type Rows, type Stored } from './rows';
import { childNamed, childrenLabelled, hasLink, numbersOf, type Numbers, type TreeNode } from './tree';

/** An Elements_t node whose rows could be told apart. */
export interface Section {
  readonly node: TreeNode;
  /** 'section "Inlet" of Base/Zone'. */
  readonly title: string;
  readonly firstId: number;
  /** By the ElementRange, which may promise more than `rows` has. */
  readonly declaredCount: number;
  readonly rows: Rows;
  readonly values: Numbers;
  readonly path: string;
}

export interface Sections {
  /** In the order of their ranges. */
  readonly all: readonly Section[];
  /** Every element of the zone is among them. */
  readonly areComplete: boolean;
  /** Those whose range overlaps an earlier one. */
  readonly overlapping: ReadonlySet<Section>;
}

/** What a zone may link to without the link being a section. A link does not say what it leads to. */
const NOT_A_SECTION =
  /^(GridCoordinates|ZoneBC|ZoneGridConnectivity|ZoneType|ZoneIterativeData|.*Solution.*)$/;

const UNSPLIT = 'their section cannot be split into elements';
const NO_ROWS: Rows = { count: 0, kindOf: () => POLYGON, startOf: () => 0, endOf: () => 0 };

export function readSections(grid: Grid): Sections {
  const opened = childrenLabelled(grid.node, 'Elements_t').map((node) => openSection(grid, node));
  const all = opened.flatMap((section) => section ?? []).sort((a, b) => a.firstId - b.firstId);
  const areComplete =
    opened.every((section) => section && isWhollyRead(section)) &&
    !grid.node.children().some(({ link, name }) => link && !NOT_A_SECTION.test(name));
  return { all, areComplete, overlapping: findOverlaps(grid, all) };
}

function openSection({ base, zone }: Grid, node: TreeNode): Section | undefined {
  const { mesh, version } = base;
  const title = `section ${quoted(node.name)} of ${zone.name}`;
  const complain = (rule: ReaderRuleId, clause: string) =>
    report(base, { rule, message: `The ${title} ${clause}.` });
  const range = numbersOf(node, 'ElementRange');
  const [firstId, lastId] = range?.length === 2 ? range : [NaN, NaN];
  const count = lastId - firstId + 1;
  const code = currentCode(node.numbers()[0], version);
  const newType = code === NGON ? 'NGON_n' : code === NFACE ? 'NFACE_n' : formOf(code)?.kind.name;
  if (version < 3000 && code > MIXED && newType) {
    const stamp = `the file's CGNSLibraryVersion is ${version / 1000}`;
    const message = `The ${title} has the type ${newType}, but ${stamp}. The CGNS library refuses that type below 3.0.`;
    // Only a warning: Cassiopee wrote such files, and reads them without the library.
    report(base, { rule: 'unknown-type', severity: 'warning', message, cause: 'version' });
  }
  const connectivity = childNamed(node, 'ElementConnectivity');
  const skip = (reason: string) => {
    if (count > 0) mesh.leaveUnchecked(reason, count);
    return undefined;
  };
  if (['ElementRange', 'ElementConnectivity', 'ElementStartOffset'].some((name) => hasLink(node, name)))
    return skip('their connectivity is not in this file');
  if (!Number.isSafeInteger(firstId) || !Number.isSafeInteger(lastId)) {
    complain('syntax', 'has no ElementRange of two whole numbers');
    return undefined;
  }
  const values = narrowed(connectivity?.numbers() ?? new Int32Array(0));
  if (count < 0 || (firstId < 1 && values.length > 0)) {
    complain('declared-count', `has the ElementRange ${firstId} to ${lastId}, but ranges count up from 1`);
    if (count < 0) return undefined;
  }
  if (code === USER_DEFINED) return skip('their type is user-defined');
  if (!areIntegers(values)) {
    complain('syntax', 'has an ElementConnectivity that is not made of whole numbers');
    return skip(UNSPLIT);
  }
  const offsets = numbersOf(node, 'ElementStartOffset');
  // Parallel writers leave sections without elements.
  const isEmpty = values.length === 0 && (count === 0 || lastId === 0);
  const stored: Stored = { code, version, firstId, count, values, offsets, complain };
  const rows = isEmpty ? NO_ROWS : splitRows(stored);
  if (!rows) return skip(UNSPLIT);
  return {
    node,
    title,
    firstId,
    declaredCount: isEmpty ? 0 : count,
    rows,
    values,
    path: connectivity?.path ?? '',
  };
}

function isWhollyRead({ rows, declaredCount, values }: Section): boolean {
  return rows.count === declaredCount && (rows.count > 0 ? rows.endOf(rows.count - 1) : 0) === values.length;
}

/** Many files store 64 bits for numbers that fit 32, which are quicker to take over. */
function narrowed(values: Numbers): Numbers {
  if (values instanceof Int32Array) return values;
  const narrow = new Int32Array(values);
  for (let i = 0; i < narrow.length; i++) if (narrow[i] !== values[i]) return values;
  return narrow;
}

function areIntegers(values: Numbers): boolean {
  if (values instanceof Int32Array) return true;
  for (const value of values) if (!Number.isInteger(value)) return false;
  return true;
}

function findOverlaps({ base, zone }: Grid, sections: readonly Section[]): Set<Section> {
  const lastOf = ({ firstId, declaredCount }: Section) => firstId + declaredCount - 1;
  const named = (section: Section) =>
    `${quoted(section.node.name)} (${section.firstId} to ${lastOf(section)})`;
  const overlapping = new Set<Section>();
  let furthest: Section | undefined;
  for (const section of sections.filter(({ declaredCount }) => declaredCount > 0)) {
    if (furthest && section.firstId <= lastOf(furthest)) {
      overlapping.add(section);
      const message = `The ElementRanges of sections ${named(furthest)} and ${named(section)} of ${zone.name} overlap.`;
      report(base, { rule: 'duplicate-id', message, elementId: section.firstId, cause: zone.name });
    }
    if (!furthest || lastOf(section) > lastOf(furthest)) furthest = section;
  }
  return overlapping;
}
