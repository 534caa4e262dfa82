import type { Mesh } from '../../mesh/mesh';
import type { Role } from '../../mesh/references';
import { Selection } from '../../mesh/selection';
import type { FieldSpan } from '../../mesh/source';
import type { Entity } from '../../mesh/zone';
import { lineAfter } from '../cards/card';
import { disregardLastElement, endsInsideLine, reportCutOff } from '../kit/damage';
import type { CountedList } from '../kit/counted-list';
import { CommandCard, type RowFormat } from './command-card';
import { Database, type NodeLayout } from './database';
import { blockLayout, NUMBERED, UNBLOCKED, UNNUMBERED } from './element-rows';
import { Settings } from './settings';

const PLAIN_NODE: NodeLayout = { id: 0, x: 1, types: '' };
/** "N,R5.3,LOC,number,solid model key,parameter,x,y,z" */
const UNBLOCKED_NODE: NodeLayout = { id: 2, x: 5, types: '' };
const UNBLOCKED_MARK = /^(R5\.\d|UNBL)$/;
const MAKES_NODES = /^(NGEN|FILL|QUAD|NSYM|NSCA|NREA|NKPT|EMID|[KLAV]MES|VSWE|CDRE|RESU|\/INP|\*USE|\*REP)/;
const CHANGES_MESH = /^(NMOD|MOVE|TRAN(S|$)|UPGE|UPCO|ENOR|ENSY|EORI|EDEL|NDEL|EMOD)/;
const MAKES_ELEMENTS = /^(EGEN|ENGE|ESYM|ESUR|EINT|EREA|[KLAV]MES|VSWE)/;
/** In NBLOCK and EBLOCK. */
const HIGHEST_FIELD = 2;
const COUNT_FIELD = 3;
const MAX_LAYERS = 10_000;

/** Reads the commands of an archive in order. */
export class ArchiveReader {
  readonly databases: Database[] = [];
  /** The blocks that disagree with their headers. */
  readonly miscounted: CountedList[] = [];
  private readonly card: CommandCard;
  /** Numbers in headers that may state the highest id, which is known only at the end. */
  private readonly highest: { span: FieldSpan; value: number; of: Entity; database: Database }[] = [];
  readonly settings = new Settings();
  private database: Database;

  constructor(private readonly mesh: Mesh) {
    this.card = new CommandCard().moveTo(mesh.root, 0);
    this.database = this.openDatabase();
  }

  read(): void {
    while (this.card.nextCommand() && this.card.name !== '/EOF') this.readCommand();
    const { mesh } = this;
    for (const { zone, dependence } of this.databases) {
      dependence.declare(mesh);
      if (zone.nodes.count === 0) zone.nodesElsewhere ??= 'their nodes are in another file';
      mesh.incomplete ??= zone.nodesElsewhere;
      // Contact elements and those that have no shape of their own join what has no node in common.
      const kinds = zone.elements.kinds.filter(({ type }) => !type);
      if (kinds.length === 0) continue;
      const members = new Selection('node', [{ nodesOf: new Selection('element', [{ zone, kinds }]) }]);
      mesh.addSet({
        name: '',
        family: 'contact and connecting elements',
        role: 'contact',
        members,
        definitions: [],
      });
    }
    for (const {
      span,
      value,
      of,
      database: { zone },
    } of this.highest) {
      const { ids, count } = zone.table(of);
      let highest = 0;
      for (let record = 0; record < count; record++) highest = Math.max(highest, ids[record]);
      if (value === highest) mesh.counts.push({ span, zone, of, states: 'highest-id' });
    }
  }

  private noteHighest(field: number, of: Entity): void {
    const { card, database } = this;
    if (card.integer(field) > 0)
      this.highest.push({ span: card.field(field), value: card.integer(field), of, database });
  }

  private openDatabase(): Database {
    const database = new Database(this.mesh, this.settings);
    this.databases.push(database);
    return database;
  }

  private readCommand(): void {
    const { card, database, settings } = this;
    const { name } = card;
    const { zone, dependence, references } = database;
    // A label, or a line of values that follows some command.
    if (/^([-+.\d(%:]|$)/.test(name)) return;
    const isNoted = dependence.note(card);
    if (name === 'N') return this.readNode();
    if (name === 'E' || name === 'EN') return this.readElement();
    if (name.startsWith('NBLO')) return this.readNodeBlock();
    if (name.startsWith('EBLO')) return this.readElementBlock();
    if (name === 'ETBLOCK') return this.forRows((widths) => settings.defineType(card, widths));
    if (name.startsWith('CMBL')) return references.readComponentBlock(card);
    if (name.endsWith('BLOCK') && this.readOtherBlock(name)) return;
    if (name.startsWith('/DEC') || name.startsWith('/ENC')) return this.skipEncrypted();
    if (name.startsWith('*PRE')) return this.skipArray();
    // Archives that are joined in one file each start by moving the earlier ones' ids out of the way.
    const renumbers = name.startsWith('/CLE') || (name.startsWith('NUMO') && card.word(0) === 'NODE');
    if (renumbers && zone.nodes.count > 0) this.database = this.openDatabase();
    if (MAKES_NODES.test(name)) zone.nodesElsewhere ??= `their nodes may come from ${name}, which is not run`;
    if (MAKES_ELEMENTS.test(name)) this.mesh.leaveUnchecked(`${name} commands`);
    if (CHANGES_MESH.test(name) && !this.mesh.notes.some((note) => note.startsWith(name))) {
      this.mesh.notes.push(`${name} is not run: the mesh is checked as it is written.`);
    }
    if (name.startsWith('NUMO') && /^(NODE|ELEM)$/.test(card.word(0)))
      this.noteHighest(1, card.word(0) === 'NODE' ? 'node' : 'element');
    if (/^(\/INP|\*USE|CDRE|RESU)/.test(name)) references.read(card);
    else if (isNoted || MAKES_NODES.test(name) || MAKES_ELEMENTS.test(name))
      references.leaveUnread(card, !isNoted);
    else if (!name.startsWith('*CRE')) references.read(card);
    settings.note(card);
  }

  /** False for a block that is not known. */
  private readOtherBlock(name: string): boolean {
    const { card } = this;
    const { dependence, references } = this.database;
    const forEach = (role: Role, of: Entity, note?: () => void) =>
      this.forRows(() => {
        // A header counts these rows, so none can be taken out.
        references.addField(card, 0, name, role, of);
        note?.();
      });
    if (name === 'SFEBLOCK') forEach('load', 'element', () => dependence.noteFaceLoadRow(card));
    else if (name === 'BFEBLOCK')
      forEach('load', 'element', () => dependence.noteLoad(name, card.integer(0)));
    else if (name === 'BFBLOCK') forEach('load', 'node');
    else if (name === 'DBLOCK') forEach('support', 'node');
    else if (name === 'FBLOCK') forEach('point-load', 'node');
    else if (name === 'RLBLOCK') {
      // Only the first line of a set opens with whole numbers.
      const noteSet = () =>
        dependence.noteThicknesses(
          card.integer(0),
          [2, 3, 4, 5].map((field) => card.real(field)),
        );
      this.forRows(() => card.integer(0) > 0 && card.integer(1) > 0 && noteSet());
    } else if (name === 'SECBLOCK') {
      // Each layer is "thickness, material, angle, points".
      for (let left = Math.min(card.integer(0), MAX_LAYERS); left > 0; left--) {
        const isRow = card.isNext(/^\s*[\d.]/) && card.nextCommand();
        dependence.noteLayer(isRow ? card.integer(0) : NaN);
      }
    } else return false;
    return true;
  }

  /** Encrypted commands run up to the next /DECRYPT or /ENCRYPT. */
  private skipEncrypted(): void {
    const { card, mesh } = this;
    if (card.count === 0) return;
    mesh.addUnread({ title: card.name, span: card.lineSpan, failure: 'holds encrypted commands' });
    if (card.name.startsWith('/ENC')) return;
    mesh.leaveUnchecked('encrypted blocks');
    this.database.zone.nodesElsewhere ??= 'their nodes may be in an encrypted block';
    while (card.peek() !== undefined && !card.isNext(/^\s*\/DEC/i))
      card.position = lineAfter(card.source.bytes, card.position);
  }

  /** The values of *PREAD may be node numbers, as in a cyclic model's tables. */
  private skipArray(): void {
    const { card } = this;
    this.database.references.leaveUnread(card);
    while (card.isNext(/^\s*([-+.\d]|END PREAD)/i))
      card.position = lineAfter(card.source.bytes, card.position);
  }

  private readNode(): void {
    const { card, database } = this;
    if (!UNBLOCKED_MARK.test(card.word(0))) database.addNodeCommand(card, PLAIN_NODE, false);
    else if (card.word(1) === 'LOC') database.addNodeCommand(card, UNBLOCKED_NODE, true);
    else database.references.read(card);
  }

  private readElement(): void {
    const { card } = this;
    if (card.count === 0) return;
    const isUnblocked = card.name === 'EN' && UNBLOCKED_MARK.test(card.word(0));
    if (isUnblocked && (card.word(1) !== 'ATTR' || card.integer(2) < 0)) return;
    const layout = isUnblocked ? UNBLOCKED : card.name === 'EN' ? NUMBERED : UNNUMBERED;
    this.database.readElement(card.moveTo(card.source, card.commandStart), layout);
  }

  private readNodeBlock(): void {
    const { card, database } = this;
    const { zone } = database;
    const isRead = this.readBlock('NBLOCK', 'node', ({ widths, integers }) => {
      const layout = { id: 0, x: integers, widths, types: `${'I'.padEnd(integers, 'i')}rrr` };
      database.nodeLayouts.add(zone.nodes.count, layout);
      return () => {
        card.addRow(card.position, widths);
        card.position = card.nextLine;
        database.addNodeRow(card, layout);
      };
    });
    if (!isRead) zone.nodesElsewhere ??= 'their nodes may be in an NBLOCK that cannot be read';
  }

  private readElementBlock(): void {
    const { card, database } = this;
    const key = card.word(1);
    const isRead = this.readBlock('EBLOCK', 'element', (format) => {
      const layout = blockLayout(key, format);
      return () => database.readElement(card, layout, true);
    });
    if (!isRead) this.mesh.leaveUnchecked('EBLOCK commands whose format cannot be read');
  }

  /** `open` gives the function that reads one record. False if the block has no usable format. */
  private readBlock(name: string, noun: Entity, open: (format: RowFormat) => () => void): boolean {
    const { card, mesh } = this;
    const header = card.lineSpan;
    const declared = card.integer(COUNT_FIELD, NaN);
    const declaration = card.field(COUNT_FIELD);
    const { zone } = this.database;
    const first = zone.table(noun).count;
    this.noteHighest(HIGHEST_FIELD, noun);
    const format = card.readFormat();
    const damagedBefore = this.database.damagedRows;
    const start = card.position;
    let found = 0;
    const table = zone.table(noun);
    for (const readRow = format && open(format); readRow && card.nextRow();) {
      const { count } = table;
      readRow();
      // A row that cannot be read adds no record, and a plain one adds those that are like it too.
      found += Math.max(1, table.count - count);
    }
    const damaged = this.database.damagedRows - damagedBefore;
    // New nodes go before the first element, and would be counted in the last block.
    if (declared > 0 && (noun === 'element' || zone.elements.count === 0))
      mesh.counts.push({
        span: declaration,
        zone,
        of: noun,
        states: 'count',
        records: { first, end: zone.table(noun).count },
      });
    const endsFile = card.peek() === undefined;
    if (endsFile && (!format || found < declared)) {
      const { elements } = this.database.zone;
      // Its continuation line went with the rest of the file.
      if (damaged > 0 && noun === 'element' && elements.count > 0 && !endsInsideLine(mesh))
        disregardLastElement(this.database.zone);
      reportCutOff(mesh, this.database.zone, `inside ${name}`);
    } else if (!format) {
      const message = `${name} must be followed by a line with its Fortran format, such as ${noun === 'node' ? '(3i9,6e21.13e3)' : '(19i9)'}.`;
      mesh.report({ rule: 'syntax', span: header, message });
    } else if (declared > 0 && (found < declared || found - damaged > declared)) {
      // A damaged row may be one that is being added, and has its own finding. The rows end at a mark of their own,
      // so a wrong count is only a warning.
      const table = noun === 'node' ? 'nodes' : 'elements';
      const list = { header: name, noun, zone, table, found, start, end: card.position } as const;
      this.miscounted.push({
        ...list,
        declared: { value: declared, span: declaration },
        severity: 'warning',
        keepsColumns: true,
      });
    } else if (endsFile && damaged === 0 && endsInsideLine(mesh)) {
      const message = `${name} has no closing line, so its last number may be incomplete.`;
      mesh.report({ rule: 'syntax', severity: 'warning', span: header, message });
    }
    return format !== undefined;
  }

  private forRows(visit: (widths: readonly number[]) => unknown): void {
    const { card } = this;
    const format = card.readFormat();
    while (format && card.nextRow()) {
      card.addBlockLine(format.widths);
      visit(format.widths);
    }
  }
}
