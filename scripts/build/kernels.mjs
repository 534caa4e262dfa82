// Compiles server/kernels to WebAssembly, and gives it to the bundler and the tests as a module.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { projectPath } from '../lib/project.mjs';
import { replaceFile } from '../lib/replace-file.mjs';

export const KERNELS_MODULE = 'meshlens:kernels';

const FOLDER = projectPath('server/kernels');
const FLAGS = ['-O3', '--runtime', 'stub', '--enable', 'simd', '--uncheckedBehavior', 'always', '--noAssert'];

/** @type {Promise<string> | undefined} */
let text;

/** The text of a module whose default export is the binary, in base64. */
export function kernelsModule() {
  return (text ??= cached().then((binary) => `export default '${binary.toString('base64')}';`));
}

/** The compiler takes seconds to load, so its output is kept for as long as its input stays the same. */
async function cached() {
  const inputs = readdirSync(FOLDER).map((name) => path.join(FOLDER, name));
  const hash = createHash('sha256').update(String(FLAGS));
  for (const file of [...inputs, projectPath('package-lock.json')].filter(existsSync))
    hash.update(readFileSync(file));
  const file = projectPath('node_modules/.cache/meshlens', `${hash.digest('hex')}.wasm`);
  if (!existsSync(file)) {
    const binary = await compiled();
    mkdirSync(path.dirname(file), { recursive: true });
    await replaceFile(file, (temporaryFile) => writeFileSync(temporaryFile, binary));
  }
  return readFileSync(file);
}

async function compiled() {
  const asc = await import('assemblyscript/asc');
  let binary = new Uint8Array(0);
  const { error, stderr } = await asc.main(
    ['index.ts', '--baseDir', FOLDER, '--outFile', 'kernels.wasm', ...FLAGS],
    {
      writeFile: (_, contents) => void (binary = contents),
    },
  );
  if (error) throw new Error(`server/kernels does not compile:\n${stderr}`);
  return binary;
}
