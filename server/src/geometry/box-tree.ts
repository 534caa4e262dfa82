/** Finds the boxes that meet a box. Six numbers make a box: the lowest x, y and z, then the highest. */
import { extended, grown, newColumn, releaseColumns } from '../mesh/columns';
import type { Splice } from '../mesh/splice';

const LEAF_SIZE = 8;
const ROOM_TO_ADD = 256;
const EMPTY = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];

/** Halves the boxes at the median, so that grading does not unbalance it. Boxes that are added later form a list. */
export class BoxTree {
  /** By item: its place in `items` and `boxes`, plus one. */
  private readonly places: Int32Array;
  /** The box of each branch. Branch `k` has the children `2k` and `2k + 1`. */
  private readonly bounds: Float64Array;
  private readonly sortedCount: number;
  private count: number;
  private readonly pending = new Int32Array(3 * 64);

  /** Takes over the arrays. Items are numbers below `itemLimit`, or -1. `sorted` is a tree whose boxes these begin with. */
  constructor(
    private items: Int32Array,
    private boxes: Float64Array,
    itemLimit: number,
    sorted?: BoxTree,
  ) {
    this.count = items.length;
    this.sortedCount = sorted?.sortedCount ?? items.length;
    this.bounds =
      sorted?.bounds ?? new Float64Array(12 * 2 ** Math.ceil(Math.log2(1 + items.length / LEAF_SIZE)));
    if (!sorted) this.split(1, 0, items.length);
    this.places = newColumn(Int32Array, itemLimit);
    for (let place = 0; place < items.length; place++)
      if (items[place] >= 0) this.places[items[place]] = place + 1;
  }

  /** A copy whose items have moved. Those that are gone are removed. */
  movedBy(splice: Splice, itemLimit: number): BoxTree {
    const { count } = this;
    const items = this.items.slice(0, count);
    const boxes = extended(this.boxes.subarray(0, 6 * count), 6 * (count + ROOM_TO_ADD), false);
    for (let place = 0; splice.growth !== 0 && place < count; place++)
      items[place] = splice.indexNow(items[place]);
    for (const item of splice.removed) if (this.has(item)) boxes.set(EMPTY, 6 * this.placeOf(item));
    return new BoxTree(items, boxes, itemLimit, this);
  }

  release(): void {
    releaseColumns(this.places, this.boxes);
  }

  /** How many boxes every search must go through one by one. */
  get addedCount(): number {
    return this.count - this.sortedCount;
  }

  /** The items that it was made with, those that lie close together in sequence. */
  get sortedItems(): Int32Array {
    return this.items.subarray(0, this.sortedCount);
  }

  has(item: number): boolean {
    return this.places[item] > 0;
  }

  /** Items are numbered from 0: first the sorted ones, then the others as they are added. */
  placeOf(item: number): number {
    return this.places[item] - 1;
  }

  readBox(item: number, box: Float64Array): void {
    const at = 6 * (this.places[item] - 1);
    for (let k = 0; k < 6; k++) box[k] = this.boxes[at + k];
  }

  remove(item: number): void {
    this.boxes.set(EMPTY, 6 * (this.places[item] - 1));
    this.items[this.places[item] - 1] = -1;
    this.places[item] = 0;
  }

  add(item: number, box: Float64Array): void {
    if (this.count === this.items.length) {
      this.items = grown(this.items, this.count + 1);
    }
    if (6 * this.count + 6 > this.boxes.length) this.boxes = grown(this.boxes, 6 * this.count + 6);
    this.items[this.count] = item;
    this.boxes.set(box, 6 * this.count);
    this.places[item] = ++this.count;
  }

  /** Fills `found` with the items whose boxes meet this one, and stops when it is full. Gives their number. */
  search(box: Float64Array, found: Int32Array): number {
    const { bounds, boxes, items, pending } = this;
    let count = 0;
    let top = 0;
    // Branch 0 stands for the list of added boxes.
    pending[top++] = 0;
    pending[top++] = this.sortedCount;
    pending[top++] = this.count;
    let branch = 1;
    let first = 0;
    let end = this.sortedCount;
    for (;;) {
      if (branch === 0 || boxesMeet(bounds, 6 * branch, box)) {
        if (branch > 0 && end - first > LEAF_SIZE) {
          const middle = (first + end) >> 1;
          pending[top++] = 2 * branch + 1;
          pending[top++] = middle;
          pending[top++] = end;
          branch *= 2;
          end = middle;
          continue;
        }
        for (let place = first; place < end; place++) {
          if (!boxesMeet(boxes, 6 * place, box)) continue;
          found[count++] = items[place];
          if (count === found.length) return count;
        }
      }
      if (top === 0) return count;
      end = pending[--top];
      first = pending[--top];
      branch = pending[--top];
    }
  }

  private split(branch: number, first: number, end: number): void {
    const { bounds, boxes } = this;
    const at = 6 * branch;
    bounds.set(EMPTY, at);
    if (end - first <= LEAF_SIZE) {
      for (let place = first; place < end; place++) enclose(bounds, at, boxes, 6 * place);
      return;
    }
    const middle = (first + end) >> 1;
    this.partition(this.widestAxis(first, end), first, end - 1, middle);
    this.split(2 * branch, first, middle);
    this.split(2 * branch + 1, middle, end);
    enclose(bounds, at, bounds, 2 * at);
    enclose(bounds, at, bounds, 2 * at + 6);
  }

  /** The axis along which a sample of the boxes' centres spreads most. */
  private widestAxis(first: number, end: number): number {
    const { boxes } = this;
    const step = 1 + ((end - first) >> 5);
    let widest = 0;
    let mostSpread = 0;
    for (let axis = 0; axis < 3; axis++) {
      let low = Infinity;
      let high = -Infinity;
      for (let place = first; place < end; place += step) {
        const centre = boxes[6 * place + axis] + boxes[6 * place + 3 + axis];
        if (centre < low) low = centre;
        if (centre > high) high = centre;
      }
      if (high - low <= mostSpread) continue;
      widest = axis;
      mostSpread = high - low;
    }
    return widest;
  }

  /** Hoare's selection. Pivots are scattered, since the regular order of a mesh would defeat a fixed choice. */
  private partition(axis: number, low: number, high: number, middle: number): void {
    const { boxes, items } = this;
    for (let round = 1; low < high; round++) {
      const chosen = low + ((Math.imul(round + low, 0x9e3779b1) >>> 0) % (high - low + 1));
      const pivot = boxes[6 * chosen + axis] + boxes[6 * chosen + 3 + axis];
      let i = low;
      let j = high;
      while (i <= j) {
        while (boxes[6 * i + axis] + boxes[6 * i + 3 + axis] < pivot) i++;
        while (boxes[6 * j + axis] + boxes[6 * j + 3 + axis] > pivot) j--;
        if (i > j) break;
        for (let k = 0; k < 6; k++) {
          const value = boxes[6 * i + k];
          boxes[6 * i + k] = boxes[6 * j + k];
          boxes[6 * j + k] = value;
        }
        const item = items[i];
        items[i++] = items[j];
        items[j--] = item;
      }
      if (j < middle) low = i;
      if (middle < i) high = j;
    }
  }
}

export function boxesMeet(boxes: Float64Array, at: number, box: Float64Array): boolean {
  // One branch in place of six, which the processor could not predict.
  return (
    (Number(boxes[at] <= box[3]) &
      Number(boxes[at + 3] >= box[0]) &
      Number(boxes[at + 1] <= box[4]) &
      Number(boxes[at + 4] >= box[1]) &
      Number(boxes[at + 2] <= box[5]) &
      Number(boxes[at + 5] >= box[2])) !==
    0
  );
}

function enclose(bounds: Float64Array, at: number, boxes: Float64Array, from: number): void {
  for (let k = 0; k < 3; k++) {
    if (boxes[from + k] < bounds[at + k]) bounds[at + k] = boxes[from + k];
    if (boxes[from + 3 + k] > bounds[at + 3 + k]) bounds[at + 3 + k] = boxes[from + 3 + k];
  }
}
