// Four words at a time, for the passes over all rows in `mesh/row-batches.ts`. Each may go up to three words past `count`.

/** Turns ids that count up from `lowest` into indices, and any other into -1. */
export function toIndices(ids: usize, count: i32, lowest: i32, extent: i32): void {
  for (let at = ids; at < ids + 4 * count; at += 16) {
    const distance = i32x4.sub(v128.load(at), i32x4.splat(lowest));
    v128.store(at, v128.or(distance, i32x4.gt_u(distance, i32x4.splat(extent))));
  }
}

/** Whether each of `count` words is `step` less than the next. */
export function hasEvenSteps(words: usize, count: i32, step: i32): bool {
  let differences = i32x4.splat(0);
  let at = words;
  for (; at + 16 <= words + 4 * count; at += 16) {
    const steps = i32x4.sub(v128.load(at, 4), v128.load(at));
    differences = v128.or(differences, v128.xor(steps, i32x4.splat(step)));
  }
  for (; at < words + 4 * count; at += 4) if (load<i32>(at, 4) - load<i32>(at) !== step) return false;
  return !v128.any_true(differences);
}
