import { cgns } from '../../elements/conventions/cgns';
import type { ElementKind } from '../../mesh/element-kind';
import type { Block } from '../../mesh/element-table';
import { indicesOf, tuple } from '../../mesh/interfaces';
import { report, type Grid } from './model';
import { product } from './tree';

const CELL_TYPES = ['BAR_2', 'QUAD_4', 'HEXA_8'];

/** Makes an element of each cell, so that the rules judge it like any other. */
export function readStructuredCells(grid: Grid): void {
  const { base, zone, vertices } = grid;
  const cells = vertices.map((count) => Math.max(count - 1, 0));
  if (cells.join() !== grid.cells.join()) {
    const declared = `${zone.name} declares ${grid.cells.join(' x ')} cells`;
    const message = `${declared}, but its ${vertices.join(' x ')} vertices make ${cells.join(' x ')}.`;
    report(base, { rule: 'declared-count', message });
  }
  const type = cgns.find(CELL_TYPES[vertices.length - 1]);
  const count = product(cells);
  if (!type || count === 0) return;
  if (zone.nodesElsewhere !== undefined) return base.mesh.leaveUnchecked(zone.nodesElsewhere, count);

  // Cells collapse along the axis of a polar grid.
  const kind: ElementKind = { name: 'structured', type, tally: null, mayCollapse: true };
  const block: Block = {
    name: '',
    frozen: 'the cells of a structured zone follow from its indices',
    label: (element) => tuple(indicesOf(element, cells)),
  };
  const [ni, nj = 1] = vertices;
  const [ci, cj = 1, ck = 1] = cells;
  const steps = Int32Array.from(type.positions, ([i, j, k]) => 1 + i + ni * (j + nj * k));
  const width = steps.length;
  const line = { count: ci, ids: new Int32Array(ci * width), endOf: (row: number) => (row + 1) * width };
  const { elements } = zone;
  elements.reserve(count);
  elements.reserveNodes(count * width);
  for (let k = 0; k < ck; k++) {
    for (let j = 0; j < cj; j++) {
      fillLine(line.ids, steps, ni * (j + nj * k));
      elements.addMany(elements.count + 1, line, kind, block, base.mesh.root);
    }
  }
  zone.describeNode = (node) => [`Vertex ${tuple(indicesOf(node, vertices))}`];
  zone.describeElement = (element) => [`Cell ${tuple(indicesOf(element, cells))}`];
}

/** The rows of the cells along i, from the one at this vertex. */
function fillLine(ids: Int32Array, steps: Int32Array, vertex: number): void {
  for (let at = 0; at < ids.length; vertex++)
    for (let slot = 0; slot < steps.length; slot++) ids[at++] = vertex + steps[slot];
}
