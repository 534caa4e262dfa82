// Edits such as people make, and what must be the same whether a mesh follows them or is read afresh.
import { vi } from 'vitest';
import { analyse, release } from '../../server/src/analysis/analyse';
import { analyseEdit } from '../../server/src/analysis/edit';
import { fileReport } from '../../server/src/analysis/report';
import { diagnosticsIn } from '../../server/src/features/diagnostics';
import * as kernels from '../../server/src/kernels/kernels';
import { RowCache } from '../../server/src/mesh/row-cache';
import { open } from './meshes';
import { analysed } from './product';

/** Everything that a user or a fix can see of an analysis. */
export function observed(analysis) {
  const { mesh } = analysis;
  const range = (span) => span && [span.start, span.end];
  const columns = (table, ...more) =>
    [table.ids, table.offsets, table.secondOffsets, ...more].map((column) =>
      column?.subarray(0, table.count).join(),
    );
  return {
    report: fileReport(analysis),
    failures: analysis.failures,
    fixes: analysis.findings.map(({ fix }) => [fix?.title, fix?.unsafe]),
    squiggles: diagnosticsIn(analysis, mesh.root).map(({ span, message }) => [range(span), message]),
    zones: mesh.zones.map(({ nodes, elements, sideReferences }) => ({
      nodes: [...columns(nodes), nodes.xyz.subarray(0, 3 * nodes.count).join()],
      elements: [
        ...columns(elements, elements.starts),
        elements.nodes.subarray(0, elements.starts[elements.count]).join(),
      ],
      kinds: Array.from(
        { length: elements.count },
        (_, i) => elements.kindOf(i).name + elements.blockOf(i).name,
      ).join(),
      headers: elements.blocks.map(({ header }) => range(header)),
      sides: sideReferences.map(({ span, side, elementIds }) => [range(span), side, elementIds]),
    })),
  };
}

/** The analysis that the general code gives, without any kernel. */
export async function analysedSlowly(input, options = {}) {
  const spy = vi.spyOn(kernels, 'withKernels').mockReturnValue(undefined);
  try {
    return await analysed(input, options);
  } finally {
    spy.mockRestore();
  }
}

/** Opens a file as the language server does. */
export async function opened(input, options = {}) {
  const { source, files } = open(input);
  source.rows = new RowCache();
  return analyse(source, files, options);
}

/** Follows an edit as the language server does. */
export async function afterEdit(analysis, { start, end, text }) {
  const { mesh, files, options } = analysis;
  const patched = analyseEdit(analysis, mesh.root, start, end, text);
  if (patched) return patched;
  const reread = await analyse(mesh.root, files, options, analysis);
  release(analysis);
  return reread;
}

/** One edit, or several that type a row key by key. Each applies to the text that those before it leave. */
export function randomEdits({ mesh, records }, random) {
  const pick = (items) => items[Math.floor(random() * items.length)];
  const below = (count) => Math.floor(random() * count);
  const source = mesh.root;
  const zone = pick(mesh.zones.filter(({ elements, nodes }) => elements.count > 0 && nodes.count > 0));
  const [element, node] = [below(zone?.elements.count), below(zone?.nodes.count)];
  const [row, point] = zone ? [records.element(zone, element), records.node(zone, node)] : [];
  const [fields, coordinates] = [row?.fields ?? [], point?.coordinates ?? []];
  const anywhere = below(source.bytes.length);
  const isInRoot = row?.span.source === source && coordinates[0]?.source === source;
  if (fields.length < 2 || !isInRoot) return [{ start: anywhere, end: anywhere, text: ' ' }];

  const text = ({ start, end }) => source.text(start, end);
  const slip = ({ start, end }) => {
    const at = Math.max(0, start - 1 + below(end - start + 2));
    const typed = pick(['', '', '0', '1', '7', ' ', ',', '.', '-', '\n', 'e']);
    return { start: at, end: Math.min(at + below(2), source.bytes.length), text: typed };
  };
  const linesOf = ({ start, end }) => {
    const next = source.lineAt(end) + 1;
    return {
      start: source.lineStart(start),
      end: next < source.lineCount ? source.startOfLine(next) : source.bytes.length,
    };
  };
  const insert = (start, inserted) => ({ start, end: start, text: inserted });
  const withNumber = (field, number) => ({
    ...field,
    text: String(number).padStart(field.end - field.start),
  });
  const someId = (table) => table.ids[below(table.count)] + pick([0, 0, table.count]);

  const first = below(fields.length - 1);
  const [a, b] = [fields[first], fields[first + 1 + below(fields.length - first - 1)]];
  const coordinate = pick(coordinates);
  const record = pick([row, row, { span: coordinates[0], id: point.id }]);
  const whole = linesOf(record.span);
  const copy = (id) =>
    record.id?.start >= whole.start
      ? source.text(whole.start, record.id.start) +
        withNumber(record.id, id).text +
        source.text(record.id.end, whole.end)
      : text(whole);
  const table = record === row ? zone.elements : zone.nodes;
  const rowLines = linesOf(row.span);
  const edits = pick([
    () => ({ start: a.start, end: b.end, text: text(b) + source.text(a.end, b.start) + text(a) }),
    () => withNumber(a, someId(zone.nodes)),
    () => ({ start: fields.at(-2).end, end: fields.at(-1).end, text: '' }),
    () => insert(b.end, source.text(fields[0].end, fields[1].end)),
    () => ({ ...coordinate, text: text(coordinate).replace(/\d/, String(below(10))) }),
    () => ({ ...coordinate, text: (4 * random() - 2).toFixed(pick([below(4), 16 + below(5)])) }),
    () => slip(pick([a, coordinate, { start: anywhere, end: anywhere }])),
    () => ({ ...whole, text: '' }),
    () => ({
      ...linesOf({ start: whole.start, end: Math.min(whole.end + below(200), source.bytes.length) }),
      text: '',
    }),
    () => ({ ...linesOf({ start: anywhere, end: anywhere }), text: '' }),
    () => insert(whole.end, text(whole)),
    () => insert(whole.end, copy(someId(table))),
    () =>
      insert(
        rowLines.end,
        source.text(rowLines.start, a.start) +
          withNumber(a, someId(zone.nodes)).text +
          source.text(a.end, rowLines.end),
      ),
    () => (record.id ? withNumber(record.id, someId(table)) : slip(a)),
    () => {
      const typed =
        copy(someId(table))
          .trimEnd()
          .match(/\s*\S{1,3}/g) ?? [];
      const starts = typed.map((_, i) => whole.start + Buffer.byteLength(typed.slice(0, i).join('')));
      return [
        insert(whole.start, source.newline),
        ...typed.slice(0, 14).map((keys, i) => insert(starts[i], keys)),
      ];
    },
  ])();
  return [edits].flat().map(({ start, end, text: inserted }) => ({ start, end, text: inserted }));
}

/** Makes random edits and now and then undoes the last ones, and hands over each result. */
export async function editAtRandom(analysis, random, count, visit) {
  const undos = [];
  const make = async (edit) => {
    const source = analysis.mesh.root;
    const undo = {
      start: edit.start,
      end: edit.start + Buffer.byteLength(edit.text),
      text: source.text(edit.start, edit.end),
    };
    const what = `${JSON.stringify(undo.text)} became ${JSON.stringify(edit.text)} on line ${source.lineAt(edit.start) + 1}`;
    analysis = await afterEdit(analysis, edit);
    await visit(analysis, what);
    count--;
    return undo;
  };
  while (count > 0) {
    if (undos.length > 4 * random()) for (const undo of undos.pop()) await make(undo);
    else {
      undos.push([]);
      for (const edit of randomEdits(analysis, random)) undos.at(-1).unshift(await make(edit));
    }
  }
}
