/** Finds the gap that a lost row leaves among its neighbours. */
import { adjacencyOf, sidesOf, type Adjacency } from '../../mesh/adjacency';
import { groupBy } from '../../mesh/columns';
import type { Zone } from '../../mesh/zone';

/** By dimension: the sides of a quadrilateral and of a brick. */
const MAX_SIDES_OF_HOLE = [0, 0, 4, 6];
const MIN_SIDES_OF_HOLE = 3;

/** The cells around a closed hole that one element would fill, if the zone has such a hole. */
export function cellsAroundHole(zone: Zone): number[] | undefined {
  const adjacency = adjacencyOf(zone);
  const dimensions = zone.elements.kinds.map(({ type }) => type?.shape.dimension ?? 0);
  const dimension = Math.max(0, ...dimensions);
  const isCell = dimensions.map((own) => own === dimension);
  // The outside of a small body is a small shell too, but then few cells lie behind it.
  return smallShells(zone, adjacency, MAX_SIDES_OF_HOLE[dimension], isCell).shells.find(
    (cells) => adjacency.around(cells).length > cells.length + 1,
  );
}

/**
 * The free sides that meet at nodes form shells. This gives the cells of each shell that has at most `most` sides, all
 * of different cells, and how many shells there are in all. `isWanted` is by kind index.
 */
export function smallShells(
  { nodes, elements }: Zone,
  adjacency: Adjacency,
  most: number,
  isWanted: readonly boolean[] = elements.kinds.map(() => true),
): { shells: number[][]; count: number } {
  const { kindIndices, starts, nodes: ids } = elements;
  const { index } = nodes;
  const slotsByKind = elements.kinds.map(({ type }) => sidesOf(type));
  const skin = adjacency.skin();
  // For each node, one plus another of its shell; or at the root, minus the number of the shell's sides.
  const links = new Int32Array(nodes.count);
  const rootOf = (node: number) => {
    let root = node;
    while (links[root] > 0) root = links[root] - 1;
    if (root !== node) links[node] = root + 1;
    return root;
  };
  const join = (entry: number) => {
    const cell = adjacency.cellOf(entry);
    if (!isWanted[kindIndices[cell]]) return -1;
    const slots = slotsByKind[kindIndices[cell]][adjacency.sideOf(entry)];
    let root = -1;
    for (let i = 0; i < slots.length; i++) {
      const node = index.indexOf(ids[starts[cell] + slots[i]]);
      const other = node < 0 ? root : rootOf(node);
      if (root < 0 || other === root) root = other;
      else {
        const smaller = links[other] < links[root] ? root : other;
        root += other - smaller;
        links[root] += links[smaller];
        links[smaller] = root + 1;
      }
    }
    if (root >= 0) links[root]--;
    return root;
  };
  const joined = skin.map(join);
  const roots = new Set<number>();
  const small: number[] = [];
  for (let i = 0, last = -1; i < skin.length; i++) {
    if (joined[i] < 0) continue;
    const root = (joined[i] = rootOf(joined[i]));
    if (root !== last) roots.add((last = root));
    if (-links[root] >= MIN_SIDES_OF_HOLE && -links[root] <= most) small.push(i);
  }
  const shells = [...groupBy(small, (i) => joined[i]).values()].map((sides) =>
    sides.map((i) => adjacency.cellOf(skin[i])),
  );
  return { shells: shells.filter((cells) => new Set(cells).size === cells.length), count: roots.size };
}
