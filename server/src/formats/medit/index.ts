/** Medit's format, and the reader and writer of its text form. */
import { groupBy } from '../../mesh/columns';
import { latticeOrdering, medit } from '../../elements/conventions/medit';
import { shapes } from '../../elements/shapes';
import type { AddBoundary, InsertNodes, SetRows } from '../../mesh/changes';
import { grown } from '../../mesh/columns';
import { Refusal, type EditList } from '../../mesh/edit-list';
import type { NamedSet } from '../../mesh/references';
import type { Span } from '../../mesh/source';
import { counted, quoted } from '../../mesh/wording';
import type { Entity, Zone } from '../../mesh/zone';
import type { Format } from '../format';
import { checkCounts, declareCounts, readList, type CountedList, type ListHeader } from '../kit/counted-list';
import { reportCutOff } from '../kit/damage';
import { MemberList } from '../kit/member-list';
import { expected, nearestName, suggesting, syntax, wrongNodeCount } from '../kit/report';
import { fieldOf, readRun, readNodeRun, RowRecords, type RowSchema } from '../kit/row-schema';
import { faceElement, RowText, RowWriter, standardRow, type Members } from '../kit/row-writer';
import { isLetter, QUOTE } from '../text/ascii';
import { deleteLines, insertLines, replaceField } from '../text/field-edits';
import { MIN_ROWS_AS_EVIDENCE } from '../text/like-rows';
import { LinePeek } from '../text/line-peek';
import { rowsWith, UNREADABLE_ROW, type NumericRows } from '../text/numeric-rows';
import { END, type Scanner } from '../text/scanner';
import { binaryLayout, readBinary, startsWithVertices } from './binary';
import {
  ELEMENT_KEYWORDS,
  elementKeyword,
  MeditModel,
  referenceList,
  type ElementKeyword,
  type ReferenceList,
} from './keywords';

const split = rowsWith({ commentMark: '#' });
/** Vertices and elements alike. */
const ROW: RowSchema = {
  split,
  head: [],
  tail: [{ role: 'group', what: 'a reference number' }],
  wraps: true,
};

const HEAD_BYTES = 65_536;
const VERSION = /^[ \t]*MeshVersionFormatted\b/im;
/** Without a version line. MFEM's files have both words too, but in lower case and after a line of their own. */
const DIMENSION = /^\s*Dimension\s+[123]\s/i;
const VERTICES = /(?:^|\s)Vertices\s+\d/i;

export const meditFormat: Format = {
  id: 'medit',
  title: 'Medit',
  suffixes: ['.mesh', '.meshb'],
  convention: medit,

  // Solution files (.sol, .solb) open in the same way, but hold no vertices.
  recognise(source, suffixFits) {
    const layout = binaryLayout(source);
    if (layout) return suffixFits || startsWithVertices(source, layout);
    const head = source.text(0, HEAD_BYTES).replace(/#.*/g, '');
    if (suffixFits) return VERSION.test(head) || (DIMENSION.test(head) && VERTICES.test(head));
    return VERSION.exec(head.trimStart())?.index === 0 && VERTICES.test(head);
  },

  read({ source, mesh }) {
    const model = new MeditModel(mesh);
    const layout = binaryLayout(source);
    return layout ? readBinary(model, layout) : new TextReader(model).read();
  },
};

/** Words that are faulty numbers, or that are too short for a keyword unless the file ends in one. */
const NO_KEYWORD = /^(?:(?:nan|inf|infinity)(?!\w)|(?!\w\w?\s*$)\w\w?(?!\w))/i;
/** Real keywords that are spelt nearly like an element's. */
const NO_MISSPELLING = /GID$|\d$|^Polyhedra$/i;

function atKeyword({ source, bytes, position }: Scanner): boolean {
  return isLetter(bytes[position]) && !NO_KEYWORD.test(source.text(position, position + 12));
}

/** Moves to the next token, and tells whether it is still under the current keyword. */
function atData(rows: NumericRows): boolean {
  return rows.skipToData() !== END && !atKeyword(rows.scanner);
}

/** Like libMeshb, it passes over the keywords that it does not know, with their data. */
class TextReader {
  private readonly records: MeditRecords;
  private readonly rows: NumericRows;
  private readonly scanner: Scanner;
  private readonly lists: CountedList[] = [];
  private hasDimension = false;

  constructor(private readonly model: MeditModel) {
    this.records = new MeditRecords(model);
    this.rows = split(model.mesh, 0);
    this.scanner = this.rows.scanner;
  }

  read(): MeditRecords {
    const { rows, scanner, model, records, lists } = this;
    for (let next; (next = rows.skipToData()) !== END;) {
      if (next === QUOTE) scanner.nextLine();
      else if (!atKeyword(scanner)) scanner.word();
      else if (!this.readKeyword(scanner.word(), scanner.tokenSpan)) break;
    }
    checkCounts(model.mesh, records, lists);
    declareCounts(model.mesh, lists);
    model.finish();
    return records;
  }

  /** Tells whether to go on. */
  private readKeyword(keyword: string, header: Span): boolean {
    const { rows, scanner, model } = this;
    const name = keyword.toLowerCase();
    if (name === 'end') return false;
    if (rows.skipToData() === END) {
      if (!'end'.startsWith(name)) reportCutOff(model.mesh, model.zone, `after ${quoted(keyword)}`);
    } else if (name === 'meshversionformatted') {
      const version = scanner.integer();
      if (!(version >= 0 && version <= 4)) rows.expected('a version from 1 to 4');
    } else if (name === 'dimension') this.readDimension();
    else if (name === 'vertices') this.readVertices(header);
    else {
      const references = referenceList(keyword);
      const elements = references ? undefined : (elementKeyword(keyword) ?? this.misspelt(keyword, header));
      if (references) this.readReferences(keyword, header, references);
      else if (elements) this.readElements(elements, header);
      else model.addOther(keyword, header, () => this.readIntegers());
    }
    return true;
  }

  private readDimension(): void {
    const dimension = this.scanner.integer();
    this.hasDimension = true;
    if (dimension >= 1 && dimension <= 3) this.model.dimension = dimension;
    else this.rows.expected('a dimension from 1 to 3');
  }

  private headerOf(header: string, noun: string, table?: ListHeader['table']): ListHeader {
    const declared = this.rows.count(`the number of ${header}`);
    return { header, noun, declared, zone: this.model.zone, table, byPosition: true, openEnded: true };
  }

  private readVertices(keyword: Span): void {
    const { rows, scanner } = this;
    const { dimension, zone } = this.model;
    if (!this.hasDimension) rows.syntax(keyword, 'Dimension must come before Vertices.');
    if (Number.isNaN(dimension)) {
      zone.nodesElsewhere = 'the dimension of the vertices is not known';
      return;
    }
    const header = this.headerOf('Vertices', 'row', 'nodes');
    const row = new MeditRow(rows, header, dimension);
    const readRow = () => {
      const { numbers, length, start, isSound } = row.read();
      const fits = isSound && length === dimension;
      if (isSound && !fits) {
        const message = `Expected ${dimension} coordinates and a reference, but found ${counted(length + 1, 'number')}.`;
        rows.syntax(scanner.source.span(start, scanner.position), message);
      }
      const y = dimension > 1 ? numbers[1] : 0;
      const z = dimension === 3 ? numbers[2] : 0;
      zone.nodes.add(zone.nodes.count + 1, fits ? numbers[0] : NaN, y, z, scanner.source, start);
      const added = row.isByLine ? readNodeRun(rows, zone.nodes, dimension) : 0;
      row.found += added;
      return 1 + added;
    };
    this.lists.push(readList(rows, header, () => atData(rows), readRow));
  }

  private readElements(keyword: ElementKeyword, span: Span): void {
    const { rows, scanner, model } = this;
    const { elements } = model.zone;
    const { name, nodeCount } = keyword;
    const list = model.openList(keyword, span);
    const header = this.headerOf(name, 'element', 'elements');
    const row = new MeditRow(rows, header, nodeCount);
    rows.reserve(elements, header.declared?.value, nodeCount);
    const readRows = () => {
      const { numbers, length, start, reference } = row.read();
      // Without a type, which an Ordering keyword may give later, no rule would count the nodes.
      const isMiscounted = row.isSound && !list.kind.type && length !== nodeCount;
      if (isMiscounted)
        model.mesh.report(
          wrongNodeCount(span.source.span(start, scanner.position), `a row of ${name}`, length, nodeCount),
        );
      const isRead = row.isSound && !isMiscounted;
      if (isRead) for (let i = 0; i < length; i++) elements.pushNode(numbers[i]);
      list.add(reference, start, isRead ? list.kind : UNREADABLE_ROW);
      const added = row.isByLine ? readRun(rows, ROW, elements) : 0;
      row.found += added;
      list.count += added;
      return 1 + added;
    };
    this.lists.push(readList(rows, header, () => atData(rows), readRows));
    if (header.declared) this.records.counts.set(keyword, header.declared.span);
  }

  private readReferences(keyword: string, span: Span, list: ReferenceList): void {
    const { rows, scanner, model } = this;
    const { source } = scanner;
    const header = this.headerOf(keyword, 'row');
    const count = header.declared?.span;
    const referrer = model.openReferences(keyword, span, list, count);
    const { set } = referrer;
    let end = scanner.position;
    const readRow = () => {
      for (let field = 0; field < list.width && atData(rows); field++) {
        const id = rows.integer('a whole number');
        end = scanner.position;
        if (field >= list.references || Number.isNaN(id)) continue;
        model.mesh.references.add(referrer, id, source, scanner.tokenStart, end);
        set?.members.addId(model.zone, id, referrer.idSpace);
      }
      return 1;
    };
    this.lists.push(readList(rows, header, () => atData(rows), readRow));
    if (!set || !count) return;
    const members = new MemberList(span, count, source.span(count.end, end), {
      fields: 1,
      perLine: 1,
      width: 0,
    });
    this.records.members.set(set, { list: members, entryFor: (id) => [id] });
  }

  /** The element keyword that this one resembles, if its first row has the right length too. */
  private misspelt(word: string, span: Span): ElementKeyword | undefined {
    const names = ELEMENT_KEYWORDS.map(({ name }) => name);
    const meant = elementKeyword(NO_MISSPELLING.test(word) ? '' : (nearestName(word, names) ?? ''));
    const line = new LinePeek(this.rows);
    if (!meant || line.look() !== 1 || line.look(line.end) !== meant.nodeCount + 1) return undefined;
    const message = `${quoted(word)} is no Medit keyword, so readers pass over its elements.`;
    this.model.mesh.report(suggesting({ rule: 'unknown-type', span, message }, meant.name));
    return meant;
  }

  private readIntegers(): number[] {
    const integers: number[] = [];
    while (atData(this.rows)) integers.push(this.rows.integer('a whole number'));
    return integers.filter((value) => !Number.isNaN(value));
  }
}

/**
 * Reads the rows under one keyword: `width` numbers and a reference number each. The format ignores line ends, but
 * only lines show which row lost a number. So a line is a row, unless the numbers add up in another way.
 */
class MeditRow {
  /** The current row, without its reference number. */
  numbers = new Float64Array(128);
  length = 0;
  reference = NaN;
  start = 0;
  /** False if it holds something other than numbers, which has been reported. */
  isSound = true;
  found = 0;
  private layout?: 'lines' | 'free' | 'no references';
  private readonly ofReals: boolean;

  constructor(
    private readonly rows: NumericRows,
    private readonly header: ListHeader,
    private readonly width: number,
  ) {
    this.ofReals = header.table === 'nodes';
  }

  /** Whether each line is a row with its reference number, as far as has been read. */
  get isByLine(): boolean {
    return (this.layout ?? 'lines') === 'lines';
  }

  read(): this {
    const { scanner } = this.rows;
    this.start = scanner.position;
    let count = this.readNumbers();
    if (count !== this.width + 1 && this.layout === undefined) {
      this.layout = this.layoutOfRest();
      scanner.position = this.start;
      count = this.readNumbers();
    }
    const hasReference = this.layout !== 'no references';
    this.length = hasReference ? count - 1 : count;
    this.reference = hasReference ? this.numbers[count - 1] : NaN;
    if (!this.isSound) this.reportFaultyNumber();
    this.found++;
    return this;
  }

  private readNumbers(): number {
    const { rows, width, ofReals } = this;
    const { scanner } = rows;
    const isFree = this.layout === 'free';
    let count = 0;
    this.isSound = true;
    for (; isFree ? count <= width && rows.skipToData() !== END : !rows.atRowEnd(); count++) {
      if (count === width + 1 && atKeyword(scanner)) break;
      if (count === this.numbers.length) this.numbers = grown(this.numbers, count + 1);
      // Scripts that save one array write the reference number as a real.
      const value = ofReals || count === width ? scanner.real() : scanner.integer();
      if (Number.isNaN(value)) this.isSound = false;
      if (scanner.position === scanner.tokenStart) scanner.position++;
      this.numbers[count] = value;
    }
    if (!ofReals && count > width + 1 && !Number.isInteger(this.numbers[width])) this.isSound = false;
    return count;
  }

  private reportFaultyNumber(): void {
    const { ofReals } = this;
    const rows = split(this.rows.mesh, this.start);
    do rows.skipToData();
    while (!Number.isNaN(ofReals ? rows.scanner.real() : rows.scanner.integer()));
    rows.mesh.report(expected(rows.scanner.tokenSpan, ofReals ? 'a number' : 'a whole number'));
  }

  /** Asked at the first line that is not one row. */
  private layoutOfRest(): MeditRow['layout'] {
    const { rows, width, start } = this;
    const { header, declared } = this.header;
    const { scanner } = rows;
    const firstLine = scanner.source.span(start, scanner.position);
    let [lines, tokens, firstCount, lackReferences] = [0, 0, 0, true];
    for (scanner.position = start; atData(rows); lines++) {
      for (; !rows.atRowEnd() && !atKeyword(scanner) && scanner.skipToken(); tokens++);
      lackReferences &&= tokens === (lines + 1) * width;
      // One odd line among whole rows is a row that is being typed.
      if (
        lines === MIN_ROWS_AS_EVIDENCE &&
        firstCount < width + 1 &&
        tokens === firstCount + lines * (width + 1)
      )
        return 'lines';
      if (lines === 0) firstCount = tokens;
    }
    const due = (declared?.value ?? NaN) - this.found;
    if (lines !== due && tokens === due * (width + 1)) return 'free';
    if (this.found > 0 || lines < 2 || !lackReferences) return 'lines';
    rows.mesh.report(
      syntax(firstLine, `Each row of ${header} must end with a reference number, but these have none.`),
    );
    return 'no references';
  }
}

class MeditRecords extends RowRecords {
  /** The count of each element list. */
  readonly counts = new Map<ElementKeyword, Span>();
  readonly members = new Map<NamedSet, Members>();

  constructor(readonly model: MeditModel) {
    super(model.mesh);
  }

  schemaOf = ({ elements }: Zone, of: Entity, record: number) =>
    of === 'node' || elements.blockOf(record).frozen === undefined ? ROW : undefined;
  dimensionOf = () => this.model.dimension;
  writer = (edits: EditList): MeditWriter => new MeditWriter(this, edits, this.members);
}

/** Readers take only one list of each keyword, so new rows join the list that the file has. */
class MeditWriter extends RowWriter<MeditRecords> {
  private readonly added = new Map<ElementKeyword, string[]>();
  private readonly lost = new Map<ElementKeyword, number>();
  private lastReference?: number;

  /** A list that changes as a whole gets another keyword. Otherwise the rows move. */
  override retype({ zone, elements: rows, nodesOf, retypeOf }: Required<SetRows>): void {
    const { elements } = zone;
    const renamed = new Set<ElementKeyword>();
    for (const [kind, members] of groupBy(rows, (element) => elements.kindOf(element))) {
      const list = this.records.model.listNaming(kind.name);
      if (list !== undefined)
        throw new Refusal(`${list} names ${kind.name} by their place under that keyword`);
      const from = this.keywordNamed(kind.name);
      const to = this.keywordNamed(retypeOf(members[0]).text);
      const { header } = elements.blockOf(members[0]);
      const { first = 0, end = 0 } = this.countOf(from)?.records ?? {};
      const isWhole = members.length === end - first && members.every((e) => retypeOf(e).text === to.name);
      if (header && isWhole && !this.countOf(to) && !renamed.has(to) && !this.added.has(to)) {
        renamed.add(to);
        replaceField(this.edits, header, to.name);
        for (const element of members) this.setNodes(zone, element, nodesOf(element));
        this.added.set(to, []);
        continue;
      }
      for (const element of members) {
        const row = this.rowOf(zone, 'element', element);
        const target = this.keywordNamed(retypeOf(element).text);
        if (renamed.has(target)) throw new Refusal(`two lists would become ${target.name}`);
        this.add(target, new RowText(row).row({}, nodesOf(element).map(String)));
        deleteLines(this.edits, row.span);
      }
      this.lost.set(from, members.length);
    }
  }

  /** The faces get the name as their reference number if it is one, and otherwise the next that is free. */
  addBoundary({ zone, name, faces }: AddBoundary): void {
    const { model, mesh } = this.records;
    const references = zone.elements.blocks.map((block) => Number(/\d+$/.exec(block.name)?.[0] ?? 0));
    this.lastReference = (this.lastReference ?? Math.max(0, ...references)) + 1;
    const group = /^\d+$/.test(name) ? name : this.lastReference;
    const types = ELEMENT_KEYWORDS.flatMap(
      (keyword) => (shapes[keyword.shape].dimension < 3 && model.typeOf(keyword)) || [],
    );
    for (const face of faces) {
      const { type, nodes } = faceElement(face, types);
      this.add(this.keywordNamed(type.name), standardRow(ROW, { group }, nodes, mesh.root.newline));
    }
  }

  override finish(): void {
    super.finish();
    const { model, mesh } = this.records;
    const { zone } = model;
    const endOf = (element: number) => this.rowOf(zone, 'element', element).span.end;
    const sections: string[] = [];
    for (const keyword of new Set([...this.added.keys(), ...this.lost.keys()])) {
      const rows = this.added.get(keyword) ?? [];
      const count = this.countOf(keyword);
      const { first = 0, end = 0 } = count?.records ?? {};
      if (count) this.setCount(count.span, end - first + rows.length - (this.lost.get(keyword) ?? 0));
      if (count && rows.length > 0)
        insertLines(this.edits, mesh.root, end > first ? endOf(end - 1) : count.span.end, rows);
      else if (rows.length > 0)
        sections.push([keyword.name, rows.length, rows.join(mesh.root.newline)].join(mesh.root.newline));
      if (!this.added.has(keyword) || model.hasOrder(keyword)) continue;
      const table = latticeOrdering(keyword.shape, keyword.order).map((indices) => indices.join(' '));
      sections.push(keyword.ordering, String(table.length), ...table);
    }
    const last =
      Math.max(...mesh.counts.map(({ of, records }) => (of === 'element' && records?.end) || 0)) - 1;
    if (sections.length > 0) insertLines(this.edits, mesh.root, endOf(last), sections);
  }

  /** A new vertex has the reference number that the vertices around it share, or 0. */
  protected override fieldsOfNewNode({ zone, weightsOf }: InsertNodes, newNode: number) {
    const references = weightsOf(newNode).map(({ node }) => {
      const field = fieldOf(this.rowOf(zone, 'node', node), 'group');
      return field?.source.text(field.start, field.end);
    });
    return { group: new Set(references).size === 1 ? references[0] : 0 };
  }

  private add(keyword: ElementKeyword, row: string): void {
    if (!this.added.get(keyword)?.push(row)) this.added.set(keyword, [row]);
  }

  private countOf(keyword: ElementKeyword) {
    const { mesh, counts } = this.records;
    return mesh.counts.find(({ span }) => span === counts.get(keyword));
  }

  private keywordNamed(name: string): ElementKeyword {
    const keyword = elementKeyword(name);
    if (!keyword) throw new Refusal(`Medit has no keyword ${name}`);
    return keyword;
  }
}
