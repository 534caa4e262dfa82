/** Lets a reader skip the cards that differ from the one that it has just read only in their id and nodes or position. */
import { ElementTable } from '../../mesh/element-table';
import { asBuffer } from '../../mesh/encoding';
import type { NodeTable } from '../../mesh/node-table';
import { addRun } from '../text/like-rows';
import type { PlainField, RowPattern } from '../text/plain-rows';
import { UNWRITTEN, type Card } from './card';

export interface CardLayout {
  /** The fields of the id and of the first node or of x. */
  readonly id: number;
  readonly first: number;
  /** One past the last field that may hold a node or a coordinate. */
  readonly end: number;
}

/**
 * `card` holds the table's last record, whose text runs from `start` up to `next`. Gives the start of the first record
 * that was not added. Fields that repeat a node in that record do so in all that are added, and no others do.
 */
export function readLikeCards(
  card: Card,
  table: NodeTable | ElementTable,
  layout: CardLayout,
  start: number,
  next: number,
): number {
  const { source } = card;
  const text = { source, start: next, end: source.bytes.length };
  return addRun(table, text, patternOf(card, table, layout, start, next)).next;
}

function patternOf(
  card: Card,
  table: NodeTable | ElementTable,
  { id, first, end }: CardLayout,
  start: number,
  next: number,
): RowPattern | undefined {
  const last = table.count - 1;
  const row = table instanceof ElementTable ? table.row(last) : undefined;
  if (card.layout === undefined || card.integer(id) !== table.ids[last]) return undefined;
  const bytes = asBuffer(card.source.bytes);
  const fields: PlainField[] = [];
  const filled = new Set<number>();
  let at = start;
  for (let field = 0; field < Math.min(end, card.count); field++) {
    if ((field !== id && field < first) || card.widths[field] === UNWRITTEN || card.isBlank(field)) continue;
    if (row && field !== id && card.integer(field) === 0) continue;
    const slot = field === id ? undefined : (row?.indexOf(card.integer(field)) ?? field - first);
    if (slot === -1 || card.starts[field] < at || card.ends[field] > next) return undefined;
    const holds = slot === undefined ? 'id' : filled.has(slot) ? 'repeat' : 'value';
    if (slot !== undefined) filled.add(slot);
    fields.push({
      holds,
      slot,
      lead: bytes.toString('latin1', at, card.starts[field]),
      width: card.widths[field],
    });
    at = card.ends[field];
  }
  if (row && filled.size < row.length) return undefined;
  return {
    fields,
    width: row?.length ?? 3,
    areReals: !row,
    least: 1,
    tail: bytes.toString('latin1', at, next),
  };
}
