// What an edit that changes the lines or the ids of a large mesh costs, counted in work and not in time.
import { afterEach, describe, expect, it, vi } from 'vitest';
import { ElementTable } from '../../server/src/mesh/element-table';
import { ElementJudge } from '../../server/src/rules/assessment/element-judge';
import { Skin } from '../../server/src/rules/joints/skin';
import { boxTexts } from '../support/boxes';
import { afterEdit, analysedSlowly, observed, opened } from '../support/edits';
import { check } from '../support/product';

const boxes = boxTexts(12);
const CELL_COUNT = 6 * 12 ** 3;

afterEach(() => vi.restoreAllMocks());

function lineOf({ mesh }, element: number) {
  const { root, zones } = mesh;
  const start = root.bytes.lastIndexOf(10, zones[0].elements.offsets[element]) + 1;
  const end = root.bytes.indexOf(10, start) + 1;
  return { start, end, text: root.text(start, end) };
}

describe.each(['tets.inp', 'tets.bdf', 'old.msh', 'tets.k'])('in %s', (name) => {
  it.each([
    ['deleting a row', ({ start, end }) => ({ start, end, text: '' })],
    ['adding one', ({ start, text }) => ({ start, end: start, text })],
    ['changing an id', ({ start, end, text }) => ({ start, end, text: text.replace('5001', '5002') })],
    ['opening a new row', ({ start, text }) => ({ start, end: start, text: `${text.slice(0, 12)}\n` })],
  ])('%s reads and judges only a few rows', async (_, editOf) => {
    const before = await opened({ [name]: boxes[name] });
    const edit = editOf(lineOf(before, 5000));
    const wholly = [vi.spyOn(ElementJudge.prototype, 'judgeAll'), vi.spyOn(Skin.prototype, 'survey')];
    const singly = [vi.spyOn(ElementJudge.prototype, 'outcomeOf'), vi.spyOn(ElementTable.prototype, 'add')];
    const after = await afterEdit(before, edit);
    for (const spy of wholly) expect(spy).not.toHaveBeenCalled();
    for (const spy of singly) expect(spy.mock.calls.length).toBeLessThan(CELL_COUNT / 20);
    expect(observed(after)).toEqual(observed(await analysedSlowly({ [name]: after.mesh.root.bytes })));
  });
});

it('follows a row whose mistyped node stretches it across the mesh, and its repair', async () => {
  const before = await opened({ 'a.inp': boxes['tets.inp'] });
  const { start, end, text } = lineOf(before, 0);
  const stretched = text.replace(/\d+\n/, `${13 ** 3 - 1}\n`);
  const survey = vi.spyOn(Skin.prototype, 'survey');
  const after = await afterEdit(before, { start, end, text: stretched });
  expect(survey).not.toHaveBeenCalled();
  expect(after.findings).not.toEqual([]);
  expect(observed(after)).toEqual(observed(await analysedSlowly({ 'a.inp': after.mesh.root.bytes })));
  expect((await afterEdit(after, { start, end: start + stretched.length, text })).findings).toEqual([]);
});

describe.each(['tets.vtk', 'tets.msh', 'old.msh', 'tets.mesh'])('among the many rows of %s', (name) => {
  const text = boxTexts()[name];
  const findingsWith = async (change: (line: string) => string) => {
    const { start, end, text: line } = lineOf(await opened({ [name]: text }), 300);
    const { findings } = await check({ [name]: text.slice(0, start) + change(line) + text.slice(end) });
    return findings.map(({ rule, line: at }) => [rule, at - text.slice(0, start).split('\n').length]);
  };

  it('one that is wrapped over two lines is sound', async () => {
    expect(await findingsWith((line) => line.replace(/ (\d+ \d+\n)/, '\n$1'))).toEqual([]);
  });

  it('one that has lost a node is the only fault', async () => {
    expect(await findingsWith((line) => line.replace(/ \d+( \d+\n)/, '$1'))).toEqual([['node-count', 0]]);
  });
});
