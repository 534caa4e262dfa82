import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { projectPath } from '../../scripts/lib/project.mjs';

const PYTHON = '/usr/bin/python3';
const GNU_TIME = '/usr/bin/time';
const MODULES = { vtk: 'vtkmodules', meshio: 'meshio', gmsh: 'gmsh' };

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

export const meshlens = (args, status = 0) => ({
  words: [process.execPath, projectPath('dist/cli.js'), ...args],
  status,
});

/** Undefined if the peer is not installed. */
export function peer(name, file) {
  const isInstalled = spawnSync(PYTHON, ['-c', `import ${MODULES[name]}`]).status === 0;
  return isInstalled
    ? { words: [PYTHON, projectPath('test/bench/peers.py'), name, file], status: 0 }
    : undefined;
}

/** OpenFOAM's checkMesh, on a case that is made from a VTK file beforehand. Undefined if it is not installed. */
export function checkMesh(file) {
  const cwd = `${file}.case`;
  mkdirSync(path.join(cwd, 'system'), { recursive: true });
  const schemes = ['ddt', 'grad', 'div', 'laplacian', 'interpolation', 'snGrad'];
  const dictionaries = {
    controlDict: 'deltaT 1; writeInterval 1;',
    fvSchemes: schemes.map((name) => `${name}Schemes {}`).join('\n'),
    fvSolution: '',
  };
  for (const [name, entries] of Object.entries(dictionaries)) {
    const header = `FoamFile { version 2.0; format ascii; class dictionary; object ${name}; }`;
    writeFileSync(path.join(cwd, 'system', name), `${header}\n${entries}\n`);
  }
  const options = { cwd, env: { WM_PROJECT_DIR: '/usr/share/openfoam', ...process.env, PWD: cwd } };
  const converted = spawnSync('vtkUnstructuredToFoam', [file], options);
  if (converted.error) return undefined;
  if (converted.status !== 0) throw new Error(`vtkUnstructuredToFoam failed:\n${converted.stderr}`);
  return { words: ['checkMesh'], status: 0, options };
}

/** The CGNS library's own checker. Undefined if it is not installed. */
export const cgnscheck = (file) =>
  spawnSync('cgnscheck').error ? undefined : { words: ['cgnscheck', '-w0', file], status: 0 };

/** The median seconds and peak MiB of each whole process. They take turns, so that a busy spell hits all alike. */
export function race(commands, runs) {
  const rounds = Array.from({ length: runs }, () => commands.map((command) => command && measure(command)));
  return commands.map((command, i) => {
    const of = (key) => median(rounds.map((round) => round[i][key]));
    return command && { seconds: of('seconds'), mebibytes: of('mebibytes') };
  });
}

function measure({ words, status, options }) {
  const canWeigh = process.platform === 'linux' && existsSync(GNU_TIME);
  const [program, ...args] = canWeigh ? [GNU_TIME, '-f', 'peak %M', ...words] : words;
  const start = performance.now();
  const result = spawnSync(program, args, {
    ...options,
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const seconds = (performance.now() - start) / 1000;
  if (![status].flat().includes(result.status))
    throw new Error(`${words.join(' ')} gave ${result.status}:\n${result.stderr}`);
  return { seconds, mebibytes: Number(/peak (\d+)\s*$/.exec(result.stderr)?.[1]) / 1024 };
}
