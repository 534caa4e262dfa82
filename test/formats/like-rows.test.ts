import { afterEach, expect, it, vi } from 'vitest';
import { LikeRowWriter } from '../../server/src/formats/text/like-row-writer';
import { boxTexts } from '../support/boxes';
import { analysed, fix } from '../support/product';

const boxes = boxTexts();

afterEach(() => vi.restoreAllMocks());

/** Swaps the first two nodes of every solid. Some get a leading zero, or more blanks before them. */
async function mirrored(name: string) {
  const { mesh, records } = await analysed({ [name]: boxes[name] });
  const [zone] = mesh.zones;
  let text = boxes[name];
  for (let element = zone.elements.count - 1; element >= 0; element--) {
    if (zone.elements.kindOf(element).type.shape.dimension < 3) continue;
    const [a, b] = records.element(zone, element).fields;
    const lead = ['0', '  '][element % 17] ?? '';
    const swapped = text.slice(b.start, b.end) + text.slice(a.end, b.start) + text.slice(a.start, a.end);
    text = text.slice(0, a.start) + lead + swapped + text.slice(b.end);
  }
  return { [name]: text };
}

it.each(['tets.inp', 'tets.vtk', 'tets.msh', 'old.msh', 'tets.su2', 'tets.mesh', 'tets.mdpa'])(
  'rewrites the like rows of %s as its format does',
  async (name) => {
    const input = await mirrored(name);
    const write = vi.spyOn(LikeRowWriter.prototype, 'write');
    const { texts, report } = await fix(input);
    expect(report.findings).toEqual([]);
    expect(write.mock.results.filter(({ value }) => value).length).toBeGreaterThan(100);
    write.mockReturnValue(false);
    expect(texts).toEqual((await fix(input)).texts);
  },
);
