/** The rows of *ELEMENT. */
import { OMITTED, retypeFor } from '../../mesh/element-kind';
import type { Block, ElementTable } from '../../mesh/element-table';
import type { Mesh } from '../../mesh/mesh';
import type { RecordRange } from '../../mesh/selection';
import type { Source } from '../../mesh/source';
import type { Zone } from '../../mesh/zone';
import { beginsSoundly } from '../cards/tables';
import { mayStartRun, readLikeRows } from '../text/like-rows';
import { PlainRow } from '../cards/plain-row';
import { expected } from '../kit/report';
import type { Scanner } from '../text/scanner';
import type { Records } from '../format';
import type { Deck, Surplus } from './deck';
import { ElementRow } from './element-row';
import { kindOfBlock, uncheckedKind, type AbaqusKind } from './element-types';
import { Use } from './sets';
import { ENTRIES_PER_LINE, isPlaceholder, trimmedField, type Keyword, type Section } from './syntax';

const UNREADABLE = 'their rows could not be read';

export function elementSection(deck: Deck, keyword: Keyword): Section {
  const reader = new BlockReader(deck, keyword);
  return (scanner) => reader.readRow(scanner);
}

class BlockReader {
  private readonly row = new ElementRow();
  private readonly plain = new PlainRow();
  private readonly range: RecordRange;
  private readonly zone: Zone;
  private readonly extraNodes: Use;
  private readonly elements: ElementTable;
  private readonly block: Block;
  private readonly kind: AbaqusKind;
  private readonly surplusRows: number[] = [];
  private readonly uncheckedKinds = new Map<string, AbaqusKind>();

  constructor(
    private readonly deck: Deck,
    keyword: Keyword,
  ) {
    this.range = deck.sets.openRange('element', keyword.field('ELSET'));
    this.zone = deck.scope.zone;
    this.elements = this.zone.elements;
    this.block = { name: keyword.field('ELSET')?.text ?? '', header: keyword.span };
    this.kind = kindOfBlock(deck.mesh, keyword, deck.userElements);
    const role = this.kind.type ? 'orientation' : 'constraint';
    // `checkExtraNodes` reports these as it would a node of the row.
    this.extraNodes = new Use(deck.scope, 'node', { title: keyword.title, role, ifUndefined: 'ignored' });
    this.elements.addBlock(this.block);
  }

  readRow(scanner: Scanner): void {
    const { elements, range } = this;
    const isPlain =
      (!this.row.awaits(scanner.position) && this.readPlainRow(scanner)) || this.readAnyRow(scanner);
    if (isPlain && mayStartRun(elements))
      readLikeRows(scanner, elements, { prefix: 1, hasId: true, hasCommas: true });
    range.end = elements.count;
  }

  private readPlainRow(scanner: Scanner): boolean {
    const { plain, elements, kind } = this;
    const { position } = scanner;
    const nodeCount = kind.type?.nodeCount ?? ENTRIES_PER_LINE;
    if (nodeCount >= ENTRIES_PER_LINE || !plain.readSeparated(scanner.bytes, position)) return false;
    if (plain.count !== nodeCount + 1) return false;
    const { values } = plain;
    for (let i = 1; i <= nodeCount; i++) elements.pushNode(values[i]);
    elements.add(values[0], kind, this.block, scanner.source, position);
    scanner.position = plain.end;
    return true;
  }

  /** Tells whether the row is just an id and the nodes of its type, and shows by itself where it ends. */
  private readAnyRow(scanner: Scanner): boolean {
    const { row } = this;
    const { source, position: offset } = scanner;
    row.read(scanner, this.kind.range);
    if (row.count === 0) return false;
    if (Number.isNaN(row.values[0])) {
      this.rejectId(source);
      return false;
    }
    const problems = this.deck.mesh.problems.count;
    if (row.values[0] < 1) row.reportLowId(this.deck.mesh, source, 'Element');
    const reason = row.irregular ? this.inspect(source) : undefined;
    const kind = reason === undefined || !this.kind.type ? this.kind : this.uncheckedFor(reason);
    if (reason !== UNREADABLE) this.pushNodes(kind, source);
    this.elements.add(row.values[0], kind, this.block, source, offset);
    const isWhole = row.count - 1 === kind.type?.nodeCount && row.count - 1 === kind.range?.most;
    return isWhole && row.isEvident && !row.irregular && this.deck.mesh.problems.count === problems;
  }

  private pushNodes({ type, range, firstOptional = Infinity }: AbaqusKind, source: Source): void {
    const { row, elements } = this;
    const { values } = row;
    const written = row.count - 1;
    const fits = !range || (written >= range.least && written <= range.most);
    const slots = type && fits ? type.nodeCount : written;
    for (let slot = 0; slot < slots; slot++) {
      const id = slot < written ? values[slot + 1] : 0;
      elements.pushNode(id || (slot >= firstOptional ? OMITTED : 0));
    }
    if (written > slots && values[written]) {
      const { references } = this.deck.mesh;
      const reference = references.count;
      this.noteExtraNode(source, written);
      if (references.count > reference && references.referrerOf(reference).zone === this.zone)
        this.zone.beamOrientations.set(elements.count, reference);
    }
    if (fits) row.checkWidth(this.deck.mesh, source);
    else if (type && written > range.most && this.surplusRows.push(elements.count) === 1) {
      this.deck.surpluses.push({ zone: this.zone, block: this.range, rows: this.surplusRows });
    }
  }

  /** Looks at a row that is not just numbers and commas, and says why it cannot be judged, if so. */
  private inspect(source: Source): string | undefined {
    const { row, deck } = this;
    let reason: string | undefined;
    for (let entry = 1; entry < row.count; entry++) {
      if (!Number.isNaN(row.values[entry]) || row.isBlank(entry)) continue;
      const text = row.text(source, entry);
      if (isPlaceholder(text)) {
        reason = 'their nodes are set by *PARAMETER';
        deck.mayHideIds('*ELEMENT', row.span(source, entry), 'takes a node from *PARAMETER');
      } else if (/^["A-Z_]|[A-Z_-].*\.\d+$/i.test(text) && deck.instances.size > 0) {
        reason = 'they join nodes of other instances';
        this.noteExtraNode(source, entry);
      } else {
        deck.mesh.report(expected(row.span(source, entry), 'a node number', { elementId: row.values[0] }));
        return UNREADABLE;
      }
    }
    if (reason === undefined) row.checkCommas(deck.mesh, source);
    return reason;
  }

  private rejectId(source: Source): void {
    const text = this.row.text(source, 0);
    if (isPlaceholder(text)) {
      this.deck.mesh.incomplete ??= 'some element numbers are set by *PARAMETER';
      this.deck.mayHideIds('*ELEMENT', this.row.span(source, 0), 'takes an id from *PARAMETER');
      return this.deck.mesh.leaveUnchecked('their numbers are set by *PARAMETER');
    }
    this.deck.mesh.report(expected(this.row.span(source, 0), 'an element number'));
  }

  private noteExtraNode(source: Source, entry: number): void {
    const { row, deck } = this;
    const span = row.span(source, entry);
    const named = deck.sets.refer(this.extraNodes, trimmedField(source, span.start, span.end));
    if ('id' in named) deck.extraNodes.push({ ...named, span, elementId: row.values[0] });
  }

  private uncheckedFor(reason: string): AbaqusKind {
    const kind = this.uncheckedKinds.get(reason) ?? uncheckedKind(this.kind.name, reason, this.kind);
    this.uncheckedKinds.set(reason, kind);
    return kind;
  }
}

/** Checks the references that the element table does not hold. */
export function checkExtraNodes(deck: Deck): void {
  for (const { zone, id, span, elementId } of deck.extraNodes) {
    if (zone.nodes.count === 0 || zone.nodesElsewhere || zone.nodes.indexOf(id) >= 0) continue;
    const message = `Element ${elementId} refers to node ${span.source.text(span.start, span.end)}, which is not defined.`;
    deck.mesh.report({ rule: 'undefined-node', span, message, elementId, cause: 'extra node' });
  }
}

/**
 * CalculiX ignores the rest of a row, and working decks rely on it. Where a block does so throughout and its leading
 * nodes are sound elements, that is only worth a warning. Every other surplus is left to `node-count`.
 */
export function warnOfIgnoredNodes(mesh: Mesh, records: Records, { zone, block, rows }: Surplus): void {
  const { elements } = zone;
  const kind: AbaqusKind = elements.kindOf(rows[0]);
  const { type, name } = kind;
  const found = elements.nodeCountOf(rows[0]);
  if (!type || rows.length < 2 || 2 * rows.length <= block.end - block.first) return;
  // Ten nodes under C3D4 are quadratic tetrahedra under the wrong type.
  if (retypeFor(kind, found)?.type.shape === type.shape) return;
  mesh.rereadOnEdit = true;
  if (!rows.every((row) => elements.nodeCountOf(row) === found && beginsSoundly(zone, row))) return;

  const unchecked = uncheckedKind(name, 'their rows list more nodes than their type takes', kind);
  const message = `This ${name} row lists ${found} nodes, expected ${type.nodeCount}. CalculiX ignores the rest.`;
  for (const row of rows) {
    const record = records.element(zone, row);
    if (!record) continue;
    const span = { ...record.span, start: record.fields[type.nodeCount].start };
    mesh.report({ rule: 'node-count', severity: 'warning', span, message, elementId: elements.ids[row] });
    elements.setKind(row, unchecked);
  }
}
