import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Shifts, Splice } from '../../server/src/mesh/splice';

it('follows records through insertions and deletions as an array does', () => {
  const step = fc.tuple(fc.nat(), fc.integer({ min: -4, max: 4 }));
  const property = fc.property(fc.array(step, { maxLength: 12 }), (steps) => {
    // The first records count from 1, and a new one is 0.
    let records = Array.from({ length: 60 }, (_, i) => i + 1);
    let shifts = new Shifts();
    for (const [place, growth] of steps) {
      const splice = new Splice(place % (records.length + 1 + Math.min(0, growth)), growth);
      const later = records.toSpliced(splice.at, Math.max(0, -growth), ...Array(Math.max(0, growth)).fill(0));
      expect([...splice.column(Int32Array.from(records), records.length)]).toEqual(later);
      records.forEach((record, i) => record > 0 && expect(splice.indexNow(i)).toBe(later.indexOf(record)));
      later.forEach((record, i) => record > 0 && expect(splice.indexBefore(i)).toBe(records.indexOf(record)));
      [records, shifts] = [later, shifts.after(splice)];
    }
    records.forEach((record, i) => record > 0 && expect(shifts.indexNow(record - 1)).toBe(i));
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});
