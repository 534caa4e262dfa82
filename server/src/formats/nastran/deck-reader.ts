import { distance } from 'fastest-levenshtein';
import { limits } from '../../mesh/limits';
import { Selection } from '../../mesh/selection';
import type { Source, Span } from '../../mesh/source';
import { counted, quoted } from '../../mesh/wording';
import { lineAfter } from '../cards/card';
import { mayStartRun } from '../text/like-rows';
import { diagnose, reportCutNodeList } from '../cards/faults';
import { PlainRow } from '../cards/plain-row';
import type { ReadContext } from '../format';
import { nearestName } from '../kit/report';
import {
  BulkCard,
  FIELDS_PER_LINE,
  fieldsOf,
  isContinuation,
  nextStatement,
  repeatCount,
  replicate,
  stepOf,
  usesReplication,
} from './bulk-card';
import { cardLayout } from './card-table';
import { nameField } from './card-text';
import { declareEncrypted, endOfEncrypted } from '../text/encrypted';
import { CaseControl } from './case-control';
import {
  elementCard,
  isKnownElement,
  meshCardNames,
  nodePlaces,
  secondElement,
  uncheckedReason,
  type ElementCard,
} from './element-cards';
import { GRID_TYPES, Partition } from './partition';
import { NastranRecords } from './records';
import { NastranWriter } from './writer';

interface IncludeStatement {
  /** Empty if there is none, or its quotation mark is never closed. */
  readonly name: string;
  readonly span: Span;
  readonly next: number;
}

const LONGEST_STATEMENT = 4096;
/** Without quotation marks, a name with blanks must end in a suffix, or any sentence could pass for one. */
const NAME = /^[ \t,=]*(?:\s*(['"])([^]*?)\1|([^\s$'"]+|[^\s$'"][^$'"\r\n]*\.\w+)(?=[ \t]*(?:[$\r\n]|$)))/d;

/** Strict enough that raw bytes do not match it by chance. */
const CARD_LINE = /^(?:[A-Z][A-Z\d]{2,7}[*, \t][\t -~]*|ENDDATA|CEND)$/i;
const CONTROL_STATEMENT =
  /^(SOL|CEND|SUBCASE|COMPILE|RESTART|ID|APP|TIME|DIAG|NASTRAN|ASSIGN|INIT|TITLE\W?.*|OUTPUT|SCREEN|SYSSETTI|FORMAT)$/;
/** OptiStruct's "part.id", for a grid point of another part. */
const QUALIFIED_ID = /^[A-Za-z]\w*\.\d+$/;

/** Reads a deck's statements in order, through its includes. */
export class DeckReader {
  private readonly card = new BulkCard();
  private readonly plain = new PlainRow();
  private readonly partitions = new Map<string, Partition>();
  private current?: Partition;
  /** `profile` is OptiStruct's drawing of a beam section, which has ids of its own. */
  private section: 'unknown' | 'control' | 'bulk' | 'profile' = 'unknown';
  private awaitsEnd = false;
  private restarts = false;
  private replicates = false;
  /** The entry that replication copies: where it is written, or the copy made last. */
  private previousSource?: Source;
  private previousStart = 0;
  private lastCopy?: BulkCard;
  private lastStep: readonly string[] = [];
  private copies = 0;
  private sawEnd = false;
  private readonly suggestions = new Map<string, string | undefined>();
  private readonly control: CaseControl;

  constructor(private readonly context: ReadContext) {
    this.control = new CaseControl(context.mesh);
  }

  read(): NastranRecords {
    const { mesh, source } = this.context;
    this.readSource(source);
    if (this.awaitsEnd) reportCutNodeList(mesh, this.partition.zone, 'ENDDATA');
    const partitions = [...this.partitions.values()];
    // The writer finds a PLOAD4 by its element's id, and must not change one that others copy.
    const rewritesPressures = partitions.length === 1 && !this.replicates;
    for (const partition of partitions) {
      partition.finish(rewritesPressures);
      if (this.restarts) partition.zone.nodesElsewhere ??= 'their nodes may be in the database of a RESTART';
      mesh.incomplete ??= partition.zone.nodesElsewhere;
    }
    if (!this.awaitsEnd && !this.sawEnd)
      mesh.mayBePart = 'the file has neither BEGIN BULK nor ENDDATA, so it may be part of a deck';
    const only = partitions.length === 1 ? partitions[0] : undefined;
    this.control.declare(only?.zone, (id) => only?.references.isScalar(id) ?? false);
    if (this.control.hasStep) this.declareSections(partitions);
    return new NastranRecords(mesh, partitions, (records, edits) => new NastranWriter(records, edits));
  }

  private declareSections(partitions: readonly Partition[]): void {
    if (partitions.every(({ properties }) => properties.byId.size === 0)) return;
    const covered = new Selection('element');
    for (const partition of partitions)
      partition.addCovered(covered, (id) => partitions.some(({ properties }) => properties.byId.has(id)));
    this.context.mesh.sections = { covered, lack: 'no property card has its PID' };
  }

  /** For a statement that is known not to depend on node order, but holds ids that the model does not. */
  private leaveUnread(title: string, mayDefine = true): void {
    this.context.mesh.addUnread({ title, span: this.card.nameSpan, upsetBy: 'nothing', mayDefine });
  }

  private get partition(): Partition {
    return (this.current ??= this.partitionNamed(''));
  }

  private partitionNamed(name: string, global?: Partition): Partition {
    const partition = this.partitions.get(name) ?? new Partition(this.context.mesh, name, global);
    this.partitions.set(name, partition);
    return partition;
  }

  private readSource(source: Source): void {
    const { bytes } = source;
    const { card } = this;
    let name = '';
    let layout: ElementCard | undefined;
    for (let line = nextStatement(bytes, 0); line < bytes.length;) {
      card.readName(source, line);
      if (card.name !== name) layout = elementCard((name = card.name));
      if (layout || name === 'GRID') {
        const problems = this.context.mesh.problems.count;
        const next = this.readMeshCard(layout);
        line = problems === this.context.mesh.problems.count ? this.readRun(layout, line, next) : next;
      } else if (name === 'ENDDATA') {
        this.awaitsEnd = false;
        this.sawEnd = true;
        return;
      } else line = nextStatement(bytes, this.readStatement(source, line));
    }
  }

  /** Reads the cards that are like the one from `start` up to `next`, and gives the start of the first other. */
  private readRun(layout: ElementCard | undefined, start: number, next: number): number {
    const { card, current } = this;
    const table = layout ? current?.zone.elements : current?.zone.nodes;
    if (!current || !table || !mayStartRun(table) || table.offsets[table.count - 1] !== start) return next;
    card.read(card.source, start);
    const isAlone = card.next === next && !card.lacksContinuation && !usesReplication(card);
    return isAlone ? current.addRun(card, layout) : next;
  }

  private readMeshCard(layout: ElementCard | undefined): number {
    const { card, plain } = this;
    if (
      layout?.plainCount &&
      this.section === 'bulk' &&
      card.readPlain(plain) &&
      plain.count === layout.plainCount
    ) {
      this.partition.addPlainElement(plain.values, layout, card.source, card.start);
      return this.remember();
    }
    card.readFields();
    if (this.section === 'control' && isControlCommand(card)) return card.next;
    this.section = 'bulk';
    if (this.add(card, layout)) this.checkRecord(layout);
    else if (usesReplication(card)) return this.readReplication();
    else this.recover(layout);
    const second = layout && secondElement(card, layout);
    if (second && !this.partition.addElement(card, second, card.source, card.span(second.id).start)) {
      this.reportFields(second);
    }
    return this.remember();
  }

  /** For faults that leave every field readable. */
  private checkRecord(layout: ElementCard | undefined): void {
    const { card } = this;
    if (card.integer(0) <= 0) {
      const message = `The id of a ${card.name} card must be greater than 0, but is ${card.text(0)}.`;
      this.context.mesh.report({ rule: 'syntax', span: card.span(0), message });
    } else if (layout && card.lacksContinuation) {
      // The lost nodes would pass for mid-side nodes that are left out. Lost corners are a wrong node count.
      const { fields } = nodePlaces(card, layout);
      const lacksMidSides = fields.some((field) => field >= card.count) && !card.isBlank(card.count - 1);
      if (lacksMidSides && layout.optional[card.count - layout.firstNode]) this.reportLostLine();
    }
  }

  private reportLostLine(): void {
    const { card } = this;
    this.context.mesh.report({
      rule: 'syntax',
      severity: 'warning',
      span: card.nameSpan,
      message: `This ${card.name} card ends with the mark ${quoted(card.marker)}, but no line continues it.`,
    });
  }

  private reportFields(layout: ElementCard | undefined): boolean {
    const { card } = this;
    const problems = diagnose(card, layout?.types ?? GRID_TYPES, card.name);
    for (const problem of problems) this.context.mesh.report(problem);
    return problems.length > 0;
  }

  private add(from: BulkCard, layout: ElementCard | undefined): boolean {
    const { source, start } = this.card;
    return layout
      ? this.partition.addElement(from, layout, source, start)
      : this.partition.addGrid(from, source, start);
  }

  private remember(): number {
    this.previousSource = this.card.source;
    this.previousStart = this.card.start;
    this.lastCopy = undefined;
    return this.card.next;
  }

  private recover(layout: ElementCard | undefined): void {
    const { card, partition } = this;
    const { mesh } = this.context;
    const fields = fieldsOf(card);
    if (layout && fields.some((text) => QUALIFIED_ID.test(text))) {
      this.leaveUnread(card.name);
      return mesh.leaveUnchecked('elements on the grid points of another part');
    }
    const hasSymbol = fields.some((text) => text.startsWith('%'));
    if (!hasSymbol && !this.reportFields(layout) && card.lacksContinuation) this.reportLostLine();
    if (this.add(card, layout)) return;
    if (layout) {
      this.leaveUnread(card.name);
      mesh.leaveUnchecked(hasSymbol ? 'cards with %symbols%' : 'cards that cannot be read');
    } else if (partition.addGrid(card, card.source, card.start, true)) {
      partition.zone.unknownPositions ??= hasSymbol
        ? 'a GRID card uses a %symbol%'
        : 'a GRID card cannot be read';
    } else partition.zone.nodesElsewhere ??= 'the id of a GRID card cannot be read';
  }

  /** Anything but a grid point or an element of ours. Returns where the next statement may start. */
  private readStatement(source: Source, line: number): number {
    const { card } = this;
    const { name } = card;
    const afterEncrypted = endOfEncrypted(source, line, CARD_LINE);
    if (afterEncrypted !== undefined) {
      declareEncrypted(this.context.mesh, source, line);
      this.partition.zone.nodesElsewhere ??= 'their nodes may be in an encrypted block';
      this.previousSource = this.lastCopy = undefined;
      return afterEncrypted;
    }
    if (/^INCLUDE($|\W)/.test(name)) return this.include(source, card.nameSpan.start + 'INCLUDE'.length);
    if (name === 'BEGIN' || name === 'BEGINBUL')
      this.begin(source.text(card.nameSpan.start, source.lineEnd(line)));
    else if (name === 'END' && this.section !== 'control') this.end(source.text(line, source.lineEnd(line)));
    else if (this.section === 'profile') this.previousSource = this.lastCopy = undefined;
    else if (this.section === 'control' || (this.section === 'unknown' && CONTROL_STATEMENT.test(name))) {
      this.section = 'control';
      this.control.readLine(source.span(line, source.lineEnd(line)));
      this.restarts ||= name === 'RESTART';
    } else if (isContinuation(source.bytes, line)) this.previousSource = this.lastCopy = undefined;
    else {
      card.readFields();
      if (name.startsWith('=')) return this.readReplication();
      this.readOtherCard(card);
      return this.remember();
    }
    return lineAfter(source.bytes, line);
  }

  private readOtherCard(card: BulkCard): void {
    const { partition } = this;
    const isCopy = card !== this.card;
    const reason = uncheckedReason(card);
    const defines = cardLayout(card.name)?.defines;
    if (reason && defines && !isCopy && card.integer(0) > 0) {
      partition.addUnjudged(card, reason);
      if (defines.second && card.integer(defines.second) > 0)
        partition.addUnjudged(card, reason, defines.second);
    } else if (reason) {
      if (!isCopy && this.reportMisspelling()) return this.leaveUnread(card.name);
      this.context.mesh.leaveUnchecked(reason);
      this.leaveUnread(card.name);
    }
    partition.addOther(card, isCopy);
  }

  /** Solvers have many cards of their own, so only one that is nearly an element's name, and filled like one, is wrong. */
  private reportMisspelling(): boolean {
    const { card, suggestions } = this;
    const { name } = card;
    if (isKnownElement(name) || ![0, 2, 3, 4].every((field) => card.integer(field) > 0)) return false;
    if (!suggestions.has(name)) suggestions.set(name, nearestName(name, meshCardNames()));
    const nearest = suggestions.get(name);
    if (!nearest) return false;
    const { span, text } = nameField(card, nearest);
    this.context.mesh.report({
      rule: 'unknown-type',
      severity: distance(name, nearest) > 1 ? 'warning' : 'error',
      span: card.nameSpan,
      message: `${quoted(name)} is not a known element card. Did you mean ${nearest}?`,
      fix: { title: `Change to ${nearest}`, edits: [{ span, text }], unsafe: 'the name is a guess' },
    });
    return true;
  }

  /** OptiStruct closes its sections. */
  private end(statement: string): void {
    if (this.section === 'profile') this.section = 'bulk';
    else if (/^\s*END[\s,]+(FEMODEL|SUPER)/i.test(statement)) this.current = undefined;
  }

  private begin(statement: string): void {
    const [, type = '', name = ''] = /^BEGIN[\s,]+(FEMODEL|HYPRBEAM)[\s,]*([^\s,$]*)/i.exec(statement) ?? [];
    if (type.toUpperCase() === 'HYPRBEAM') {
      this.section = 'profile';
      return this.context.mesh.leaveUnchecked('HYPRBEAM sections');
    }
    if (type !== '') {
      this.section = 'bulk';
      this.current = this.partitionNamed(`FEMODEL ${name}`, this.partitionNamed(''));
      return;
    }
    const qualifiers = statement.toUpperCase().replace(/^BEGIN[\s,]*(?:BULK)?|\$.*|LABEL.*/g, '');
    const parts = [...qualifiers.matchAll(/([A-Z]+)\s*[=,]?\s*(\d+)/g)].flatMap(([, kind, id]) =>
      Number(id) === 0 ? [] : [`${kind.startsWith('SUPE') ? 'SUPER' : kind} ${Number(id)}`],
    );
    this.section = 'bulk';
    this.awaitsEnd = true;
    this.current = parts.length === 0 ? undefined : this.partitionNamed(parts.join(' '));
    const addition = parts.find((part) => !/^(SUPER|MODULE|AFPM|ARBM)/.test(part));
    if (this.current && addition) {
      this.leaveUnread(`the section ${addition}`);
      this.current.zone.nodesElsewhere ??= `the section ${addition} may use the grid points of the bulk data it adds to`;
    }
  }

  private include(source: Source, afterKeyword: number): number {
    const { mesh, includes } = this.context;
    const { name, span, next } = readInclude(source, afterKeyword);
    if (name === '') {
      includes.incomplete = true;
      mesh.report({ rule: 'syntax', span, message: 'INCLUDE needs a file name between quotation marks.' });
    } else if (dependsOnEnvironment(name)) {
      includes.incomplete = true;
      mesh.leaveUnchecked('includes whose path holds a symbol or variable');
    } else includes.follow(name, span, (included) => this.readSource(included));
    return next;
  }

  private readReplication(): number {
    const { card, partition } = this;
    // An edit to one card now changes others.
    this.context.mesh.rereadOnEdit = this.replicates = true;
    this.leaveUnread('replication with "="', false);
    const repeats = repeatCount(card.name);
    const step = stepOf(card);
    if (repeats === undefined || step.some(Boolean)) this.lastStep = step;
    let previous = this.lastCopy;
    if (!previous && this.previousSource)
      previous = new BulkCard().read(this.previousSource, this.previousStart);
    if (!previous) return card.next;
    const name = card.name.startsWith('=') ? previous.name : card.name;
    const layout = elementCard(name);
    const { elements } = partition.zone;
    if (elements.count > 0 && elements.offsets[elements.count - 1] === this.previousStart)
      partition.freezeLastElement();
    // Continuation lines that are replicated apart from their parents are matched by generated markers.
    const isPartial = previous.count > FIELDS_PER_LINE && this.lastStep.length === FIELDS_PER_LINE;
    const count = repeats ?? 1;
    let made = 0;
    if ((this.copies += count) > limits.generatedRecords) {
      const message = `Replication would make more than ${counted(limits.generatedRecords, 'card')}, the limit.`;
      this.context.mesh.report({ rule: 'syntax', span: card.nameSpan, message });
    } else if (!(layout && isPartial)) {
      for (; made < count; made++) {
        previous = replicate(previous, name, this.lastStep);
        if (!previous) break;
        if (!layout && name !== 'GRID') this.readOtherCard(previous);
        else if (!this.add(previous, layout)) break;
        else if (layout) partition.freezeLastElement();
      }
    }
    this.lastCopy = previous;
    if (made === count) return card.next;
    this.context.mesh.addUnread({
      title: `a replicated ${name}`,
      span: card.nameSpan,
      upsetBy: layout || name === 'GRID' ? 'nothing' : undefined,
    });
    if (layout) this.context.mesh.leaveUnchecked('replicated cards that are not evaluated', count - made);
    else if (name === 'GRID') partition.zone.nodesElsewhere ??= 'replicated GRID cards are not evaluated';
    return card.next;
  }
}

/** Case control has commands such as "GRID = 5", which can put a number where a card has its id. */
function isControlCommand(card: BulkCard): boolean {
  const { source, start } = card;
  return Number.isNaN(card.integer(0, NaN)) || source.text(start, card.lineEnds[0]).includes('=');
}

/** A quoted name may run over several lines; blanks around each line's part are not part of it. */
function readInclude(source: Source, afterKeyword: number): IncludeStatement {
  const { bytes } = source;
  const window = bytes.subarray(afterKeyword, afterKeyword + LONGEST_STATEMENT);
  // One character for each byte, so that positions in the match are offsets.
  const match = NAME.exec(String.fromCharCode(...window));
  const range = match?.indices?.[2] ?? match?.indices?.[3];
  if (!range) {
    const span = source.span(source.lineStart(afterKeyword), source.lineEnd(afterKeyword));
    return { name: '', span, next: lineAfter(bytes, afterKeyword) };
  }
  const span = source.span(afterKeyword + range[0], afterKeyword + range[1]);
  const parts = source.text(span.start, span.end).split(/[\r\n]+/);
  return { name: parts.map((part) => part.trim()).join(''), span, next: lineAfter(bytes, span.end) };
}

/** A logical symbol (`MODELS:wing.bdf`) or environment variable is set where the job is submitted. */
function dependsOnEnvironment(name: string): boolean {
  return /^\w{2,}:|\$[{\w]|%\w+%/.test(name);
}
