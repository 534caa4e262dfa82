/** Kratos model parts: nested blocks between `Begin NAME` and `End NAME`. */
import { kratos } from '../elements/conventions/libraries';
import type { ElementType } from '../elements/element-type';
import type { ShapeName } from '../elements/shapes';
import type { AddBoundary, AddSet, InsertNodes, SetRows } from '../mesh/changes';
import { Refusal, type EditList } from '../mesh/edit-list';
import type { ElementKind } from '../mesh/element-kind';
import type { Block } from '../mesh/element-table';
import type { Mesh } from '../mesh/mesh';
import type { NamedSet, Referrer } from '../mesh/references';
import { Selection } from '../mesh/selection';
import type { Span } from '../mesh/source';
import { quoted } from '../mesh/wording';
import type { Entity, Zone } from '../mesh/zone';
import type { Format } from './format';
import { reportCutOff } from './kit/damage';
import { expected, nearestName, suggesting, syntax, unclosed, warning, wrongNodeCount } from './kit/report';
import { fieldOf, Head, readRun, readNodeRun, RowRecords, type RowSchema } from './kit/row-schema';
import { faceElement, RowWriter } from './kit/row-writer';
import { isLetter } from './text/ascii';
import { insertLines, replaceField } from './text/field-edits';
import { LinePeek } from './text/line-peek';
import { rowsWith, UNREADABLE_ROW, type NumericRows } from './text/numeric-rows';
import { END, type Scanner } from './text/scanner';

const split = rowsWith({ commentMark: '//' });
const ID = { role: 'id', what: 'an id' } as const;
const NUMBERED: RowSchema = { split, head: [ID] };
const WITH_PROPERTIES: RowSchema = { split, head: [ID, { role: 'group', what: 'a properties id' }] };

/** Each of these numbers its rows by itself. */
const ID_SPACES = ['Elements', 'Conditions', 'Geometries'];
const MEMBER_LIST = /^(?:SubModelPart|Mesh)(Nodes|Elements|Conditions|Geometries)$/;
const DATA = { NodalData: 'Nodes', ElementalData: 'Elements', ConditionalData: 'Conditions' } as const;
/** These name no node or element. */
const PASSED_OVER = /^(?:(?:ModelPart|SubModelPart|Mesh)Data|Table|SubModelPart(?:Tables|Constraints))$/;
const TOP_LEVEL = [...ID_SPACES, ...Object.keys(DATA), 'Nodes', 'Properties', 'SubModelPart', 'Constraints'];
const OPENING =
  /^[ \t]*Begin\s+(?:ModelPartData|Properties|Table|Nodes|Elements|Conditions|Geometries|SubModelPart)\b/m;
const HEAD_BYTES = 65_536;

export const mdpaFormat: Format = {
  id: 'mdpa',
  title: 'Kratos',
  suffixes: ['.mdpa'],
  convention: kratos,

  recognise(source, suffixFits) {
    const head = source.text(0, HEAD_BYTES);
    if (suffixFits) return OPENING.test(head);
    return OPENING.test(/^[ \t]*[^/\s].*/m.exec(head)?.[0] ?? '') && /^[ \t]*Begin\s+Nodes\b/m.test(head);
  },

  read: ({ mesh }) => new MdpaReader(mesh).read(),
};

interface OpenBlock {
  readonly name: string;
  /** From `Begin` to the name. */
  readonly span: Span;
  /** The word after the name, which may be empty. */
  readonly argument: Span;
  readonly text: string;
  /** Reads one row or more. Without it, the block holds only other blocks. */
  readRow?: () => void;
  /** A sub model part's nodes, and its elements and conditions. */
  readonly sets: Partial<Record<Entity, NamedSet>>;
}

class MdpaReader {
  private readonly zone: Zone;
  private readonly records: MdpaRecords;
  private readonly rows: NumericRows;
  private readonly scanner: Scanner;
  private readonly open: OpenBlock[] = [];
  private readonly kinds = new Map<string, MdpaKind>();
  private readonly properties = new Map<string, NamedSet>();
  /** Properties may be defined after the rows that name them. */
  private readonly propertyUses: { title: string; span: Span; id: number; block?: Block }[] = [];

  constructor(private readonly mesh: Mesh) {
    this.zone = mesh.addZone();
    this.zone.allowsIdenticalNodes = true;
    this.records = new MdpaRecords(mesh);
    this.rows = split(mesh, 0);
    this.scanner = this.rows.scanner;
  }

  read(): MdpaRecords {
    const { rows, scanner, mesh, zone, open } = this;
    for (let next; (next = rows.skipToData()) !== END;) {
      const { position } = scanner;
      const word = isLetter(next) ? scanner.word() : '';
      if (word === 'Begin') this.begin(position);
      else if (word === 'End') this.end(position);
      else {
        scanner.position = position;
        (open.at(-1)?.readRow ?? this.readStrayRow)();
        scanner.nextLine();
      }
    }
    const inner = open.at(-1);
    if (inner) reportCutOff(mesh, zone, `before End ${inner.name}`);
    if (zone.nodes.count === 0) zone.nodesElsewhere ??= mesh.incomplete = 'the file has no nodes of its own';
    this.linkProperties();
    const kinds = [...this.kinds.values()].filter(({ hasNormal }) => hasNormal);
    const reason =
      "a pressure or a local axis in the project's JSON files may follow the element's direction";
    if (kinds.length > 0)
      mesh.addDependence({ on: Selection.unknown('element'), kinds, upsetBy: 'flip', reason });
    return this.records;
  }

  private readonly readStrayRow = (): void => {
    const word = this.scanner.word();
    const meant = /^[a-z]+$/i.test(word) ? nearestName(word, ['Begin', 'End']) : undefined;
    const problem = { ...expected(this.scanner.tokenSpan, '"Begin" or "End"'), cause: 'outside a block' };
    this.mesh.report(suggesting(problem, meant));
  };

  private begin(start: number): void {
    const { scanner, mesh, open } = this;
    const name = scanner.word();
    const [nameSpan, span] = [scanner.tokenSpan, scanner.source.span(start, scanner.position)];
    // Properties hold tables, and parts hold lists and other parts. Whatever else is open lacks its end.
    const holds = (outer: OpenBlock) =>
      outer.name === 'SubModelPart' || outer.name === 'Mesh'
        ? name.startsWith('SubModelPart') || /^Mesh./.test(name) || !isKnown(name)
        : !isKnown(outer.name) || (outer.name === 'Properties' && (name === 'Table' || !isKnown(name)));
    for (let outer; (outer = open.at(-1)) && !holds(outer); open.pop())
      mesh.report(unclosed(outer.span, `End ${outer.name}`, start));
    const takesArgument = name !== 'Nodes' && !MEMBER_LIST.test(name) && !name.startsWith('SubModelPartP');
    const text = takesArgument && !this.rows.atRowEnd() ? scanner.word() : '';
    const block: OpenBlock = { name, span, argument: text ? scanner.tokenSpan : nameSpan, text, sets: {} };
    const outer = open.at(-1);
    block.readRow = outer && !isKnown(outer.name) ? () => undefined : this.readerOf(block, nameSpan, outer);
    open.push(block);
    if (takesArgument) scanner.nextLine();
  }

  private end(start: number): void {
    const { scanner, mesh, open } = this;
    const name = scanner.word();
    const depth = open.findLastIndex((block) => block.name === name);
    if (depth < 0) {
      const meant = open.pop()?.name;
      const message = meant ? `${quoted(name)} is not the open block.` : 'No block is open here.';
      return mesh.report(suggesting(syntax(scanner.tokenSpan, message), meant));
    }
    for (const inner of open.splice(depth).slice(1).reverse())
      mesh.report(unclosed(inner.span, `End ${inner.name}`, start));
  }

  private readerOf(block: OpenBlock, nameSpan: Span, outer?: OpenBlock): (() => void) | undefined {
    const { name, span } = block;
    const { mesh } = this;
    const list = MEMBER_LIST.exec(name)?.[1];
    if (name === 'Nodes') return this.nodeReader();
    if (ID_SPACES.includes(name)) return this.elementReader(block);
    if (name === 'SubModelPart' || name === 'Mesh') return undefined;
    if (list && outer) return this.memberReader(outer, list);
    if (Object.hasOwn(DATA, name)) return this.dataReader(block, DATA[name as keyof typeof DATA]);
    if (name === 'Constraints') return this.constraintReader();
    if (name === 'SubModelPartProperties') {
      const title = `SubModelPart ${outer?.text ?? ''}`;
      return () => this.eachId((id) => this.propertyUses.push({ title, id, span: this.scanner.tokenSpan }));
    }
    if (name === 'Properties') this.defineProperties(block);
    else if (!PASSED_OVER.test(name)) {
      mesh.addUnread({ title: `Begin ${name}`, span });
      const meant = nearestName(name, TOP_LEVEL);
      if (meant && meant !== name)
        mesh.report(warning(syntax(nameSpan, `Kratos has no block ${quoted(name)}. Did you mean ${meant}?`)));
    }
    return () => undefined;
  }

  private nodeReader(): () => void {
    const { rows, scanner } = this;
    const { nodes } = this.zone;
    const { xyz } = rows;
    return () => {
      const { source, position } = scanner;
      const id = rows.integer('a node id');
      if (Number.isNaN(id)) return;
      rows.coordinates(3);
      nodes.add(id, xyz[0], xyz[1], xyz[2], source, position);
      readNodeRun(rows, nodes, 3, true);
    };
  }

  /** The rows of one header make a block for each properties id. */
  private elementReader({ name: idSpace, text, argument: header }: OpenBlock): () => void {
    const { rows, scanner, mesh } = this;
    const { elements } = this.zone;
    const schema = schemaIn(idSpace);
    const head = new Head(rows, schema);
    const kind = this.kindOf(idSpace, text, schema.head.length);
    const blocks = new Map<number, Block>();
    if (text === '') rows.syntax(header, `Begin ${idSpace} needs the name of a type.`);
    return () => {
      const { source, position } = scanner;
      const isRead = head.read() && rows.pushNodes(elements);
      const id = head.value('id');
      if (Number.isNaN(id)) return;
      const group = schema === NUMBERED ? NaN : head.value('group');
      let block = blocks.get(group);
      if (!block) {
        const name = Number.isNaN(group) ? '' : `Properties ${group}`;
        blocks.set(group, (block = { name, header, idSpace }));
        if (name)
          this.propertyUses.push({ title: `${text} ${id}`, id: group, span: head.span('group'), block });
      }
      const found = elements.pendingCount;
      if (isRead && !kind.type && found !== (kind.nodeCount ?? found)) {
        const span = source.span(position, scanner.position);
        mesh.report(wrongNodeCount(span, `${text} ${id}`, found, kind.nodeCount ?? found, id));
      }
      elements.add(id, isRead ? kind : UNREADABLE_ROW, block, source, position);
      if (isRead) readRun(rows, schema, elements);
    };
  }

  private kindOf(idSpace: string, name: string, headLength: number): MdpaKind {
    const key = `${idSpace} ${name}`;
    const kind = this.kinds.get(key) ?? kindOf(idSpace, name, () => this.usualLength() - headLength);
    this.kinds.set(key, kind);
    return kind;
  }

  /** The median length of the block's first rows, so that one damaged row does not set the type. */
  private usualLength(): number {
    const line = new LinePeek(this.rows);
    const lengths: number[] = [];
    this.mesh.rereadOnEdit = true;
    for (let from = this.scanner.position; lengths.length < 5 && line.look(from) > 0; from = line.end) {
      if (Number.isNaN(line.values[0])) break;
      lengths.push(line.length);
    }
    return lengths.sort((a, b) => a - b).at(lengths.length >> 1) ?? 0;
  }

  private defineProperties({ text, argument }: OpenBlock): void {
    if (!/^\d+$/.test(text)) return this.rows.syntax(argument, 'Begin Properties needs a whole number.');
    const name = String(Number(text));
    const members = new Selection('element');
    const set =
      this.properties.get(name) ?? this.mesh.addSet({ name, family: 'Properties', members, definitions: [] });
    this.properties.set(name, set);
    set.definitions.push(argument);
  }

  private linkProperties(): void {
    for (const { title, span, id, block } of this.propertyUses) {
      const set = this.properties.get(String(id));
      if (block) set?.members.add({ zone: this.zone, blocks: [block] });
      const use = { title, span, set, family: 'Properties' };
      this.mesh.references.toSets.push({ ...use, role: 'other', ifUndefined: 'warning' });
    }
  }

  /** Visits the ids on the rest of the line, with the scanner on each. */
  private eachId(visit: (id: number) => void): void {
    while (!this.rows.atRowEnd()) {
      const id = this.rows.integer('an id');
      if (Number.isNaN(id)) return;
      visit(id);
    }
  }

  private refer(referrer: Referrer, id: number): void {
    const { source, tokenStart, position } = this.scanner;
    this.mesh.references.add(referrer, id, source, tokenStart, position);
  }

  private memberReader(part: OpenBlock, list: string): () => void {
    const { mesh, zone } = this;
    const { name: family, text: name, argument } = part;
    const target = targetOf(list);
    let referrer: Referrer | undefined;
    const visit = (id: number) => {
      const set = (part.sets[target.of] ??= mesh.addSet({
        name,
        family,
        members: new Selection(target.of),
        definitions: [argument],
      }));
      const title = `${family}${list} of ${name}`;
      this.refer((referrer ??= { ...target, title, role: 'member', zone, set, removal: 'field' }), id);
      set.members.addId(zone, id, target.idSpace);
    };
    return () => this.eachId(visit);
  }

  /** A row is an id and a value. Between them, a node has 1 if the value is fixed. */
  private dataReader({ name, text, span }: OpenBlock, list: string): () => void {
    const { rows, scanner, mesh, zone } = this;
    const title = `${name} ${text}`;
    const shared = { ...targetOf(list), title, zone, removal: 'line' } as const;
    const isNodal = shared.of === 'node';
    const fixed: Referrer = { ...shared, role: 'support' };
    const free: Referrer = isNodal
      ? { ...shared, role: 'load', isData: true }
      : { ...shared, role: 'load', goesWithElement: true, ifUndefined: 'warning' };
    const listed = new Selection('element');
    return () => {
      const id = rows.integer('an id');
      if (Number.isNaN(id)) return;
      const field = scanner.tokenSpan;
      mesh.references.addField(isNodal && scanner.integer() === 1 ? fixed : free, id, field);
      if (isNodal) this.records.nodalData ??= title;
      if (scanner.peek() !== OPEN_BRACKET) return;
      const value = scanner.restOfLine();
      if (value.split('(').length !== value.split(')').length) {
        mesh.addUnread({ title, span, failure: 'has a value on several lines', mayDefine: false });
        while (rows.skipToData() !== END && !isLetter(scanner.peek())) scanner.nextLine();
        scanner.position--;
      } else if (!isNodal && !value.startsWith('[3]')) {
        const reason = `${title} may hold a value for each node or integration point`;
        if (listed.parts.length === 0)
          mesh.addDependence({ on: listed, upsetBy: 'nodes', needsType: true, reason });
        listed.addId(zone, id, shared.idSpace);
      }
    };
  }

  /** A row is an id, a constant, the weights in brackets, and the nodes that they tie. */
  private constraintReader(): () => void {
    const { scanner, mesh, zone } = this;
    const referrer: Referrer = { title: 'Constraints', role: 'constraint', of: 'node', zone };
    return () => {
      const weights = /^[^[]*\[[^\]]*\](?=[\s\d]+(?:\/\/|$))/.exec(scanner.restOfLine());
      if (!weights)
        return mesh.addUnread({ title: referrer.title, span: scanner.tokenSpan, mayDefine: false });
      scanner.position = scanner.tokenStart + weights[0].length;
      this.eachId((id) => this.refer(referrer, id));
    };
  }
}

const OPEN_BRACKET = 0x5b;

const schemaIn = (idSpace?: string) => (idSpace === 'Geometries' ? NUMBERED : WITH_PROPERTIES);
const isKnown = (name: string) =>
  TOP_LEVEL.includes(name) ||
  PASSED_OVER.test(name) ||
  MEMBER_LIST.test(name) ||
  /^(?:Mesh|SubModelPartProperties)$/.test(name);

function targetOf(list: string): Pick<Referrer, 'of' | 'idSpace'> {
  return list === 'Nodes' ? { of: 'node' } : { of: 'element', idSpace: list };
}

interface MdpaKind extends ElementKind {
  readonly nodeCount?: number;
  /** It is a line or surface of lower dimension than its space. */
  readonly hasNormal?: boolean;
}

/** Their nodes are not those of one ordinary shape, or they may have no extent. */
const SPECIAL = /Interface|Joint|Cohesive|Periodic|Link|Sliding|Ring|Spring|Damper|Bushing|ContactDomain/;
const LINE = /Line(?!ar)|Edge|Beam|Truss|Cable|Pipe/;
const SURFACE = /Surface|(?<!Solid)Shell|Membrane|Plate/;
/** The families that Kratos registers at both orders. */
const HAS_ORDERS =
  /^(?:(?:SmallDisplacement|TotalLagrangian|UpdatedLagrangian|UPwSmallStrain)?Element|(?:Line|Surface)(?:Load)?Condition|UPwFaceLoadCondition)$/;

/** Applications register the names, so the shape follows from their habit: family, dimension and node count. */
function kindOf(idSpace: string, name: string, countInRows: () => number): MdpaKind {
  const [, family = name, space, count] = /^(.*)([23])D(?:(\d+)N?)?$/.exec(name) ?? [];
  const isGeometry = idSpace === 'Geometries';
  const nodeCount = count ? Number(count) : undefined;
  const isOrdinary = space !== undefined && !SPECIAL.test(name);
  const found = isOrdinary ? (nodeCount ?? countInRows()) : 0;
  const isFlat = idSpace === 'Conditions' || SURFACE.test(name);
  const dimension = found < 3 ? found - 1 : LINE.test(name) ? 1 : Number(space) - Number(isFlat);
  const inSpace = (wanted: number) =>
    kratos.types.filter((type) => type.shape.dimension === wanted && type.name.includes(`${space}D`));
  const fits = (type: ElementType) => type.nodeCount === found;
  // No solid has three or nine nodes, so those are surfaces whatever their name.
  const type = isGeometry
    ? kratos.find(name)
    : (inSpace(dimension).find(fits) ?? (dimension === 3 ? inSpace(2).find(fits) : undefined));
  if (!type) return { name, nodeCount, unchecked: `the shape of ${name} is not known`, mayRepeat: true };
  const sameShape = (shape: ShapeName) => inSpace(type.shape.dimension).filter((t) => t.shape.name === shape);
  const others = isGeometry || (count && HAS_ORDERS.test(family)) ? sameShape(type.shape.name) : [];
  return {
    name,
    type,
    nodeCount: type.nodeCount,
    usage: idSpace === 'Elements' ? type.definition.usage : undefined,
    hasNormal: type.shape.dimension > 0 && type.shape.dimension < Number(space),
    retypes: others
      .filter((other) => other !== type)
      .map((other) => ({
        type: other,
        text: isGeometry ? other.name : `${family}${space}D${other.nodeCount}N`,
      })),
  };
}

class MdpaRecords extends RowRecords {
  /** The first block that gives values node by node. */
  nodalData?: string;

  schemaOf = ({ elements }: Zone, of: Entity, record: number) =>
    of === 'node' ? NUMBERED : schemaIn(elements.blockOf(record).idSpace);
  dimensionOf = () => 3;
  writer = (edits: EditList): MdpaWriter => new MdpaWriter(this, edits);
}

class MdpaWriter extends RowWriter<MdpaRecords> {
  override insertNodes(nodes: InsertNodes): void {
    const { nodalData } = this.records;
    if (nodalData) throw new Refusal(`${nodalData} gives values node by node, and new nodes would have none`);
    super.insertNodes(nodes);
  }

  /** A header names the type, so its block is closed and another opened wherever the type changes. */
  override retype({ zone, elements: changed, nodesOf, retypeOf }: Required<SetRows>): void {
    const { elements } = zone;
    const { root } = this.records.mesh;
    const isChanged = new Set(changed);
    let previous = '';
    for (let element = 0; element < elements.count; element++) {
      const { header, idSpace } = elements.blockOf(element);
      if (!header) continue;
      if (isChanged.has(element)) this.setNodes(zone, element, nodesOf(element));
      const name = isChanged.has(element) ? retypeOf(element).text : root.text(header.start, header.end);
      if (element === 0 || elements.blockOf(element - 1).header !== header)
        replaceField(this.edits, header, name);
      else if (name !== previous)
        insertLines(this.edits, root, elements.offsets[element - 1], [
          `End ${idSpace}`,
          `Begin ${idSpace} ${name}`,
        ]);
      previous = name;
    }
  }

  renameSet(set: NamedSet, name: string): void {
    if (set.family === 'Properties') this.setGroup(set, name);
  }

  override addMembers(_zone: Zone, set: NamedSet, ids: readonly number[]): void {
    const { references, root } = this.records.mesh;
    let last = references.count - 1;
    while (last >= 0 && references.referrerOf(last).set !== set) last--;
    if (last < 0 || set.members.of !== 'node')
      throw new Refusal(`${set.family} ${set.name} cannot be given more members`);
    const { start } = references.fieldOf(last);
    const indent = /^[ \t]*/.exec(root.text(root.lineStart(start), start))?.[0] ?? '';
    insertLines(
      this.edits,
      root,
      start,
      ids.map((id) => indent + id),
    );
  }

  /** A sub model part must list the nodes of its elements too. */
  addSet({ zone, of, name, records }: AddSet): void {
    const { nodes, elements } = zone;
    if (of === 'node') return this.append(partLines(name, { Nodes: records.map((node) => nodes.ids[node]) }));
    const lists: Record<string, number[]> = { Nodes: records.flatMap((element) => elements.row(element)) };
    for (const element of records)
      (lists[elements.blockOf(element).idSpace ?? ''] ??= []).push(elements.ids[element]);
    this.append(partLines(name, lists));
  }

  /** Conditions with their cells' properties, or geometries where the cells are such, in a sub model part. */
  addBoundary({ zone, name, faces }: AddBoundary): void {
    const { elements } = zone;
    const groupOf = (element: number) => fieldOf(this.rowOf(zone, 'element', element), 'group');
    const list = faces.every(({ element }) => groupOf(element)) ? 'Conditions' : 'Geometries';
    let id = 0;
    for (const taken of elements.ids.subarray(0, elements.count)) id = Math.max(id, taken);
    const ids: number[] = [];
    const blocks = new Map<string, string[]>();
    for (const face of faces) {
      const space = elements.kindOf(face.element).type?.name.includes('2D') ? '2D' : '3D';
      const { type, nodes } = faceElement(
        face,
        kratos.types.filter((other) => other.name.includes(space)),
      );
      const family = type.shape.dimension === 1 ? 'LineCondition' : 'SurfaceCondition';
      const header = list === 'Geometries' ? type.name : `${family}${space}${type.nodeCount}N`;
      const group = list === 'Conditions' ? groupOf(face.element) : undefined;
      ids.push(++id);
      const row = `  ${[id, ...(group ? [group.source.text(group.start, group.end)] : []), ...nodes].join(' ')}`;
      if (!blocks.get(header)?.push(row)) blocks.set(header, [row]);
    }
    const part = partLines(name, { Nodes: faces.flatMap(({ nodes }) => nodes), [list]: ids });
    this.append([
      ...[...blocks].flatMap(([header, rows]) => ['', `Begin ${list} ${header}`, ...rows, `End ${list}`]),
      ...part,
    ]);
  }
}

function partLines(name: string, lists: Record<string, readonly number[]>): string[] {
  const inner = Object.entries(lists).flatMap(([list, ids]) => [
    `  Begin SubModelPart${list}`,
    ...[...new Set(ids)].sort((a, b) => a - b).map((id) => `    ${id}`),
    `  End SubModelPart${list}`,
  ]);
  return ['', `Begin SubModelPart ${name}`, ...inner, 'End SubModelPart'];
}
