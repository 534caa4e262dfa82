import fc from 'fast-check';
import { expect, it } from 'vitest';
import { IdIndex } from '../../server/src/mesh/id-index';

it('finds what a linear search finds, for dense, sparse and huge ids', () => {
  const id = fc.oneof(fc.nat(20), fc.integer(), fc.maxSafeNat());
  const property = fc.property(fc.array(id), id, (ids, other) => {
    const index = new IdIndex(Float64Array.from(ids), ids.length);
    for (const sought of [...ids, other]) expect(index.indexOf(sought)).toBe(ids.indexOf(sought));
    expect(index.duplicates).toEqual(ids.flatMap((value, i) => (ids.indexOf(value) < i ? [i] : [])));
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

it('does the same for ids that count up in runs, which may overlap', () => {
  const run = fc
    .tuple(fc.nat(300), fc.nat(40))
    .map(([id, length]) => Array.from({ length }, (_, i) => id + i));
  const property = fc.property(fc.array(run, { maxLength: 80, size: 'max' }), fc.nat(80), (runs, kept) => {
    const ids = runs.slice(0, kept).flat();
    const index = new IdIndex(Int32Array.from(ids), ids.length);
    const sought = Int32Array.from({ length: 350 }, (_, i) => (i * 97) % 350);
    const expected = [...sought].map((id) => ids.indexOf(id));
    expect([...sought].map((id) => index.indexOf(id))).toEqual(expected);
    const found = new Int32Array(sought.length);
    index.findAll(sought, 0, sought.length, found);
    expect([...found]).toEqual(expected);
    expect(index.duplicates).toEqual(ids.flatMap((value, i) => (ids.indexOf(value) < i ? [i] : [])));
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});
