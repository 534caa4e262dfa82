/**
 * Inside a sound mesh every side is walked once in each direction, so most sides need no matching.
 *
 * Each vertex sums a digest of the sides that are lowest there, with the sign of their direction. A Bloom filter of
 * those that are walked forward shows a side that four cells have, whose digests may cancel too. Only at a vertex
 * with a sum or a repeat are the sides listed and compared. The loops are in `server/kernels/sides.ts`.
 */
import { withKernels, type Workspace } from '../kernels/kernels';
import type { CellSides, SidePlan } from './cell-sides';
import { Batches, NODES_PER_BATCH } from './row-batches';

const VERTEX_BYTES = 32;
const SIDE_BYTES = 16;

export interface Sifted {
  /** 1 for each vertex at which sides may be more than free or paired. Undefined ids are beyond its end. */
  readonly isDoubtful: Uint8Array;
  /** For the free sides at all other vertices, and their edges if those are wanted: the entry, then its partner's or -1. */
  readonly partners: Int32Array;
  /** The cells with a corner that is repeated, left out or not defined. All their vertices are doubtful. */
  readonly irregular: readonly number[];
}

/** Undefined where the kernels cannot run. */
export function siftSides(sides: CellSides, wantsEdges: boolean): Sifted | undefined {
  if (!sides.plans.some(Boolean))
    return { isDoubtful: new Uint8Array(0), partners: new Int32Array(0), irregular: [] };
  return withKernels((workspace) => sift(workspace, sides, wantsEdges));
}

function sift(workspace: Workspace, sides: CellSides, wantsEdges: boolean): Sifted {
  const { kernels } = workspace;
  const { zone, plans, permutationOf } = sides;
  const vertexCount = zone.nodes.count;
  const shapes = new Map(plans.map((plan) => [plan, plan ? storeShape(workspace, plan) : []]));
  const room = plans.reduce((most, plan) => Math.max(most, plan?.nodeCount ?? 0), NODES_PER_BATCH);
  const batches = new Batches(zone, workspace, room);
  const states = workspace.allocate(vertexCount + 1);
  kernels.beginSides(
    workspace.allocate(VERTEX_BYTES * vertexCount),
    states,
    sides.stride,
    Number(wantsEdges),
  );

  const eachBatch = (run: (plan: SidePlan, first: number, rows: number, nodes: Int32Array) => void) => {
    batches.forEach((first, end, width, nodes) => {
      const plan = sides.planAt(first);
      if (plan === undefined) return;
      for (let cell = first; permutationOf && cell < end; cell++) {
        const start = (cell - first) * width;
        const row = permutationOf(cell)?.map((slot) => nodes[start + slot]);
        if (row) nodes.set(row, start);
      }
      kernels.setShape(...(shapes.get(plan) ?? []));
      run(plan, first, end - first, nodes);
    });
  };

  const irregular: number[] = [];
  const isDoubtful = workspace.bytes(states, vertexCount);
  eachBatch(({ nodeCount, slots }, first, rows, nodes) => {
    for (let row = 0; (row = kernels.countSides(nodes.byteOffset, row, rows, nodeCount)) < rows; row++) {
      irregular.push(first + row);
      for (const slot of slots)
        if (nodes[row * nodeCount + slot] >= 0) isDoubtful[nodes[row * nodeCount + slot]] = 1;
    }
  });
  const lists = workspace.allocate(SIDE_BYTES * kernels.openLists(vertexCount), false);
  eachBatch(({ nodeCount }, first, rows, nodes) =>
    kernels.listSides(nodes.byteOffset, rows, nodeCount, first, lists),
  );
  const partners = workspace.integers(lists, kernels.matchSides(vertexCount)).slice();
  return { isDoubtful: workspace.bytes(states, vertexCount).slice(), partners, irregular };
}

/** Gives the arguments of `setShape`. */
function storeShape(workspace: Workspace, { slots, cycles }: SidePlan): number[] {
  const corners = Int32Array.from(cycles.flatMap((cycle) => [...cycle, -1, -1].slice(0, 4)));
  return [workspace.store(slots), slots.length, workspace.store(corners), cycles.length];
}
