import type { ElementKind } from '../../mesh/element-kind';
import type { Mesh } from '../../mesh/mesh';
import { Selection } from '../../mesh/selection';
import { Zone } from '../../mesh/zone';
import { numberTypes } from '../binary/number-types';
import type { Records } from '../format';
import { checkCounts, type CountedList } from '../kit/counted-list';
import { catchDamage, Damage, NO_TEXT } from '../kit/damage';
import { cursorOn, tokensFrom, type BinaryArray, type NumberArray, type Report } from './arrays';
import { withoutPastedLines, type CellList } from './cell-list';
import { isTensorLagrange, MIXED_ORDER, type CellTypes } from './cell-types';
import { CellReader } from './cells';
import type { GridData } from './data';
import { linesOf } from './lines';
import { readPoints, type PointList } from './points';

interface GridArrays {
  readonly name: string;
  readonly points?: PointList;
  readonly cells: readonly CellList[];
}

/** How the cells from `first` on are written. It holds no file offsets, which an edit would shift. */
export interface CellRun {
  readonly first: number;
  /** Each cell starts with the count of its numbers. */
  readonly counted: boolean;
  /** A polyhedron is written as its faces. */
  readonly faceStreams: boolean;
  readonly binary?: { readonly array: BinaryArray; readonly valueIndices: Uint32Array };
}

/** A legacy dataset or one piece of an XML file. */
export interface Grid {
  readonly zone: Zone;
  /** Its counts held, so the numbers of its points and cells are not in doubt. */
  readonly regular: boolean;
  /** The offsets in these two hold only until the text is edited. */
  readonly arrays: GridArrays;
  readonly data: GridData[];
  readonly runs: readonly CellRun[];
}

/** The relative rounding of a 32-bit real. */
const FLOAT_ROUNDING = 2 ** -23;

/**
 * Adds a zone to the mesh. A sound file is read in one pass that trusts its counts. At the first sign of
 * a fault that pass is thrown away, and a slower one studies the lines to find where the fault is.
 */
export function readGrid(mesh: Mesh, arrays: GridArrays, cellTypes: CellTypes): Grid {
  const report: Report = (problem) => mesh.report(problem);
  let hadSoundPoints = false;
  const giveUp = (): never => {
    throw Damage.because('its counts do not hold');
  };
  const attempt = (zone: Zone, careful: boolean, arePointsSound: boolean): Grid => {
    zone.nodes.positional = zone.elements.positional = true;
    const miscounts: CountedList[] = [];
    const { points } = arrays;
    const areCounted = points && readPoints(zone, points, careful ? report : giveUp, !arePointsSound);
    if (areCounted && zone.nodes.count !== points.count.value) miscounts.push(pointList(zone, points));
    hadSoundPoints = miscounts.length === 0;
    if (!careful && (miscounts.length > 0 || arrays.cells.some(isKnownToMiscount))) giveUp();
    const runs = arrays.cells.map((written) => {
      const list = careful ? withoutPastedLines(written, report) : written;
      const reader = new CellReader(list, zone, cellTypes, careful ? report : giveUp);
      if (!reader.read(careful)) giveUp();
      reader.release();
      if (reader.lost > 0) mesh.leaveUnchecked('cells that could not be found', reader.lost);
      miscounts.push(...reader.miscounts);
      const { numbers, offsets, legacy } = list;
      const binary = numbers.bytes && { array: numbers, valueIndices: reader.valueIndices };
      return { first: reader.first, counted: !offsets, faceStreams: legacy, binary };
    });
    if (!careful && miscounts.length > 0) giveUp();
    const node: Records['node'] = (_, index) => ({
      coordinates: tokensFrom(mesh.root, zone.nodes.offsets[index], 3),
    });
    checkCounts(mesh, { ...NO_TEXT, node }, miscounts);
    return { zone, regular: !careful, arrays, data: [], runs };
  };
  const trusting = new Zone(arrays.name);
  const grid = catchDamage(
    () => attempt(trusting, false, true),
    () => {
      trusting.release();
      return attempt(new Zone(arrays.name), true, hadSoundPoints);
    },
  );
  declareGrid(mesh, grid);
  return grid;
}

/** After an edit, the rows that were kept count the numbers far sooner than a pass that is thrown away. */
function isKnownToMiscount({ numbers, offsets, numberCount }: CellList): boolean {
  const isQuick = !offsets && numbers.header.source.rows !== undefined;
  return isQuick && numberCount !== undefined && linesOf(numbers).total !== numberCount.value;
}

function pointList(zone: Zone, { numbers, count }: PointList): CountedList {
  const { start, end } = numbers.bytes ? { start: 0, end: 0 } : numbers;
  const found = zone.nodes.count;
  return {
    header: count.label,
    noun: 'point',
    declared: count,
    found,
    zone,
    table: 'nodes',
    byPosition: true,
    start,
    end,
  };
}

function declareGrid(mesh: Mesh, { zone, arrays: { points, cells }, runs }: Grid): void {
  mesh.zones.push(zone);
  if (points) mesh.counts.push({ span: points.count.span, zone, of: 'node', states: 'count' });
  cells.forEach(({ count, typeCount }, i) => {
    const records = { first: runs[i].first, end: runs[i + 1]?.first ?? zone.elements.count };
    for (const { span } of typeCount ? [count, typeCount] : [count])
      mesh.counts.push({ span, zone, of: 'element', states: 'count', records });
  });
  if (points?.numbers.type === numberTypes.Float32) zone.rounding = FLOAT_ROUNDING;
  guardAlignedCells(mesh, zone);
}

/** VTK takes a pixel or voxel to run up the axes from its first point, and a flip keeps that point first. */
function guardAlignedCells(mesh: Mesh, zone: Zone): void {
  const { nodes, elements } = zone;
  const isAligned = ({ type }: ElementKind) => type?.definition.special === true;
  if (!elements.kinds.some(isAligned)) return;
  const startsElsewhere = (element: number) => {
    const [start, ...others] = elements.row(element).map((id) => nodes.position(id));
    return others.some((point) => point.some((value, axis) => value < start[axis]));
  };
  const part = {
    zone,
    // Only a fix asks, and by then an edit may have moved the points.
    get ids() {
      const all = Array.from({ length: elements.count }, (_, element) => element);
      return all.filter((element) => isAligned(elements.kindOf(element)) && startsElsewhere(element));
    },
  };
  const reason = 'VTK needs a pixel or voxel to start at its lowest corner';
  mesh.addDependence({ on: new Selection('element', [part]), upsetBy: 'corners', reason });
}

export function hasTensorLagrangeCells({ elements }: Zone): boolean {
  return elements.kinds.some(isTensorLagrange);
}

/** A cell of mixed order can have as many points as a uniform one, so only its three degrees tell. */
export function applyDegrees({ elements }: Zone, degrees: NumberArray, cellTypes: CellTypes): void {
  const cursor = cursorOn(degrees);
  for (let element = 0; element < elements.count && !cursor.done; element++) {
    const [u, v, w] = [cursor.real(), cursor.real(), cursor.real()];
    const kind = elements.kindOf(element);
    if (!isTensorLagrange(kind) || (u === v && (v === w || kind.type?.shape.dimension === 2))) continue;
    const mixed = cellTypes.unchecked(kind, MIXED_ORDER);
    elements.setKind(element, mixed.kind);
    elements.setBlock(element, mixed.block);
  }
}
