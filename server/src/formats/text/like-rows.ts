/** Lets a reader skip the records that differ from the one that it has just read only in their numbers. */
import { ElementTable } from '../../mesh/element-table';
import type { NodeTable } from '../../mesh/node-table';
import type { Source } from '../../mesh/source';
import { readPlainRows, type PlainField, type RowPattern } from './plain-rows';
import { COMMA, delimiters, END, Scanner, SPACE } from './scanner';

type Table = NodeTable | ElementTable;

/** Where a record keeps what differs from one to the next. */
export interface RecordLayout {
  /** The number of fields before the nodes or the coordinates. */
  readonly prefix: number;
  /** Whether the first field is the record's id. */
  readonly hasId?: boolean;
  /** Whether the whole numbers after the nodes or the coordinates may differ. */
  readonly freeSuffix?: boolean;
  /** Of a node. */
  readonly dimension?: number;
  /** Commas part the fields, and ids count from 1. */
  readonly hasCommas?: boolean;
  /** Of a coordinate. */
  readonly maxLength?: number;
}

/** Making a pattern costs as much as reading a few rows, and a mixed list would need one for each. */
export const ROWS_PER_ATTEMPT = 32;
const MAX_ROWS_PER_ATTEMPT = 1024;
/** This many lines that are each a whole row show that lines are rows. Among fewer, the counts may hold by chance. */
export const MIN_ROWS_AS_EVIDENCE = 100;
const TOKEN_ENDS = delimiters(',');

/** After attempts that found few rows, the next waits longer. */
const pauses = new WeakMap<Table, { readonly length: number; readonly until: number }>();

/** Whether it is worth looking for records like the last. An element must have the nodes of its type. */
export function mayStartRun(table: Table): boolean {
  const last = table.count - 1;
  if (table.count % ROWS_PER_ATTEMPT !== 0 || last < 0 || last < (pauses.get(table)?.until ?? 0))
    return false;
  return !(table instanceof ElementTable) || table.nodeCountOf(last) === table.kindOf(last).type?.nodeCount;
}

/**
 * Adds the records that follow the last one and are like it, and tells how many. The scanner stands after that
 * record's last number, and is left after that of the last one added.
 */
export function readLikeRows(scanner: Scanner, table: Table, layout: RecordLayout, most = Infinity): number {
  const { source, position, end, bytes } = scanner;
  const pattern = patternOfLast(scanner, table, layout);
  scanner.skipWhiteSpace();
  const { count, next } = addRun(table, { source, start: scanner.position, end }, pattern, most);
  scanner.position = count === 0 ? position : next;
  while (count > 0 && bytes[scanner.position - 1] <= SPACE) scanner.position--;
  return count;
}

/** The last like record is left to the caller, who may have to look past it to see where it ends. */
export function addRun(
  table: Table,
  text: { readonly source: Source; readonly start: number; readonly end: number },
  pattern: RowPattern | undefined,
  most = Infinity,
): { count: number; next: number } {
  const found = pattern
    ? readPlainRows(text, pattern, most, (batch, more) => table.addLike(batch, more)).count
    : 0;
  const paused = pauses.get(table)?.length ?? 0;
  const length = found < ROWS_PER_ATTEMPT ? Math.min(2 * paused + 1, MAX_ROWS_PER_ATTEMPT) : 0;
  pauses.set(table, { length, until: table.count + length - ROWS_PER_ATTEMPT });
  if (found === 0) return { count: 0, next: text.start };
  table.dropLast();
  return { count: found - 1, next: table.offsets[table.count] };
}

function patternOfLast(
  { source, position }: Scanner,
  table: Table,
  layout: RecordLayout,
): RowPattern | undefined {
  const { prefix, hasId, freeSuffix, dimension = 3, hasCommas, maxLength } = layout;
  const last = table.count - 1;
  const areReals = !(table instanceof ElementTable);
  const stored = areReals ? dimension : table.nodeCountOf(last);
  const record = new Scanner(source, table.offsets[last], hasCommas ? TOKEN_ENDS : undefined);
  const fields: PlainField[] = [];
  while (record.skipWhiteSpace() !== END && record.position < position) {
    const slot = fields.length - prefix;
    const isValue = slot >= 0 && slot < stored;
    const value = isValue && areReals ? Math.abs(record.real()) && 0 : record.integer();
    if (!(value >= 0 && value < 2 ** 31)) return undefined;
    const holds = isValue
      ? 'value'
      : hasId && fields.length === 0
        ? 'id'
        : freeSuffix && slot >= 0
          ? 'any'
          : value;
    const hasComma = hasCommas === true && record.accept(COMMA);
    fields.push({ holds, slot: isValue ? slot : undefined, hasComma, endsLine: record.atLineEnd() });
  }
  if (fields.length < prefix + stored || !fields[fields.length - 1].endsLine) return undefined;
  const notesSeconds = table.secondOffsets !== undefined;
  return {
    fields,
    width: areReals ? 3 : stored,
    areReals,
    least: Number(hasCommas ?? 0),
    maxLength,
    notesSeconds,
  };
}
