import { newColumn, releaseColumns, setShifted } from '../../mesh/columns';
import type { Problem } from '../../mesh/problem';
import type { RowBatch } from '../../mesh/row-cache';
import type { Span } from '../../mesh/source';
import { counted } from '../../mesh/wording';
import type { Zone } from '../../mesh/zone';
import { ROWS_PER_ATTEMPT } from '../text/like-rows';
import {
  badValue,
  capacityOf,
  cursorOn,
  tokenAt,
  type Declared,
  type NumberArray,
  type Report,
} from './arrays';
import { linesOf, repeatedLines } from './lines';

/** The arrays that define a run of cells. */
export interface CellList {
  /** Point ids. Without `offsets`, each cell starts with the count of its numbers. */
  readonly numbers: NumberArray;
  /** Where each cell ends in `numbers`. */
  readonly offsets?: NumberArray;
  /** In polygonal data the type follows from the section and the number of points. */
  readonly types: NumberArray | ((pointCount: number) => number);
  /** Legacy files start their offsets with a zero, and write a polyhedron as its faces. */
  readonly legacy: boolean;
  /** Of cells, or in a legacy file with offsets, of those. */
  readonly count: Declared;
  readonly numberCount?: Declared;
  readonly typeCount?: Declared;
}

/** An array of offsets, types or counts. A value that is no such number is `UNREADABLE`. */
export interface Indices {
  readonly array: NumberArray;
  readonly values: Int32Array;
  /** Where each is written. */
  readonly positions: Uint32Array;
  /** Gives up its memory for reuse. */
  release(): void;
}

export const UNREADABLE = -1;

export function readIndices(array: NumberArray, report: Report): Indices {
  const values = newColumn(Int32Array, capacityOf(array), false);
  const positions = newColumn(Uint32Array, capacityOf(array), false);
  const cursor = cursorOn(array);
  let count = 0;
  const accept = (batch: RowBatch) => {
    values.set(batch.values, count);
    setShifted(positions, count, batch.starts, batch.count, batch.shift);
    count += batch.count;
  };
  for (let due = 0; ; count++) {
    if (count >= due) {
      cursor.plainRows(1, false, Infinity, accept);
      due = count + ROWS_PER_ATTEMPT;
    }
    if (cursor.done) break;
    const { position } = cursor;
    positions[count] = position;
    const value = cursor.integer();
    if (value >= 0 && value < 2 ** 31) {
      values[count] = value;
    } else {
      values[count] = UNREADABLE;
      report(badValue(array, tokenAt(array, position), 'a whole number from 0 up'));
    }
  }
  return {
    array,
    values: values.subarray(0, count),
    positions: positions.subarray(0, count),
    release: () => releaseColumns(values, positions),
  };
}

/**
 * Divides a polyhedron's face stream: the number of faces, then for each its size and its ids.
 * Undefined unless the counts use up exactly the whole stream.
 */
export function facesOf<T>(stream: readonly T[], valueOf: (entry: T) => number): T[][] | undefined {
  const faces: T[][] = [];
  for (let at = 1; at < stream.length;) {
    const end = at + 1 + valueOf(stream[at]);
    if (!(end > at && end <= stream.length)) return undefined;
    faces.push(stream.slice(at + 1, end));
    at = end;
  }
  return stream.length > 0 && faces.length === valueOf(stream[0]) ? faces : undefined;
}

export function addPolyhedron(
  { polyhedra }: Zone,
  element: number,
  faces: readonly (readonly number[])[],
): void {
  for (const face of faces) {
    for (const id of face) polyhedra.pushNode(id);
    polyhedra.endFace();
  }
  polyhedra.add(element);
}

export function brokenFaces(elementId: number, span: Span): Problem {
  return {
    rule: 'polyhedron-faces',
    span,
    elementId,
    cause: 'face counts',
    message: `The faces of polyhedron ${elementId} cannot be read: their counts do not match the numbers that follow.`,
  };
}

/**
 * Passes over the lines of point ids that were pasted twice, and reports them. They must repeat the line before,
 * and be just what the array holds beyond the length that its header or its offsets state.
 */
export function withoutPastedLines(list: CellList, report: Report): CellList {
  const { numbers, offsets, numberCount } = list;
  if (numbers.bytes) return list;
  const due =
    numberCount?.value ?? (offsets && readIndices(offsets, () => undefined).values.at(-1)) ?? Infinity;
  const lines = linesOf(numbers);
  if (lines.total <= due) return list;
  const { source } = numbers.header;
  const pasted = repeatedLines(numbers);
  if (pasted.reduce((sum, { width }) => sum + width, due) !== lines.total) return list;
  for (const { span, previousEnd } of pasted) {
    const edits = [{ span: source.span(previousEnd, span.end), text: '' }];
    report({
      rule: 'declared-count',
      span,
      message: `This row repeats the one before it: ${numbers.name} should hold ${counted(due, 'number')}, but ${lines.total} follow.`,
      fix: { title: 'Delete the repeated row', edits },
    });
  }
  return { ...list, numbers: { ...numbers, omitted: pasted.map(({ span }) => span.start) } };
}
