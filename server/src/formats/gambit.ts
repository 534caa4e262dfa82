/** Gambit neutral files. Source: appendix C of the GAMBIT manual. */
import { gambit } from '../elements/conventions/gambit';
import type { AddBoundary, AddSet, InsertElements } from '../mesh/changes';
import { Refusal, type EditList } from '../mesh/edit-list';
import type { ElementKind } from '../mesh/element-kind';
import type { Block } from '../mesh/element-table';
import type { Mesh } from '../mesh/mesh';
import type { NamedSet, Referrer } from '../mesh/references';
import { Selection } from '../mesh/selection';
import type { FieldSpan, Span } from '../mesh/source';
import type { Entity, Zone } from '../mesh/zone';
import type { Format, Layout } from './format';
import { checkCounts, declareCounts, readList, type CountedList } from './kit/counted-list';
import { disregardLastElement, endsInsideLine, reportCutOff } from './kit/damage';
import { MemberList } from './kit/member-list';
import { changeTo, idZero, malformed, unclosed, unknownType, warning, type Declared } from './kit/report';
import { Head, readRun, readNodeRun, RowRecords, type RowSchema } from './kit/row-schema';
import { faceNumber, RowWriter, type Members } from './kit/row-writer';
import { isLetter, SPACE } from './text/ascii';
import { LinePeek } from './text/line-peek';
import { mentionedIn } from './text/mentions';
import { rowsWith, UNREADABLE_ROW, type NumericRows } from './text/numeric-rows';
import { END, type Scanner } from './text/scanner';

const split = rowsWith({ commentMark: '/', keepsColumns: true });
/** The columns of an element's head, which a continuation line leaves blank. */
const INDENT = 15;
const NODE: RowSchema = {
  split,
  head: [{ role: 'id', what: 'a node number' }],
  columns: { width: 20, perLine: Infinity, indent: 10 },
};
const ELEMENT: RowSchema = {
  split,
  head: [
    { role: 'id', what: 'an element number' },
    { role: 'type', what: 'an element type (NTYPE)' },
    { role: 'count', what: 'a number of nodes (NDP)' },
  ],
  wraps: true,
  columns: { width: 8, perLine: 7, indent: INDENT },
};
const FACE: RowSchema = {
  split,
  head: [
    { role: 'id', what: 'an element number' },
    { role: 'type', what: 'an element type' },
    { role: 'other', what: 'a face number' },
  ],
};
const GROUP_MEMBERS = { fields: 1, perLine: 10, width: 8 };
const BOUNDARY_NODES = { fields: 1, perLine: 1, width: 10 };
const NAME_WIDTH = 32;
const [ON_NODES, ON_FACES] = [0, 1];

const CLOSING = 'ENDOFSECTION';
const MAX_MARK_BYTES = 20;
const MARK =
  /^(?:ENDOFSECTION|CONTROL INFO|APPLICATION DATA|NODAL COORDINATE|ELEMENTS\/CELLS|ELEMENT GROUP|BOUNDARY CONDITION|FACE CONNECTIVITY|TIMESTEPDATA)/i;
/** The counts of CONTROL INFO in their order, which is also that of their sections. */
const TOTALS = [
  { header: 'NUMNP', noun: 'node', table: 'nodes' },
  { header: 'NELEM', noun: 'element', table: 'elements' },
  // Files in real use get these wrong, because their readers find groups and sets by heading.
  { header: 'NGRPS', noun: 'group', severity: 'warning' },
  { header: 'NBSETS', noun: 'boundary set', severity: 'warning' },
] as const;

const HEAD_BYTES = 4096;
const OPENING = /^\s*CONTROL INFO/i;
const SIGNATURE = /^[ \t]*(?:\*\* GAMBIT NEUTRAL FILE|NUMNP[ \t]+NELEM[ \t])/im;

export const gambitFormat: Format = {
  id: 'gambit',
  title: 'Gambit neutral',
  suffixes: ['.neu'],
  convention: gambit,

  recognise(source, suffixFits) {
    const head = source.text(0, HEAD_BYTES);
    return suffixFits
      ? SIGNATURE.test(head) || OPENING.test(head)
      : SIGNATURE.test(head) && OPENING.test(head);
  },

  read: ({ mesh }) => new GambitReader(mesh).read(),
};

/** The section header or ENDOFSECTION that starts here, in capitals. */
function markAt({ source, bytes, position }: Scanner): string | undefined {
  if (!isLetter(bytes[position])) return undefined;
  return MARK.exec(source.text(position, position + MAX_MARK_BYTES))?.[0].toUpperCase();
}

let kinds: readonly ElementKind[] | undefined;

/** The form of an NTYPE with this many nodes, or its linear one. */
function formOf(code: number, nodeCount?: number): ElementKind | undefined {
  kinds ??= gambit.types.map((type) => {
    const others = gambit.types.filter((other) => other !== type && other.shape === type.shape);
    return {
      name: type.name,
      type,
      retypes: others.map((other) => ({ text: String(other.definition.code), type: other })),
    };
  });
  for (const kind of kinds) {
    if (kind.type?.definition.code === code && kind.type.nodeCount === (nodeCount ?? kind.type.nodeCount))
      return kind;
  }
  return undefined;
}

class GambitReader {
  private readonly records: GambitRecords;
  private readonly rows: NumericRows;
  private readonly scanner: Scanner;
  private readonly ahead: LinePeek;
  private readonly zone: Zone;
  private readonly lists: CountedList[] = [];
  private readonly declared: Declared[] = [];
  private readonly found = { NUMNP: 0, NELEM: 0, NGRPS: 0, NBSETS: 0 };
  private dimension?: number;
  private groupedCount = 0;

  constructor(private readonly mesh: Mesh) {
    this.records = new GambitRecords(mesh);
    this.rows = split(mesh, 0);
    this.scanner = this.rows.scanner;
    this.ahead = new LinePeek(this.rows);
    this.zone = mesh.addZone();
  }

  read(): GambitRecords {
    const { rows, scanner, zone, mesh, records, lists } = this;
    while (rows.skipToData() !== END) {
      const mark = markAt(scanner);
      scanner.restOfLine();
      const header = scanner.tokenSpan;
      if (mark === undefined || mark === CLOSING) continue;
      const sides = zone.sideReferences.length;
      this.readSection(mark, header);
      this.skipSection();
      if (scanner.atEnd) {
        if (zone.sideReferences.length > sides && endsInsideLine(mesh)) zone.sideReferences.pop();
        reportCutOff(mesh, zone, `before the ${CLOSING} of its last section`);
        return records;
      }
      if (markAt(scanner) !== CLOSING) mesh.report(unclosed(header, CLOSING, scanner.position));
    }
    this.addTotals();
    checkCounts(mesh, records, lists);
    declareCounts(mesh, lists);
    return records;
  }

  /** Moves to the next token, and tells whether it still belongs to the section. */
  private readonly hasMore = () => this.rows.skipToData() !== END && markAt(this.scanner) === undefined;

  private skipSection(): void {
    while (this.hasMore()) this.scanner.nextLine();
  }

  private readSection(mark: string, header: Span): void {
    const { mesh, zone, found } = this;
    if (mark === 'CONTROL INFO') this.readControl(header);
    else if (mark === 'NODAL COORDINATE') this.readNodes();
    else if (mark === 'ELEMENTS/CELLS') this.readElements({ name: '', header });
    else if (mark === 'ELEMENT GROUP') {
      found.NGRPS++;
      if (this.hasMore()) this.readGroup(header);
    } else if (mark === 'BOUNDARY CONDITION') {
      found.NBSETS++;
      if (this.hasMore()) this.readBoundary();
    } else if (mark === 'TIMESTEPDATA')
      mesh.addUnread({ title: mark, span: header, upsetBy: 'nothing', mayDefine: false });
    else if (mark === 'FACE CONNECTIVITY') {
      this.skipSection();
      const span = { ...header, end: this.scanner.position };
      const failure = 'names faces by number';
      mesh.addUnread({ title: mark, span, failure, on: mentionedIn(span, zone), mayDefine: false });
    }
  }

  /** The title lines are free text, so the counts are found by their heading. */
  private readControl(header: Span): void {
    const { rows, scanner } = this;
    while (rows.skipToData() !== END && markAt(scanner) !== CLOSING) {
      if (!/^NUMNP\s/i.test(scanner.restOfLine()) || !this.hasMore()) continue;
      for (const total of TOTALS) {
        const count = rows.count(`a whole number for ${total.header}`);
        if (!count) return;
        this.declared.push(count);
      }
      this.records.declaredSets = this.declared.at(-1);
      const dimension = scanner.integer();
      if (dimension === 2 || dimension === 3) this.dimension = dimension;
      else if (dimension !== 1) rows.expected('2 or 3 for NDFCD');
      return;
    }
    if (!scanner.atEnd)
      rows.syntax(header, 'CONTROL INFO lacks the line NUMNP NELEM NGRPS NBSETS NDFCD NDFVL.');
  }

  private addTotals(): void {
    const { zone, found, scanner } = this;
    for (const [i, declared] of this.declared.entries()) {
      const total = TOTALS[i];
      // The file may be cut off between two sections.
      const openEnded = 'table' in total && TOTALS.slice(i).every(({ header }) => found[header] === 0);
      const isComplete = total.header === 'NELEM' && this.groupedCount === found.NELEM;
      const rows = { found: found[total.header], start: 0, end: scanner.end };
      this.lists.push({ ...total, ...rows, declared, zone, keepsColumns: true, openEnded, isComplete });
      if (openEnded && declared.value > 0) return;
    }
  }

  /** Without a valid NDFCD, the first row tells the dimension. */
  private readNodes(): void {
    const { rows, scanner, zone, found } = this;
    const { xyz } = rows;
    const head = new Head(rows, NODE);
    const dimension = (this.records.dimension = this.dimension ?? (this.ahead.look() > 3 ? 3 : 2));
    zone.nodes.reserve(rows.roomFor(this.declared.at(0)?.value) - found.NUMNP);
    for (; this.hasMore(); scanner.nextLine(), found.NUMNP++) {
      const { position } = scanner;
      if (!head.read()) continue;
      // Some programs write a third coordinate for plane meshes.
      rows.coordinates(dimension, 0, 3 - dimension);
      zone.nodes.add(this.idIn(head, 'node number'), xyz[0], xyz[1], xyz[2], scanner.source, position);
      found.NUMNP += readNodeRun(rows, zone.nodes, dimension, true);
    }
  }

  private idIn(head: Head, noun: string): number {
    const id = head.value('id');
    if (id < 1) this.mesh.report(warning(idZero(head.span('id'), noun, 'Gambit')));
    return id;
  }

  private readElements(block: Block): void {
    const { rows, zone, found } = this;
    const head = new Head(rows, ELEMENT);
    if (found.NELEM === 0) rows.reserve(zone.elements, this.declared.at(1)?.value);
    for (; this.hasMore(); found.NELEM++) {
      if (this.readElement(head, block)) found.NELEM += readRun(rows, ELEMENT, zone.elements);
    }
  }

  /** Tells whether it added an element with as many nodes as it declares. */
  private readElement(head: Head, block: Block): boolean {
    const { rows, scanner, zone, mesh } = this;
    const { elements } = zone;
    const { position, source } = scanner;
    let isSound = head.read();
    const id = this.idIn(head, 'element number');
    const declared = head.value('count');
    if (isSound && !formOf(head.value('type')))
      mesh.report(unknownType(head.span('type'), 'Gambit', 'NTYPE runs from 1 to 7.', { elementId: id }));
    const headEnd = scanner.position - source.lineStart(position);
    do {
      isSound &&= rows.pushNodes(elements);
      scanner.nextLine();
    } while (this.hasMore() && this.continues(!(elements.pendingCount >= declared), headEnd));
    if (Number.isNaN(id)) return false;
    const found = elements.pendingCount;
    elements.add(id, isSound ? this.kindFor(head, found) : UNREADABLE_ROW, block, source, position);
    const isCut = scanner.atEnd && (found < declared || endsInsideLine(mesh));
    if (isCut) disregardLastElement(zone);
    return !isCut && found === declared;
  }

  /** A line that leaves the head blank continues the record. So does any line that cannot start one, if it must. */
  private continues(isShort: boolean, headEnd: number): boolean {
    const { ahead } = this;
    const { bytes, position } = this.scanner;
    let indent = 0;
    while (bytes[position - indent - 1] === SPACE) indent++;
    if (indent >= Math.max(headEnd, INDENT)) return true;
    return isShort && !(ahead.look() > ELEMENT.head.length && formOf(ahead.values[1], ahead.values[2]));
  }

  private kindFor(head: Head, found: number): ElementKind {
    const code = head.value('type');
    const declared = head.value('count');
    const named = formOf(code, declared);
    // A row that stops short, or has one node more, is likelier a slip than another form.
    if (named && found <= declared + 1) return named;
    const fitting = formOf(code, found);
    if (fitting) this.rows.checkCount('NDP', { value: declared, span: head.span('count') }, found, 'node');
    return fitting ?? named ?? formOf(code) ?? UNREADABLE_ROW;
  }

  /** A group is the block of its elements. */
  private readGroup(header: Span): void {
    const { rows, scanner, zone, mesh } = this;
    const { source } = scanner;
    const line = scanner.restOfLine();
    const lineSpan = scanner.tokenSpan;
    const [number, declared, flags] = ['GROUP', 'ELEMENTS', 'NFLAGS'].map((label) => {
      const match = new RegExp(`${label}:[ \\t]*(\\d+)`, 'i').exec(line);
      const end = match ? lineSpan.start + match.index + match[0].length : 0;
      return match ? { value: Number(match[1]), span: source.span(end - match[1].length, end) } : undefined;
    });
    if (!declared)
      return mesh.report(malformed(lineSpan, 'the GROUP:, ELEMENTS:, MATERIAL: and NFLAGS: of a group'));
    const written = this.hasMore() && this.atGroupName() ? scanner.restOfLine() : '';
    const field = written === '' ? (number?.span ?? lineSpan) : nameField(scanner.tokenSpan);
    const name = written || String(number?.value ?? '');
    const block = { name: /^\d*$/.test(name) ? `group ${name}` : name, header };
    const set = mesh.addSet({
      name,
      family: 'element group',
      members: new Selection('element'),
      definitions: [field],
    });
    const referrer = this.referrerOf(set, 'element');

    const headingEnd = written === '' ? lineSpan.end : field.end;
    const entries = source.span(headingEnd, headingEnd);
    // Some programs write a flag of 0 although NFLAGS is 0.
    const hasStrayFlag = this.ahead.look() > 0 && this.ahead.values[0] === 0 && zone.elements.indexOf(0) < 0;
    for (let flag = 0; flag < (flags?.value || Number(hasStrayFlag)) && this.hasMore(); flag++) {
      scanner.word();
      entries.start = entries.end = scanner.position;
    }
    const list = readList(
      rows,
      { header: 'The group', noun: 'element', declared, zone },
      this.hasMore,
      () => {
        const element = zone.elements.indexOf(this.readMember(referrer, 'an element number'));
        if (element >= 0) zone.elements.setBlock(element, block);
        entries.end = scanner.position;
        return 1;
      },
    );
    this.groupedCount += list.found;
    this.lists.push(list);
    this.records.groups.set(block, set);
    this.records.members.set(set, {
      list: new MemberList(field, declared.span, entries, GROUP_MEMBERS),
      entryFor: (id) => [id],
    });
  }

  /** The name may be a number, or blank. It is right-aligned far beyond the first element number. */
  private atGroupName(): boolean {
    const { ahead } = this;
    const length = ahead.look();
    if (Number.isNaN(ahead.values[0]) || Number.isNaN(ahead.last)) return true;
    const { source, position } = this.scanner;
    const lineStart = source.lineStart(position);
    const previousLine = source.text(
      source.lineStart(Math.max(0, lineStart - source.newline.length)),
      lineStart,
    );
    return length === 1 && (ahead.end - lineStart > 2 * GROUP_MEMBERS.width || previousLine.trim() !== '');
  }

  private referrerOf(set: NamedSet, of: Entity, details?: Partial<Referrer>): Referrer {
    const title = `${set.family} ${set.name}`.trimEnd();
    return { title, role: 'member', of, zone: this.zone, set, removal: 'line', ...details };
  }

  private readMember(referrer: Referrer, what: string): number {
    const id = this.rows.integer(what);
    if (!Number.isNaN(id)) this.addMember(referrer, id, this.scanner.tokenSpan);
    return id;
  }

  private addMember(referrer: Referrer, id: number, field: Span): void {
    this.mesh.references.addField(referrer, id, field);
    referrer.set?.members.addId(this.zone, id);
  }

  /** A set of nodes, or of faces. Values may follow each entry. */
  private readBoundary(): void {
    const { rows, scanner, zone, mesh } = this;
    const { name, field, onFaces, values, declared } = this.readBoundaryHeading();
    const of = onFaces ? 'element' : 'node';
    const set = mesh.addSet({
      name,
      family: 'boundary set',
      members: new Selection(of),
      definitions: [field],
      ofSides: onFaces,
    });
    const isPlain = !onFaces && values === 0 && declared !== undefined;
    const referrer = this.referrerOf(set, of, {
      role: values > 0 ? 'support' : 'member',
      // Values may be on lines of their own.
      removal: values === 0 ? 'line' : undefined,
      count: isPlain ? undefined : declared?.span,
      // The rule for side numbers reports a face of an undefined element.
      ifUndefined: onFaces ? 'ignored' : 'error',
    });
    const face = new Head(rows, FACE);
    const entries = scanner.source.span(scanner.position, scanner.position);
    const readEntry = () => {
      if (!onFaces) this.readMember(referrer, 'a node number');
      else if (face.read()) this.addFace(referrer, face);
      entries.end = scanner.position;
      this.skipValues(values);
      return 1;
    };
    this.lists.push(
      readList(
        rows,
        { header: `The ${referrer.title}`, noun: 'record', declared, zone },
        this.hasMore,
        readEntry,
      ),
    );
    if (!isPlain) return;
    this.records.members.set(set, {
      list: new MemberList(field, declared.span, entries, BOUNDARY_NODES),
      entryFor: (id) => [id],
    });
  }

  /** Some programs put numbers of their own in this line. The records then show what they are. */
  private readBoundaryHeading() {
    const { scanner, ahead } = this;
    const { source } = scanner;
    const line = scanner.restOfLine();
    const span = scanner.tokenSpan;
    // Counted from the end, because a name may hold characters of several bytes.
    const words = [...line.matchAll(/\S+/g)].map(({ 0: text, index }) => {
      const start = span.end - (line.length - index);
      return { text, span: source.span(start, start + text.length) };
    });
    const first = firstAfterName(words, source.lineStart(span.start));
    const [form, entries, values = 0] = words.slice(first).map(({ text }) => Number(text));
    const holdsFace = ahead.look() >= FACE.head.length && !Number.isNaN(ahead.values[1] + ahead.values[2]);
    const isSound = first >= 0 && (form === ON_FACES || values > 0 || !holdsFace);
    const nameWords = words.slice(0, isSound ? first : 1);
    const name = nameWords.map(({ text }) => text).join(' ');
    const field = nameField(source.span(span.start, nameWords.at(-1)?.span.end ?? span.start));
    if (isSound)
      return {
        name,
        field,
        onFaces: form === ON_FACES,
        values,
        declared: { value: entries, span: words[first + 1].span },
      };
    const what = 'the name of a boundary set, then 0 for nodes or 1 for faces, and the number of entries';
    this.mesh.report(warning(malformed(span, what)));
    return { name, field, onFaces: holdsFace, values: 0, declared: undefined };
  }

  /** They follow on the record's line, or on lines of their own, which a real number opens. */
  private skipValues(count: number): void {
    const { rows, scanner, ahead } = this;
    let left = count - rows.tokens(Infinity).length;
    for (
      scanner.nextLine();
      left > 0 && this.hasMore() && ahead.look() > 0 && Number.isNaN(ahead.values[0]);
      scanner.nextLine()
    )
      left -= ahead.length;
  }

  private addFace(referrer: Referrer, face: Head): void {
    const { elements, sideReferences } = this.zone;
    const [id, code] = [face.value('id'), face.value('type')];
    const owner = referrer.title;
    this.addMember(referrer, id, face.span('id'));
    sideReferences.push({ elementIds: [id], side: face.value('other'), span: face.span('other'), owner });
    const element = elements.indexOf(id);
    const type = element < 0 ? undefined : elements.kindOf(element).type;
    if (!type || type.definition.code === code) return;
    const span = face.span('type');
    const message = `The ${owner} gives element ${id} type ${code}, but it is a ${type.name} (type ${type.definition.code}).`;
    const fix = changeTo(span, String(type.definition.code), 'the element number may be what is wrong');
    this.mesh.report(warning({ rule: 'boundary-face', span, message, elementId: id, cause: owner, fix }));
  }
}

function nameField(span: Span): FieldSpan {
  return { ...span, maxLength: NAME_WIDTH };
}

/** A name may hold blanks and numbers, so its columns decide where they can. */
function firstAfterName(words: readonly { text: string; span: Span }[], lineStart: number): number {
  const lastWord = words.findLastIndex(({ text }) => !/^\d+$/.test(text));
  const fits = (i: number) => i > lastWord && i + 1 < words.length && Number(words[i].text) <= ON_FACES;
  const byColumns = words.findIndex(({ span }) => span.start - lineStart >= NAME_WIDTH);
  const isAligned = byColumns >= 0 && words[byColumns].span.end - lineStart <= NAME_WIDTH + 10;
  return isAligned && fits(byColumns) ? byColumns : words.findIndex((_, i) => i > 0 && fits(i));
}

class GambitRecords extends RowRecords {
  dimension = 3;
  /** NBSETS. It precedes every record, so no local edit moves it. */
  declaredSets?: Declared;
  readonly groups = new Map<Block, NamedSet>();
  readonly members = new Map<NamedSet, Members>();

  schemaOf = (_zone: Zone, of: Entity) => (of === 'node' ? NODE : ELEMENT);
  dimensionOf = () => this.dimension;
  writer = (edits: EditList): GambitWriter => new GambitWriter(this, edits, this.members);

  override literal(zone: Zone, table: 'elements' | 'nodes', record: number): Layout | undefined {
    const layout = super.literal(zone, table, record);
    const row = layout && table === 'elements' ? this.row(zone, 'element', record) : undefined;
    if (!row || row.span.end <= this.mesh.root.lineEnd(row.span.start)) return layout;
    // Only its indent marks a continuation line for certain.
    return row.body[0].cell ? 'fixed' : undefined;
  }
}

class GambitWriter extends RowWriter<GambitRecords> {
  private newSets = 0;

  /** Every element must be in a group. */
  override insertElements(elements: InsertElements): void {
    const { zone, after, rows } = elements;
    super.insertElements(elements);
    const group = this.records.groups.get(zone.elements.blockOf(after));
    const ids = rows.map(({ id }) => id);
    if (group) this.addMembers(zone, group, ids);
  }

  addSet({ zone, of, name, records }: AddSet): void {
    if (of === 'element') throw new Refusal('in a Gambit file, each element is in just one group');
    const entries = records.map((node) => String(zone.nodes.ids[node]).padStart(BOUNDARY_NODES.width));
    this.addBoundarySet(name, ON_NODES, entries);
  }

  addBoundary({ zone, name, faces }: AddBoundary): void {
    const { ids } = zone.elements;
    const entries = faces.map((face) => {
      const number = faceNumber(zone, face);
      if (number === undefined)
        throw new Refusal(`Gambit does not number the faces of element ${ids[face.element]}`);
      const code = zone.elements.kindOf(face.element).type?.definition.code;
      return String(ids[face.element]).padStart(10) + String(code).padStart(5) + String(number).padStart(5);
    });
    this.addBoundarySet(name, ON_FACES, entries);
  }

  override finish(): void {
    super.finish();
    const { declaredSets } = this.records;
    if (declaredSets && this.newSets > 0)
      this.setCount(declaredSets.span, declaredSets.value + this.newSets, true);
  }

  /** The last number of the heading is the kind of condition: 24 for plain nodes, 6 for plain faces. */
  private addBoundarySet(name: string, form: number, entries: readonly string[]): void {
    if (name.length > NAME_WIDTH) throw new Refusal(`a set's name has at most ${NAME_WIDTH} characters`);
    const numbers = [form, entries.length, 0, form === ON_NODES ? 24 : 6].map((value) =>
      String(value).padStart(8),
    );
    this.append([
      ' BOUNDARY CONDITIONS 2.4.6',
      name.padStart(NAME_WIDTH) + numbers.join(''),
      ...entries,
      CLOSING,
    ]);
    this.newSets++;
  }
}
