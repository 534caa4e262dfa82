import { symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { BEFORE_A_CHANGE, BEFORE_A_CHECK, DeckSearch } from '../../server/src/disk/deck-search';
import { readSource } from '../../server/src/disk/files';
import { abaqusTet } from '../cli/meshes';
import { project } from '../support/cli';
import { describeNeeding } from '../support/needs';

afterEach(() => vi.unstubAllEnvs());

const MESH = abaqusTet('1,2,3,4');
const including = (name) => `*HEADING\n*INCLUDE,INPUT=${name}\n`;

function searchIn(files) {
  const { at, folder } = project(files);
  function search(file, limits = {}, options = {}) {
    const found = new DeckSearch({ ...BEFORE_A_CHANGE, ...limits }, options).decksIncluding([
      readSource(at(file)),
    ]);
    const decks = found.decks.map((deck) => path.relative(folder, deck.path).replaceAll(path.sep, '/'));
    return { decks, cutShort: found.cutShort };
  }
  return { at, folder, search };
}

describe('a large file that includes nothing', () => {
  const LARGE = `${MESH}${'**\n'.repeat(2 ** 19)}`;
  const isSkipped = (search) => search('mesh.inp', { scannedBytes: 2 ** 18 }).cutShort === undefined;
  afterEach(() => vi.useRealTimers());

  it('is not read by a later search, until it changes', () => {
    const { at, search } = searchIn({ '.git/HEAD': '', 'mesh.inp': MESH, 'large.inp': LARGE });
    vi.setSystemTime(Date.now() + 60_000);
    expect(isSkipped(search)).toBe(false);
    expect(search('mesh.inp')).toEqual({ decks: [] });
    expect(isSkipped(search)).toBe(true);
    writeFileSync(at('large.inp'), including('mesh.inp') + LARGE);
    expect(search('mesh.inp')).toEqual({ decks: ['large.inp'] });
  });

  it('is read again if it was so new that a change might not show in its times', () => {
    vi.setSystemTime(Date.now());
    const { search } = searchIn({ '.git/HEAD': '', 'mesh.inp': MESH, 'large.inp': LARGE });
    expect(search('mesh.inp')).toEqual({ decks: [] });
    expect(isSkipped(search)).toBe(false);
  });
});

describe('the decks of a file', () => {
  it('are the outermost files that really include it, nearest first', () => {
    const { search } = searchIn({
      'run/main.inp': including('../model/part.inp'),
      'model/part.inp': '*INCLUDE,INPUT=../model/mesh.inc\n',
      'model/mesh.inc': MESH,
      'model/near.inp': '*HEADING\n*ELEMENT,TYPE=C3D4,\ninput=mesh.inc\n',
      'model/comment.inp': '** *INCLUDE,INPUT=mesh.inc\n*HEADING\n*NODE\n1,0,0,0\n',
      'namesake/job.inp': including('mesh.inc'),
      'namesake/mesh.inc': MESH,
    });
    expect(search('model/mesh.inc')).toEqual({ decks: ['model/near.inp', 'run/main.inp'] });
    expect(search('run/main.inp')).toEqual({ decks: [] });
  });

  it('may have any suffix, reach it through a file of any name, be ignored by git, or form a cycle', () => {
    const { search } = searchIn({
      'mesh.inp': MESH,
      'a.inp': `${including('b.inp')}*INCLUDE,INPUT=mesh.inp\n`,
      'b.inp': including('a.inp'),
      'c.inp': including('.hidden'),
      '.hidden': '*INCLUDE,INPUT=mesh.inp\n',
      'job.txt': `${including('mesh.inp')}*NODE\n9,0,0,0\n*STEP\n`,
      '.gitignore': 'c.inp',
    });
    expect(search('mesh.inp').decks).toEqual(['a.inp', 'c.inp', 'job.txt']);
    expect(search('mesh.inp', BEFORE_A_CHECK).decks).toEqual(['a.inp', 'c.inp']);
  });

  it('are found in Nastran and LS-DYNA, also by a name that is split over lines', () => {
    const { search } = searchIn({
      'grid.bdf': 'GRID,1,,0.,0.,0.\n',
      'job.dat': "SOL 101\nCEND\nBEGIN BULK\nINCLUDE 'gr\nid.bdf'\nENDDATA\n",
      'lib/nodes.k': '*KEYWORD\n*NODE\n1,0,0,0\n*END\n',
      'main.k': '*KEYWORD\n*INCLUDE_PATH\nlib\n*INCLUDE\nnodes.k\n*END\n',
    });
    expect([search('grid.bdf').decks, search('lib/nodes.k').decks]).toEqual([['job.dat'], ['main.k']]);
  });
});

describe('the search', () => {
  const FAR = {
    'p/a/b/c/mesh.inp': MESH,
    'p/a/two-up.inp': including('b/c/mesh.inp'),
    'p/a/x/y/cousin.inp': including('../../b/c/mesh.inp'),
    'p/runs/far.inp': including('../a/b/c/mesh.inp'),
    'outside.inp': including('p/a/b/c/mesh.inp'),
  };
  const NEAR = ['p/a/two-up.inp', 'p/a/x/y/cousin.inp'];

  it('covers two levels up where nothing marks a project', () => {
    expect(searchIn(FAR).search('p/a/b/c/mesh.inp').decks).toEqual(NEAR);
  });

  it.each(['.git/HEAD', '.meshlens.json'])('covers the nearest folder with %s', (mark) => {
    const { search } = searchIn({ ...FAR, [`p/${mark}`]: '', [mark]: '' });
    expect(search('p/a/b/c/mesh.inp').decks).toEqual([...NEAR, 'p/runs/far.inp']);
  });

  it('covers the workspace folder, whatever is marked inside it', () => {
    const { at, search } = searchIn({ ...FAR, 'p/a/.meshlens.json': '' });
    expect(search('p/a/b/c/mesh.inp', {}, { workspace: [at('p')] }).decks).toEqual([
      ...NEAR,
      'p/runs/far.inp',
    ]);
  });

  it('goes two levels into the home folder, and not into the folders of the temporary one', () => {
    const { at, search } = searchIn({
      'p/mesh/mesh.inp': MESH,
      'p/top.inp': including('mesh/mesh.inp'),
      'p/run/job.inp': including('../mesh/mesh.inp'),
      'p/run/deep/er/job.inp': including('../../../mesh/mesh.inp'),
      'p/run/deep/job.inp': including('../../mesh/mesh.inp'),
    });
    for (const name of ['HOME', 'USERPROFILE']) vi.stubEnv(name, at('p'));
    expect(search('p/mesh/mesh.inp').decks).toEqual(['p/top.inp', 'p/run/job.inp', 'p/run/deep/job.inp']);
    vi.unstubAllEnvs();
    for (const name of ['TMPDIR', 'TEMP']) vi.stubEnv(name, at('p'));
    expect(search('p/mesh/mesh.inp').decks).toEqual(['p/top.inp']);
  });

  const job = including('mesh.inp');
  it.each([
    ['entries', 4, '3 files and folders'],
    ['scannedBytes', 2 * job.length, '1 MiB of decks'],
    ['parsedBytes', 2 * job.length, '1 MiB of decks'],
  ])('says that it was cut short one below the %s that it needs', (limit, needed, words) => {
    const { search } = searchIn({ '.git': '', 'mesh.inp': MESH, 'a.inp': job, 'b.inp': job, 'z.inp': '' });
    expect(search('mesh.inp', { [limit]: needed })).toEqual({ decks: ['a.inp', 'b.inp'] });
    const { decks, cutShort } = search('mesh.inp', { [limit]: needed - 1 });
    expect(decks[0]).toBe('a.inp');
    expect(cutShort).toContain('was cut short');
    expect(cutShort).toContain(words);
  });

  it('says so if it may not read a deck', () => {
    const { search } = searchIn({ '.git': '', 'mesh.inp': MESH, 'a.inp': job });
    expect(search('mesh.inp', {}, { allowedRoots: [] }).cutShort).toMatch(
      /a\.inp, which may be another deck, is outside/,
    );
  });
});

it('a deck that names the file in another letter case is found, or on Linux is named as a doubt', () => {
  const { decks, cutShort } = searchIn({
    'mesh/part.inp': MESH,
    'job.inp': including('MESH\\Part.INP'),
  }).search('mesh/part.inp');
  if (process.platform === 'linux')
    expect(cutShort).toMatch(/job\.inp names the file in another letter case/);
  else expect(decks).toEqual(['job.inp']);
});

it('a deck whose include holds a variable is a doubt if it mentions the file', () => {
  const job = (name) => `SOL 101\nCEND\nBEGIN BULK\nINCLUDE '${name}'\nENDDATA\n`;
  const doubt = (name) =>
    searchIn({ 'grid.bdf': 'GRID,1,,0.,0.,0.\n', 'run/job.bdf': job(name) }).search('grid.bdf').cutShort;
  expect(doubt('MESHES:grid.bdf')).toMatch(/job\.bdf mentions grid\.bdf/);
  expect(['MESHES:finegrid.bdf', 'elsewhere/grid.bdf'].map(doubt)).toEqual([undefined, undefined]);
});

describeNeeding(['ln'], 'with symbolic links, the search', () => {
  it('knows the file under each of its names', () => {
    const { at, search } = searchIn({
      'store/v2.inp': MESH,
      'direct.inp': including('store/v2.inp'),
      'by-file.inp': including('current.inp'),
      'by-folder.inp': including('meshes/v2.inp'),
    });
    symlinkSync('store/v2.inp', at('current.inp'));
    symlinkSync('store', at('meshes'));
    for (const name of ['store/v2.inp', 'current.inp', 'meshes/v2.inp'])
      expect(search(name).decks).toEqual(['by-file.inp', 'by-folder.inp', 'direct.inp']);
  });
});
