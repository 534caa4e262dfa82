import { endOfEqual, grown } from '../../mesh/columns';
import { loadsCornersOnly } from '../../mesh/element-kind';
import type { ElementTable } from '../../mesh/element-table';
import type { Span } from '../../mesh/source';
import { capitalised, counted, listed } from '../../mesh/wording';
import type { Zone } from '../../mesh/zone';
import type { CountedList } from '../kit/counted-list';
import { wrongCount } from '../kit/report';
import { badValue, capacityOf, cursorOn, tokenAt, type Cursor, type Report } from './arrays';
import {
  addPolyhedron,
  brokenFaces,
  facesOf,
  readIndices,
  UNREADABLE,
  type CellList,
  type Indices,
} from './cell-list';
import { POLYHEDRON, PYRAMID, typesWithPoints, type CellType, type CellTypes } from './cell-types';
import { planCounted, planOffsets, type RowPlan } from './row-plan';

const OUT_OF_STEP = 'cells whose points cannot be told apart';
const GMSH_PYRAMID_SIZES = [13, 14];
/** Fewer like cells than this are read sooner one by one. */
const MIN_RUN = 32;
const UNTYPED = 'cells whose type is not known';

/** Turns one cell list into rows of the element table. */
export class CellReader {
  /** Index of the first cell in the table. */
  readonly first: number;
  /** In a binary array, the index of each cell's first point id. */
  valueIndices = new Uint32Array(0);
  /** Cells that the file declares but that could not be found. */
  lost = 0;
  /** Its header, if that has another number of cells. */
  readonly miscounts: CountedList[] = [];
  private readonly elements: ElementTable;
  private readonly cursor: Cursor;
  private readonly types?: Indices;
  private valuesRead = 0;
  private miscounted = false;

  constructor(
    readonly list: CellList,
    private readonly zone: Zone,
    private readonly cellTypes: CellTypes,
    private readonly report: Report,
  ) {
    this.elements = zone.elements;
    this.first = zone.elements.count;
    this.cursor = cursorOn(list.numbers);
    if (typeof list.types !== 'function') this.types = readIndices(list.types, report);
  }

  /** Without `careful` it trusts the counts or offsets, and returns false if they prove wrong. */
  read(careful: boolean): boolean {
    const { list, types, report } = this;
    const offsets = list.offsets && readIndices(list.offsets, report);
    const byOffsets = offsets && lengthsFrom(offsets.values, list.legacy);
    const declared = Math.max(0, list.count.value - (offsets && list.legacy ? 1 : 0));
    const typeCount = types?.values.length ?? byOffsets?.length ?? declared;
    const sizeOf = (cell: number, stated: number) =>
      this.cellTypes.get(this.codeOf(cell, stated), stated).size;
    let plan: RowPlan = {};
    if (careful && offsets && byOffsets) {
      const typeOf = (cell: number) =>
        this.cellTypes.get(this.codeOf(cell, byOffsets[cell]), byOffsets[cell]).kind.type;
      const cells = { numbers: list.numbers, lengths: byOffsets, nodes: this.zone.nodes, typeOf };
      plan = planOffsets(list, offsets, cells, typeCount, sizeOf, report);
    } else if (careful) plan = planCounted(list, typeCount, sizeOf, report);
    else if (offsets && list.legacy && offsets.values[0] > 0) return false;

    const room = capacityOf(list.numbers);
    this.elements.reserve(Math.min(typeCount, room));
    this.elements.reserveNodes(Math.min(list.numberCount?.value ?? offsets?.values.at(-1) ?? 0, room));
    const regular = this.readRows(plan, plan.stated ?? byOffsets, careful);
    if (!careful && !(regular && this.cursor.done)) return false;
    const found = this.elements.count - this.first;
    if (plan.lostAfter !== undefined) this.lost = Math.max(0, Math.min(typeCount, room) - found);
    if (!plan.faulty) this.checkHeaders(found, offsets);
    return true;
  }

  release(): void {
    this.types?.release();
  }

  /** Tells whether every cell had as many points as it states and as its type takes. */
  private readRows(plan: RowPlan, statedLengths: ArrayLike<number> | undefined, careful: boolean): boolean {
    const { cursor, elements, list, first } = this;
    const { lengths, short, doubtful } = plan;
    const { source } = list.numbers.header;
    const most = plan.lostAfter ?? (lengths ?? statedLengths)?.length ?? Infinity;
    const typePositions = this.types?.array.bytes ? undefined : this.types?.positions;
    let cellType: CellType | undefined;
    let [lastCode, lastStated, runEnd, nextAttempt] = [0, 0, 0, 0];
    for (let cell = 0; cell < most && (statedLengths || !cursor.done); cell++) {
      const start = cursor.position;
      const stated = statedLengths ? statedLengths[cell] : cursor.integer();
      const length = lengths ? lengths[cell] : cell === short?.cell ? short.length : stated;
      const code = this.codeOf(cell, stated);
      if (!cellType || code !== lastCode || stated !== lastStated) {
        cellType = this.cellTypes.get(code, stated);
        [lastCode, lastStated] = [code, stated];
      }
      if (!statedLengths) this.valuesRead++;
      if (list.numbers.bytes) this.noteValueIndex(cell, this.valuesRead);
      const readable =
        code === POLYHEDRON && list.legacy ? this.readFaces(length, start) : this.readIds(length);
      let verdict = cellType;
      if (!readable || (doubtful && cell >= doubtful.from && cell < doubtful.to)) {
        if (!careful) return false;
        verdict = this.cellTypes.unchecked(cellType.kind, OUT_OF_STEP);
      } else if (length !== stated || (cellType.size ?? length) !== length || cellType.unknown) {
        if (!careful) return false;
        verdict = this.judgeOddRow(cell, start, stated, length);
      }
      elements.add(first + cell, verdict.kind, verdict.block, source, start);
      if (typePositions) elements.setSecondOffset(first + cell, typePositions[Math.min(cell, this.lastType)]);
      if (lengths || doubtful || verdict !== cellType || code === POLYHEDRON || length === 0) continue;
      if (length !== stated || (cellType.size ?? length) !== length) continue;
      if (cell >= runEnd) runEnd = this.endOfRun(cell, statedLengths);
      const wanted = Math.min(runEnd, most, short && short.cell > cell ? short.cell : most) - cell - 1;
      if (wanted < MIN_RUN || cell < nextAttempt) continue;
      const added = this.readLike(cell, wanted, !statedLengths);
      if (added < MIN_RUN) nextAttempt = cell + MIN_RUN;
      if (typePositions)
        elements.secondOffsets?.set(typePositions.subarray(cell + 1, cell + 1 + added), first + cell + 1);
      cell += added;
    }
    return true;
  }

  /** The first cell that the types or offsets show to differ from this one. */
  private endOfRun(cell: number, lengths: ArrayLike<number> | undefined): number {
    const columns = [this.types?.values, lengths].filter((column) => column !== undefined);
    const last = Math.min(...columns.map(({ length }) => length));
    return columns.reduce((end, column) => endOfEqual(column, cell, end), last);
  }

  /** Reads cells like the last one, and tells how many. */
  private readLike(cell: number, wanted: number, counted: boolean): number {
    const { elements } = this;
    const width = elements.nodeCountOf(elements.count - 1);
    const added = this.cursor.plainRows(width, counted, wanted, (batch, more) =>
      elements.addLike(batch, more),
    );
    const stride = width + Number(counted);
    for (let row = 1; this.list.numbers.bytes && row <= added; row++)
      this.noteValueIndex(cell + row, this.valueIndices[cell] + row * stride);
    this.valuesRead += added * stride;
    return added;
  }

  private get lastType(): number {
    return (this.types?.values.length ?? 0) - 1;
  }

  private codeOf(cell: number, stated: number): number {
    const { types } = this.list;
    if (typeof types === 'function') return types(stated);
    return this.types && cell <= this.lastType ? this.types.values[cell] : UNREADABLE;
  }

  private noteValueIndex(cell: number, index: number): void {
    if (cell === this.valueIndices.length) this.valueIndices = grown(this.valueIndices, cell + 1);
    this.valueIndices[cell] = index;
  }

  private readIds(length: number): boolean {
    const { cursor, elements } = this;
    let found = 0;
    for (; found < length && !cursor.done; found++) {
      const id = cursor.integer();
      if (Number.isNaN(id)) this.report(badValue(this.list.numbers, cursor.rejected, 'a point id'));
      else elements.pushNode(id);
    }
    this.valuesRead += found;
    return elements.pendingCount === length;
  }

  private readFaces(length: number, start: number): boolean {
    const { cursor, elements } = this;
    const stream: number[] = [];
    while (stream.length < length && !cursor.done) stream.push(cursor.integer());
    this.valuesRead += stream.length;
    const faces = stream.some(Number.isNaN) ? undefined : facesOf(stream, (value) => value);
    for (const id of faces?.flat() ?? []) elements.pushNode(id);
    if (faces && stream.length === length) addPolyhedron(this.zone, elements.count, faces);
    if (faces) return stream.length === length;
    this.miscounted = true;
    this.report(brokenFaces(elements.count, tokenAt(this.list.numbers, start)));
    return false;
  }

  /** Reports what the rule for node counts cannot see, and gives the type to file the row under. */
  private judgeOddRow(cell: number, start: number, stated: number, length: number): CellType {
    const { numbers, offsets } = this.list;
    const code = this.codeOf(cell, stated);
    const elementId = this.first + cell;
    const asFound = this.cellTypes.get(code, length);
    if (length !== stated) this.miscounted = true;
    if (asFound.unknown) {
      if (code !== UNREADABLE) this.reportUnknownType(cell, code, length);
      return this.cellTypes.unchecked({ name: 'cell' }, UNTYPED);
    }
    const span = tokenAt(numbers, start);
    if (asFound.size === length && this.types) {
      this.report({
        rule: 'declared-count',
        span,
        elementId,
        cause: 'point count of a cell',
        message: `Cell ${elementId} has the ${counted(length, 'point')} of a ${asFound.kind.name}, but its ${offsets ? 'offset' : 'count'} says otherwise.`,
        fix: offsets
          ? undefined
          : { title: 'Correct the point count', edits: [{ span, text: String(length) }] },
      });
      return asFound;
    }
    if (code === PYRAMID && length === stated && GMSH_PYRAMID_SIZES.includes(length)) {
      this.reportGmshPyramid(cell, span, length);
      return this.cellTypes.unchecked(asFound.kind, 'second-order pyramids under the linear type');
    }
    const asStated = Number.isNaN(stated) ? asFound : this.cellTypes.get(code, stated);
    // VTK passes over surplus points only if the count includes them.
    const isMisread = length !== stated && loadsCornersOnly(asStated.kind, length);
    if (asStated.kind.type && asStated.size !== length && !isMisread) return asStated;
    const { name } = asStated.kind;
    this.report(
      Number.isNaN(stated)
        ? badValue(numbers, span, 'a point count')
        : {
            rule: 'node-count',
            span,
            elementId,
            cause: name,
            message: `${name} ${elementId} should have ${counted(asStated.size ?? stated, 'point')}, but has ${length}.`,
          },
    );
    return isMisread ? this.cellTypes.unchecked(asStated.kind, OUT_OF_STEP) : asStated;
  }

  /** Only a warning: VTK takes the first five points, which are the corners. */
  private reportGmshPyramid(cell: number, span: Span, length: number): void {
    const { types } = this;
    const fitting = typesWithPoints(length).find(({ shape }) => shape.name === 'pyramid');
    const code = String(fitting?.definition.code);
    this.report({
      rule: 'node-count',
      severity: 'warning',
      span,
      elementId: this.first + cell,
      cause: `pyramid of ${length}`,
      message: `VTK_PYRAMID ${this.first + cell} has ${length} points, as Gmsh writes a second-order pyramid. VTK uses only the first 5.`,
      fix:
        fitting && types && !types.array.bytes
          ? {
              title: `Change the type to ${code} (${fitting.name})`,
              edits: [{ span: tokenAt(types.array, types.positions[cell]), text: code }],
            }
          : undefined,
    });
  }

  private reportUnknownType(cell: number, code: number, length: number): void {
    const { types } = this;
    if (!types) return;
    const span = tokenAt(types.array, types.positions[cell]);
    const fitting = typesWithPoints(length);
    const names = fitting.map((type) => `${type.definition.code} (${type.name})`);
    const hint =
      names.length > 0 ? ` A cell of ${counted(length, 'point')} can be ${listed(names, 'or')}.` : '';
    const fix =
      names.length > 0 && !types.array.bytes
        ? {
            title: `Change the type to ${names[0]}`,
            edits: [{ span, text: String(fitting[0].definition.code) }],
            unsafe: 'the type is guessed from the number of points',
          }
        : undefined;
    this.report({
      rule: 'unknown-type',
      span,
      elementId: this.first + cell,
      message: `VTK has no cell type ${code}.${hint}`,
      fix,
    });
  }

  private checkHeaders(cells: number, offsets: Indices | undefined): void {
    const { list, types, report } = this;
    if (types && types.values.length !== cells) return this.reportTypeCount(types, cells);
    const { zone, valuesRead } = this;
    const { count, typeCount } = list;
    const [found, noun] = offsets && list.legacy ? [offsets.values.length, 'offset'] : [cells, 'cell'];
    const size = this.miscounted || list.numberCount?.value === valuesRead ? undefined : list.numberCount;
    if (count.value !== found) {
      const alsoEdit = size ? [{ span: size.span, text: String(valuesRead) }] : [];
      // The types or the number of values confirm that the rows are all there.
      const isComplete = types !== undefined || !size;
      this.miscounts.push({
        header: count.label,
        noun,
        declared: count,
        found,
        zone,
        start: 0,
        end: 0,
        isComplete,
        alsoEdit,
      });
    } else if (size) report(wrongCount(size.label, size, valuesRead, 'number'));
    if (typeCount && typeCount.value !== cells) report(wrongCount(typeCount.label, typeCount, cells, 'type'));
  }

  /** Unless all types are the same, there is no telling which belongs to which cell. */
  private reportTypeCount({ array, values }: Indices, cells: number): void {
    const message = `${capitalised(array.name)} holds ${counted(values.length, 'type')}, but there ${cells === 1 ? 'is' : 'are'} ${counted(cells, 'cell')}.`;
    this.report({ rule: 'declared-count', span: array.header, message });
    if (endOfEqual(values, 0, values.length) >= values.length) return;
    for (let element = this.first; element < this.elements.count; element++) {
      const { kind, block } = this.cellTypes.unchecked(this.elements.kindOf(element), UNTYPED);
      this.elements.setKind(element, kind);
      this.elements.setBlock(element, block);
    }
  }
}

function lengthsFrom(ends: Int32Array, leadingZero: boolean): Int32Array {
  const lengths = ends.slice(leadingZero ? 1 : 0);
  for (let cell = lengths.length - 1; cell > 0; cell--) lengths[cell] -= lengths[cell - 1];
  return lengths;
}
