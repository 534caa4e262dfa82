// Finds the free sides of a mesh without matching the sides inside it. `mesh/side-sieve.ts` explains the method.

/**
 * Words of a vertex: two for the sum of its sides' digests, their number, and the filter of those walked forward. The
 * start of its list later takes the place of the sum.
 */
const START = 0;
const COUNT = 2;
const FILTER = 3;
const FILTER_WORDS = 5;
const VERTEX_WORDS = 8;

/** A vertex's state. Its sides are all paired; or they are to be listed here; or the caller must match them. */
const PAIRED: u8 = 0;
const DOUBTFUL: u8 = 1;
const LISTED: u8 = 2;

/** Words of a listed side: its key, and twice its entry plus its direction. */
const LOW = 0;
const HIGH = 1;
const OPPOSITE = 2;
const WALK = 3;
const SIDE_WORDS = 4;
/** The high vertex of an edge. */
const NO_VERTEX = i32.MAX_VALUE;

/** A vertex with more sides than this is left to the caller. The table for matching them has four times the places. */
const MAX_LISTED = 256;
const table = changetype<StaticArray<i32>>(memory.data(4 * 4 * MAX_LISTED));
const partners = changetype<StaticArray<i32>>(memory.data(4 * MAX_LISTED));
const corners = changetype<StaticArray<i32>>(memory.data(4 * 8));

let words = changetype<StaticArray<i32>>(0);
let states = changetype<StaticArray<u8>>(0);
let listed = changetype<StaticArray<i32>>(0);
let stride = 0;
let linksEdges = false;

let slots = changetype<StaticArray<i32>>(0);
let cycles = changetype<StaticArray<i32>>(0);
let cornerCount = 0;
let sideCount = 0;

/** The side that `findKey` looked at last. */
let lowest = 0;
let low = 0;
let high = 0;
let opposite = 0;
let isBackward = 0;

export function beginSides(
  vertexWords: StaticArray<i32>,
  vertexStates: StaticArray<u8>,
  sidesPerCell: i32,
  wantsEdges: bool,
): void {
  linksEdges = wantsEdges;
  words = vertexWords;
  states = vertexStates;
  stride = sidesPerCell;
}

/** The slot of each corner, and four corners for each side, with -1 for those that it lacks. */
export function setShape(
  cornerSlots: StaticArray<i32>,
  corners: i32,
  sideCorners: StaticArray<i32>,
  sides: i32,
): void {
  slots = cornerSlots;
  cornerCount = corners;
  cycles = sideCorners;
  sideCount = sides;
}

/** The first pass. Stops at a row whose corners are not distinct nodes, and gives its place, or else `end`. */
export function countSides(nodes: StaticArray<i32>, row: i32, end: i32, width: i32): i32 {
  if (cornerCount === 4 && cycles[2] >= 0) return countTetrahedra(nodes, row, end, width);
  for (; row < end && loadCorners(nodes, row * width); row++) {
    for (let side = 0; side < sideCount; side++) {
      inline.always(findKey(side));
      const digest = digestOf(low, high, opposite);
      inline.always(addToSum(lowest, digest, -isBackward));
      words[VERTEX_WORDS * lowest + COUNT]++;
      if (linksEdges && high === NO_VERTEX && states[lowest] === PAIRED) states[lowest] = LISTED;
      if (!isBackward) inline.always(addForward(lowest, digest));
    }
  }
  return row;
}

function countTetrahedra(nodes: StaticArray<i32>, row: i32, end: i32, width: i32): i32 {
  // The corner opposite the first face, and then that face, are in even order.
  const slotA = slots[6 - cycles[0] - cycles[1] - cycles[2]];
  const slotB = slots[cycles[0]];
  const slotC = slots[cycles[1]];
  const slotD = slots[cycles[2]];
  for (; row < end; row++) {
    const p = nodes[row * width + slotA];
    const q = nodes[row * width + slotB];
    const r = nodes[row * width + slotC];
    const s = nodes[row * width + slotD];
    const a = min(min(p, q), min(r, s));
    const d = max(max(p, q), max(r, s));
    const b = min(max(min(p, q), min(r, s)), min(max(p, q), max(r, s)));
    const c = p ^ q ^ r ^ s ^ a ^ b ^ d;
    if (a < 0 || a === b || b === c || c === d) break;
    const odd = ((q - p) ^ (r - p) ^ (s - p) ^ (r - q) ^ (s - q) ^ (s - r)) >> 31;
    const bc = inline.always(digestOf(b, c, -1));
    const bd = inline.always(digestOf(b, d, -1));
    const cd = inline.always(digestOf(c, d, -1));
    // In even order the faces abd and bcd are walked forward, and abc and acd backward.
    inline.always(addToSum(a, bd - bc - cd, odd));
    words[VERTEX_WORDS * a + COUNT] += 3;
    inline.always(addToSum(b, cd, odd));
    words[VERTEX_WORDS * b + COUNT]++;
    inline.always(addForward(a, select(bc, bd, odd)));
    inline.always(addForward(select(a, b, odd), cd));
  }
  return row;
}

/** Turns the count of each vertex that is to be listed into the start of its list, and gives their total length. */
export function openLists(vertexCount: i32): i32 {
  let total = 0;
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    const at = VERTEX_WORDS * vertex;
    if (states[vertex] === DOUBTFUL || (states[vertex] === PAIRED && load<i64>(sumAt(vertex)) === 0))
      continue;
    const count = words[at + COUNT];
    states[vertex] = count > MAX_LISTED ? DOUBTFUL : LISTED;
    words[at + START] = total;
    words[at + COUNT] = 0;
    if (count <= MAX_LISTED) total += count;
  }
  return total;
}

/** The second pass, over the same rows. `firstCell` is the cell of the first of them. */
export function listSides(
  nodes: StaticArray<i32>,
  rows: i32,
  width: i32,
  firstCell: i32,
  into: StaticArray<i32>,
): void {
  listed = into;
  for (let row = 0; row < rows; row++) {
    let state: u8 = PAIRED;
    for (let corner = 0; corner < cornerCount; corner++)
      state |= states[max(0, nodes[row * width + slots[corner]])];
    if ((state & LISTED) === 0 || !loadCorners(nodes, row * width)) continue;
    for (let side = 0; side < sideCount; side++) {
      inline.always(findKey(side));
      if (states[lowest] !== LISTED) continue;
      const at = SIDE_WORDS * (words[VERTEX_WORDS * lowest + START] + words[VERTEX_WORDS * lowest + COUNT]++);
      into[at + LOW] = low;
      into[at + HIGH] = high;
      into[at + OPPOSITE] = opposite;
      into[at + WALK] = 2 * ((firstCell + row) * stride + side) + isBackward;
    }
  }
}

/**
 * Over the start of the lists, writes the entry of each free side and -1, and if edges are wanted that of each paired
 * edge and its partner. Gives the number of words.
 */
export function matchSides(vertexCount: i32): i32 {
  let written = 0;
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    if (states[vertex] !== LISTED) continue;
    const first = words[VERTEX_WORDS * vertex + START];
    const count = words[VERTEX_WORDS * vertex + COUNT];
    states[vertex] = pairUp(first, count) ? PAIRED : DOUBTFUL;
    for (let i = 0; i < count && states[vertex] === PAIRED; i++) {
      const side = SIDE_WORDS * (first + i);
      if (partners[i] >= 0 && !(linksEdges && listed[side + HIGH] === NO_VERTEX)) continue;
      listed[written++] = listed[side + WALK] >>> 1;
      listed[written++] = partners[i];
    }
  }
  return written;
}

/** Finds the entry of each side's partner, or -1. False if three have one key, or two walk it in the same direction. */
function pairUp(first: i32, count: i32): bool {
  const mask = <i32>(0xffffffff >>> clz<u32>(2 * count + 1));
  for (let bucket = 0; bucket <= min(mask, 4 * MAX_LISTED - 1); bucket++) table[bucket] = -1;
  for (let i = 0; i < count; i++) {
    const own = SIDE_WORDS * (first + i);
    let bucket =
      (<i32>(digestOf(listed[own + LOW], listed[own + HIGH], listed[own + OPPOSITE]) >> 40)) & mask;
    while (table[bucket] >= 0 && !haveOneKey(own, SIDE_WORDS * (first + table[bucket])))
      bucket = (bucket + 1) & mask;
    const other = table[bucket];
    partners[i] = -1;
    if (other < 0) {
      table[bucket] = i;
      continue;
    }
    const walk = listed[SIDE_WORDS * (first + other) + WALK];
    if (partners[other] >= 0 || ((listed[own + WALK] ^ walk) & 1) === 0) return false;
    partners[i] = walk >>> 1;
    partners[other] = listed[own + WALK] >>> 1;
  }
  return true;
}

function haveOneKey(a: i32, b: i32): bool {
  return (
    listed[a + LOW] === listed[b + LOW] &&
    listed[a + HIGH] === listed[b + HIGH] &&
    listed[a + OPPOSITE] === listed[b + OPPOSITE]
  );
}

/** False unless the corners are distinct nodes. */
function loadCorners(nodes: StaticArray<i32>, start: i32): bool {
  let seen: u64 = 0;
  for (let corner = 0; corner < cornerCount; corner++) {
    const vertex = nodes[start + slots[corner]];
    const bit = (<u64>1) << (<u64>vertex);
    if (vertex < 0) return false;
    if (seen & bit) for (let other = 0; other < corner; other++) if (corners[other] === vertex) return false;
    corners[corner] = vertex;
    seen |= bit;
  }
  return true;
}

/** A side's key is its lowest vertex, the two beside that, and the one across. An edge has only one beside it. */
function findKey(side: i32): void {
  const a = corners[cycles[4 * side]];
  const b = corners[cycles[4 * side + 1]];
  let next = b;
  let previous = NO_VERTEX;
  opposite = -1;
  if (cycles[4 * side + 2] < 0) {
    lowest = min(a, b);
    if (b < a) {
      next = previous;
      previous = a;
    }
  } else if (cycles[4 * side + 3] < 0) {
    const c = corners[cycles[4 * side + 2]];
    lowest = min(a, min(b, c));
    next = select(b, select(c, a, lowest === b), lowest === a);
    previous = a ^ b ^ c ^ lowest ^ next;
  } else {
    const c = corners[cycles[4 * side + 2]];
    const d = corners[cycles[4 * side + 3]];
    const isAtAc = min(a, c) < min(b, d);
    lowest = min(min(a, c), min(b, d));
    opposite = select(max(a, c), max(b, d), isAtAc);
    next = select(select(b, d, a < c), select(c, a, b < d), isAtAc);
    previous = a ^ b ^ c ^ d ^ lowest ^ opposite ^ next;
  }
  low = min(next, previous);
  high = max(next, previous);
  isBackward = <i32>(previous < next);
}

function sumAt(vertex: i32): usize {
  return changetype<usize>(words) + 4 * VERTEX_WORDS * vertex;
}

/** `sign` is 0 to add, and -1 to subtract. */
function addToSum(vertex: i32, digest: i64, sign: i64): void {
  const at = inline.always(sumAt(vertex));
  store<i64>(at, load<i64>(at) + (digest ^ sign) - sign);
}

function addForward(vertex: i32, whole: i64): void {
  const digest = <i32>(whole >> 32);
  const at = VERTEX_WORDS * vertex + FILTER + (((digest >>> 24) * FILTER_WORDS) >> 8);
  const bits = (1 << (digest >> 4)) | (1 << (digest >> 9)) | (1 << (digest >> 14));
  if ((words[at] & bits) === bits && states[vertex] === PAIRED) states[vertex] = LISTED;
  words[at] |= bits;
}

/** It is odd, so an odd number of sides never sums to 0. An even number does so by chance once in 2^63 times. */
function digestOf(low: i32, high: i32, opposite: i32): i64 {
  const sum =
    <i64>low * 0x2545f4914f6cdd1d + <i64>high * 0x369dea0f31a53f85 + <i64>opposite * 0x5851f42d4c957f2d;
  const mixed = (sum ^ (sum >>> 32)) * 0x2127599bf4325c37;
  return (mixed ^ (mixed >>> 29)) | 1;
}
