import type { Layout, Records } from '../formats/format';
import type { Reading } from '../formats/read-mesh';
import { spansIn } from '../mesh/shift-offsets';
import type { Source, Span } from '../mesh/source';
import type { Zone } from '../mesh/zone';

/** The one record that an edit is about to change. */
export interface EditedRecord {
  readonly zone: Zone;
  /**
   * After the edit: updates the model, and gives the indices of the elements to judge again. Undefined if more than
   * the record's numbers changed.
   */
  reread(growth: number): number[] | undefined;
}

/** Short enough for every format's integer field, and not the 0 that stands for a missing node in some. */
const NODE_ID = /^[1-9]\d{0,7}$/;
const COORDINATE = /^-?(\d+\.?\d*|\.\d+)([de][-+]?0*\d{1,2})?$/i;

/** Undefined unless the edit lies among the numbers of one record, which its format takes literally. */
export function editedRecord({ mesh, records }: Reading, edit: Span): EditedRecord | undefined {
  const { source } = edit;
  const readings = mesh.includes.filter(({ target }) => target === source).length;
  if (source.binary || mesh.rereadOnEdit || readings > (source === mesh.root ? 0 : 1)) return undefined;
  const candidates = mesh.zones.flatMap((zone) =>
    [
      editedRow(records, zone, zone.elements.recordBefore(source, edit.start), edit),
      editedNode(records, zone, zone.nodes.recordBefore(source, edit.start), edit),
    ].flatMap((candidate) => candidate ?? []),
  );
  if (candidates.length !== 1) return undefined;
  const [{ image, ...record }] = candidates;
  // A reader's problem there may be gone, or say something else now.
  for (const span of spansIn(mesh, source))
    if (image.sharesLineWith(span) && !isHeader(record.zone, span)) return undefined;
  return record;
}

type Candidate = EditedRecord & { readonly image: RecordImage };

function editedRow(records: Records, zone: Zone, element: number, edit: Span): Candidate | undefined {
  const { elements } = zone;
  const layout = element < 0 ? undefined : records.literal?.(zone, 'elements', element);
  if (!layout || elements.blockOf(element).frozen !== undefined) return undefined;
  const fieldsNow = () => {
    const fields = records.element(zone, element)?.fields ?? [];
    const fit = fields.every(
      ({ start, end, slot, maxLength = Infinity }, i) => slot === i && end - start <= maxLength,
    );
    return fit ? fields : [];
  };
  const idsIn = (fields: Numbers) => {
    const texts = textsOf(edit, fields);
    const allowsZero = zone.nodes.indexOf(0) >= 0;
    const isPlain = texts.every((text) => NODE_ID.test(text) || (allowsZero && text === '0'));
    // Where repeats are a way to write another shape, they decide the kind.
    const isCollapsed =
      layout !== 'line' && elements.kindOf(element).mayCollapse && new Set(texts).size < texts.length;
    return isPlain && !isCollapsed ? texts.map(Number) : undefined;
  };
  const fields = fieldsNow();
  const image = RecordImage.around(edit, fields, layout);
  if (!image || String(idsIn(fields)) !== String(elements.row(element))) return undefined;
  const startsRecord = ([first]: Numbers) => first.start === elements.offsets[element];
  const startedRecord = startsRecord(fields);
  return {
    zone,
    image,
    reread(growth) {
      const now = fieldsNow();
      const ids =
        image.stillHolds(now, growth) && startsRecord(now) === startedRecord ? idsIn(now) : undefined;
      if (!ids || elements.blockOf(element).nodeIdOffset) return undefined;
      const former = elements.row(element);
      elements.setRow(element, ids);
      if (records.literal?.(zone, 'elements', element) === layout) return [element];
      elements.setRow(element, former);
      return undefined;
    },
  };
}

function editedNode(records: Records, zone: Zone, node: number, edit: Span): Candidate | undefined {
  const literal = node < 0 ? undefined : records.literal?.(zone, 'nodes', node);
  if (!literal) return undefined;
  const layout: Layout = literal === 'line' ? 'free' : literal;
  const spansNow = () => records.node(zone, node)?.coordinates ?? [];
  const spans = spansNow();
  const texts = textsOf(edit, spans);
  const position = zone.nodes.position(node);
  const image = RecordImage.around(edit, spans, layout);
  const isAsWritten = (text: string, axis: number) =>
    COORDINATE.test(text) && Math.abs(valueOf(text) - position[axis]) <= 1e-15 * Math.abs(position[axis]);
  if (!image || !texts.every(isAsWritten)) return undefined;
  const isOverlong = (text: string) => text.length > (records.longestCoordinate ?? Infinity);
  return {
    zone,
    image,
    reread(growth) {
      const now = spansNow();
      if (!image.stillHolds(now, growth) || records.literal?.(zone, 'nodes', node) !== literal)
        return undefined;
      for (const [axis, text] of textsOf(edit, now).entries()) {
        // In a card, a real without its point is an integer, which some solvers refuse.
        const losesPoint = layout === 'fixed' && text.includes('.') !== texts[axis].includes('.');
        if (!COORDINATE.test(text) || losesPoint || isOverlong(text) !== isOverlong(texts[axis]))
          return undefined;
        if (text !== texts[axis]) position[axis] = valueOf(text);
      }
      zone.nodes.move(node, ...position);
      return zone.elements.using(zone.nodes.ids[node]);
    },
  };
}

function valueOf(coordinate: string): number {
  return Number(coordinate.replace(/d/i, 'e'));
}

function textsOf({ source }: Span, numbers: Numbers): string[] {
  return numbers.map(({ start, end }) => source.text(start, end));
}

/** A block that has no line of its own is headed by its first row. */
function isHeader({ elements }: Zone, span: Span): boolean {
  return elements.blocks.some(({ header }) => header === span);
}

type Numbers = readonly { readonly start: number; readonly end: number }[];

/** The lengths at which one solver or another cuts or refuses a line. */
const LINE_LIMITS = [72, 80, 132, 256];
/** How far blanks beside a record's numbers count as part of it. */
const MARGIN = 32;

/** What stands around a record's numbers before an edit. If that is the same afterwards, only they changed. */
class RecordImage {
  private readonly frame: string;
  private readonly lineStart: number;
  private readonly lineEnd: number;

  private constructor(
    private readonly source: Source,
    private readonly from: number,
    private readonly to: number,
    private readonly numbers: Numbers,
    private readonly layout: Layout,
  ) {
    this.frame = this.frameOf(numbers, to);
    [this.lineStart, this.lineEnd] = [source.lineStart(from), source.lineEnd(to)];
  }

  /** Undefined if the edit is not among or beside the numbers. */
  static around({ source, start, end }: Span, numbers: Numbers, layout: Layout): RecordImage | undefined {
    if (numbers.length === 0) return undefined;
    const [first, last] = [numbers[0].start, numbers[numbers.length - 1].end];
    if (start < first - MARGIN || end > last + MARGIN) return undefined;
    const beside = source.text(Math.min(start, first), first) + source.text(last, Math.max(end, last));
    if (!/^ *$/.test(beside)) return undefined;
    return new RecordImage(source, Math.min(start, first), Math.max(end, last), numbers, layout);
  }

  sharesLineWith({ start, end }: Span): boolean {
    return start <= this.lineEnd && end >= this.lineStart;
  }

  stillHolds(numbers: Numbers, growth: number): boolean {
    const to = this.to + growth;
    const inside = numbers.every(({ start, end }) => start >= this.from && end <= to);
    if (numbers.length === 0 || !inside || this.frameOf(numbers, to) !== this.frame) return false;
    if (this.layout === 'fixed') {
      const isAligned = ({ start, end }: Numbers[number], i: number) =>
        start === this.numbers[i].start || end === this.numbers[i].end;
      return growth === 0 && numbers.every(isAligned);
    }
    const length = this.lineEnd - this.lineStart;
    return LINE_LIMITS.every((limit) => length > limit === length + growth > limit);
  }

  /** The text with one byte on each side, the numbers blanked out, and runs of spaces made alike. */
  private frameOf(numbers: Numbers, to: number): string {
    const { source } = this;
    let position = Math.max(0, this.from - 1);
    let text = '';
    for (const { start, end } of numbers) {
      text += `${source.text(position, start)}\0`;
      position = end;
    }
    text = (text + source.text(position, to + 1)).replace(/ +/g, ' ').replace(/ ?, ?/g, ',');
    return this.layout === 'line' ? text.replace(/\0([ ,]\0)+/g, '\0') : text;
  }
}
