/**
 * Which lines of an *ELEMENT block make up one row. A trailing comma does not settle it: CalculiX continues without
 * one, and many programs end complete rows with one. So the node count decides, and a row with the wrong count must
 * not take the lines of the next.
 */
import type { Source } from '../../mesh/source';
import type { Scanner } from '../text/scanner';
import { Entries, ENTRIES_PER_LINE, nextDataLine, scannerAt } from './syntax';

/** How many nodes a row of a type lists. */
export interface NodeRange {
  readonly least: number;
  readonly most: number;
}

/** Writers wrap rows at 8 to 16 entries, so a shorter line is complete. */
const MIN_WRAP_WIDTH = 8;
const MAX_LINES_PER_ROW = 256;
/** After this many whole rows in a row, what follows has no bearing on how the lines before them are divided. */
const ROWS_IN_STEP = 32;

/** What speaks against a way of dividing lines into rows. */
const COST = {
  /** A line is joined to a row, though it is one of a series of like lines that are numbered in turn. */
  joinsSeries: 25,
  wrongCount: 10,
  /** For each further line of a row that has too many nodes, and so may have swallowed the next. */
  overshoots: 4,
  /** A row ends in a comma, though one of its earlier lines does not. */
  commasReversed: 1,
  /** Habits of writers. Even millions of them weigh less than one wrong count, so they only say where the fault is. */
  unusual: 1e-7,
  /** The next row's id is not the next number. A long jump weighs a little more. */
  outOfTurn: 3e-7,
};

/** The id and nodes of an element, from as many lines as belong to it. */
export class ElementRow extends Entries {
  /** The last row that was read showed by itself where it ends. */
  isEvident = false;
  /** The rows of the block from one whose end was not plain, and where those end. */
  private division?: {
    readonly source: Source;
    readonly starts: number[];
    readonly end: number;
    next: number;
  };

  /** Reads the rows of one block in turn. */
  read(scanner: Scanner, range: NodeRange | undefined): void {
    this.isEvident = false;
    if (!range) return this.readOfUnknownLength(scanner);
    const { source, position } = scanner;
    let { division } = this;
    if (division?.source !== source || division.starts[division.next] !== position) {
      this.isEvident = this.readEvident(scanner, range);
      if (this.isEvident) return;
      const lines = new Lines(source, position, range);
      division = this.division = { source, starts: divide(lines, range), end: lines.end, next: 0 };
      scanner.position = position;
    }
    this.readBefore(scanner, division.starts.at(++division.next) ?? division.end, Infinity);
  }

  /** Whether the line at an offset is known to start a row, and must be given to `read`. */
  awaits(offset: number): boolean {
    return this.division?.starts[this.division.next] === offset;
  }

  /** Reads the lines that start before `limit`, until the row has `most` nodes and no comma after them. */
  readBefore(scanner: Scanner, limit: number, most: number): void {
    this.clear();
    this.readLine(scanner);
    while (this.count <= most || this.endsInComma) {
      const { position } = scanner;
      if (!nextDataLine(scanner) || scanner.position >= limit) {
        scanner.position = position;
        return;
      }
      this.readLine(scanner);
    }
  }

  /** Reads a whole row that is on one line, or that starts with its widest line and has a comma after all but its last. */
  private readEvident(scanner: Scanner, { least, most }: NodeRange): boolean {
    this.clear();
    this.readLine(scanner);
    if (this.count === 0 || this.count === most + 1) return true;
    const firstWidth = this.count;
    while (this.endsInComma && this.count <= most && nextDataLine(scanner)) {
      const { count } = this;
      this.readLine(scanner);
      if (this.count - count > firstWidth) return false;
    }
    return !this.endsInComma && this.count > least && this.count <= most + 1;
  }

  /** Without a node count, a row goes on after a comma if its lines are as wide as wrapped ones. */
  private readOfUnknownLength(scanner: Scanner): void {
    this.clear();
    this.readLine(scanner);
    const firstWidth = this.count;
    let lastWidth = firstWidth;
    while (this.endsInComma && lastWidth >= Math.max(MIN_WRAP_WIDTH, firstWidth - 1)) {
      const { count } = this;
      const { position } = scanner;
      if (nextDataLine(scanner)) this.readLine(scanner);
      lastWidth = this.count - count;
      const isFull = lastWidth === ENTRIES_PER_LINE && this.values[count] !== this.values[0] + 1;
      if (lastWidth > 0 && (lastWidth < firstWidth || isFull || !this.endsInComma)) continue;
      this.count = count;
      this.endsInComma = true;
      scanner.position = position;
      return;
    }
  }
}

/** The outline of the data lines from an offset to the next keyword, or until the rows are plainly in step again. */
class Lines {
  readonly starts: number[] = [];
  readonly widths: number[] = [];
  readonly commas: boolean[] = [];
  readonly firstValues: number[] = [];

  readonly end: number = Infinity;

  constructor(source: Source, offset: number, { most }: NodeRange) {
    let [entryCount, wholeRows] = [0, 0];
    const scanner = scannerAt(source, offset);
    const entries = new Entries();
    do {
      const start = scanner.position;
      if (wholeRows === ROWS_IN_STEP) {
        this.end = start;
        return;
      }
      entries.clear();
      entries.readLine(scanner);
      if (entries.count === 0) continue;
      this.starts.push(start);
      this.widths.push(entries.count);
      this.commas.push(entries.endsInComma);
      this.firstValues.push(entries.values[0]);
      entryCount += entries.count;
      if (entries.endsInComma && entryCount <= most) continue;
      const endsPlainly = !entries.endsInComma || entryCount === entries.count;
      wholeRows = entryCount === most + 1 && endsPlainly ? wholeRows + 1 : 0;
      entryCount = 0;
    } while (nextDataLine(scanner));
  }

  get count(): number {
    return this.starts.length;
  }

  /** Most lines are like the one before, so the rows are not wrapped, or are wrapped in equal parts. */
  get areUniform(): boolean {
    let alike = 0;
    for (let line = 1; line < this.count; line++) if (this.isLikePrevious(line)) alike++;
    return alike > 0.6 * (this.count - 1);
  }

  /** Whether a line and its neighbours look like rows that are numbered in turn. One such pair may be chance. */
  isInSeries(line: number): boolean {
    const follows = (later: number) =>
      this.isLikePrevious(later) && this.firstValues[later] === this.firstValues[later - 1] + 1;
    return follows(line) && (follows(line - 1) || follows(line + 1) || (this.count === 2 && !this.commas[0]));
  }

  private isLikePrevious(line: number): boolean {
    return this.widths[line] === this.widths[line - 1] && this.commas[line] === this.commas[line - 1];
  }
}

/** The offsets at which rows start, in the division of the lines that has the lowest cost. */
function divide(lines: Lines, { least, most }: NodeRange): number[] {
  const { count, widths, commas, firstValues, areUniform } = lines;
  // For each line: the lowest cost of the rest of the block if a row starts there, and where that row ends.
  const costs = new Float64Array(count + 1).fill(Infinity, 0, count);
  const ends = new Uint32Array(count);
  for (let first = count - 1; first >= 0; first--) {
    let nodes = -1;
    let joinCost = 0;
    let lacksComma = false;
    let mayBeWrong = true;
    for (let last = first; last < Math.min(count, first + MAX_LINES_PER_ROW); last++) {
      if (last > first) {
        const isTail = commas[last - 1] && widths[last] < widths[first];
        const isOpen = nodes < least || (nodes < most && commas[last - 1]);
        const wrapsSurplus = nodes > most && last === first + 1 && isTail && !commas[last];
        if (!isOpen && !wrapsSurplus) break;
        lacksComma ||= !commas[last - 1];
        mayBeWrong &&= isTail || !areUniform || (most + 1) % widths[first] === 0;
        if (lines.isInSeries(last)) joinCost += COST.joinsSeries;
        if (widths[last] > widths[first]) joinCost += COST.unusual;
      }
      nodes += widths[last];
      const isWhole = nodes >= least && nodes <= most;
      if (!isWhole && !mayBeWrong) continue;
      let cost = costs[last + 1] + joinCost;
      if (!isWhole) cost += COST.wrongCount + (nodes > most ? (last - first) * COST.overshoots : 0);
      if (lacksComma && commas[last]) cost += COST.commasReversed;
      if (commas[last]) cost += COST.unusual;
      const jump = Math.abs(firstValues[last + 1] - firstValues[first] - 1);
      if (jump > 0) cost += COST.outOfTurn * (1 + Math.log10(jump) / 10);
      if (cost >= costs[first]) continue;
      costs[first] = cost;
      ends[first] = last + 1;
    }
  }
  const starts: number[] = [];
  for (let line = 0; line < count; line = ends[line]) starts.push(lines.starts[line]);
  return starts;
}
