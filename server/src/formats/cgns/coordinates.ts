import { counted } from '../../mesh/wording';
import { report, type Grid } from './model';
import { childNamed, childrenLabelled, hasLink, product, type Numbers, type TreeNode } from './tree';

const CARTESIAN = ['CoordinateX', 'CoordinateY', 'CoordinateZ'];
const ORIGINAL_GRID = 'GridCoordinates';

/** Further GridCoordinates_t nodes hold the same grid as it moves. */
export function coordinatesNode(zone: TreeNode): TreeNode | undefined {
  if (hasLink(zone, ORIGINAL_GRID)) return undefined;
  return childNamed(zone, ORIGINAL_GRID) ?? childrenLabelled(zone, 'GridCoordinates_t').at(0);
}

/** Vertices are numbered from 1, i fastest. The rind planes of a structured zone are left out. */
export function readCoordinates(grid: Grid): void {
  const { base, zone } = grid;
  const holder = coordinatesNode(grid.node);
  const arrays = holder ? childrenLabelled(holder, 'DataArray_t') : [];
  if (!holder || arrays.length === 0) {
    zone.nodesElsewhere = 'their coordinates are not in this file';
    return;
  }
  const stored = grid.vertices.map((count, axis) => count + grid.rind[2 * axis] + grid.rind[2 * axis + 1]);
  const cartesian = arrays.filter(({ name }) => CARTESIAN.includes(name));
  const isCartesian =
    cartesian.length >= base.physicalDimension ||
    (cartesian.length >= base.cellDimension && cartesian.length === arrays.length && !hasLink(holder));
  const used = isCartesian ? cartesian : arrays.slice(0, 1);
  const columns: Numbers[] = [];
  for (const array of used) {
    const numbers = array.numbers();
    if (!fits(grid, array, numbers, stored)) {
      zone.nodesElsewhere = 'their coordinates disagree with the size of the zone';
      return;
    }
    columns.push(numbers);
  }
  const count = product(grid.isStructured ? grid.vertices : stored);
  zone.nodes.addMany(1, count, isCartesian ? 0 : NaN, base.mesh.root);
  if (!isCartesian) {
    zone.unknownPositions = 'this file does not give their Cartesian coordinates';
    return;
  }
  if (columns.some((numbers) => numbers instanceof Float32Array)) zone.rounding = 2 ** -23;
  used.forEach(({ name }, i) => fillAxis(grid, CARTESIAN.indexOf(name), columns[i], stored));
  dropNonFinite(grid);
}

function fits(grid: Grid, array: TreeNode, numbers: Numbers, stored: readonly number[]): boolean {
  const shape = numbers.length > 0 ? array.shape() : [0];
  const isShaped = shape.length !== stored.length || shape.join() === stored.join();
  if (numbers.length === product(stored) && isShaped) return true;
  const size = (counts: readonly number[], noun: string, plural?: string) =>
    counts.length === 1 ? counted(counts[0], noun, plural) : `${counts.join(' x ')} ${plural ?? `${noun}s`}`;
  const withRind = grid.rind.some((planes) => planes > 0) ? ' with its rind' : '';
  const declared = `${grid.zone.name} declares ${size(stored, 'vertex', 'vertices')}${withRind}`;
  const message = `${declared}, but its ${array.name} has ${size(shape, 'value')}.`;
  report(grid.base, { rule: 'declared-count', message });
  return false;
}

function fillAxis(grid: Grid, axis: number, numbers: Numbers, stored: readonly number[]): void {
  const { xyz } = grid.zone.nodes;
  const [ni, nj = 1, nk = 1] = grid.isStructured ? grid.vertices : stored;
  const [i0 = 0, , j0 = 0, , k0 = 0] = grid.isStructured ? grid.rind : [];
  const [si, sj = 1] = stored;
  let to = axis;
  for (let k = 0; k < nk; k++) {
    for (let j = 0; j < nj; j++) {
      const from = i0 + si * (j + j0 + sj * (k + k0));
      for (let i = 0; i < ni; i++, to += 3) xyz[to] = numbers[from + i];
    }
  }
}

function dropNonFinite({ base, zone }: Grid): void {
  const { nodes } = zone;
  for (let node = 0; node < nodes.count; node++) {
    if (Number.isFinite(nodes.xyz[3 * node] + nodes.xyz[3 * node + 1] + nodes.xyz[3 * node + 2])) continue;
    nodes.move(node, NaN, NaN, NaN);
    zone.unknownPositions = 'some of their coordinates are not numbers';
    const message = `Vertex ${node + 1} of ${zone.name} has a coordinate that is not a finite number.`;
    report(base, { rule: 'syntax', message, cause: zone.name });
  }
}
