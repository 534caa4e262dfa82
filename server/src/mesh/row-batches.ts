/** A pass over millions of rows is several times faster as flat loops over rows of one kind and length. */
import { withKernels, type Workspace } from '../kernels/kernels';
import { isSameMemory } from './columns';
import type { Zone } from './zone';

/** A batch's nodes stay in the processor's nearest cache. */
export const NODES_PER_BATCH = 2048;
/** For fewer rows, calling a kernel costs more than it saves. */
const MIN_ROWS_FOR_KERNELS = 32;

/** Takes the elements from `first` up to `end`. `nodes` has `width` node indices for each, or -1 for an undefined id. */
type BatchVisitor = (first: number, end: number, width: number, nodes: Int32Array) => void;

/** Visits every row in order. The rows of a batch have one kind and block. */
export function forEachBatch(zone: Zone, visit: BatchVisitor): void {
  const isLarge = zone.elements.count > NODES_PER_BATCH;
  const run = (workspace?: Workspace) => {
    new Batches(zone, workspace).forEach(visit);
    return true;
  };
  if (!isLarge || !withKernels(run)) run();
}

/** With a workspace, the nodes of a batch are in its memory if they fit. A visitor must not allocate in it. */
export class Batches {
  private readonly address: number;

  constructor(
    private readonly zone: Zone,
    private readonly workspace?: Workspace,
    private readonly room = NODES_PER_BATCH,
  ) {
    this.address = workspace?.allocate(4 * (room + 4), false) ?? 0;
  }

  forEach(visit: BatchVisitor): void {
    const { zone, workspace, address, room } = this;
    const { count, starts, nodes: ids } = zone.elements;
    const { index } = zone.nodes;
    const buffer = workspace?.integers(address, room + 1) ?? new Int32Array(room);
    // The kernel's differences wrap around at 32 bits, which these bounds make harmless.
    const isPlain =
      index.countsUp && index.lowest >= 0 && index.lowest <= index.highest && index.highest < 2 ** 31;
    const kernels = isPlain && ids instanceof Int32Array ? workspace?.kernels : undefined;
    for (let first = 0, end; first < count; first = end) {
      const width = starts[first + 1] - starts[first];
      const nodes = width > room ? new Int32Array(width) : buffer;
      end = Math.min(count, first + Math.max(1, (room / (width || 1)) | 0));
      if (!this.areAlike(first, end, buffer)) end = zone.elements.endOfLikeRows(first, end);
      if (kernels && end - first >= MIN_ROWS_FOR_KERNELS) {
        nodes.set(ids.subarray(starts[first], starts[end]));
        kernels.toIndices(address, starts[end] - starts[first], index.lowest, index.highest - index.lowest);
      } else index.findAll(ids, starts[first], starts[end], nodes);
      visit(first, end, width, nodes);
    }
  }

  /** A quick test, which may fail for rows that are. */
  private areAlike(first: number, end: number, buffer: Int32Array): boolean {
    const { starts, kindIndices, blockIndices, kinds, blocks } = this.zone.elements;
    const rows = end - first;
    const width = starts[first + 1] - starts[first];
    const isEqual = (column: Uint32Array) =>
      column[end - 1] === column[first] && isSameMemory(column, first, column, first + 1, rows - 1);
    if (!this.workspace || rows < MIN_ROWS_FOR_KERNELS || starts[end] - starts[first] !== rows * width)
      return false;
    if ((kinds.length > 1 && !isEqual(kindIndices)) || (blocks.length > 1 && !isEqual(blockIndices)))
      return false;
    buffer.set(starts.subarray(first, end + 1));
    return this.workspace.kernels.hasEvenSteps(this.address, rows, width) !== 0;
  }
}
