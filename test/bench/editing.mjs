// Times the language server over its real protocol, as an editor sees it.
import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { createConnection } from 'vscode-languageserver/node';
import { projectPath } from '../../scripts/lib/project.mjs';
import { median } from './measure.mjs';

const REPEATS = 10;
/** A person does not type within this time of opening a large file, and the server uses it to prepare. */
const SETTLING_MS = 1500;

/**
 * Median milliseconds. `row` is the line, from 0, of a tetrahedron whose last two numbers are nodes; `node` is that
 * of a node inside the mesh whose last number is a coordinate.
 */
export async function timeEditing(file, { row, node }) {
  const { connection, stop } = await startServer();
  let onDiagnostics = () => undefined;
  connection.onNotification('textDocument/publishDiagnostics', (params) => onDiagnostics(params));

  const text = readFileSync(file, 'utf8');
  const lines = text.split('\n');
  const uri = pathToFileURL(file).href;
  let version = 1;
  const untilDiagnostics = (method, params, faulty) =>
    timed(
      () =>
        new Promise((resolve) => {
          onDiagnostics = ({ diagnostics }) => diagnostics.length > 0 === faulty && resolve();
          void connection.sendNotification(method, params);
        }),
    );
  const setLine = (line, replacement, faulty) => {
    const range = { start: { line, character: 0 }, end: { line, character: lines[line].length } };
    lines[line] = replacement;
    const params = {
      textDocument: { uri, version: ++version },
      contentChanges: [{ range, text: replacement }],
    };
    return untilDiagnostics('textDocument/didChange', params, faulty);
  };
  const spoilAndMend = async (line, spoiled) => {
    const [sound, times] = [lines[line], []];
    for (let i = 0; i < REPEATS; i++)
      times.push(await setLine(line, spoiled, true), await setLine(line, sound, false));
    return median(times);
  };
  const ask = async (method, params) => {
    const times = [];
    for (let i = 0; i < REPEATS; i++) {
      times.push(
        await timed(async () => {
          const answer = await connection.sendRequest(method, { textDocument: { uri }, ...params });
          if (!answer || answer.length === 0) throw new Error(`${method} gave no answer.`);
        }),
      );
    }
    return median(times);
  };

  const opened = { textDocument: { uri, languageId: 'plaintext', version, text } };
  const first = await untilDiagnostics('textDocument/didOpen', opened, false);
  await setTimeout(SETTLING_MS);
  const mirrored = mirroredRow(lines[row]);
  const rowEdit = await spoilAndMend(row, mirrored);
  const coordinateEdit = await spoilAndMend(node, lines[node].replace(/0(\.\d+)$/, '9$1'));
  await setLine(row, mirrored, true);
  const position = { line: row, character: mirrored.length - 1 };
  const requests = {
    hover: await ask('textDocument/hover', { position }),
    definition: await ask('textDocument/definition', { position }),
    actions: await ask('textDocument/codeAction', {
      range: { start: position, end: position },
      context: { diagnostics: [] },
    }),
  };
  stop();
  return { first, rowEdit, coordinateEdit, ...requests };
}

/**
 * Median milliseconds for edits that change more than a record's numbers. The lines are as above, and
 * `nodeId` is the line of a node's id. Without it, the format has no ids.
 */
export async function timeLineEdits(file, { row, nodeId }) {
  const { connection, stop } = await startServer();
  const text = readFileSync(file, 'utf8');
  const lines = text.split('\n');
  const uri = pathToFileURL(file).href;
  let version = 1;
  const untilChecked = (method, params) =>
    timed(
      () =>
        new Promise((resolve) => {
          connection.onNotification('textDocument/publishDiagnostics', (published) => {
            if (published.version === version) resolve();
          });
          void connection.sendNotification(method, params);
        }),
    );
  const at = (line, character = 0) => ({ line, character });
  const replace = (start, end, text) =>
    untilChecked('textDocument/didChange', {
      textDocument: { uri, version: ++version },
      contentChanges: [{ range: { start, end }, text }],
    });
  const repeated = async (step, count = REPEATS) => {
    const times = [];
    for (let i = 0; i < count; i++) times.push(await step(i));
    return median(times.flat());
  };
  const answered = (method, params, hasEdit) =>
    timed(async () => {
      if (!hasEdit(await connection.sendRequest(method, params))) throw new Error(`${method} gave no edit.`);
    });

  const first = await untilChecked('textDocument/didOpen', {
    textDocument: { uri, languageId: 'plaintext', version, text },
  });
  await setTimeout(SETTLING_MS);
  // Only the first of each two edits is timed, since the second leaves a sound mesh.
  const undone = (edit, undo) => repeated(async () => [await replace(...edit), await replace(...undo)][0]);
  const [removal, addition] = [
    [at(row), at(row + 1), ''],
    [at(row), at(row), `${lines[row]}\n`],
  ];
  const edits = { deletion: await undone(removal, addition), addition: await undone(addition, removal) };
  const idAt = (line) => at(line, lines[line].search(/\d/));
  const withDigit = (line, digit) => [idAt(line), at(line, idAt(line).character + 1), digit];
  const idChange = (line) => undone(withDigit(line, '1'), withDigit(line, /\d/.exec(lines[line])[0]));
  if (nodeId !== undefined)
    Object.assign(edits, { 'element id': await idChange(row), 'node id': await idChange(nodeId) });
  await replace(at(row), at(row), '\n');
  edits.key = await repeated((i) => replace(at(row, i), at(row, i), lines[row][i]), lines[row].length);
  await replace(at(row), at(row + 1), '');
  const requests = {};
  if (nodeId !== undefined) {
    const renaming = { textDocument: { uri }, position: idAt(nodeId), newName: '9999999' };
    requests.rename = await repeated(() =>
      answered('textDocument/rename', renaming, (edit) => edit?.documentChanges),
    );
  }
  await replace(at(row), at(row, lines[row].length), mirroredRow(lines[row]));
  const [action] = await connection.sendRequest('textDocument/codeAction', {
    textDocument: { uri },
    range: { start: at(row), end: at(row) },
    context: { diagnostics: [], only: ['quickfix'] },
  });
  requests.fix = await repeated(() => answered('codeAction/resolve', action, ({ edit }) => edit));
  stop();
  return { first, edits, requests };
}

const mirroredRow = (line) => line.replace(/( +\d+)(,?)( +\d+)$/, '$3$2$1');

async function timed(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

export async function startServer() {
  const server = spawn(process.execPath, [projectPath('dist/server.js'), '--stdio'], {
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const connection = createConnection(server.stdout, server.stdin);
  connection.listen();
  await connection.sendRequest('initialize', {
    processId: process.pid,
    rootUri: null,
    capabilities: CAPABILITIES,
  });
  await connection.sendNotification('initialized', {});
  const stop = () => {
    server.removeAllListeners();
    server.stdout.removeAllListeners();
    server.kill();
  };
  return { connection, pid: server.pid, stop };
}

/** As VS Code announces them. */
const CAPABILITIES = {
  workspace: { workspaceEdit: { documentChanges: true } },
  textDocument: {
    hover: { contentFormat: ['markdown'] },
    codeAction: {
      codeActionLiteralSupport: { codeActionKind: { valueSet: ['quickfix', 'refactor', 'source'] } },
      dataSupport: true,
      resolveSupport: { properties: ['edit'] },
    },
  },
};
