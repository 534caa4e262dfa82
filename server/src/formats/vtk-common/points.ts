import { capitalised, counted } from '../../mesh/wording';
import type { Zone } from '../../mesh/zone';
import { syntax } from '../kit/report';
import { ROWS_PER_ATTEMPT } from '../text/like-rows';
import {
  badValue,
  capacityOf,
  cursorOn,
  type Cursor,
  type Declared,
  type NumberArray,
  type Report,
} from './arrays';
import { holdsForMost, linesOf } from './lines';
import { scanValues, unreadableValue } from './values';

export interface PointList {
  readonly numbers: NumberArray;
  readonly count: Declared;
}

/**
 * With `careful`, it first looks for lines that have lost or gained a coordinate. Tells whether the points could be
 * told apart, so that their number means something.
 */
export function readPoints(zone: Zone, list: PointList, report: Report, careful: boolean): boolean {
  const { numbers, count } = list;
  const reader = new PointReader(zone, numbers, report);
  const room = Math.ceil(capacityOf(numbers) / 3);
  zone.nodes.reserve(Math.min(count.value, room));
  if (!numbers.bytes && !numbers.type.real) {
    const scan = scanValues(numbers);
    // What is no number at all is reported as the points are read.
    if (scan.expected && scan.expected !== 'a number') report(unreadableValue(numbers, scan));
  }
  const lines = careful ? linesOf(numbers) : undefined;
  if (!lines || lines.total === 3 * count.value) {
    reader.read(room);
  } else if (holdsForMost(lines.widths, (width) => width % 3 === 0) && lines.total % 3 !== 0) {
    lines.widths.forEach((width, line) => {
      if (width % 3 === 0) return reader.read(width / 3);
      const message = `This line has ${counted(width, 'coordinate')}, but each point needs three.`;
      report(syntax(lines.span(line), message));
      const onePerLine = lines.widths.length === count.value;
      reader.skip(width, onePerLine ? 1 : Math.round(width / 3));
    });
    return false;
  } else if (lines.total % 3 !== 0 || lines.total === 2 * count.value) {
    const message = `${capitalised(numbers.name)} holds ${counted(lines.total, 'coordinate')}, but ${counted(count.value, 'point')} need ${3 * count.value}: three each.`;
    report(syntax(numbers.header, message));
    reader.skip(lines.total, Math.min(count.value, lines.total));
    return false;
  } else {
    reader.read(room);
  }
  if (!reader.metText) return true;
  // Text such as "0,1,0" stands for several values.
  if (zone.nodes.count < count.value) zone.nodesElsewhere = 'their points could not be read';
  return false;
}

class PointReader {
  /** It has met a value that is no number, or has run out of values. */
  metText = false;
  private readonly cursor: Cursor;

  constructor(
    private readonly zone: Zone,
    private readonly numbers: NumberArray,
    private readonly report: Report,
  ) {
    this.cursor = cursorOn(numbers);
  }

  read(most: number): void {
    const { cursor } = this;
    const { nodes } = this.zone;
    const { source } = this.numbers.header;
    for (let i = 0, due = ROWS_PER_ATTEMPT; i < most && !cursor.done; i++) {
      const { position } = cursor;
      nodes.add(nodes.count, this.coordinate(), this.coordinate(), this.coordinate(), source, position);
      if (i < due) continue;
      const added = cursor.plainPoints(most - i - 1, (batch, more) => nodes.addLike(batch, more));
      i += added;
      due = i + ROWS_PER_ATTEMPT;
    }
  }

  /** Passes over values that cannot be told apart, and defines their points without positions. */
  skip(values: number, points: number): void {
    const { cursor, zone } = this;
    zone.unknownPositions = 'their coordinates cannot be read';
    for (let i = 0; i < points; i++) {
      zone.nodes.add(zone.nodes.count, NaN, NaN, NaN, this.numbers.header.source, cursor.position);
    }
    for (let i = 0; i < values; i++) cursor.real();
  }

  private coordinate(): number {
    const missing = this.cursor.done;
    const value = this.cursor.real();
    if (!Number.isNaN(value)) return value;
    this.zone.unknownPositions ??= 'their coordinates are not finite numbers';
    if (!missing && this.numbers.bytes) return NaN;
    if (!missing || !this.metText) this.report(badValue(this.numbers, this.cursor.rejected, 'a coordinate'));
    this.metText = true;
    return NaN;
  }
}
