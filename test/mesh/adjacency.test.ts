import { expect, it } from 'vitest';
import { permute } from '../../server/src/elements/permutation';
import { flip } from '../../server/src/elements/symmetry';
import { Adjacency, adjacencyOf, sidesOf } from '../../server/src/mesh/adjacency';
import { Incidence } from '../../server/src/mesh/incidence';
import { cgns, seeded } from '../geometry/elements';
import { grid } from '../rules/grid';
import { asInput, listingOf } from '../rules/listings';
import { read } from '../support/meshes';

const zoneOf = async (mesh) => (await read(asInput(mesh))).mesh.zones[0];

/** Every side with those that share it, found by comparing all pairs. */
function bruteForce({ elements }, rowOf = (cell: number) => elements.row(cell)) {
  const sides = Array.from({ length: elements.count }, (_, cell) =>
    sidesOf(elements.kindOf(cell).type).map((slots, side) => {
      const ids = permute<number>(rowOf(cell), slots);
      const from = (cycle: number[], at = cycle.indexOf(Math.min(...cycle))) =>
        String(cycle.length === 2 ? cycle : [...cycle.slice(at), ...cycle.slice(0, at)]);
      return { cell, side, walk: from(ids), key: [from(ids), from(ids.toReversed())].sort()[0] };
    }),
  ).flat();
  return sides.map((own) => ({
    ...own,
    others: sides
      .filter((other) => other !== own && other.key === own.key)
      .map(({ cell, side, walk }) => ({ cell, side, alike: walk === own.walk })),
  }));
}

function expectSame(adjacency, expected) {
  const found = expected.map(({ cell, side }) =>
    adjacency.sharing(cell, side).sort((a, b) => a.cell - b.cell),
  );
  expect(found).toEqual(expected.map(({ others }) => others));
  const entries = (wanted) =>
    expected.filter(({ others }) => wanted(others)).map(({ cell, side }) => cell * adjacency.stride + side);
  expect([...adjacency.skin()]).toEqual(entries((others) => others.length === 0));
  expect([...adjacency.unpaired()]).toEqual(entries((others) => others.length !== 1 || others[0].alike));
}

it.each([
  ['TRI_3', 8],
  ['QUAD_8', 8],
  ['TETRA_4', 48],
  ['TETRA_10', 48],
  ['PYRA_5', 24],
  ['PENTA_6', 32],
  ['HEXA_8', 24],
])('matches the sides of %s, also after edits and in another order', async (name, skin) => {
  const type = cgns(name);
  const zone = await zoneOf(grid(type, 2));
  const { elements, nodes } = zone;
  const adjacency = adjacencyOf(zone);
  expect(adjacency.skin()).toHaveLength(skin);
  const random = seeded(1);
  const below = (count: number) => Math.floor(Math.abs(random()) * count) % count;
  for (let step = 0; step < 15; step++) {
    const cell = below(elements.count);
    const row = elements.row(cell);
    const id = 1 + below(nodes.count + 3);
    const mistyped = row.includes(id) ? row : row.with(below(row.length), id);
    elements.setRow(
      cell,
      [mistyped, permute(row, flip(type)), elements.row(below(elements.count))][step % 3],
    );
    expect(adjacencyOf(zone)).toBe(adjacency);
    expect([...adjacency.cellsAt(id)]).toEqual(elements.using(id));
    expectSame(adjacency, bruteForce(zone));
  }
  const flipped = (cell: number) => (cell === 1 ? flip(type) : undefined);
  const rowOf = (cell: number) => (cell === 1 ? permute(elements.row(1), flip(type)) : elements.row(cell));
  expectSame(adjacency.reordered([1], flipped), bruteForce(zone, rowOf));
  expectSame(adjacency, bruteForce(zone));
  expectSame(new Adjacency(zone, new Incidence(zone)), bruteForce(zone));
});

it('matches tetrahedra with repeated and undefined nodes at once as it does row by row', async () => {
  const zone = await zoneOf(grid(cgns('TETRA_4'), 1));
  const { elements } = zone;
  const patched = adjacencyOf(zone);
  const random = seeded(2);
  const below = (count: number) => Math.floor(Math.abs(random()) * count) % count;
  const state = (adjacency: Adjacency) =>
    [...adjacency.unpaired()].map((entry) => [entry, adjacency.sharing(entry >> 2, entry & 3)]);
  for (let step = 0; step < 200; step++) {
    patched.skin();
    elements.setRow(
      below(elements.count),
      [0, 1, 2, 3].map(() => 5 + below(6)),
    );
    const fresh = new Adjacency(zone, new Incidence(zone));
    expect(state(fresh)).toEqual(state(patched));
    expect(fresh.unusedNodes()).toEqual(patched.unusedNodes());
  }
});

it('joins a collapsed brick to a tetrahedron, and gives collapsed sides and short rows no skin', async () => {
  const zone = await zoneOf(
    'convention cgns\nelements HEXA_8\n1 2 3 3 4 5 6 6\nelements TETRA_4\n4 5 6 7\n4 5 6\n',
  );
  const adjacency = adjacencyOf(zone);
  expect(adjacency.neighbour(1, 0)).toBe(0);
  expect(adjacency.walksAlike(1, 0)).toBe(false);
  expect(adjacency.skin()).toHaveLength(4 + 3);
  expect([...adjacency.cellsAt(6)]).toEqual([0, 1, 2]);
  expect(adjacency.cellsWith([6, 7])).toEqual([1]);
});

it('starts afresh when a record is added', async () => {
  const zone = await zoneOf(listingOf(grid(cgns('QUAD_4'), 1)));
  const { elements } = zone;
  expect([...adjacencyOf(zone).cellsOf(0)]).toEqual([0]);
  for (const id of elements.row(0)) elements.pushNode(id);
  elements.add(2, elements.kindOf(0), elements.blockOf(0), elements.sourceOf(0), elements.offsets[0]);
  expect([...adjacencyOf(zone).cellsOf(0)]).toEqual([0, 1]);
});

it('gives the same cells at a node while it searches the rows, and once it has listed them', async () => {
  const zone = await zoneOf(grid(cgns('HEXA_8'), 16));
  const { elements, nodes } = zone;
  const incidence = new Incidence(zone);
  expect([...incidence.cellsAt(1)]).toEqual([0]);
  const oldRow = elements.row(3000);
  elements.setRow(3000, oldRow.with(0, 1).with(1, 1).with(2, 99_999));
  incidence.followRow(3000, oldRow);
  for (const id of [1, 99_999, 0, ...Array.from({ length: 300 }, (_, i) => (i * 613) % nodes.count)])
    expect([...incidence.cellsAt(id)]).toEqual(elements.using(id));
});
