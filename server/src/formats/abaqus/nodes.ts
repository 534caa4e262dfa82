/** The lines of *NODE, and the coordinate systems that they are written in. */
import path from 'node:path';
import type { Point } from '../../elements/shapes';
import type { Zone } from '../../mesh/zone';
import { cross, cylindrical, frameAlong, minus, type Placement } from '../cards/frame';
import type { Records } from '../format';
import { expected } from '../kit/report';
import { deletionOfCopy } from '../text/pasted-record';
import { mayStartRun, readLikeRows } from '../text/like-rows';
import type { Scanner } from '../text/scanner';
import type { Deck } from './deck';
import { checkNumberLength, MAX_NUMBER_LENGTH } from './long-numbers';
import {
  Entries,
  isPlaceholder,
  realOf,
  textFields,
  type Keyword,
  type Section,
  type TextField,
} from './syntax';

/** The id and three coordinates. What follows is a shell normal. */
export const NODE_ENTRIES = 4;

const LAYOUT = { prefix: 1, hasId: true, hasCommas: true, maxLength: MAX_NUMBER_LENGTH };

export function nodeSection(deck: Deck, keyword: Keyword): Section {
  const range = deck.sets.openRange('node', keyword.field('NSET'));
  const { zone } = deck.scope;
  const { nodes } = zone;
  const place = placementOf(keyword.value('SYSTEM'), deck.scope.placement);
  if (place) deck.mesh.rereadOnEdit = true;
  const isUnderSystem = deck.scope.placement !== undefined;
  deck.nodeBlocks.push({ zone, records: range, isPlaced: place !== undefined, isUnderSystem });
  const entries = new Entries();
  const { values, starts, ends } = entries;
  return (scanner) => {
    const offset = scanner.position;
    entries.clear();
    entries.readLine(scanner, 1);
    if (entries.count === 0) return;
    for (let i = entries.count; i < NODE_ENTRIES; i++) values[i] = 0;
    if (entries.irregular && !readIrregular(deck, zone, entries, scanner, offset)) return;
    if (entries.count > NODE_ENTRIES) deck.withNormals.add(zone);
    if (values[0] < 1) entries.reportLowId(deck.mesh, scanner.source, 'Node');
    for (let i = 1; i < entries.count; i++) {
      if (ends[i] - starts[i] > MAX_NUMBER_LENGTH)
        checkNumberLength(deck.mesh, entries.span(scanner.source, i));
    }
    const node = nodes.add(values[0], values[1], values[2], values[3], scanner.source, offset);
    if (place) placeNode(zone, node, place(nodes.position(node)), 'their *SYSTEM cannot be evaluated');
    else if (entries.count <= NODE_ENTRIES && !entries.irregular && mayStartRun(nodes))
      readLikeRows(scanner, nodes, { ...LAYOUT, dimension: entries.count - 1 });
    range.end = nodes.count;
  };
}

/** Moves a node. `whyUnknown` explains it if the position is NaN. */
export function placeNode(zone: Zone, node: number, position: Point, whyUnknown: string): void {
  zone.nodes.move(node, ...position);
  if (position.some(Number.isNaN)) zone.unknownPositions ??= whyUnknown;
}

/** Settles the values of a line that is not just numbers and commas. False if it has no usable id. */
function readIrregular(deck: Deck, zone: Zone, entries: Entries, scanner: Scanner, offset: number): boolean {
  const { mesh } = deck;
  const { values } = entries;
  const count = Math.min(entries.count, NODE_ENTRIES);
  if (values.slice(0, count).every((value) => !Number.isNaN(value))) {
    entries.checkCommas(mesh, scanner.source, count);
    return true;
  }
  scanner.position = offset;
  const [id, ...coordinates] = textFields(scanner);
  if (isPlaceholder(id.text)) {
    zone.nodesElsewhere ??= 'some node numbers are set by *PARAMETER';
    deck.mayHideIds('*NODE', id.span, 'takes an id from *PARAMETER');
    mesh.incomplete ??= zone.nodesElsewhere;
    return false;
  }
  if (Number.isNaN(values[0])) {
    mesh.report(expected(id.span, 'a node number'));
    return false;
  }
  const valueOf = ({ text, span }: TextField) => {
    const value = realOf(text);
    if (!Number.isNaN(value)) return value;
    if (isPlaceholder(text)) zone.unknownPositions ??= 'their coordinates are set by *PARAMETER';
    else mesh.report(expected(span, 'a coordinate'));
    return NaN;
  };
  if (/\s/.test(id.text)) coordinates.unshift({ ...id, text: id.text.replace(/^\S+\s+/, '') });
  for (let i = 1; i < NODE_ENTRIES; i++)
    values[i] = i <= coordinates.length ? valueOf(coordinates[i - 1]) : 0;
  entries.count = count;
  return true;
}

/** The second angle rises from the x-y plane. */
const spherical: Placement = ([radius, around, up]) => {
  const [inPlane, z] = cylindrical([radius, up, 0]);
  return cylindrical([inPlane, around, z]);
};

/** For the SYSTEM= of a *NODE under a *SYSTEM. Undefined where coordinates are global as they stand. */
function placementOf(system: string | undefined, frame: Placement | undefined): Placement | undefined {
  const local = system?.startsWith('C') ? cylindrical : system?.startsWith('S') ? spherical : undefined;
  return local && frame ? (point) => frame(local(point)) : (local ?? frame);
}

/** *SYSTEM: an origin, then a point on the x axis, then on a second line one in the x-y plane. */
export function systemSection({ scope }: Deck): Section {
  scope.placement = undefined;
  const entries = new Entries();
  const numbers = new Array<number>(9).fill(0);
  let given = 0;
  let line = 0;
  return (scanner) => {
    entries.clear();
    entries.readLine(scanner, 0);
    const first = 6 * line++;
    for (let i = 0; i < entries.count && first + i < numbers.length; i++) {
      numbers[first + i] = entries.isBlank(i) ? 0 : entries.values[i];
      given = first + i + 1;
    }
    const [origin, onAxis, inPlane] = [0, 3, 6].map((i) => pointAt(numbers, i));
    const along: Point = given > 3 ? minus(onAxis, origin) : [1, 0, 0];
    // Without a third point, z stays global.
    scope.placement = frameAlong(origin, given > 6 ? cross(along, minus(inPlane, origin)) : [0, 0, 1], along);
  };
}

/** Numbers that a line stops short of are 0. */
export function pointAt(numbers: readonly number[], first: number): Point {
  return [numbers.at(first) ?? 0, numbers.at(first + 1) ?? 0, numbers.at(first + 2) ?? 0];
}

/**
 * The solvers keep a node's last definition, and look-ups find the first, so the first takes the last's position.
 * The rules could then no longer tell that the two differed, so they are reported here.
 */
export function applyRedefinitions(deck: Deck, records: Records): void {
  const { mesh } = deck;
  for (const zone of mesh.zones) {
    const { nodes } = zone;
    zone.allowsIdenticalNodes = true;
    const pairs = nodes.index.duplicates.map((later) => [nodes.indexOf(nodes.ids[later]), later]);
    for (const [first, later] of pairs) {
      const span = records.node(zone, later)?.id;
      // Placing a generated node by hand is how its position is corrected.
      if (!span || deck.isGenerated(zone, first)) continue;
      const moves = nodes
        .position(first)
        .some((value, axis) => Math.abs(value - nodes.xyz[3 * later + axis]) > 0);
      const position = moves ? 'another position. The solvers keep the last one' : 'the same position';
      mesh.report({
        rule: 'duplicate-id',
        severity: moves ? 'error' : 'warning',
        span,
        message: `Node ${nodes.ids[later]} is already defined on ${lineOf(zone, first, later)}, at ${position}.`,
        cause: 'node',
        fix: deletionOfCopy(records, zone, 'node', first, later),
      });
    }
    for (const [first, later] of pairs) {
      // A bare id is a line being typed. Moving its namesake to the origin would fold every element around it.
      if (records.node(zone, later)?.coordinates.length !== 0) nodes.move(first, ...nodes.position(later));
    }
    for (const [first, later] of pairs) nodes.move(later, ...nodes.position(first));
    if (pairs.length > 0) mesh.rereadOnEdit = true;
  }
}

function lineOf({ nodes }: Zone, node: number, seenFrom: number): string {
  const source = nodes.sourceOf(node);
  const file = source === nodes.sourceOf(seenFrom) ? '' : ` of ${path.basename(source.path)}`;
  return `line ${source.positionAt(nodes.offsets[node]).line + 1}${file}`;
}
