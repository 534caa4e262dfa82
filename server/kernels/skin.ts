// Rules out the solids of a skin that meet nothing. `rules/joints/skin-sieve.ts` explains the method.

/** Words of a shape: its numbers of corners, faces and edges, four corners for each face, and two for each edge. */
const CORNER_COUNT = 0;
const FACE_COUNT = 1;
const EDGE_COUNT = 2;
const FACES = 3;
const EDGES = 27;

/** In a node's code, above a bit for each plane that it is on or beyond: it is not the cell's own, and may touch it. */
const IS_NEAR = 1 << 6;
const ALL_PLANES = IS_NEAR - 1;
/** Rounding leaves a face's own nodes less than this share of the cell's reach behind its plane. */
const ROUNDING = 1e-6;
/** For each face: its outward normal, and the heights along it from which a node is on the plane, and clear of it. */
const PLANE_WORDS = 5;
const LEAF_SIZE = 8;
const MAX_AROUND = 1024;

const planes = changetype<StaticArray<f64>>(memory.data(8 * 6 * PLANE_WORDS));
const around = changetype<StaticArray<i32>>(memory.data(4 * (MAX_AROUND + LEAF_SIZE)));
/** The corners of the cell in hand and then of another, as seen from its first corner. */
const points = changetype<StaticArray<f64>>(memory.data(8 * 3 * 16));
const OTHER_POINTS = 24;

let xyz = changetype<StaticArray<f64>>(0);
let rows = changetype<StaticArray<i32>>(0);
let width = 0;
let reaches = changetype<StaticArray<f64>>(0);
let boxes = changetype<StaticArray<f64>>(0);
let bounds = changetype<StaticArray<f64>>(0);
let order = changetype<StaticArray<i32>>(0);
let codes = changetype<StaticArray<i32>>(0);
let isSuspect = changetype<StaticArray<u8>>(0);
let cellCount = 0;
let maxNearby = 0;
let minOverlap: f64 = 0;

let mostNearby = 0;
let aroundCount = 0;
let planesEnd = 0;
let origin = 0;

/**
 * A row is the address of a shape, then `rowWidth - 1` nodes with the corners first. `bows` become the distances
 * within which a node may count as on each cell. Gives the most cells that any has around it, and stops
 * once that is more than `crowd`.
 */
export function siftSkin(
  positions: StaticArray<f64>,
  cellRows: StaticArray<i32>,
  rowWidth: i32,
  count: i32,
  bows: StaticArray<f64>,
  tolerance: f64,
  overlap: f64,
  crowd: i32,
  cellBoxes: StaticArray<f64>,
  branchBoxes: StaticArray<f64>,
  cellOrder: StaticArray<i32>,
  nodeCodes: StaticArray<i32>,
  suspects: StaticArray<u8>,
): i32 {
  xyz = positions;
  rows = cellRows;
  width = rowWidth;
  cellCount = count;
  reaches = bows;
  minOverlap = overlap;
  maxNearby = min(crowd, MAX_AROUND - 1);
  boxes = cellBoxes;
  bounds = branchBoxes;
  order = cellOrder;
  codes = nodeCodes;
  isSuspect = suspects;
  for (let cell = 0; cell < count; cell++) measure(cell, tolerance);
  split(1, 0, count);
  mostNearby = 0;
  siftBranch(1, 0, count);
  return mostNearby;
}

function shapeOf(cell: i32): StaticArray<i32> {
  return changetype<StaticArray<i32>>(rows[cell * width]);
}

function nodeOf(cell: i32, place: i32): i32 {
  return rows[cell * width + 1 + place];
}

function measure(cell: i32, tolerance: f64): void {
  const shape = shapeOf(cell);
  let shortest = Infinity;
  for (let edge = EDGES; edge < EDGES + 2 * shape[EDGE_COUNT]; edge += 2) {
    const a = 3 * nodeOf(cell, shape[edge]);
    const b = 3 * nodeOf(cell, shape[edge + 1]);
    const x = xyz[a] - xyz[b];
    const y = xyz[a + 1] - xyz[b + 1];
    const z = xyz[a + 2] - xyz[b + 2];
    const squared = x * x + y * y + z * z;
    if (squared > 0 && squared < shortest) shortest = squared;
  }
  const reach = 2 * (tolerance * (shortest === Infinity ? 0 : sqrt(shortest)) + reaches[cell]);
  reaches[cell] = reach;
  for (let axis = 0; axis < 3; axis++) {
    let low = Infinity;
    let high = -Infinity;
    for (let place = 0; place < width - 1; place++) {
      const value = xyz[3 * nodeOf(cell, place) + axis];
      low = select(value, low, value < low);
      high = select(value, high, value > high);
    }
    boxes[6 * cell + axis] = low - reach;
    boxes[6 * cell + 3 + axis] = high + reach;
  }
  order[cell] = cell;
}

/** Halves the cells at the median. Branch `k` has the children `2k` and `2k + 1`. */
function split(branch: i32, first: i32, end: i32): void {
  const isLeaf = end - first <= LEAF_SIZE;
  // Until its children are known, a branch holds the box around a sample of its cells.
  for (let k = 0; k < 6; k++) bounds[6 * branch + k] = boxes[6 * order[first] + k];
  for (let place = first; place < end; place += 1 + ((end - first) >> 4))
    enclose(branch, boxes, order[place]);
  if (isLeaf) return;
  let widest = 0;
  for (let axis = 1; axis < 3; axis++) if (extentOf(branch, axis) > extentOf(branch, widest)) widest = axis;
  const middle = (first + end) >> 1;
  partition(widest, first, end - 1, middle);
  split(2 * branch, first, middle);
  split(2 * branch + 1, middle, end);
  enclose(branch, bounds, 2 * branch);
  enclose(branch, bounds, 2 * branch + 1);
}

function extentOf(branch: i32, axis: i32): f64 {
  return bounds[6 * branch + 3 + axis] - bounds[6 * branch + axis];
}

function enclose(branch: i32, from: StaticArray<f64>, box: i32): void {
  for (let k = 0; k < 3; k++) {
    bounds[6 * branch + k] = min(bounds[6 * branch + k], from[6 * box + k]);
    bounds[6 * branch + 3 + k] = max(bounds[6 * branch + 3 + k], from[6 * box + 3 + k]);
  }
}

/** Hoare's selection. Pivots are scattered, since the regular order of a mesh would defeat a fixed choice. */
function partition(axis: i32, low: i32, high: i32, middle: i32): void {
  for (let round = 1; low < high; round++) {
    const pivot = centreOf(low + <i32>((<u32>(round + low) * 0x9e3779b1) % <u32>(high - low + 1)), axis);
    let i = low;
    let j = high;
    while (i <= j) {
      while (inline.always(centreOf(i, axis)) < pivot) i++;
      while (inline.always(centreOf(j, axis)) > pivot) j--;
      if (i > j) break;
      const cell = order[i];
      order[i++] = order[j];
      order[j--] = cell;
    }
    if (j < middle) low = i;
    if (middle < i) high = j;
  }
}

function centreOf(place: i32, axis: i32): f64 {
  return boxes[6 * order[place] + axis] + boxes[6 * order[place] + 3 + axis];
}

function meet(a: StaticArray<f64>, i: i32, b: StaticArray<f64>, j: i32): i32 {
  const own = changetype<usize>(a) + 48 * i;
  const theirs = changetype<usize>(b) + 48 * j;
  const inXy = v128.and(
    f64x2.le(v128.load(own), v128.load(theirs, 24)),
    f64x2.le(v128.load(theirs), v128.load(own, 24)),
  );
  const inYz = v128.and(
    f64x2.le(v128.load(own, 8), v128.load(theirs, 32)),
    f64x2.le(v128.load(theirs, 8), v128.load(own, 32)),
  );
  return <i32>i64x2.all_true(v128.and(inXy, inYz));
}

/** Adds to `around` the cells whose boxes meet one, until it is full. */
function gather(from: StaticArray<f64>, box: i32, branch: i32, first: i32, end: i32): void {
  if (aroundCount >= MAX_AROUND || !inline.always(meet(from, box, bounds, branch))) return;
  if (end - first > LEAF_SIZE) {
    gather(from, box, 2 * branch, first, (first + end) >> 1);
    gather(from, box, 2 * branch + 1, (first + end) >> 1, end);
    return;
  }
  for (let place = first; place < end; place++) {
    around[aroundCount] = order[place];
    aroundCount += inline.always(meet(from, box, boxes, order[place]));
  }
}

/** One search of the tree serves the few cells of a leaf, unless it finds too many. */
function siftBranch(branch: i32, first: i32, end: i32): bool {
  const middle = (first + end) >> 1;
  if (end - first > LEAF_SIZE)
    return siftBranch(2 * branch, first, middle) && siftBranch(2 * branch + 1, middle, end);
  aroundCount = 0;
  gather(bounds, branch, 1, 0, cellCount);
  const servesAll = aroundCount < MAX_AROUND;
  for (let place = first; place < end; place++) {
    if (!servesAll) {
      aroundCount = 0;
      gather(boxes, order[place], 1, 0, cellCount);
    }
    if (!siftCell(order[place])) return false;
  }
  return true;
}

function siftCell(cell: i32): bool {
  const isSolid = shapeOf(cell)[FACE_COUNT] > 0;
  origin = 3 * nodeOf(cell, 0);
  storePoints(cell, 0);
  storePlanes(cell);
  for (let place = 0; place < width - 1; place++) {
    codes[2 * nodeOf(cell, place)] = cell + 1;
    codes[2 * nodeOf(cell, place) + 1] = codeOf(nodeOf(cell, place)) & ALL_PLANES;
  }
  let nearbyCount = 0;
  for (let i = 0; i < aroundCount; i++) {
    const other = around[i];
    if (!inline.always(meet(boxes, cell, boxes, other))) continue;
    mostNearby = max(mostNearby, ++nearbyCount);
    if (nearbyCount > maxNearby) return false;
    let all = ALL_PLANES;
    let any = isSolid ? 0 : IS_NEAR;
    for (let place = 0; place < width - 1 && any < IS_NEAR; place++) {
      const node = inline.always(nodeOf(other, place));
      if (codes[2 * node] !== cell + 1) {
        codes[2 * node] = cell + 1;
        codes[2 * node + 1] = inline.always(codeOf(node));
      }
      all &= codes[2 * node + 1];
      any |= codes[2 * node + 1];
    }
    if (any < IS_NEAR && (all !== 0 || other >= cell || areParted(cell, other))) continue;
    isSuspect[cell] = 1;
    isSuspect[other] = 1;
  }
  return true;
}

function storePoints(cell: i32, at: i32): void {
  for (let corner = 0; corner < shapeOf(cell)[CORNER_COUNT]; corner++)
    for (let k = 0; k < 3; k++)
      points[at + 3 * corner + k] = xyz[3 * nodeOf(cell, corner) + k] - xyz[origin + k];
}

let normalX: f64 = 0;
let normalY: f64 = 0;
let normalZ: f64 = 0;

/** Sets the normal to the product of the vectors from point `a` to `b`, and from `c` to `d`. */
function cross(a: i32, b: i32, c: i32, d: i32): void {
  const ux = points[b] - points[a];
  const uy = points[b + 1] - points[a + 1];
  const uz = points[b + 2] - points[a + 2];
  const vx = points[d] - points[c];
  const vy = points[d + 1] - points[c + 1];
  const vz = points[d + 2] - points[c + 2];
  normalX = uy * vz - uz * vy;
  normalY = uz * vx - ux * vz;
  normalZ = ux * vy - uy * vx;
}

/** From the diagonals, which for a triangle are two of its sides. */
function findNormal(shape: StaticArray<i32>, face: i32, at: i32): void {
  const first = FACES + 4 * face;
  cross(
    at + 3 * shape[first],
    at + 3 * shape[first + 2],
    at + 3 * shape[first + 1],
    at + 3 * shape[first + 3],
  );
}

let lowest: f64 = 0;
let highest: f64 = 0;

/** Finds the range of some points along the normal. */
function project(at: i32, count: i32): void {
  let low = Infinity;
  let high = -Infinity;
  for (let point = at; point < at + 3 * count; point += 3) {
    const height = points[point] * normalX + points[point + 1] * normalY + points[point + 2] * normalZ;
    low = select(height, low, height < low);
    high = select(height, high, height > high);
  }
  lowest = low;
  highest = high;
}

function storePlanes(cell: i32): void {
  const shape = shapeOf(cell);
  planesEnd = 0;
  for (let face = 0; face < shape[FACE_COUNT]; face++) {
    findNormal(shape, face, 0);
    const reach = reaches[cell] * sqrt(normalX * normalX + normalY * normalY + normalZ * normalZ);
    if (!(reach > 0)) continue;
    project(0, shape[CORNER_COUNT]);
    planes[planesEnd] = normalX;
    planes[planesEnd + 1] = normalY;
    planes[planesEnd + 2] = normalZ;
    planes[planesEnd + 3] = highest - ROUNDING * reach;
    planes[planesEnd + 4] = highest + reach;
    planesEnd += PLANE_WORDS;
  }
}

function codeOf(node: i32): i32 {
  const x = xyz[3 * node] - xyz[origin];
  const y = xyz[3 * node + 1] - xyz[origin + 1];
  const z = xyz[3 * node + 2] - xyz[origin + 2];
  let code = 0;
  let isClear = 0;
  for (let at = 0; at < planesEnd; at += PLANE_WORDS) {
    const height = x * planes[at] + y * planes[at + 1] + z * planes[at + 2];
    code = (code << 1) | (<i32>(height >= planes[at + 3]));
    isClear |= <i32>(height > planes[at + 4]);
  }
  return code | (IS_NEAR & (isClear - 1));
}

/** How deep two solids may seem to overlap, because warped faces leave the hull of their corners. */
let slack: f64 = 0;

/** Whether the line between their centres, the normal of a face, or that of two edges parts two solids. */
function areParted(cell: i32, other: i32): bool {
  const own = shapeOf(cell);
  const theirs = shapeOf(other);
  storePoints(other, OTHER_POINTS);
  slack = 0;
  normalX = centreAlong(theirs, OTHER_POINTS) - centreAlong(own, 0);
  normalY = centreAlong(theirs, OTHER_POINTS + 1) - centreAlong(own, 1);
  normalZ = centreAlong(theirs, OTHER_POINTS + 2) - centreAlong(own, 2);
  if (isPartedAlongNormal(own, theirs)) return true;
  slack = 0.99 * (warpOf(own, 0) + warpOf(theirs, OTHER_POINTS));
  for (let face = 0; face < theirs[FACE_COUNT] + own[FACE_COUNT]; face++) {
    if (face < theirs[FACE_COUNT]) findNormal(theirs, face, OTHER_POINTS);
    else findNormal(own, face - theirs[FACE_COUNT], 0);
    if (isPartedAlongNormal(own, theirs)) return true;
  }
  for (let i = EDGES; i < EDGES + 2 * own[EDGE_COUNT]; i += 2) {
    for (let j = EDGES; j < EDGES + 2 * theirs[EDGE_COUNT]; j += 2) {
      cross(3 * own[i], 3 * own[i + 1], OTHER_POINTS + 3 * theirs[j], OTHER_POINTS + 3 * theirs[j + 1]);
      if (isPartedAlongNormal(own, theirs)) return true;
    }
  }
  return false;
}

function centreAlong(shape: StaticArray<i32>, at: i32): f64 {
  let sum: f64 = 0;
  for (let corner = 0; corner < shape[CORNER_COUNT]; corner++) sum += points[at + 3 * corner];
  return sum / shape[CORNER_COUNT];
}

function isPartedAlongNormal(own: StaticArray<i32>, theirs: StaticArray<i32>): bool {
  project(0, own[CORNER_COUNT]);
  const low = lowest;
  const high = highest;
  project(OTHER_POINTS, theirs[CORNER_COUNT]);
  const allowed = slack * sqrt(normalX * normalX + normalY * normalY + normalZ * normalZ);
  return min(high - lowest, highest - low) < minOverlap * min(high - low, highest - lowest) + allowed;
}

/** The greatest distance between the two diagonals of a face. */
function warpOf(shape: StaticArray<i32>, at: i32): f64 {
  let most: f64 = 0;
  for (let face = 0; face < shape[FACE_COUNT]; face++) {
    const first = FACES + 4 * face;
    if (shape[first + 3] === shape[first]) continue;
    findNormal(shape, face, at);
    const a = at + 3 * shape[first];
    const b = at + 3 * shape[first + 1];
    const height =
      (points[b] - points[a]) * normalX +
      (points[b + 1] - points[a + 1]) * normalY +
      (points[b + 2] - points[a + 2]) * normalZ;
    const distance = abs(height) / sqrt(normalX * normalX + normalY * normalY + normalZ * normalZ);
    if (distance > most) most = distance;
  }
  return most;
}
