// AssemblyScript, compiled to WebAssembly by the build. Each kernel is a shortcut for TypeScript that gives the same result.
export { hasEvenSteps, toIndices } from './batches';
export { readCards, readRows } from './rows';
export { beginSides, countSides, listSides, matchSides, openLists, setShape } from './sides';
export { siftSkin } from './skin';

/** Memory from here on is the caller's. */
export function heapStart(): usize {
  return __heap_base;
}
