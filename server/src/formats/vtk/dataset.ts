import type { Problem } from '../../mesh/problem';
import { counted } from '../../mesh/wording';
import { numberTypes } from '../binary/number-types';
import { Damage } from '../kit/damage';
import { syntax } from '../kit/report';
import { countValues, cursorOn, type Declared, type NumberArray, type Report } from '../vtk-common/arrays';
import { linesOf } from '../vtk-common/lines';
import type { CellList } from '../vtk-common/cell-list';
import type { PointList } from '../vtk-common/points';
import type { Attributes } from './attributes';
import type { Input, Word } from './input';

/** The cell type for a number of points, in the order in which VTK numbers the cells of polygonal data. */
const POLYDATA_SECTIONS: Readonly<Record<string, (pointCount: number) => number>> = {
  VERTICES: (points) => (points === 1 ? 1 : 2),
  LINES: (points) => (points === 2 ? 3 : 4),
  POLYGONS: (points) => (points === 3 ? 5 : points === 4 ? 9 : 7),
  TRIANGLE_STRIPS: () => 6,
};

type CellSection = Omit<CellList, 'types'>;

/** Finds the sections of an unstructured grid or of polygonal data, without reading their numbers. */
export class Dataset {
  points?: PointList;
  private readonly sections = new Map<string, CellSection>();
  private types?: { readonly types: NumberArray; readonly typeCount: Declared };
  /** Held back until it is clear that the file was not merely cut off there. */
  private wrongLayout?: Problem;
  private endsInUnfinishedRow = false;

  constructor(
    private readonly input: Input,
    private readonly attributes: Attributes,
    private readonly layout: { readonly polydata: boolean; readonly version: number },
    private readonly report: Report,
  ) {}

  /** Those that are complete. */
  get cells(): CellList[] {
    const cells = this.sections.get('CELLS');
    if (cells) return this.types ? [{ ...cells, ...this.types }] : [];
    return Object.entries(POLYDATA_SECTIONS).flatMap(([name, types]) => {
      const section = this.sections.get(name);
      return section ? [{ ...section, types }] : [];
    });
  }

  /** Returns the keyword that ends the mesh: POINT_DATA, CELL_DATA or none. */
  outline(): Word {
    const { input } = this;
    const cellKeywords = this.layout.polydata ? Object.keys(POLYDATA_SECTIONS) : ['CELLS'];
    let word = input.word();
    for (; !['', 'POINT_DATA', 'CELL_DATA'].includes(word.text); word = input.word()) {
      if (word.text === 'FIELD') this.attributes.readField();
      else if (word.text === 'POINTS') this.findPoints(word);
      else if (cellKeywords.includes(word.text)) this.sections.set(word.text, this.findCells(word));
      else if (word.text === 'CELL_TYPES' && !this.layout.polydata) this.findTypes(word);
      else if (word.text.startsWith('#') && !input.source.binary) this.skipComment(word);
      else
        throw input.unexpected(
          word,
          `a keyword such as POINTS or ${this.layout.polydata ? 'POLYGONS' : 'CELL_TYPES'}`,
        );
    }
    const cells = this.sections.get('CELLS');
    if (cells && !this.types && cells.numberCount?.value !== 0) {
      if (word.text === '' && !this.endsInUnfinishedRow) throw input.truncated('before CELL_TYPES');
      throw new Damage('CELLS needs a CELL_TYPES section.', cells.count.span);
    }
    if (this.types && !cells && this.types.typeCount.value > 0) {
      throw new Damage('CELL_TYPES needs a CELLS section.', this.types.types.header);
    }
    if (this.wrongLayout) this.report(this.wrongLayout);
    return word;
  }

  private findPoints(keyword: Word): void {
    const count = this.input.count('POINTS');
    const typeName = this.input.word();
    const array = this.input.array(keyword, this.input.numberType(typeName), 3 * count.value);
    const numbers = { ...array, toReal: { span: typeName.span, text: 'double' } };
    this.checkComplete(numbers, 3 * count.value);
    this.points = { numbers, count };
    this.attributes.skipMetadata(3);
  }

  private findCells(keyword: Word): CellSection {
    const { input } = this;
    const count = input.count(keyword.text);
    const numberCount = input.count(keyword.text);
    const offsetsKeyword = input.accept('OFFSETS');
    const offsets = offsetsKeyword && input.array(offsetsKeyword, input.numberType(), count.value);
    let numbers: NumberArray;
    if (offsets) {
      this.attributes.skipMetadata(1);
      const word = input.word();
      if (word.text !== 'CONNECTIVITY') throw input.unexpected(word, 'CONNECTIVITY');
      numbers = input.array(word, input.numberType(), numberCount.value);
    } else {
      numbers = input.array(keyword, numberTypes.Int32, numberCount.value);
    }
    const unfinished =
      !offsets && !this.layout.polydata && !this.types && unfinishedRow(numbers, count.value);
    if (unfinished) {
      this.endsInUnfinishedRow = true;
      this.report(unfinished);
    } else this.checkComplete(numbers, numberCount.value, count.value - (offsets ? 1 : 0));
    this.attributes.skipMetadata(1);
    if (count.value > 0 && this.layout.version >= 5 !== (offsets !== undefined)) {
      const message = offsets
        ? 'OFFSETS needs file version 5.1: VTK expects counts in an older file.'
        : `A file of version 5 needs OFFSETS and CONNECTIVITY after ${keyword.text}. For cells that start with counts, declare version 4.2.`;
      this.wrongLayout ??= syntax((offsetsKeyword ?? keyword).span, message);
    }
    return { numbers, offsets, count, numberCount, legacy: true };
  }

  private findTypes(keyword: Word): void {
    const typeCount = this.input.count('CELL_TYPES');
    const types = this.input.array(keyword, numberTypes.Int32, typeCount.value);
    const cells = this.sections.get('CELLS');
    const cellCount = cells ? cells.count.value - (cells.offsets ? 1 : 0) : Infinity;
    this.checkComplete(types, Math.min(typeCount.value, cellCount));
    this.types = { types, typeCount };
  }

  /** Text that is short at the end of the file was cut off, unless it has a line for each of its `rows`. */
  private checkComplete(array: NumberArray, expected: number, rows?: number): void {
    const { source } = this.input;
    if (array.bytes || array.end < source.bytes.length) return;
    if (countValues(array) >= expected) return;
    if (linesOf(array).count !== rows) throw this.input.truncated(`inside ${array.name}`);
  }

  private skipComment({ span }: Word): void {
    this.report(syntax(span, 'Legacy VTK has no comments: VTK stops reading here.'));
    this.input.scanner.nextLine();
  }
}

/**
 * A last row that lacks points and is being typed: a file that was cut off has no line end after a short row, and
 * no more rows than it declares. That shows only where each cell has a line of its own.
 */
function unfinishedRow(numbers: NumberArray, declared: number): Problem | undefined {
  if (numbers.bytes || numbers.end < numbers.header.source.bytes.length) return undefined;
  const lines = linesOf(numbers);
  const cursor = cursorOn(numbers);
  const stated = lines.widths.map((width) => {
    const count = cursor.integer();
    for (let i = 1; i < width; i++) cursor.integer();
    return count;
  });
  const last = stated.length - 1;
  const [span, found] = [lines.span(last), lines.widths[last] - 1];
  const isTyped = span.end < numbers.end || last >= declared;
  const areOthersWhole = stated.every((count, row) => row === last || count === lines.widths[row] - 1);
  if (!(isTyped && areOthersWhole && found < stated[last])) return undefined;
  const message = `Cell ${last} should have ${counted(stated[last], 'point')}, but has ${found}.`;
  return { rule: 'node-count', span, elementId: last, message };
}
