// Whatever is kept from one edit to the next, the result is that of a fresh read by the general code.
import { describe, expect, it } from 'vitest';
import { boxTexts } from '../support/boxes';
import { analysedSlowly, editAtRandom, observed, opened } from '../support/edits';
import { check } from '../support/product';
import { seeded } from '../support/random';
import { textSamples } from '../support/samples';

const EDITS = Number(process.env.MESHLENS_EDITS ?? 100);
const boxes = Object.entries(boxTexts()).map(([name, text]) => ({ name, bytes: Buffer.from(text) }));

/** Gives the rules that had a finding on the way. */
async function compareSeries({ name, bytes }, count: number) {
  const options = { format: (await check({ [name]: bytes })).format };
  const rules = new Set<string>();
  await editAtRandom(
    await opened({ [name]: bytes }, options),
    seeded(bytes.length + count),
    count,
    async (analysis, edit) => {
      const fresh = await analysedSlowly({ [name]: analysis.mesh.root.bytes }, options);
      expect(observed(analysis), edit).toEqual(observed(fresh));
      for (const { rule } of analysis.findings) rules.add(rule);
    },
  );
  return rules;
}

describe('a series of edits gives what a fresh read gives', () => {
  it.each(boxes)('from the sound $name', async ({ name, bytes }) => {
    expect((await check({ [name]: bytes })).findings).toEqual([]);
  });

  it.each([...textSamples, ...boxes])('in $name', (sample) => compareSeries(sample, EDITS));

  it('with the rules that need neighbours and references', async () => {
    const wanted = [
      'duplicate-element',
      'overlapping-elements',
      'tangled-element',
      'wrong-node',
      'unused-node',
      'undefined-reference',
    ];
    expect([...(await compareSeries(boxes[0], 600))]).toEqual(expect.arrayContaining(wanted));
  });

  const large = boxTexts(23);
  it.each(['tets.inp', 'tets.vtk'])('in a %s whose columns are large enough to be reused', (name) =>
    compareSeries({ name, bytes: Buffer.from(large[name]) }, 12),
  );
});
