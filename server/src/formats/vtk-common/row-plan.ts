import { capitalised, counted } from '../../mesh/wording';
import { syntax } from '../kit/report';
import { MIN_ROWS_AS_EVIDENCE } from '../text/like-rows';
import { Scanner } from '../text/scanner';
import { cursorOn, tokenAt, type Report } from './arrays';
import { holdsForMost, linesOf, type Lines } from './lines';
import { UNREADABLE, type CellList, type Indices } from './cell-list';
import { findSlip, type FlatCells } from './slip';

/** How to divide an array of point ids into cells when its counts or offsets cannot simply be trusted. */
export interface RowPlan {
  /** How many ids each cell has in the file. Unset, as many as it states. */
  readonly lengths?: ArrayLike<number>;
  /** In place of `lengths`: the one cell that has fewer ids than it states. */
  readonly short?: { readonly cell: number; readonly length: number };
  /** What the offsets state, where they were replaced. */
  readonly stated?: ArrayLike<number>;
  /** The cells whose ids cannot be told from their neighbours'. */
  readonly doubtful?: { readonly from: number; readonly to: number };
  /** The number of cells after which the rest cannot be found. */
  readonly lostAfter?: number;
  /** It has reported a fault, which explains any header that disagrees. */
  readonly faulty?: boolean;
}

/** The size that a cell's type demands, if it demands one. `stated` picks the order of a Lagrange cell. */
type SizeOf = (cell: number, stated: number) => number | undefined;

/** For cells that each start with their count. */
export function planCounted(list: CellList, typeCount: number, sizeOf: SizeOf, report: Report): RowPlan {
  const { numbers } = list;
  const lines = linesOf(numbers);
  const plain = planPlainLines(lines);
  if (plain) return plain;
  const { widths } = lines;
  const expected = (cells: number) => cells === typeCount || cells === list.count.value;
  const walk = walkCounts(list, sizeOf);
  const sound = walk.complete && (expected(walk.cells) || walk.fitting === walk.cells);
  const cursor = cursorOn(numbers);
  const mostLinesAreCells = holdsForMost(widths, (width) => {
    const stated = cursor.integer();
    for (let i = 1; i < width; i++) cursor.integer();
    return stated === width - 1;
  });
  const byLine = sound
    ? mostLinesAreCells && widths.length === typeCount
    : mostLinesAreCells || expected(widths.length);
  if (byLine && widths.length > 0) return { lengths: widths.map((width) => width - 1) };
  if (sound) return {};
  // A cell that lacks a number swallows the next count, so the fault shows one cell late.
  const lostAfter = Math.max(0, walk.fitting - 1);
  report({
    rule: 'node-count',
    span: tokenAt(numbers, walk.suspect),
    elementId: lostAfter,
    message: `${numbers.name} loses step with its counts at about cell ${lostAfter}: a number is missing, surplus or wrong.`,
  });
  return { lostAfter, faulty: true };
}

/** Where every line is a cell, or all of many but one that is being typed, the counts need no closer look. */
function planPlainLines(lines: Lines): RowPlan | undefined {
  const odd = lines.runs.filter(({ isCounted }) => !isCounted);
  if (odd.length === 0) return lines.count > 0 ? {} : undefined;
  const [{ first, count, width }] = odd;
  if (odd.length > 1 || count > 1 || lines.count < MIN_ROWS_AS_EVIDENCE) return undefined;
  const { source, start } = lines.span(first);
  return new Scanner(source, start).integer() >= width
    ? { short: { cell: first, length: width - 1 } }
    : undefined;
}

/** Follows the counts as VTK does. `fitting` cells come before the first whose count cannot be right. */
function walkCounts({ numbers }: CellList, sizeOf: SizeOf) {
  const cursor = cursorOn(numbers);
  let [cells, fitting, suspect, complete] = [0, 0, cursor.position, true];
  for (; complete && !cursor.done; cells++) {
    const { position } = cursor;
    const stated = cursor.integer();
    let found = 0;
    for (; found < stated && !cursor.done; found++) cursor.integer();
    complete = found === stated;
    if (fitting === cells && complete && (sizeOf(cells, stated) ?? stated) === stated)
      [fitting, suspect] = [cells + 1, position];
  }
  return { cells, fitting, suspect, complete };
}

/** For cells whose ends are listed apart. Their `lengths` are what the offsets state. */
export function planOffsets(
  list: CellList,
  offsets: Indices,
  cells: FlatCells,
  typeCount: number,
  sizeOf: SizeOf,
  report: Report,
): RowPlan {
  const stated = cells.lengths;
  const lines = linesOf(list.numbers);
  const sizes = Array.from(
    { length: typeCount },
    (_, cell) => sizeOf(cell, stated.at(cell) ?? 0) ?? stated.at(cell) ?? 0,
  );
  const unreadable = offsets.values.includes(UNREADABLE);
  const startsWrong = list.legacy && offsets.values.length > 0 && offsets.values[0] !== 0;
  const disagree =
    startsWrong || sizes.length !== stated.length || sizes.some((size, cell) => size !== stated[cell]);
  if (disagree && sum(sizes) === lines.total && sizes.every((size) => size >= 0)) {
    if (!unreadable) reportOffsets(list, offsets, sizes, report);
    return { stated: sizes, faulty: true };
  }
  const descent = startsWrong ? 0 : stated.findIndex((length) => length < 0) + (list.legacy ? 1 : 0);
  if (startsWrong || unreadable || stated.some((length) => length < 0)) {
    const span = tokenAt(offsets.array, offsets.positions[descent]);
    const message = `${capitalised(offsets.array.name)} must ${startsWrong ? 'start with 0' : 'never decrease'}.`;
    if (!unreadable) report(syntax(span, message));
    return { lostAfter: 0, faulty: true };
  }
  const surplus = lines.total - sum(stated);
  if (surplus === 0) return {};
  const { widths } = lines;
  if (
    widths.length === stated.length &&
    (widths.length <= 2 || holdsForMost(widths, (width, cell) => width === stated[cell]))
  ) {
    return { lengths: widths };
  }
  return { ...locateSurplus(cells, lines, surplus, report), faulty: true };
}

function locateSurplus(cells: FlatCells, lines: Lines, surplus: number, report: Report): RowPlan {
  const { numbers, lengths: stated } = cells;
  const { widths, total } = lines;
  const mismatch = `${capitalised(numbers.name)} holds ${counted(total, 'point id')}, but the offsets call for ${total - surplus}.`;
  // VTK reads only as many ids as the offsets ask for.
  if (surplus > 0 && numbers.bytes) {
    report({ rule: 'node-count', severity: 'warning', span: numbers.header, message: mismatch });
    return {};
  }
  const line = irregularLine(lines, surplus);
  if (line !== undefined) {
    const message = `${mismatch} This line is ${surplus > 0 ? 'longer' : 'shorter'} than the others.`;
    report({ rule: 'node-count', span: lines.span(line), message });
    return absorb(stated, sum(widths.slice(0, line)), widths[line] - surplus, surplus);
  }
  const slip = findSlip(cells, total, surplus);
  if (!slip) {
    report({ rule: 'node-count', span: lines.span(widths.length - 1), message: mismatch });
    return { doubtful: { from: 0, to: stated.length } };
  }
  const { from, to, cell, position } = slip;
  const others = to - from > 1 ? ', or a cell next to it,' : '';
  const message = `${mismatch} The coordinates show that cell ${cell}${others} has too ${surplus > 0 ? 'many' : 'few'}.`;
  report({ rule: 'node-count', span: tokenAt(numbers, position), elementId: cell, message });
  return { lengths: stated.with(cell, stated[cell] + surplus), doubtful: slip };
}

/** In an array that is wrapped at a fixed width, the one line that accounts for the surplus. It may be two joined. */
function irregularLine({ widths }: Lines, surplus: number): number | undefined {
  const full = widths.slice(0, -1);
  const usual = full.length > 2 ? full.slice(0, 3).sort((a, b) => a - b)[1] : undefined;
  const odd = full.flatMap((width, line) => (width === usual ? [] : [line]));
  return odd.length === 1 && usual && (full[odd[0]] - surplus) % usual === 0 ? odd[0] : undefined;
}

/** Lets the cells that share the ids `first` to `first + width` take up the surplus, so that the rest stay in step. */
function absorb(stated: Int32Array, first: number, width: number, surplus: number): RowPlan {
  const lengths = stated.slice();
  let [from, to] = [0, 0];
  for (let start = 0; to < stated.length && start < first + width; start += stated[to++]) {
    if (start <= first) from = to;
  }
  for (let cell = from; cell < to; cell++) {
    const share = Math.max(surplus, -lengths[cell]);
    lengths[cell] += share;
    surplus -= share;
  }
  return { lengths, doubtful: { from, to } };
}

/** The types and the ids agree with each other, so the offsets are at fault. */
function reportOffsets(
  { legacy }: CellList,
  { array, values, positions }: Indices,
  sizes: number[],
  report: Report,
): void {
  let end = 0;
  const right = [...(legacy ? [0] : []), ...sizes.map((size) => (end += size))];
  const wrong = right.flatMap((value, i) => (value === values.at(i) ? [] : [i]));
  const spanOf = (i: number) => (i < values.length ? tokenAt(array, positions[i]) : array.header);
  const first = wrong.at(0) ?? right.length;
  const sameLength = values.length === right.length;
  report({
    rule: 'declared-count',
    span: spanOf(first),
    message: sameLength
      ? `${capitalised(array.name)} has ${values[first]} where the cell types call for ${right[first]}.`
      : `${capitalised(array.name)} holds ${counted(values.length, 'offset')}, but the cell types call for ${right.length}.`,
    fix:
      sameLength && !array.bytes
        ? {
            title: 'Correct the offsets',
            edits: wrong.map((i) => ({ span: spanOf(i), text: String(right[i]) })),
          }
        : undefined,
  });
}

function sum(values: Iterable<number>): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}
