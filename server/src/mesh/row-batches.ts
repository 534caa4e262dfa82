/** A pass over millions of rows is several times faster as flat loops over rows of one kind and length. */
import type { Zone } from './zone';

/** A batch's nodes stay in the processor's nearest cache. */
export const NODES_PER_BATCH = 2048;

/** Takes the elements from `first` up to `end`. `nodes` has `width` node indices for each, or -1 for an undefined id. */
type BatchVisitor = (first: number, end: number, width: number, nodes: Int32Array) => void;

/** Visits every row in order. The rows of a batch have one kind and block, and are in `buffer` if they fit. */
export function forEachBatch(
  { elements, nodes: table }: Zone,
  visit: BatchVisitor,
  buffer: Int32Array = new Int32Array(NODES_PER_BATCH),
): void {
  const { count, starts, nodes: ids } = elements;
  const { index } = table;
  for (let first = 0, end; first < count; first = end) {
    const width = starts[first + 1] - starts[first];
    const nodes = width > buffer.length ? new Int32Array(width) : buffer;
    end = elements.endOfLikeRows(first, Math.min(count, first + ((nodes.length / (width || 1)) | 0)));
    index.findAll(ids, starts[first], starts[end], nodes);
    visit(first, end, width, nodes);
  }
}
