import { OMITTED } from '../../mesh/element-kind';
import type { Block } from '../../mesh/element-table';
import type { Mesh } from '../../mesh/mesh';
import type { Problem } from '../../mesh/problem';
import type { NamedSet } from '../../mesh/references';
import { Selection } from '../../mesh/selection';
import type { Span } from '../../mesh/source';
import type { Entity, Zone } from '../../mesh/zone';
import { lineAfter } from '../cards/card';
import { readLikeCards } from '../cards/like-cards';
import { Stretches } from '../cards/tables';
import { mayStartRun } from '../text/like-rows';
import { diagnose, firstBadField } from '../cards/faults';
import { PlainRow } from '../cards/plain-row';
import { idZero, syntax } from '../kit/report';
import {
  ElementCards,
  FIRST_NODE,
  IDS_PER_LINE,
  type ElementKeyword,
  type OptionFields,
  type Precedent,
  type RecordLayout,
} from './element-cards';
import { Forms, type Form } from './element-forms';
import type { Keyword, KeywordCard } from './keyword-card';
import { usesParameters, type Parameters, type Scope } from './scope';
import type { Names } from './statement';

export const NODE = { NID: 0, X: 1, TC: 4, RC: 5 };
const NODE_TYPES = 'Irrr';
const BEAM_N3 = 4;
/** On the card of a shell's thicknesses, and on a thick shell's. */
const BETA = 4;

export interface ElementScope extends Scope {
  readonly cards: ElementCards;
  readonly forms: Forms;
  /** The keyword's name. */
  readonly header: Span;
  /** The keyword's own suffix sets its columns. */
  readonly marked: boolean;
}

/** An element's record, read into a card. */
export interface ScannedElement {
  readonly keyword: ElementKeyword;
  readonly layout: RecordLayout;
  /** Undefined if a node field cannot be read. */
  readonly form?: Form;
  /** Where its last node ends. */
  readonly end: number;
  readonly options: OptionFields;
  /** How many fields its lines have for nodes. */
  readonly nodeFields: number;
  /** Where its last line starts, option cards included. */
  readonly lastLine: number;
}

/** Reads *NODE and *ELEMENT keywords into a zone, and remembers how each record is laid out. */
export class MeshKeywords {
  readonly nodeScopes = new Stretches<Scope>();
  readonly elementScopes = new Stretches<ElementScope>();
  /** The id of each block's part, or "NaN" where that is a parameter without a known value. */
  readonly partOfBlock = new Map<Block, string>();
  /** The elements whose own cards give an offset, an angle, plies, or both vectors of their material axes. */
  readonly withOptions = {
    offsets: new Selection('element'),
    angles: new Selection('element'),
    plies: new Selection('element'),
    ownAxes: new Selection('element'),
  };
  /** The nodes that their own cards constrain, by TC and RC. */
  private readonly constrained = new Map<string, NamedSet>();
  private readonly plain = new PlainRow();
  private readonly blocks = new Map<string, Block>();
  private readonly forms = new Map<string, Forms>();
  /** The solids whose id and part were found to have no line of nodes after them. */
  private readonly withoutNodes = new Set<number>();
  private before: Precedent = { id: NaN, part: NaN };
  /** The record before was damaged, so a fragment that follows it is the same fault. */
  private afterDamage = false;
  /** An option card is missing in the middle of this block, so the solver would take the next element for it. */
  private losesCards = false;
  private block?: Block;

  constructor(
    private readonly mesh: Mesh,
    readonly zone: Zone,
    private readonly parameters: Parameters,
    private readonly names: Names,
  ) {}

  readNodes(card: KeywordCard, scope: Scope): void {
    const { nodes } = this.zone;
    const idOffset = scope.offsets.node;
    this.nodeScopes.add(nodes.count, scope);
    while (card.nextRecord()) {
      const start = card.position;
      card.addCard(scope.columns.node);
      const id = card.integer(0, NaN);
      const x = card.real(1);
      const y = card.real(2);
      const z = card.real(3);
      if (id <= 0) this.reportId(card, 'node');
      if (Number.isNaN(id + x + y + z)) this.recoverNode(card, start, idOffset);
      else {
        const node = nodes.add(id + idOffset, x, y, z, card.source, start);
        if (card.real(NODE.TC) > 0 || card.real(NODE.RC) > 0) this.constrain(card, node);
        else if (mayStartRun(nodes))
          card.position = readLikeCards(card, nodes, { id: 0, first: 1, end: 4 }, start, card.position);
      }
    }
  }

  readElements(
    card: KeywordCard,
    keyword: ElementKeyword,
    { span: header, columns }: Keyword,
    inherited: Scope,
  ): void {
    const forms = this.forms.get(keyword.name) ?? new Forms(keyword);
    this.forms.set(keyword.name, forms);
    const scope = {
      ...inherited,
      forms,
      header,
      marked: columns !== undefined,
      cards: new ElementCards(keyword, inherited.columns),
    };
    this.elementScopes.add(this.zone.elements.count, scope);
    this.before = { id: NaN, part: NaN };
    this.afterDamage = false;
    this.losesCards = false;
    this.block = undefined;
    // These options name scalar nodes, a middle node or parts in cards of their own.
    if (/_(DOF|ELBOW|PID|SCALAR|SCALR|WARPAGE)/.test(keyword.name))
      this.mesh.addUnread({
        title: keyword.name,
        span: header,
        upsetBy: 'nothing',
        mayDefine: false,
        failure: 'has fields that are not followed',
      });
    const hasOptions = keyword.cards.length > 0 || keyword.composite;
    while (card.nextRecord()) if (hasOptions || !this.readPlain(card, scope)) this.readElement(card, scope);
  }

  /** Reads an element's record again, with its option cards. */
  rescanElement(card: KeywordCard, element: number): ScannedElement {
    const { elements } = this.zone;
    const { forms, cards } = this.elementScopes.at(element);
    const { keyword } = forms;
    card.moveTo(elements.sourceOf(element), elements.offsets[element]);
    const layout = cards.readNodes(card, () => !this.withoutNodes.has(element));
    if (firstBadField(card, keyword.types) >= 0 && !usesParameters(card))
      diagnose(card, keyword.types, keyword.name);
    const form = forms.classify(card, layout);
    const { end } = card;
    const nodeFields = card.count - FIRST_NODE;
    const options = cards.readOptions(card);
    const lastLine = options.lastPly ?? card.lineStarts[card.lineCount - 1];
    return { keyword, layout, form, end, options, nodeFields, lastLine };
  }

  rescanNode(card: KeywordCard, node: number): KeywordCard {
    const { nodes } = this.zone;
    card.moveTo(nodes.sourceOf(node), nodes.offsets[node]).addCard(this.nodeScopes.at(node).columns.node);
    diagnose(card, NODE_TYPES, '*NODE');
    return card;
  }

  /** The TC and RC that a set's nodes share, if it is such a set. */
  constraintOf(set: NamedSet): number[] | undefined {
    const [codes] = [...this.constrained].find(([, other]) => other === set) ?? [];
    return codes?.split(' ').map(Number);
  }

  private constrain(card: KeywordCard, node: number): void {
    const codes = `${card.real(NODE.TC) || 0} ${card.real(NODE.RC) || 0}`;
    let set = this.constrained.get(codes);
    if (!set) {
      const members = new Selection('node');
      set = {
        name: '',
        family: `*NODE constraint ${codes}`,
        role: 'support',
        members,
        definitions: [card.span(NODE.TC)],
      };
      this.constrained.set(codes, this.mesh.addSet(set));
    }
    set.members.addRecord(this.zone, node);
  }

  /** The fast path: a record of positive numbers that is laid out as the one before it. */
  private readPlain(card: KeywordCard, scope: ElementScope): boolean {
    const { plain, before } = this;
    const { values } = plain;
    const start = card.position;
    if (!this.readPlainLine(card, start, scope)) return false;
    const id = values[0];
    const part = values[1];
    const hasTwoLines = before.layout === 'two lines';
    if (hasTwoLines) {
      const second = lineAfter(card.source.bytes, plain.end);
      if (plain.count !== FIRST_NODE || !this.readPlainLine(card, second, scope)) return false;
    }
    const form = scope.forms.classifyPlain(values, hasTwoLines ? 0 : FIRST_NODE, plain.count);
    if (!form) return false;
    this.add(card, scope, id, part, form, start);
    before.layout = hasTwoLines ? 'two lines' : 'one line';
    this.afterDamage = false;
    card.position = lineAfter(card.source.bytes, plain.end);
    if (mayStartRun(this.zone.elements)) this.readRun(card);
    return true;
  }

  private readRun(card: KeywordCard): void {
    const { elements } = this.zone;
    const next = card.position;
    const { form } = this.rescanElement(card, elements.count - 1);
    const layout = { id: 0, first: FIRST_NODE, end: card.count };
    const isAsWritten = form && !elements.blockOf(elements.count - 1).nodeIdOffset;
    card.position = isAsWritten
      ? readLikeCards(card, elements, layout, elements.offsets[elements.count - 1], next)
      : next;
    this.before.id += elements.ids[elements.count - 1] - card.integer(0);
  }

  private readPlainLine({ source: { bytes } }: KeywordCard, start: number, { columns }: Scope): boolean {
    const { plain } = this;
    const isPlain = plain.readColumns(bytes, start, columns.ids[0]) || plain.readSeparated(bytes, start);
    return isPlain && plain.afterGap === 0;
  }

  private readElement(card: KeywordCard, scope: ElementScope): void {
    const { cards, forms } = scope;
    const { name, types, family } = cards.keyword;
    const { mesh, before, afterDamage } = this;
    const start = card.position;
    const layout = cards.readNodes(card, () => cards.isFollowedByNodes(card, before));
    let form = forms.classify(card, layout);
    let isSound = true;
    if ((!form || Number.isNaN(card.integer(0, NaN) + card.integer(1))) && !usesParameters(card)) {
      for (const problem of diagnose(card, types, name)) mesh.report(problem);
      form = forms.classify(card, layout);
      isSound = false;
    }
    const id = card.integer(0, NaN);
    if (!form || Number.isNaN(id)) {
      mesh.leaveUnchecked(isSound ? 'elements given by parameters' : 'cards that cannot be read');
      this.loseRecord(card, scope);
    } else if (form.picks.length === 0 && card.isBlank(1)) {
      // The id itself may be unfinished, so it defines no element.
      const message = `This ${name} row has an id, but no part and no nodes.`;
      this.loseRecord(card, scope, afterDamage ? undefined : { rule: 'node-count', message });
    } else if (layout === 'one line' && cards.lacksHeading(card, before)) {
      const message = `This line of nodes has no line with the ${name} element's id and part before it.`;
      this.loseRecord(card, scope, afterDamage ? undefined : { rule: 'syntax', message });
      before.layout = 'two lines';
    } else {
      if (id <= 0) this.reportId(card, 'element');
      const element = this.add(card, scope, id, this.parameters.number(card, 1), form, start);
      const isFull = form.picks.length >= (form.kind.type?.nodeCount ?? 0);
      if (family === 'SOLID' && layout === 'one line' && form.picks.length === 0)
        this.withoutNodes.add(element);
      const followsWrapped = layout === 'one line' && before.layout === 'wrapped';
      // How a short row is read depends on the rows around it.
      if (isFull) before.layout = layout;
      else mesh.rereadOnEdit = true;
      if (layout === 'wrapped' && isFull && isSound) this.reportWrapped(card, cards.keyword);
      this.afterDamage = !isFull || !isSound || followsWrapped;
      if (family === 'BEAM') this.referToThirdNode(card, scope, element);
      this.readOptions(card, scope, element);
    }
  }

  private referToThirdNode(card: KeywordCard, scope: ElementScope, element: number): void {
    const id = card.integer(BEAM_N3);
    if (!(id > 0)) return;
    const referrer = this.names.referrer(scope.forms.keyword.name, 'orientation', 'node', scope, {
      maxLength: scope.columns.ids[0],
    });
    card.refer(this.mesh.references, referrer, id + scope.offsets.node, BEAM_N3);
    this.zone.beamOrientations.set(element, this.mesh.references.count - 1);
  }

  private noteOptions(
    card: KeywordCard,
    keyword: ElementKeyword,
    fields: OptionFields,
    element: number,
  ): void {
    const { zone, withOptions } = this;
    const isSet = (first: number | undefined, field = 0) =>
      first !== undefined && card.real(first + field) !== 0;
    if (isSet(fields.offset)) withOptions.offsets.addRecord(zone, element);
    if ((isSet(fields.thickness, BETA) && !keyword.usesSystem) || isSet(fields.angle, BETA))
      withOptions.angles.addRecord(zone, element);
    if (keyword.composite) withOptions.plies.addRecord(zone, element);
    // ORTHO gives two vectors, or else only an angle about the element's axis.
    if (fields.axis !== undefined && [0, 1, 2].some((field) => isSet(fields.other, field)))
      withOptions.ownAxes.addRecord(zone, element);
  }

  private readOptions(card: KeywordCard, { cards }: ElementScope, element: number): void {
    const span = card.span(0);
    const fields = cards.readOptions(card);
    this.noteOptions(card, cards.keyword, fields, element);
    if (!fields.lacksCard || this.afterDamage) return;
    const { name } = cards.keyword;
    this.mesh.rereadOnEdit = true;
    // Editors strip a last card that is blank, which stands for the defaults. Gmsh never writes an elbow's card.
    this.losesCards ||= card.hasLine(true) && !name.includes('_ELBOW');
    const message = `This element lacks one of the cards that ${name} needs after its nodes.`;
    this.mesh.report(syntax(span, message, { severity: this.losesCards ? 'error' : 'warning' }));
  }

  private loseRecord(card: KeywordCard, { cards }: ElementScope, fault?: Pick<Problem, 'rule' | 'message'>) {
    const { mesh } = this;
    if (fault) mesh.report({ ...fault, span: card.source.span(card.span(0).start, card.end) });
    mesh.incomplete ??= `a ${cards.keyword.name} card cannot be read`;
    mesh.rereadOnEdit = true;
    this.afterDamage = true;
    cards.readOptions(card);
  }

  private add(card: KeywordCard, scope: ElementScope, id: number, part: number, form: Form, start: number) {
    const { elements } = this.zone;
    const { forms, offsets } = scope;
    const { kind, picks, firstOptional } = form;
    if (!this.block || part !== this.before.part)
      this.block = this.blockFor(forms.keyword, part + offsets.part, offsets.node, scope.header);
    this.before.id = id;
    this.before.part = part;
    for (let slot = 0; slot < picks.length; slot++) {
      const node = forms.ids[picks[slot]];
      elements.pushNode(node === 0 && slot >= firstOptional ? OMITTED : node + offsets.node);
    }
    return elements.add(id + offsets.element, kind, this.block, card.source, start);
  }

  private reportId(card: KeywordCard, of: Entity): void {
    this.mesh.report(idZero(card.span(0), `${of} id`, 'LS-DYNA'));
  }

  /** Gmsh writes its second-order solids so. */
  private reportWrapped(card: KeywordCard, { name, higherOrder }: ElementKeyword): void {
    const { source } = card;
    const span = source.span(card.span(0).start, card.end);
    const old = source.text(span.start, span.end);
    const texts = Array.from({ length: card.count }, (_, field) => card.text(field));
    const lines = [texts.splice(0, FIRST_NODE)];
    const fits = higherOrder !== undefined || texts.length === IDS_PER_LINE;
    while (texts.length > 0) lines.push(texts.splice(0, IDS_PER_LINE));
    const text = lines.map((line) => line.join(', ')).join(/\r\n?|\n/.exec(old)?.[0]);
    this.mesh.report({
      rule: 'syntax',
      severity: 'warning',
      span,
      message: `This ${name} row goes on after a comma at the end of its line. LS-DYNA's manual has no such continuation: the id and part stand on one line, and the nodes follow, ten to a line.`,
      fix:
        fits && !old.includes('$')
          ? { title: 'Put the nodes on lines of their own', edits: [{ span, text }] }
          : undefined,
    });
  }

  private recoverNode(card: KeywordCard, start: number, idOffset: number): void {
    const { zone } = this;
    const byParameter = usesParameters(card);
    if (!byParameter) for (const problem of diagnose(card, NODE_TYPES, '*NODE')) this.mesh.report(problem);
    const [id, x, y, z] = [0, 1, 2, 3].map((field) => this.parameters.number(card, field));
    const cause = byParameter ? 'uses a parameter that is not evaluated' : 'cannot be read';
    if (!Number.isSafeInteger(id) || card.isBlank(0))
      zone.nodesElsewhere ??= `the id of a *NODE card ${cause}`;
    else if (!Number.isNaN(x + y + z)) zone.nodes.add(id + idOffset, x, y, z, card.source, start);
    else {
      zone.nodes.add(id + idOffset, NaN, NaN, NaN, card.source, start);
      zone.unknownPositions ??= `a *NODE card ${cause}`;
    }
  }

  private blockFor(
    { family, higherOrder }: ElementKeyword,
    part: number,
    nodeIdOffset: number,
    header: Span,
  ): Block {
    const key = `${family} ${higherOrder?.nodeCount} ${part} ${nodeIdOffset}`;
    let block = this.blocks.get(key);
    if (!block) {
      block = { name: part ? `part ${part}` : '', header, idSpace: family, nodeIdOffset };
      this.blocks.set(key, block);
      this.partOfBlock.set(block, String(part));
    }
    return block;
  }
}
