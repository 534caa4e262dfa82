/** Splits the ElementConnectivity of a section into rows. */
import { grown } from '../../mesh/columns';
import type { ElementKind } from '../../mesh/element-kind';
import type { ReaderRuleId } from '../../mesh/problem';
import { counted } from '../../mesh/wording';
import { formOf, MIXED, mixedForm, NFACE, NGON, POLYGON, POLYHEDRON, type Form } from './kinds';
import type { Numbers } from './tree';

export interface Rows {
  readonly count: number;
  /** The rows are of one kind, and nothing stands before or between them. */
  readonly arePacked?: boolean;
  readonly kindOf: (row: number) => ElementKind;
  /** Where its node or face numbers lie, past any type or count that opens it. */
  readonly startOf: (row: number) => number;
  readonly endOf: (row: number) => number;
}

export interface Stored {
  readonly code: number;
  readonly version: number;
  readonly firstId: number;
  /** By the ElementRange. */
  readonly count: number;
  readonly values: Numbers;
  readonly offsets?: Numbers;
  /** Takes a clause that follows the section's name. */
  readonly complain: (rule: ReaderRuleId, clause: string) => void;
}

/** Undefined, after a complaint, where no row can be trusted. There are never more rows than the range has. */
export function splitRows(stored: Stored): Rows | undefined {
  const { code, offsets } = stored;
  if (code === MIXED) return mixedRows(stored);
  if (code === NGON || code === NFACE) {
    const kind = code === NGON ? POLYGON : POLYHEDRON;
    return offsets ? offsetRows(stored, offsets, kind) : countedRows(stored, kind);
  }
  const form = formOf(code);
  if (form) return fixedRows(stored, form);
  stored.complain('unknown-type', `has the element type ${code}, which CGNS does not define`);
  return undefined;
}

function fixedRows(stored: Stored, { kind, nodeCount }: Form): Rows | undefined {
  const { length } = stored.values;
  const found = length / nodeCount;
  if (!Number.isInteger(found)) {
    const needed = counted(stored.count * nodeCount, 'value');
    const clause = `needs ${needed} for ${counted(stored.count, `${kind.name} element`)}`;
    stored.complain('declared-count', `${clause}, but its ElementConnectivity has ${length}`);
    return undefined;
  }
  return {
    count: agreedCount(stored, found),
    arePacked: true,
    kindOf: () => kind,
    startOf: (row) => row * nodeCount,
    endOf: (row) => (row + 1) * nodeCount,
  };
}

/** The types alone give the rows, so offsets are only compared with them. */
function mixedRows(stored: Stored): Rows | undefined {
  const { values, offsets, version, firstId, complain } = stored;
  const formAt = (at: number) => mixedForm(values[at], version);
  const heads = walk(stored, (at, row) => {
    const nodeCount = formAt(at)?.nodeCount;
    if (nodeCount === undefined) {
      const cause = 'which is no type that MIXED can hold, or the row before it has the wrong length';
      complain('unknown-type', `gives element ${firstId + row} the type ${values[at]}, ${cause}`);
    }
    return nodeCount;
  });
  if (!heads) return undefined;
  const found = heads.length - 1;
  if (offsets && found === stored.count && hasOffsetCount(stored, offsets)) {
    const row = heads.findIndex((head, i) => head !== offsets[i]);
    const clause = `has ${offsets[row]} as value ${row + 1} of its ElementStartOffset`;
    if (row >= 0) complain('declared-count', `${clause}, but the element types make it ${heads[row]}`);
  }
  return headedRows(stored, heads, (row) => formAt(heads[row])?.kind ?? POLYGON);
}

/** Without offsets, each polygon and polyhedron opens with its length. */
function countedRows(stored: Stored, kind: ElementKind): Rows | undefined {
  const { values, firstId, complain } = stored;
  const heads = walk(stored, (at, row) => {
    if (Number.isInteger(values[at]) && values[at] >= 0) return values[at];
    const clause = `has no ElementStartOffset, and element ${firstId + row} opens with ${values[at]}`;
    complain('declared-count', `${clause}, which is not a length`);
    return undefined;
  });
  return heads && headedRows(stored, heads, () => kind);
}

function offsetRows(stored: Stored, offsets: Numbers, kind: ElementKind): Rows | undefined {
  const { count, values, complain } = stored;
  if (!hasOffsetCount(stored, offsets)) return undefined;
  let row = 0;
  while (row < count && Number.isInteger(offsets[row]) && offsets[row] <= offsets[row + 1]) row++;
  if (row < count) {
    complain('declared-count', `has an ElementStartOffset that goes down at element ${stored.firstId + row}`);
  } else if (offsets[0] !== 0 || offsets[count] !== values.length) {
    const clause = `has an ElementStartOffset from ${offsets[0]} to ${offsets[count]}`;
    complain('declared-count', `${clause}, but its ElementConnectivity needs 0 to ${values.length}`);
  } else
    return {
      count,
      arePacked: true,
      kindOf: () => kind,
      startOf: (i) => offsets[i],
      endOf: (i) => offsets[i + 1],
    };
  return undefined;
}

/** Where each row's opening value is, and lastly the end. `lengthAt` tells how many values follow one. */
function walk(stored: Stored, lengthAt: (at: number, row: number) => number | undefined) {
  const { length } = stored.values;
  let heads = new Uint32Array(Math.min(stored.count, length) + 1);
  let row = 0;
  for (let at = 0; at < length;) {
    const following = lengthAt(at, row);
    if (following === undefined) return undefined;
    at += 1 + following;
    if (at > length) {
      stored.complain(
        'declared-count',
        `has an ElementConnectivity that ends inside element ${stored.firstId + row}`,
      );
      return undefined;
    }
    if (++row === heads.length) heads = grown(heads, row + 1);
    heads[row] = at;
  }
  return heads.subarray(0, row + 1);
}

function headedRows(stored: Stored, heads: Uint32Array, kindOf: Rows['kindOf']): Rows {
  const count = agreedCount(stored, heads.length - 1);
  return { count, kindOf, startOf: (row) => heads[row] + 1, endOf: (row) => heads[row + 1] };
}

function agreedCount(stored: Stored, found: number): number {
  if (found !== stored.count)
    stored.complain('declared-count', `${rangeClause(stored)}, but its ElementConnectivity holds ${found}`);
  return Math.min(found, stored.count);
}

function hasOffsetCount(stored: Stored, { length }: Numbers): boolean {
  if (length === stored.count + 1) return true;
  const found = `its ElementStartOffset has ${counted(length, 'value')} instead of ${stored.count + 1}`;
  stored.complain('declared-count', `${rangeClause(stored)}, but ${found}`);
  return false;
}

function rangeClause({ firstId, count }: Stored): string {
  return `has the ElementRange ${firstId} to ${firstId + count - 1}, which is ${counted(count, 'element')}`;
}
