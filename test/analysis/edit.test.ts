import { describe, expect, it } from 'vitest';
import { analyseEdit } from '../../server/src/analysis/edit';
import { analysed } from '../support/product';
import { textSamples } from '../support/samples';

describe('an edit rereads only its record', () => {
  const plain = textSamples.filter(({ name }) => /^[a-z0-9]+\.\w+$/.test(name));

  /** Whether the first such edit of any record is taken without a reread. */
  async function isLocal({ name, bytes }, table, editOf) {
    const { mesh } = await analysed({ [name]: bytes });
    for (let index = 0; index < mesh.zones[0][table].count; index++) {
      const analysis = await analysed({ [name]: bytes });
      const edit = editOf(analysis.records, analysis.mesh.zones[0], index);
      if (edit && analyseEdit(analysis, analysis.mesh.root, edit.start, edit.start + 1, edit.text))
        return true;
    }
    return false;
  }

  const otherDigit = (source, start) => ({ start, text: source.text(start, start + 1) === '9' ? '8' : '9' });

  it.each(plain)('for a row of $name', async (sample) => {
    const local = await isLocal(sample, 'elements', (records, zone, element) => {
      const record = records.element(zone, element);
      return record && otherDigit(record.span.source, record.fields.at(-1).end - 1);
    });
    expect(local).toBe(true);
  });

  it.each(plain)('for a coordinate of $name', async (sample) => {
    const local = await isLocal(sample, 'nodes', (records, zone, node) => {
      const x = records.node(zone, node)?.coordinates[0];
      return x && otherDigit(x.source, x.start);
    });
    expect(local).toBe(true);
  });

  it('unless a coordinate is or becomes longer than CalculiX reads, which has a warning of its own', async () => {
    const long = '1.0000000000000000e+00';
    const replaced = async (old, text) => {
      const deck = `*NODE\n1, ${old}, 0, 0\n2, 0, ${long}, 0\n*ELEMENT, TYPE=T3D2\n1, 1, 2\n`;
      const analysis = await analysed({ 'long.inp': deck });
      const start = deck.indexOf(old);
      return analyseEdit(analysis, analysis.mesh.root, start, start + old.length, text);
    };
    expect((await replaced('1.0', '2.0')).mesh.zones[0].nodes.position(0)).toEqual([2, 0, 0]);
    expect(await replaced('1.0', long)).toBeUndefined();
    expect(await replaced(long, '2.0')).toBeUndefined();
  });
});
