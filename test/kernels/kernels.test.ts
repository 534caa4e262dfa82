// The kernels only save time: with them and without, a mesh has the same numbers and the same findings.
import { spawnSync } from 'node:child_process';
import path from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { withKernels } from '../../server/src/kernels/kernels';
import { adjacencyOf } from '../../server/src/mesh/adjacency';
import { cgns, seeded } from '../geometry/elements';
import { grid } from '../rules/grid';
import { asInput } from '../rules/listings';
import { boxTexts } from '../support/boxes';
import { CLI, project } from '../support/cli';
import { analysedSlowly, observed } from '../support/edits';
import { read } from '../support/meshes';
import { describeNeeding } from '../support/needs';
import { analysed } from '../support/product';

const FAULTY = boxTexts()['tets.inp'].replace(/^200, (\d+), (\d+),/m, '200, $2, $1,');

function reportOf(...words: string[]) {
  const file = path.join(project({ 'a.inp': FAULTY }).folder, 'a.inp');
  const { status, stdout } = spawnSync(words[0], [...words.slice(1), CLI, 'check', file], {
    encoding: 'utf8',
  });
  return [status, stdout.replaceAll(file, '')];
}

it('run here, and give way where they cannot have their memory', () => {
  expect(withKernels((workspace) => workspace.allocate(2 ** 20))).toBeGreaterThan(0);
  expect(withKernels((workspace) => workspace.allocate(2 ** 31))).toBeUndefined();
});

it('get cleared memory after an earlier use', () => {
  withKernels((workspace) => workspace.bytes(workspace.allocate(1000), 1000).fill(1));
  expect(withKernels((workspace) => workspace.bytes(workspace.allocate(1000), 1000).includes(1))).toBe(false);
});

it('are done without where Node has no WebAssembly', () => {
  const expected = reportOf(process.execPath);
  expect(expected).toEqual([1, expect.stringContaining('inverted-element')]);
  expect(reportOf(process.execPath, '--jitless')).toEqual(expected);
});

describeNeeding(['bash'], 'under a limit on virtual memory', () => {
  it('they are done without', () => {
    const limited = ['bash', '-c', 'ulimit -v 4000000; exec "$@"', 'bash', process.execPath];
    expect(reportOf(...limited)).toEqual(reportOf(process.execPath));
  });
});

it('read any decimal as the nearest double', async () => {
  const digits = (most: number) => fc.stringMatching(new RegExp(`^[0-9]{1,${most}}$`));
  const exponent = fc.tuple(fc.constantFrom('e', 'E'), fc.integer({ min: -330, max: 280 }));
  const spelled = fc
    .tuple(fc.constantFrom('', '-', '+'), digits(20), fc.option(digits(22)), fc.option(exponent, { freq: 2 }))
    .map(([sign, whole, part, power]) => sign + whole + (part ? `.${part}` : '') + (power?.join('') ?? ''));
  const printed = fc.double({ min: -1e6, max: 1e6, noNaN: true }).map((x) => x.toPrecision(17));
  const words = fc.sample(fc.oneof(spelled, printed), { seed: 1, numRuns: 30_000 });
  const rows = words.map((word, i) => word + (i % 3 === 2 ? '\n' : ' ')).join('');
  const head = `# vtk DataFile Version 4.2\n\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS ${words.length / 3} double`;
  const { nodes } = (await read({ 'a.vtk': `${head}\n${rows}` })).mesh.zones[0];
  expect(words.filter((word, i) => nodes.xyz[i] !== Number(word))).toEqual([]);
});

it('find a face that two cells walk each way, whose digests cancel', async () => {
  const mesh = grid(cgns('TETRA_4'), 4);
  const [zone] = (await read(asInput(mesh))).mesh.zones;
  const inner = mesh.rows.findIndex(
    (_, cell) => ![0, 1, 2, 3].some((s) => adjacencyOf(zone).isFree(cell, s)),
  );
  const [a, b, c, d] = mesh.rows[inner];
  const rows = [...mesh.rows, [a, b, c, d], [b, a, c, d]];
  const adjacency = adjacencyOf((await read(asInput({ ...mesh, rows }))).mesh.zones[0]);
  expect([0, 1, 2, 3].map((side) => adjacency.isCrowded(inner, side))).toEqual([true, true, true, true]);
});

it.each(['TETRA_4', 'TETRA_10', 'PYRA_5', 'PENTA_6', 'HEXA_8'])(
  'lose no meeting of two warped bodies of %s, from apart to deep in each other',
  async (name) => {
    const random = seeded(2);
    const rules = new Set();
    for (let trial = 0; trial < 25; trial++) {
      const jitter = name === 'TETRA_10' ? 0.01 : 0.04 * (trial % 5);
      const [body, other] = [1, 2].map((seed) => grid(cgns(name), 2, { jitter, seed: seed + trial }));
      const shift = trial < 5 ? [2, 0, 0] : [2.2 - trial / 30, (trial % 2) * random(), 0];
      const points = [...body.points, ...other.points.map((point) => point.map((x, k) => x + shift[k]))];
      const rows = [...body.rows, ...other.rows.map((row) => row.map((id) => id + body.points.length))];
      const input = asInput({ ...body, points, rows });
      const analysis = await analysed(input);
      expect(observed(analysis)).toEqual(observed(await analysedSlowly(input)));
      for (const { rule } of analysis.findings) rules.add(rule);
    }
    expect([...rules]).toContain('overlapping-elements');
  },
);
