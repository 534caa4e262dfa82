/** SU2's native format. Like SU2, the reader passes over whatever lies between the sections. */
import { countNodes } from '../elements/conventions/lattice';
import { su2 } from '../elements/conventions/su2';
import { vtk } from '../elements/conventions/vtk';
import type { AddBoundary, InsertElements } from '../mesh/changes';
import { Refusal, type EditList } from '../mesh/edit-list';
import type { ElementKind } from '../mesh/element-kind';
import type { Block } from '../mesh/element-table';
import type { DeclaredCount, Mesh } from '../mesh/mesh';
import { Selection } from '../mesh/selection';
import type { Span } from '../mesh/source';
import { capitalised, listed } from '../mesh/wording';
import type { Entity, Zone } from '../mesh/zone';
import type { Format } from './format';
import { checkCounts, declareCounts, readList, type CountedList, type ListHeader } from './kit/counted-list';
import { endsInsideLine, reportCutOff } from './kit/damage';
import { changeTo, syntax, unknownType, warning, type Declared } from './kit/report';
import { fieldOf, Head, readRun, readNodeRun, RowRecords, type RowSchema } from './kit/row-schema';
import { faceElement, RowWriter, standardRow } from './kit/row-writer';
import { isLetter } from './text/ascii';
import { insertLines, replaceField } from './text/field-edits';
import { LinePeek } from './text/line-peek';
import { rowsWith, type NumericRows } from './text/numeric-rows';
import { END, type Scanner } from './text/scanner';

const split = rowsWith({ commentMark: '%' });
/** A row's index is optional. Partitioned meshes add a global one. */
const INDICES = [
  { role: 'index', what: 'an index' },
  { role: 'other', what: 'a global index' },
] as const;
const POINT: RowSchema = { split, head: [], tail: INDICES };
const ELEMENT: RowSchema = { split, head: [{ role: 'type', what: 'an element type' }], tail: INDICES };

const SECTIONS = ['NELEM', 'NPOIN', 'NMARK'];
const KEYWORDS = [...SECTIONS, 'NDIME', 'NZONE', 'IZONE', 'MARKER_TAG', 'MARKER_ELEMS', 'FFD_SURFACE_POINTS'];
const HEAD_BYTES = 65_536;
const OPENING = /^[ \t]*(?:NDIME|NZONE)[ \t]*=[ \t]*\d/im;
const SECTION = /^[ \t]*(?:NELEM|NPOIN)[ \t]*=[ \t]*\d+[ \t\d]*$/im;

export const su2Format: Format = {
  id: 'su2',
  title: 'SU2',
  suffixes: ['.su2'],
  convention: su2,

  recognise(source, suffixFits) {
    const head = source.text(0, HEAD_BYTES);
    if (suffixFits) return OPENING.test(head) || SECTION.test(head);
    // Scripts that write meshes hold the same keywords, but do not start with them.
    return OPENING.test(/^[ \t]*[^%\s].*/m.exec(head)?.[0] ?? '') && SECTION.test(head);
  },

  read: ({ mesh }) => new Su2Reader(mesh).read(),
};

interface Keyword {
  /** In upper case. */
  readonly name: string;
  /** From its first letter to the equals sign. */
  readonly span: Span;
}

interface ZoneState {
  readonly zone: Zone;
  readonly keywords: Map<string, Keyword>;
  declaredMarkers?: Declared;
  markers: number;
  /** The MARKER_TAG that awaits its MARKER_ELEMS. */
  tag?: { readonly keyword: Span; readonly name: string; readonly field: Span };
}

class Su2Reader {
  private readonly records: Su2Records;
  private readonly rows: NumericRows;
  private readonly scanner: Scanner;
  private readonly lists: CountedList[] = [];
  private state?: ZoneState;
  private dimension?: number;
  private declaredZones?: Declared;
  /** The file ends too soon, which explains whatever else is missing. */
  private endsShort = false;

  constructor(private readonly mesh: Mesh) {
    this.records = new Su2Records(mesh);
    this.rows = split(mesh, 0);
    this.scanner = this.rows.scanner;
  }

  read(): Su2Records {
    const { rows, scanner, mesh, lists } = this;
    while (rows.skipToData() !== END) {
      const keyword = keywordAt(scanner);
      if (keyword && KEYWORDS.includes(keyword.name)) this.readKeyword(keyword);
      else if (keyword && this.standsForTag(keyword)) this.readKeyword({ ...keyword, name: 'MARKER_TAG' });
      else scanner.nextLine();
    }
    this.closeZone(true);
    if (!this.endsShort) this.addTotal('NZONE', 'zone', this.declaredZones, mesh.zones.length);
    checkCounts(mesh, this.records, lists);
    declareCounts(mesh, lists);
    return this.records;
  }

  /** SU2 takes the line before MARKER_ELEMS for the tag, whatever its keyword is. */
  private standsForTag({ name, span }: Keyword): boolean {
    if (this.state?.tag || name === 'SEND_TO') return false;
    const ahead = split(this.mesh, span.end);
    ahead.scanner.nextLine();
    ahead.skipToData();
    return keywordAt(ahead.scanner)?.name === 'MARKER_ELEMS';
  }

  private readKeyword(keyword: Keyword): void {
    const { rows, scanner } = this;
    const { name, span } = keyword;
    if (span.source.text(span.start, span.end) !== `${name}=`) {
      const message = `SU2 expects this keyword to be written ${name}=, in capitals and without a blank.`;
      this.mesh.report(
        warning(syntax(span, message, { cause: 'spelling', fix: changeTo(span, `${name}=`) })),
      );
    }
    scanner.position = span.end;
    if (name === 'NPOIN') return this.readPoints(keyword);
    if (name === 'NELEM')
      return this.readElements(name, this.enter(keyword).zone, { name: '', header: span });
    if (name === 'MARKER_ELEMS') return this.readMarker(span);
    if (name === 'FFD_SURFACE_POINTS') return this.readSurfacePoints(name);
    if (name === 'NZONE') this.declaredZones = rows.count('the number of zones');
    else if (name === 'IZONE') this.openZone(`zone ${scanner.word()}`);
    else if (name === 'NDIME') this.readDimension();
    else if (name === 'NMARK') this.readMarkerCount(keyword);
    else this.readTag(span);
    scanner.nextLine();
  }

  private readDimension(): void {
    const dimension = this.scanner.integer();
    this.dimension = dimension === 2 || dimension === 3 ? dimension : NaN;
    if (Number.isNaN(this.dimension)) this.rows.expected('a dimension of 2 or 3');
  }

  private readPoints(keyword: Keyword): void {
    const { rows, scanner, mesh } = this;
    const { zone } = this.enter(keyword);
    const { dimension = NaN } = this;
    this.records.dimensions.set(zone, dimension);
    const declared = rows.count('the number of points');
    // A second count leaves out the halo points, which come last.
    const owned = scanner.integer();
    const ownedField = scanner.tokenSpan;
    const list = this.readRows({ header: 'NPOIN', noun: 'point', declared, zone, table: 'nodes' }, () => {
      const { position } = scanner;
      const { xyz } = rows;
      if (Number.isNaN(dimension)) xyz.fill(NaN);
      else rows.coordinates(dimension, 0, INDICES.length);
      zone.nodes.add(zone.nodes.count, xyz[0], xyz[1], xyz[2], scanner.source, position);
      return 1 + readNodeRun(rows, zone.nodes, dimension);
    });
    const isRepeated = owned === declared?.value;
    this.lists.push({
      ...list,
      alsoEdit: isRepeated ? [{ span: ownedField, text: String(list.found) }] : [],
    });
    if (Number.isNaN(owned)) return;
    const records = isRepeated ? undefined : { first: 0, end: owned };
    mesh.counts.push({ span: ownedField, zone, of: 'node', states: 'count', records });
  }

  private readMarkerCount(keyword: Keyword): void {
    const state = this.enter(keyword);
    this.records.zonesWithMarkers.push(state.zone);
    state.declaredMarkers = this.rows.count('the number of markers');
    if (!state.declaredMarkers && this.scanner.atEnd) this.cutOff(state.zone, 'after NMARK=');
  }

  private readTag(keyword: Span): void {
    const state = this.state ?? this.openZone('');
    this.checkTagWasUsed(state);
    state.markers++;
    state.tag = { keyword, name: this.scanner.restOfLine(), field: this.scanner.tokenSpan };
  }

  private readMarker(keyword: Span): void {
    const state = this.state ?? this.openZone('');
    const { tag, zone } = state;
    const block = { name: tag?.name ?? '', header: tag?.keyword ?? keyword, boundary: true };
    if (tag) {
      const members = new Selection('element').add({ zone, blocks: [block] });
      const scope = zone.name || undefined;
      this.mesh.addSet({ name: tag.name, family: 'marker', scope, members, definitions: [tag.field] });
    } else {
      this.rows.syntax(keyword, 'MARKER_ELEMS has no MARKER_TAG before it.');
      state.markers++;
    }
    state.tag = undefined;
    this.readElements('MARKER_ELEMS', zone, block);
  }

  private readElements(header: string, zone: Zone, block: Block): void {
    const { rows } = this;
    const declared = rows.count('the number of elements');
    // Markers come last and are small. Without spare room, they would double every column.
    rows.reserve(zone.elements, Math.ceil((block.boundary ? 1 : 1.25) * (declared?.value ?? 0)));
    const elements = new ElementRows(rows, zone, block, this.dimension ?? NaN);
    const list = { header, noun: 'element', declared, zone, table: 'elements' } as const;
    this.lists.push(this.readRows(list, () => elements.read()));
    this.mesh.rereadOnEdit ||= elements.hasShortRows;
  }

  /** The next keyword ends the rows. So does any word, once the count is met. */
  private readRows(header: ListHeader, readRows: () => number): CountedList {
    const { rows, scanner } = this;
    const due = header.declared?.value ?? Infinity;
    const atRow = (found: number) => {
      for (scanner.nextLine(); isLetter(rows.skipToData()); scanner.nextLine()) {
        const name = keywordAt(scanner)?.name;
        if (name !== 'SEND_TO') return name === undefined && found < due;
      }
      return !scanner.atEnd;
    };
    const list = readList(rows, { ...header, byPosition: true, openEnded: true }, atRow, readRows);
    if (!scanner.atEnd) return list;
    if (header.declared) this.endsShort = list.found < due;
    else if (list.found === 0) this.cutOff(header.zone, `after ${header.header}=`);
    return list;
  }

  /** A design box lists the points inside it, each as a marker, a point and its place in the box. */
  private readSurfacePoints(title: string): void {
    const { rows, scanner, mesh } = this;
    const { zone } = this.state ?? this.openZone('');
    const referrer = { title, role: 'other', of: 'node', zone, ifUndefined: 'ignored' } as const;
    for (scanner.nextLine(); rows.skipToData() !== END && !keywordAt(scanner); scanner.nextLine()) {
      scanner.word();
      const id = scanner.integer();
      if (id >= 0) mesh.references.add(referrer, id, scanner.source, scanner.tokenStart, scanner.position);
    }
  }

  private cutOff(zone: Zone, where: string): void {
    this.endsShort = true;
    reportCutOff(this.mesh, zone, where);
  }

  /** A section that comes a second time starts a zone, as in files of several time instances. */
  private enter(keyword: Keyword): ZoneState {
    const state = !this.state || this.state.keywords.has(keyword.name) ? this.openZone('') : this.state;
    state.keywords.set(keyword.name, keyword);
    if (this.dimension === undefined) {
      this.rows.syntax(keyword.span, `NDIME= must come before ${keyword.name}=.`);
      this.dimension = NaN;
    }
    return state;
  }

  private openZone(name: string): ZoneState {
    if (this.state) this.closeZone(false);
    const zone = this.mesh.addZone(name);
    zone.nodes.positional = zone.elements.positional = true;
    return (this.state = { zone, keywords: new Map(), markers: 0 });
  }

  private closeZone(isLast: boolean): void {
    const { mesh, scanner } = this;
    const state = this.state ?? this.openZone('');
    const { zone, keywords, declaredMarkers, markers } = state;
    if (!keywords.has('NPOIN')) zone.nodesElsewhere ??= 'the zone has no NPOIN section';
    if (this.endsShort) return;
    const missing = SECTIONS.filter((name) => !keywords.has(name)).map((name) => `${name}=`);
    // Gmsh leaves NMARK out when the model has no physical groups.
    const lacksOnlyMarkers = missing.join() === 'NMARK=';
    const looksCut = endsInsideLine(mesh) && (!lacksOnlyMarkers || mesh.problems.groups.length > 0);
    const awaited = state.tag ? 'MARKER_ELEMS=' : missing.at(0);
    if (isLast && awaited && (state.tag || looksCut || missing.length > 1))
      return this.cutOff(zone, `before ${awaited}`);
    this.checkTagWasUsed(state);
    if (missing.length > 0) {
      const span = [...keywords.values()].at(-1)?.span ?? scanner.tokenSpan;
      const cause = isLast ? ': it is incomplete or truncated' : '';
      const message = `${capitalised(zone.name || 'the file')} has no ${listed(missing, 'or')} section${cause}.`;
      mesh.report(syntax(span, message, { severity: lacksOnlyMarkers ? 'warning' : 'error' }));
    }
    this.addTotal('NMARK', 'marker', declaredMarkers, markers);
    this.endsShort = isLast && markers < (declaredMarkers?.value ?? 0);
  }

  private addTotal(header: string, noun: string, declared: Declared | undefined, found: number): void {
    const { zone } = this.state ?? this.openZone('');
    const end = this.scanner.position;
    this.lists.push({ header, noun, declared, found, zone, openEnded: true, start: end, end });
  }

  private checkTagWasUsed({ tag }: ZoneState): void {
    if (tag) this.rows.syntax(tag.keyword, 'MARKER_TAG is not followed by MARKER_ELEMS.');
  }
}

const MAX_KEYWORD_BYTES = 64;

/** The `NAME=` at the scanner's position, which stays where it is. */
function keywordAt({ source, bytes, position }: Scanner): Keyword | undefined {
  if (!isLetter(bytes[position])) return undefined;
  const match = /^(\w+)[ \t]*=/.exec(source.text(position, position + MAX_KEYWORD_BYTES));
  return match
    ? { name: match[1].toUpperCase(), span: source.span(position, position + match[0].length) }
    : undefined;
}

const ROWS_THAT_VOTE = 5;

/**
 * Reads the rows of NELEM or of one marker. A row's index would hide a missing or surplus node, so each row is held
 * against the layout of its neighbours.
 */
class ElementRows {
  hasShortRows = false;
  private readonly head: Head;
  private readonly ahead: LinePeek;
  /** How many numbers follow the nodes in the rows around here. */
  private trailing?: number;
  private index = -1;

  constructor(
    private readonly rows: NumericRows,
    private readonly zone: Zone,
    private readonly block: Block,
    private readonly dimension: number,
  ) {
    this.head = new Head(rows, ELEMENT);
    this.ahead = new LinePeek(rows);
    zone.elements.addBlock(block);
  }

  /** Reads one row or more, and tells how many. */
  read(): number {
    const { rows } = this;
    const { elements } = this.zone;
    const { source, position } = rows.scanner;
    this.index++;
    let kind = this.head.read() ? this.kindOfRow() : undefined;
    if (kind && !rows.pushNodes(elements)) kind = undefined;
    const found = elements.pendingCount;
    if (kind) elements.dropPending(this.nodesAmong(found, kind));
    const isUsual = found - elements.pendingCount === this.trailing;
    elements.add(elements.count, kind ?? UNKNOWN_KIND, this.block, source, position);
    const added = isUsual ? readRun(rows, ELEMENT, elements) : 0;
    this.index += added;
    return 1 + added;
  }

  private kindOfRow(): Su2Kind | undefined {
    const { rows, head, dimension } = this;
    const { boundary = false } = this.block;
    const code = head.value('type');
    const kind = kindOf(code, boundary);
    if (!kind) {
      rows.mesh.report(unknownType(head.span('type'), 'SU2', adviceOn(code)));
      return undefined;
    }
    if (Number.isNaN(dimension) || kind.dimension === 0) return kind;
    // Surface meshes are written with NDIME= 3, so cells may have fewer dimensions.
    if (boundary ? kind.dimension === dimension - 1 : kind.dimension <= dimension) return kind;
    const message = `Type ${code} (${kind.name}) cannot be in ${boundary ? 'a marker' : 'NELEM'} when NDIME is ${dimension}.`;
    rows.mesh.report({ rule: boundary ? 'boundary-face' : 'unknown-type', span: head.span('type'), message });
    return undefined;
  }

  private nodesAmong(found: number, { nodeCount }: Su2Kind): number {
    const extra = found - nodeCount;
    if (extra === this.trailing) return nodeCount;
    const { nodes, starts, count } = this.zone.elements;
    const endsWithIndex = found > 0 && nodes[starts[count] + found - 1] === this.index;
    const trailing = (this.trailing = extra === 1 && endsWithIndex ? 1 : this.usualTrailing(extra));
    if (extra >= trailing) return found - trailing;
    this.hasShortRows = true;
    return endsWithIndex ? found - 1 : Math.min(found, nodeCount);
  }

  /** By a vote of the next rows. The layout so far counts for more than one of them, and this row for less. */
  private usualTrailing(extra: number): number {
    const { ahead, rows, block } = this;
    const votes = new Array<number>(INDICES.length + 1).fill(0);
    const vote = (trailing: number, weight: number) => {
      if (trailing >= 0 && trailing < votes.length) votes[trailing] += weight;
    };
    vote(this.trailing ?? -1, 1.5);
    vote(extra, 0.9);
    for (let i = 0, from = rows.scanner.position; i < ROWS_THAT_VOTE && ahead.look(from) > 0; i++) {
      const kind = kindOf(ahead.values[0], block.boundary === true);
      if (!kind) break;
      vote(ahead.length - 1 - kind.nodeCount, 1);
      from = ahead.end;
    }
    return votes.indexOf(Math.max(...votes));
  }
}

interface Su2Kind extends ElementKind {
  readonly nodeCount: number;
  readonly dimension: number;
}

const UNKNOWN_KIND = { name: 'unknown type', unchecked: 'unknown element type', mayRepeat: true };
/** Type 1 fills the SEND_RECEIVE markers of old periodic and partitioned meshes. */
const VERTEX = {
  name: 'VERTEX',
  unchecked: 'SEND_RECEIVE vertices',
  tally: null,
  nodeCount: 1,
  dimension: 0,
};
const MAX_ORDER = 20;
const cellKinds = new Map<number, Su2Kind>();
const markerKinds = new Map<number, Su2Kind>([[1, VERTEX]]);

/** A code is 10000 × (solution degree + 1), which is optional, + 100 × (grid degree − 1) + the linear type. */
function kindOf(code: number, inMarker: boolean): Su2Kind | undefined {
  const kinds = inMarker ? markerKinds : cellKinds;
  const gridCode = code % 10_000;
  let kind = kinds.get(gridCode);
  if (kind) return kind;
  kind = defineKind(gridCode);
  if (kind) kinds.set(gridCode, (kind = inMarker ? { ...kind, tally: null } : kind));
  return kind;
}

function defineKind(code: number): Su2Kind | undefined {
  const linear = su2.find(code % 100);
  const order = Math.floor(code / 100) + 1;
  if (!linear || order > MAX_ORDER) return undefined;
  const { dimension, name: shape } = linear.shape;
  const nodeCount = countNodes(shape, order);
  const type = su2.find(code);
  const name = type?.name ?? `${linear.name}_P${order}`;
  if (!type)
    return { name, nodeCount, dimension, tally: `${shape}${nodeCount}`, unchecked: `${name} elements` };
  const retypes = su2.types
    .filter((other) => other !== type && other.shape.dimension === dimension)
    .map((other) => ({ text: String(other.definition.code), type: other }));
  return { name, type, nodeCount, dimension, retypes };
}

/** SU2 took over only VTK's linear type numbers, but Gmsh writes the quadratic ones too. */
function adviceOn(code: number): string {
  const type = vtk.find(code);
  return type?.order === 2
    ? `That is the number of ${type.name}: export the mesh at first order.`
    : 'The linear types are 3, 5, 9, 10, 12, 13 and 14.';
}

class Su2Records extends RowRecords {
  readonly dimensions = new Map<Zone, number>();
  readonly zonesWithMarkers: Zone[] = [];

  schemaOf = (_zone: Zone, of: Entity) => (of === 'node' ? POINT : ELEMENT);
  dimensionOf = (zone: Zone) => this.dimensions.get(zone) ?? 0;
  writer = (edits: EditList): Su2Writer => new Su2Writer(this, edits);
}

class Su2Writer extends RowWriter<Su2Records> {
  /** By list and record: how many rows come after it, less itself if it goes. */
  private readonly growth = new Map<DeclaredCount, Map<number, number>>();

  override insertElements(elements: InsertElements): void {
    super.insertElements(elements);
    this.grow(elements.zone, 'element', elements.after, elements.rows.length);
  }

  override deleteRecords(zone: Zone, of: Entity, records: readonly number[]): void {
    super.deleteRecords(zone, of, records);
    for (const record of records) this.grow(zone, of, record, -1);
  }

  addBoundary({ zone, name, faces }: AddBoundary): void {
    const { root, counts } = this.records.mesh;
    if (/\s/.test(name)) throw new Refusal("a marker's name cannot hold a blank");
    const rows = faces.map((face) => {
      const { type, nodes } = faceElement(face, su2.types);
      return standardRow(ELEMENT, { type: type.definition.code }, nodes, root.newline);
    });
    const marker = [`MARKER_TAG= ${name}`, `MARKER_ELEMS= ${rows.length}`, ...rows];
    const lists = counts.filter((count) => count.zone === zone).sort((a, b) => a.span.start - b.span.start);
    const endOf = ({ span, of, records }: DeclaredCount) =>
      records && records.end > records.first ? zone.table(of).offsets[records.end - 1] : span.end;
    const declared = this.markerCount(zone);
    if (!declared)
      return insertLines(this.edits, root, Math.max(...lists.map(endOf)), ['NMARK= 1', ...marker]);
    this.setCount(declared.span, declared.value + 1);
    const markers = lists.filter(({ of, span }) => of === 'element' && span.start > declared.span.start);
    insertLines(
      this.edits,
      root,
      Math.max(declared.span.end, ...markers.slice(0, declared.value).map(endOf)),
      marker,
    );
  }

  /** The indices of the rows after an insertion or a deletion move along. */
  override finish(): void {
    for (const [{ zone, of, records }, growth] of this.growth) {
      for (
        let record = records?.first ?? 0, place = 0, shift = 0;
        record < (records?.end ?? 0);
        record++, place++
      ) {
        const more = growth.get(record) ?? 0;
        const index = shift !== 0 && more >= 0 ? fieldOf(this.rowOf(zone, of, record), 'index') : undefined;
        if (index?.source.text(index.start, index.end) === String(place))
          replaceField(this.edits, index, String(place + shift));
        shift += more;
      }
    }
  }

  protected override fieldsOfNewElement(zone: Zone, after: number, newRow: number) {
    const list = this.listOf(zone, 'element', after);
    let index = after - (list?.records?.first ?? 0) + newRow + 1;
    for (const [record, more] of (list && this.growth.get(list)) ?? []) if (record <= after) index += more;
    return { index };
  }

  private markerCount(zone: Zone): Declared | undefined {
    const { mesh, zonesWithMarkers } = this.records;
    const rows = split(mesh, 0);
    const { scanner } = rows;
    for (
      let earlier = zonesWithMarkers.indexOf(zone);
      earlier >= 0 && rows.skipToData() !== END;
      scanner.nextLine()
    ) {
      const keyword = keywordAt(scanner);
      if (keyword?.name !== 'NMARK' || earlier-- > 0) continue;
      scanner.position = keyword.span.end;
      return { value: scanner.integer(), span: scanner.tokenSpan };
    }
    return undefined;
  }

  private listOf(zone: Zone, of: Entity, record: number): DeclaredCount | undefined {
    return this.records.mesh.counts.findLast(
      ({ records, ...count }) =>
        count.zone === zone && count.of === of && records && record >= records.first && record < records.end,
    );
  }

  private grow(zone: Zone, of: Entity, record: number, more: number): void {
    const list = this.listOf(zone, of, record);
    if (!list) return;
    const growth = this.growth.get(list) ?? new Map<number, number>();
    this.growth.set(list, growth.set(record, (growth.get(record) ?? 0) + more));
  }
}
