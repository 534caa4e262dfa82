// Feeds damaged samples to the readers: npm run fuzz -- [--cases 2000] [--seed N] [SAMPLE_PREFIX...]
// Each kind of fault is shrunk and saved in test/fuzz/fixtures, where the test suite picks it up.
import { createHash } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { scratchBuild } from '../../scripts/build/scratch.mjs';
import { projectPath } from '../../scripts/lib/project.mjs';
import { seeded } from '../support/random.mjs';
import { samples } from '../support/samples.mjs';
import { mutated } from './mutate.mjs';
import { Sandbox } from './sandbox.mjs';

const { values, positionals: prefixes } = parseArgs({
  allowPositionals: true,
  options: {
    cases: { type: 'string', default: '2000' },
    seed: { type: 'string', default: String(Date.now() % 1e6) },
    save: { type: 'string', default: projectPath('test/fuzz/fixtures') },
  },
});
// The samples are too short for the readers' fast paths.
const { boxTexts } = createRequire(import.meta.url)(await scratchBuild('test/support/boxes.ts'));
const boxes = Object.entries(boxTexts(3)).map(([name, text]) => ({
  name: `box-${name}`,
  bytes: Buffer.from(text),
  isText: true,
}));
const chosen = [...samples, ...boxes].filter(
  ({ name }) => prefixes.length === 0 || prefixes.some((prefix) => name.startsWith(prefix)),
);
const sandbox = new Sandbox(await scratchBuild('test/fuzz/worker.ts'));
const kinds = new Set();

for (const { name, bytes, isText } of chosen) {
  const random = seeded(Number(values.seed) + bytes.length);
  for (let i = 0; i < Number(values.cases); i++) {
    const input = mutated(bytes, isText, random);
    const fault = await sandbox.faultOf(name, input);
    if (fault === undefined || kinds.has(kindOf(name, fault))) continue;
    kinds.add(kindOf(name, fault));
    const smallest = fault === 'hang' ? input : await shrunk(name, input, kindOf(name, fault));
    const file = path.join(
      values.save,
      `${createHash('sha1').update(smallest).digest('hex').slice(0, 6)}-${name}`,
    );
    mkdirSync(values.save, { recursive: true });
    writeFileSync(file, smallest);
    console.log(`${file}\n${fault.split('\n').slice(0, 5).join('\n')}\n`);
  }
}
sandbox.close();
console.log(
  `${kinds.size} kinds of fault in ${chosen.length * Number(values.cases)} cases, with seed ${values.seed}.`,
);
process.exitCode = kinds.size > 0 ? 1 : 0;

/** The place of an exception; other faults are told apart by sample. */
function kindOf(name, fault) {
  return /^\s+at .*/m.exec(fault)?.[0] ?? `${name} ${fault}`;
}

/** Cuts out ever smaller pieces, while the fault stays the same. */
async function shrunk(name, input, kind) {
  const deadline = Date.now() + 20_000;
  for (let piece = input.length >> 1; piece > 0; piece >>= 1) {
    for (let at = input.length - piece; at >= 0 && Date.now() < deadline; at -= piece) {
      const shorter = Buffer.concat([input.subarray(0, at), input.subarray(at + piece)]);
      const fault = await sandbox.faultOf(name, shorter);
      if (fault !== undefined && kindOf(name, fault) === kind) input = shorter;
    }
  }
  return input;
}
