/** MFEM's own mesh files: conforming, non-conforming and NURBS. A row holds only vertices, whatever the order. */
import { mfem } from '../elements/conventions/libraries';
import type { AddBoundary, InsertElements } from '../mesh/changes';
import { Refusal, type EditList } from '../mesh/edit-list';
import type { ElementKind } from '../mesh/element-kind';
import type { Block } from '../mesh/element-table';
import type { Mesh } from '../mesh/mesh';
import type { NamedSet, Role } from '../mesh/references';
import { Selection } from '../mesh/selection';
import type { Span } from '../mesh/source';
import { listed, quoted } from '../mesh/wording';
import type { Entity, Zone } from '../mesh/zone';
import type { Format } from './format';
import { checkCounts, declareCounts, readList, type CountedList, type ListHeader } from './kit/counted-list';
import { reportCutOff } from './kit/damage';
import { nearestName, suggesting, syntax, unknownType, warning, type Declared } from './kit/report';
import { Head, readRun, readNodeRun, RowRecords, type RowSchema } from './kit/row-schema';
import { faceElement, RowWriter, standardRow } from './kit/row-writer';
import { isLetter } from './text/ascii';
import { insertLines } from './text/field-edits';
import { LinePeek } from './text/line-peek';
import { rowsWith, UNREADABLE_ROW, type NumericRows } from './text/numeric-rows';
import { END, type Scanner } from './text/scanner';

const split = rowsWith({ commentMark: '#' });
const ATTRIBUTE = { role: 'group', what: 'an attribute' } as const;
const GEOMETRY = { role: 'type', what: 'a geometry type' } as const;
const VERTEX: RowSchema = { split, head: [], wraps: true };
const ELEMENT: RowSchema = { split, head: [ATTRIBUTE, GEOMETRY], wraps: true };
/** In a non-conforming mesh. A refined element lists its children in place of vertices. */
const TREE_ELEMENT: RowSchema = {
  split,
  head: [
    { role: 'other', what: 'a rank' },
    ATTRIBUTE,
    GEOMETRY,
    { role: 'other', what: 'a refinement type' },
  ],
};

const HEADER = /^\s*MFEM ((?:NC |NURBS |NURBS NC-patch |INLINE )?)mesh v(\d\.\d)/;
// prettier-ignore
const KEYWORDS = [
  'dimension', 'elements', 'attribute_sets', 'boundary', 'bdr_attribute_sets', 'vertices', 'nodes', 'coordinates',
  'rank', 'sfc_version', 'vertex_parents', 'vertex_to_knotspan', 'root_state', 'coarse_elements', 'edges',
  'knotvectors', 'patches', 'mfem_serial_mesh_end', 'mfem_mesh_end',
];
const SPACE_HEADER =
  /^\s*FiniteElementSpace\s+FiniteElementCollection:\s*(\S+)\s+VDim:\s*([123])\s+Ordering:\s*([01])/;
/** A row of a refinement tree that is unused, or is refined. */
const NO_LEAF = /^\S+\s+\S+\s+(?:-1|\d\s+[1-7])\b/;
const QUOTE = 0x22;
const HEAD_BYTES = 512;

export const mfemFormat: Format = {
  id: 'mfem',
  title: 'MFEM',
  suffixes: ['.mesh'],
  convention: mfem,
  recognise: (source) => HEADER.test(source.text(0, HEAD_BYTES)),
  read: ({ mesh }) => new MfemReader(mesh).read(),
};

/** Only the end of the file tells whether the mesh is curved, so kinds and blocks are completed then. */
type Open<T> = { -readonly [Key in keyof T]: T[Key] };

class MfemReader {
  private readonly zone: Zone;
  private readonly records: MfemRecords;
  private readonly rows: NumericRows;
  private readonly scanner: Scanner;
  private readonly lists: CountedList[] = [];
  private readonly seen = new Set<string>();
  private readonly kinds: Open<ElementKind>[] = [];
  private readonly cellBlocks: Open<Block>[] = [];
  /** Vertices that lie between two others, each with its share of the second. */
  private readonly children = new Map<number, { parents: number[]; share: number; offset: number }>();
  private readonly form: string;
  private readonly version: string;
  private dimension = NaN;
  private isDone = false;
  private endsShort = false;

  constructor(private readonly mesh: Mesh) {
    const [header = '', form = '', version = ''] = HEADER.exec(mesh.root.text(0, HEAD_BYTES)) ?? [];
    [this.form, this.version] = [form.trim(), version];
    this.zone = mesh.addZone();
    this.zone.nodes.positional = this.zone.elements.positional = true;
    this.records = new MfemRecords(mesh, form.includes('NC') ? TREE_ELEMENT : ELEMENT);
    this.rows = split(mesh, header.length);
    this.scanner = this.rows.scanner;
  }

  read(): MfemRecords {
    const { mesh, rows, scanner, form, lists } = this;
    if (form === 'INLINE') {
      mesh.leaveUnchecked('MFEM generates this grid from its sizes');
      return this.records;
    }
    while (!this.isDone && rows.skipToData() !== END) this.readSection(scanner.word(), scanner.tokenSpan);
    if (form.startsWith('NURBS')) {
      this.leaveShapes('the shape of a NURBS patch is not checked', true);
      this.freeze('control points are numbered by the order of their vertices');
    } else if (form === 'NC' || this.seen.has('vertex_parents'))
      this.freeze('a refinement tree is built on them');
    if (form === 'NC' && this.seen.has('coordinates')) this.placeChildren();
    if (!this.endsShort) this.checkSections();
    checkCounts(mesh, this.records, lists);
    declareCounts(mesh, lists);
    return this.records;
  }

  private readSection(word: string, span: Span): void {
    const { mesh, rows, scanner, seen } = this;
    const name = KEYWORDS.includes(word) ? word : nearestName(word, KEYWORDS);
    // MFEM stops reading after the vertices.
    if (name !== word && (seen.has('vertices') || seen.has('nodes'))) return scanner.nextLine();
    if (name !== word) mesh.report(suggesting(syntax(span, `MFEM has no section ${quoted(word)}.`), name));
    else if (seen.has(name)) rows.syntax(span, `The file has a second ${name} section.`);
    if (name === undefined || seen.has(name)) return this.skipRows();
    seen.add(name);
    if (name === 'dimension') this.dimension = this.readDimension();
    else if (name === 'elements' || name === 'boundary') this.readElements(name, span);
    else if (name.endsWith('attribute_sets')) this.readAttributeSets(name);
    else if (name === 'vertices' || name === 'coordinates') this.readVertices(name);
    else if (name === 'nodes') this.readNodes(span);
    else if (name === 'vertex_parents') this.readVertexRows(name, 'constraint');
    else if (name === 'edges') this.readVertexRows(name, 'other');
    else {
      this.isDone = /^(?:mfem_|knotvectors|patches)/.test(name);
      const title = name === 'mfem_serial_mesh_end' ? 'the part shared with other processes' : name;
      if (!['rank', 'sfc_version', 'mfem_mesh_end'].includes(name))
        mesh.addUnread({ title, span, mayDefine: false });
      this.skipRows();
    }
  }

  private skipRows(): void {
    do this.scanner.nextLine();
    while (this.rows.skipToData() !== END && !isLetter(this.scanner.peek()));
  }

  private count(what: string): Declared | undefined {
    if (this.rows.skipToData() !== END) return this.rows.count(what);
    this.cutOff(`before ${what}`);
    return undefined;
  }

  private readDimension(): number {
    const declared = this.count('the dimension');
    if (!declared || (declared.value >= 1 && declared.value <= 3)) return declared?.value ?? NaN;
    this.rows.expected('a dimension of 1, 2 or 3');
    return NaN;
  }

  /** The next keyword ends the rows. So does any word, once the count is met. */
  private readRows(header: Omit<ListHeader, 'zone'>, readRows: () => number): void {
    const { rows, scanner, zone } = this;
    const due = header.declared?.value ?? 0;
    const atRow = (found: number) =>
      isLetter(rows.skipToData()) ? found < due && !nearestName(this.nextWord(), KEYWORDS) : !scanner.atEnd;
    const list = readList(rows, { ...header, zone, byPosition: true, openEnded: true }, atRow, readRows);
    this.lists.push(list);
    this.endsShort ||= scanner.atEnd && list.found < due;
  }

  private nextWord(): string {
    return split(this.mesh, this.scanner.position).scanner.word();
  }

  /**
   * MFEM ignores line ends. They are heeded unless the first row is not one line, and the numbers add up without
   * them. `lengthOf` gives a row's length from its second number.
   */
  private ignoresLines(due: number, lengthOf: (second: number) => number): boolean {
    const rows = split(this.mesh, this.scanner.position);
    const line = new LinePeek(rows);
    if (line.look() === lengthOf(line.values[1])) return false;
    const next = () => (isLetter(rows.skipToData()) ? NaN : rows.scanner.real());
    for (let row = 0; row < due; row++) {
      let length = lengthOf(NaN) || 2;
      let wraps = false;
      for (let field = 0; field < length; field++) {
        wraps ||= field > 0 && rows.atRowEnd();
        const value = next();
        if (field === 1) length = lengthOf(value);
        if (Number.isNaN(value + length)) return false;
      }
      // A row that lacks numbers takes some from the next line, and the rest may fit by chance.
      if (wraps && !rows.atRowEnd()) return false;
    }
    return due > 0 && Number.isNaN(next());
  }

  private readElements(header: string, keyword: Span): void {
    const { rows, scanner, mesh, zone } = this;
    const { elements } = zone;
    const boundary = header === 'boundary';
    const declared = this.count(`the number of ${boundary ? 'boundary ' : ''}elements`);
    const schema = boundary ? ELEMENT : this.records.cellSchema;
    const kinds = this.kindsOf(boundary);
    const blockOf = this.blocksOf(boundary, keyword);
    const nodeCountOf = (code: number) => kinds[code]?.type?.nodeCount;
    const flows =
      schema === ELEMENT && this.ignoresLines(declared?.value ?? 0, (code) => (nodeCountOf(code) ?? NaN) + 2);
    const head = new Head(rows, schema, flows);
    const isTree = schema === TREE_ELEMENT;
    const first = elements.count;
    let index = 0;
    if (boundary) this.records.boundaryCount = declared?.span;
    rows.reserve(elements, declared?.value);
    this.readRows({ header, noun: 'element', declared, table: isTree ? undefined : 'elements' }, () => {
      const { source, position } = scanner;
      const id = index++;
      if (isTree && NO_LEAF.test(source.text(position, source.lineEnd(position)))) {
        scanner.nextLine();
        return 1;
      }
      const isRead = head.read();
      const [attribute, code] = [head.value('group'), head.value('type')];
      let kind = isRead ? kinds[code] : undefined;
      if (isRead && !kind) this.reportGeometry(head.span('type'), kinds);
      if (isRead && attribute < 1)
        mesh.report(warning(syntax(head.span('group'), 'An attribute should be 1 or more.')));
      for (let left = flows ? (nodeCountOf(code) ?? 0) : 0; left > 0; left--) {
        rows.skipToData();
        elements.pushNode(rows.integer('a vertex number') || 0);
      }
      if (kind && !flows && !rows.pushNodes(elements)) kind = undefined;
      elements.add(id, kind ?? UNREADABLE_ROW, blockOf(attribute), source, position);
      if (flows) return 1;
      if (kind && !isTree && attribute > 0) index += readRun(rows, schema, elements);
      scanner.nextLine();
      return isTree ? 1 : elements.count - first - id;
    });
  }

  /** By geometry type. Only those of the section's dimension belong in it. */
  private kindsOf(boundary: boolean): Partial<ElementKind[]> {
    const dimension = this.dimension - Number(boundary);
    const types = mfem.types.filter(({ shape }) => Number.isNaN(dimension) || shape.dimension === dimension);
    const retypes = types.map((type) => ({ text: String(type.definition.code), type }));
    const kinds: ElementKind[] = [];
    for (const { text, type } of retypes) {
      const others = retypes.filter((other) => other.type !== type);
      kinds[Number(text)] = { name: type.name, type, retypes: others, tally: boundary ? null : undefined };
      this.kinds.push(kinds[Number(text)]);
    }
    return kinds;
  }

  private reportGeometry(span: Span, kinds: Partial<ElementKind[]>): void {
    const known = kinds.flatMap((kind, code) => (kind ? `${code} (${kind.name})` : []));
    const advice = `In a mesh of dimension ${this.dimension}, this section takes ${listed(known, 'or')}.`;
    const type = mfem.find(span.source.text(span.start, span.end));
    this.mesh.report(
      type
        ? { rule: 'unknown-type', span, message: `This row is a ${type.name}. ${advice}` }
        : unknownType(span, 'MFEM', Number.isNaN(this.dimension) ? undefined : advice),
    );
  }

  /** Each attribute is a block and a set. Boundary elements are numbered from 0 again. */
  private blocksOf(boundary: boolean, header: Span): (attribute: number) => Block {
    const { mesh, zone } = this;
    const blocks = new Map<number, Block>();
    const family = boundary ? 'boundary attribute' : 'attribute';
    return (attribute) => {
      let block = blocks.get(attribute);
      if (block) return block;
      const name = Number.isNaN(attribute) ? '' : String(attribute);
      block = { name: name && `attribute ${name}`, header, boundary, idSpace: family };
      blocks.set(attribute, block);
      if (!boundary) this.cellBlocks.push(block);
      const members = new Selection('element').add({ zone, blocks: [block] });
      if (name) mesh.addSet({ name, family, members, definitions: [] });
      return block;
    };
  }

  /** Each is a name, a count and that many attributes. */
  private readAttributeSets(title: string): void {
    const { rows, scanner, mesh } = this;
    const { source } = scanner;
    const family = title.startsWith('bdr') ? 'boundary attribute' : 'attribute';
    const attributes = new Map(mesh.sets.flatMap((set) => (set.family === family ? [[set.name, set]] : [])));
    const declared = this.count('the number of sets');
    let found = 0;
    for (; rows.skipToData() !== END && !KEYWORDS.includes(this.nextWord()); found++) {
      const { position } = scanner;
      const line = source.text(position, source.lineEnd(position));
      const quotes = line.startsWith('"') && line.includes('"', 1) ? 1 : 0;
      if (quotes === 0) scanner.word();
      else scanner.position = source.bytes.indexOf(source.bytes[position], position + 1) + 1;
      const field = source.span(position + quotes, scanner.position - quotes);
      const members = new Selection('element');
      const name = source.text(field.start, field.end);
      mesh.addSet({ name, family: `${family} set`, members, definitions: [field] });
      const size = this.count('the number of attributes');
      let held = 0;
      for (let next; (next = rows.skipToData()) !== END && !isLetter(next) && next !== QUOTE; held++) {
        const set = attributes.get(String(rows.integer('an attribute')));
        // MFEM lets a set name an attribute that no element has.
        if (set) {
          mesh.references.toSets.push({
            title: `set ${name}`,
            role: 'member',
            family,
            span: scanner.tokenSpan,
            set,
          });
          members.add({ selection: set.members });
        }
        if (scanner.position === scanner.tokenStart) scanner.position++;
      }
      if (size && !scanner.atEnd) rows.checkCount(`Set ${name}`, size, held, 'attribute');
      if (scanner.position === position) scanner.position++;
    }
    if (declared && !scanner.atEnd) rows.checkCount(title, declared, found, 'set');
  }

  private readVertices(header: string): void {
    const { rows, scanner, zone, records } = this;
    const declared = this.count('the number of vertices');
    const due = declared?.value ?? 0;
    if (!declared) zone.nodesElsewhere ??= 'the number of vertices could not be read';
    if (isLetter(rows.skipToData()) || (scanner.atEnd && due === 0)) {
      // The positions come later, as nodes or control points.
      const count = Math.min(due, scanner.end);
      for (let id = 0; id < count; id++) zone.nodes.add(id, NaN, NaN, NaN, scanner.source, scanner.position);
      if (due > 0 && !this.form.startsWith('NURBS') && this.nextWord() !== 'nodes') {
        scanner.word();
        rows.expected('a dimension, or "nodes"');
      }
      return;
    }
    const dimension = (records.dimension = this.readDimension());
    if (Number.isNaN(dimension)) {
      zone.nodesElsewhere ??= 'the vertices could not be read';
      return this.skipRows();
    }
    const flows = this.ignoresLines(due, () => dimension);
    this.readRows({ header, noun: 'point', declared, table: 'nodes' }, () => {
      const { source, position } = scanner;
      const { xyz } = rows;
      xyz.fill(0);
      if (flows) for (let axis = 0; axis < dimension; axis++) xyz[axis] = this.real();
      else rows.coordinates(dimension);
      zone.nodes.add(zone.nodes.count, xyz[0], xyz[1], xyz[2], source, position);
      if (flows) return 1;
      const added = readNodeRun(rows, zone.nodes, dimension);
      scanner.nextLine();
      return 1 + added;
    });
    records.writtenVertices = zone.nodes.count;
  }

  private real(): number {
    this.rows.skipToData();
    const value = this.scanner.real();
    if (Number.isNaN(value)) this.rows.expected('a coordinate');
    if (this.scanner.position === this.scanner.tokenStart) this.scanner.position++;
    return value;
  }

  /** A field that gives the positions. In a continuous one of a conforming mesh, the vertices come first. */
  private readNodes(keyword: Span): void {
    const { mesh, rows, scanner, zone } = this;
    const { nodes } = zone;
    const match = SPACE_HEADER.exec(mesh.root.text(keyword.end, keyword.end + HEAD_BYTES));
    const [header = '', space = '', vdim = 1, ordering] = match ?? [];
    const isContinuous = /^(?:H1|Linear$|Quadratic|Cubic)/.test(space);
    const hasVertices = isContinuous && this.seen.has('vertices') && !this.seen.has('vertex_parents');
    if (!this.seen.has('vertices'))
      zone.nodesElsewhere = 'the vertices of a curved non-conforming mesh are not listed';
    if (!hasVertices || !/^(?:Linear|H1.*_P1)$/.test(space)) {
      const reason = `the shapes are given by nodes${space && ` in the space ${space}`}`;
      this.leaveShapes(reason, !isContinuous);
      this.freeze('the nodes are numbered by the order of their vertices');
      zone.arrays.push({ name: 'the nodes section', of: 'element', span: keyword });
    }
    zone.arrays.push({ name: 'the nodes section', of: 'node', span: keyword });
    mesh.rereadOnEdit = true;
    scanner.position += header.length;
    if (!match) return;
    const values: number[] = [];
    while (rows.skipToData() !== END && !isLetter(scanner.peek())) values.push(this.real());
    const [dimension, count] = [Number(vdim), values.length / Number(vdim)];
    if (!Number.isInteger(count) || (hasVertices && count < nodes.count)) {
      const least = hasVertices ? ` of at least ${nodes.count} nodes` : '';
      return rows.syntax(
        keyword,
        `These ${values.length} numbers are not ${dimension} for each${least || ' node'}.`,
      );
    }
    for (let node = 0; hasVertices && node < nodes.count; node++) {
      const on = (axis: number) =>
        axis < dimension ? values[ordering === '0' ? axis * count + node : node * dimension + axis] : 0;
      nodes.move(node, on(0), on(1), on(2));
    }
  }

  /** `vertex_parents` gives a vertex, its two parents and perhaps a share; `edges` a knot vector and two vertices. */
  private readVertexRows(title: string, role: Role): void {
    const { rows, scanner, mesh, zone } = this;
    const referrer = { title, role, of: 'node', zone } as const;
    const declared = this.count('the number of rows');
    this.readRows({ header: title, noun: 'row', declared }, () => {
      const offset = scanner.position;
      const ids: number[] = [];
      while (ids.length < 3 && !Number.isNaN(ids.at(-1) ?? 0)) {
        const id = rows.integer('a vertex number');
        if (!Number.isNaN(id) && (title !== 'edges' || ids.length > 0))
          mesh.references.addField(referrer, id, scanner.tokenSpan);
        ids.push(id);
      }
      const share = rows.atRowEnd() ? 0.5 : scanner.real();
      if (title !== 'edges' && ids[0] >= 0)
        this.children.set(ids[0], { parents: ids.slice(1), share, offset });
      scanner.nextLine();
      return 1;
    });
  }

  /** A parent may be listed after its child, so those that wait for one are taken up when it is placed. */
  private placeChildren(): void {
    const { children, mesh } = this;
    const { nodes } = this.zone;
    const written = nodes.count;
    const placed = new Map<number, number[]>();
    const positionOf = (id: number) =>
      placed.get(id) ?? (id >= 0 && id < written && !children.has(id) ? nodes.position(id) : undefined);
    const waiting = new Map<number, number[]>();
    const pending = [...children.keys()];
    for (let id; (id = pending.pop()) !== undefined;) {
      const { parents = [], share = NaN } = children.get(id) ?? {};
      const missing = parents.find((parent) => !positionOf(parent));
      if (missing !== undefined && !waiting.get(missing)?.push(id)) waiting.set(missing, [id]);
      const [from, to] = parents.map(positionOf);
      if (!from || !to) continue;
      placed.set(
        id,
        from.map((x, axis) => x + share * (to[axis] - x)),
      );
      for (const child of waiting.get(id) ?? []) pending.push(child);
    }
    for (const [id, { offset }] of children) {
      const [x, y, z] = placed.get(id) ?? [NaN, NaN, NaN];
      if (id < written) nodes.move(id, x, y, z);
      else nodes.add(id, x, y, z, mesh.root, offset);
    }
    this.zone.arrays.push({ name: 'vertex_parents', of: 'node' });
  }

  /** A periodic mesh joins opposite sides, so a cell may have a vertex twice. */
  private leaveShapes(reason: string, mayBePeriodic: boolean): void {
    for (const kind of this.kinds) Object.assign(kind, { unchecked: reason, mayRepeat: mayBePeriodic });
    if (mayBePeriodic) this.zone.nodes.xyz.fill(NaN);
    this.zone.unknownPositions ??= reason;
  }

  private freeze(reason: string): void {
    for (const block of this.cellBlocks) block.frozen ??= reason;
    this.mesh.rereadOnEdit = true;
  }

  private checkSections(): void {
    const { mesh, seen, form, version, zone } = this;
    const hasTree = form.includes('NC');
    const needsEnd = form === 'NC' || (form === '' && version >= '1.2' && !seen.has('mfem_serial_mesh_end'));
    const missing = [
      ...['dimension', 'elements'],
      ...(hasTree ? [seen.has('nodes') ? 'nodes' : 'coordinates'] : ['boundary', 'vertices']),
      ...(form === '' && version === '1.3' ? ['attribute_sets', 'bdr_attribute_sets'] : []),
      ...(needsEnd ? ['mfem_mesh_end'] : []),
    ].filter((name) => !seen.has(name));
    if (missing.length === 0) return;
    if (missing.includes('vertices') || missing.includes('coordinates'))
      zone.nodesElsewhere ??= 'the file has no vertices';
    const message = `The file has no ${listed(missing, 'or')} line, which MFEM needs: it is incomplete or truncated.`;
    this.rows.syntax(mesh.root.span(0, mesh.root.lineEnd(0)), message);
  }

  private cutOff(where: string): void {
    if (!this.endsShort) reportCutOff(this.mesh, this.zone, where);
    this.endsShort = true;
  }
}

class MfemRecords extends RowRecords {
  dimension = 0;
  /** How many of the vertices have rows. */
  writtenVertices = 0;
  boundaryCount?: Span;

  constructor(
    mesh: Mesh,
    readonly cellSchema: RowSchema,
  ) {
    super(mesh);
  }

  schemaOf(zone: Zone, of: Entity, record: number): RowSchema | undefined {
    if (of === 'node') return record < this.writtenVertices ? VERTEX : undefined;
    return zone.elements.blockOf(record).boundary ? ELEMENT : this.cellSchema;
  }

  dimensionOf = () => this.dimension;
  writer = (edits: EditList): MfemWriter => new MfemWriter(this, edits);
}

class MfemWriter extends RowWriter<MfemRecords> {
  override insertElements(elements: InsertElements): void {
    const { frozen } = elements.zone.elements.blockOf(elements.after);
    if (frozen !== undefined) throw new Refusal(`no row can be added: ${frozen}`);
    super.insertElements(elements);
  }

  renameSet(set: NamedSet, name: string): void {
    if (set.definitions.length === 0) this.setGroup(set, name);
  }

  /** The faces take the next boundary attribute. */
  addBoundary({ zone, faces }: AddBoundary): void {
    const { mesh, boundaryCount } = this.records;
    const list = mesh.counts.find(({ span }) => span === boundaryCount);
    if (!list?.records) throw new Refusal('the file has no boundary section');
    const { first, end } = list.records;
    const group = mesh.sets.reduce(
      (next, { family, name }) => (family === 'boundary attribute' ? Math.max(next, Number(name) + 1) : next),
      1,
    );
    const lines = faces.map((face) => {
      const { type, nodes } = faceElement(face, mfem.types);
      return standardRow(ELEMENT, { group, type: type.definition.code }, nodes, mesh.root.newline);
    });
    this.setCount(list.span, end - first + lines.length);
    const last = end > first ? this.rowOf(zone, 'element', end - 1) : list;
    insertLines(this.edits, mesh.root, last.span.end, lines);
  }
}
