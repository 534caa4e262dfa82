import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { projectRoot, scratchFolder } from '../support/needs';
import { exercise } from './exercise';

const found = path.join(projectRoot, 'test/fuzz/fixtures');

it.each(readdirSync(found))('copes with %s', async (name) => {
  await expect(exercise(name, readFileSync(path.join(found, name)))).resolves.toBeUndefined();
});

it('finds no fault in a short seeded run', () => {
  const args = ['test/fuzz/run.mjs', '--cases=40', '--seed=1', `--save=${scratchFolder()}`];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, {
    cwd: projectRoot,
    encoding: 'utf8',
  });
  expect(status, stdout + stderr).toBe(0);
}, 300_000);
