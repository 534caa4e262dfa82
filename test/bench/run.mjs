// Measures MeshLens beside its peers. Name parts to run only those: npm run bench -- peers editing
import { mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import path from 'node:path';
import { exitOnFailure, runNode } from '../../scripts/lib/processes.mjs';
import { projectPath } from '../../scripts/lib/project.mjs';
import { CGNS_FORMS, writeCgns } from './cgns.mjs';
import { timeEditing, timeLineEdits } from './editing.mjs';
import { cgnscheck, checkMesh, meshlens, peer, race } from './measure.mjs';
import {
  curvedHex64,
  curvedTet10,
  jitteredHexahedra,
  jitteredTetrahedra,
  withRows,
  withShuffledIds,
  withShuffledRecords,
  WORST_CASES,
} from './meshes.mjs';
import { timeView } from './view.mjs';
import { writeMesh } from './writers.mjs';

const RUNS = 5;
const MILLION = jitteredTetrahedra(55);

const folder = mkdtempSync(path.join(tmpdir(), 'meshlens-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
const written = (name, mesh) => writeMesh(path.join(folder, name), mesh);
const check = (file, status) => meshlens(['check', file], status);
const size = (file) => `${Math.round(statSync(file).size / 1e6)} MB`;
const seconds = (result) => `${result.seconds.toFixed(2)} s`;
const ms = (value) => `${value.toFixed(1)} ms`;
const listedTimes = (times) =>
  Object.entries(times)
    .map(([work, time]) => `${work} ${ms(time)}`)
    .join(', ');
const mebibytes = (result) => `${Math.round(result.mebibytes)} MiB`;

/** One line of the table. A figure that could not be measured is NaN. */
function report(work, measured, figure, most, unit = '') {
  const verdict = Number.isNaN(figure) ? 'not measured' : figure <= most ? 'met' : 'MISSED';
  console.log(
    `| ${work} | ${measured} | ${Number(figure.toPrecision(3))}${unit} | ${Number(most.toPrecision(3))}${unit} | ${verdict} |`,
  );
}

function againstPeer(work, file, name, most) {
  const [ours, theirs] = race([check(file), peer(name, file)], RUNS);
  const other = theirs ? `${name} ${seconds(theirs)}, ${mebibytes(theirs)}` : `${name} is not installed`;
  report(`${work} (${size(file)})`, `${seconds(ours)}; ${other}`, ours.seconds / theirs?.seconds, most);
  return ours;
}

function reportGrowth(work, one, ten, factor = 10) {
  const perTen = (key) => ((10 / factor) * ten[key]) / one[key];
  report(`${work}: time`, `${seconds(ten)} against ${seconds(one)}`, perTen('seconds'), 11);
  report(`${work}: memory`, `${mebibytes(ten)} against ${mebibytes(one)}`, perTen('mebibytes'), 11);
}

/** For each format, lines in the middle of the mesh. */
function editedLines() {
  const { nodeCount, elementCount } = MILLION;
  const [element, node] = [elementCount >> 1, (nodeCount >> 1) + 28 * 57];
  return {
    vtk: { node: 5 + node, row: 6 + nodeCount + element },
    msh: { node: 6 + nodeCount + node, nodeId: 6 + node, row: 10 + 2 * nodeCount + element },
    inp: { node: 3 + node, nodeId: 3 + node, row: 4 + nodeCount + element },
    bdf: { node: 1 + node, nodeId: 1 + node, row: 1 + nodeCount + element },
  };
}

const parts = {
  peers() {
    const targets = [
      ['vtk', 'vtk', 0.75],
      ['msh', 'meshio', 0.8],
      ['inp', 'meshio', 0.2],
      ['bdf', 'meshio', 0.2],
    ];
    for (const [suffix, name, most] of targets) {
      const file = written(`million.${suffix}`, MILLION);
      const ours = againstPeer(`998,250 tetrahedra as .${suffix}`, file, name, most);
      report(`Its peak memory`, '', ours.mebibytes, 200, ' MiB');
    }
  },

  openfoam() {
    const file = written('million.vtk', MILLION);
    const [ours, theirs] = race([check(file), checkMesh(file)], 3);
    const other = theirs ? `checkMesh ${seconds(theirs)}, ${mebibytes(theirs)}` : 'OpenFOAM is not installed';
    report('998,250 tetrahedra as .vtk', `${seconds(ours)}; ${other}`, ours.seconds / theirs?.seconds, 0.25);
  },

  shuffled() {
    const meshes = { nothing: MILLION, ids: withShuffledIds(MILLION), records: withShuffledRecords(MILLION) };
    const commands = Object.entries(meshes).map(([name, mesh]) => check(written(`${name}.inp`, mesh)));
    const [ordered, ...shuffled] = race(commands, RUNS);
    ['ids', 'records'].forEach((name, i) => {
      const measured = `${seconds(shuffled[i])} against ${seconds(ordered)}`;
      report(`The .inp with shuffled ${name}`, measured, shuffled[i].seconds / ordered.seconds, 1.5);
    });
  },

  curved() {
    againstPeer('202,752 curved tet10', written('tet10.msh', curvedTet10([33, 32, 32])), 'gmsh', 1);
    againstPeer('20,412 curved hex64', written('hex64.msh', curvedHex64([28, 27, 27])), 'gmsh', 1);
  },

  cgns() {
    const mesh = jitteredHexahedra(100);
    const forms = [
      ['structured', 'A million cells of a structured CGNS zone', 1],
      ['hexahedra', 'A million CGNS hexahedra', 1],
      ['polyhedra', 'A million CGNS polyhedra', 3],
    ];
    for (const [form, work, most] of forms) {
      const file = writeCgns(path.join(folder, `${form}.cgns`), CGNS_FORMS[form](mesh));
      if (!file) return report(work, 'the CGNS library is not installed', NaN, most, ' s');
      const [ours, theirs] = race([check(file), cgnscheck(file)], RUNS);
      const other = theirs ? `cgnscheck ${seconds(theirs)}` : 'cgnscheck is not installed';
      report(`${work} (${size(file)})`, `${mebibytes(ours)}; ${other}`, ours.seconds, most, ' s');
    }
  },

  async editing() {
    for (const [suffix, places] of Object.entries(editedLines())) {
      const { first, rowEdit, coordinateEdit, ...asked } = await timeEditing(
        written(`million.${suffix}`, MILLION),
        places,
      );
      const edits = `row ${ms(rowEdit)}, coordinate ${ms(coordinateEdit)}; first check ${Math.round(first)} ms`;
      report(`An edit in the .${suffix}`, edits, Math.max(rowEdit, coordinateEdit), 16, ' ms');
      report(`Requests in the .${suffix}`, listedTimes(asked), Math.max(...Object.values(asked)), 10, ' ms');
    }
  },

  async lines() {
    const slowest = (times) => Math.max(...Object.values(times));
    for (const [suffix, places] of Object.entries(editedLines())) {
      const file = written(`million.${suffix}`, MILLION);
      const { first, edits, requests } = await timeLineEdits(file, places);
      rmSync(file);
      const measured = `${listedTimes(edits)}; first check ${Math.round(first)} ms`;
      report(
        `A line, an id or a key in the .${suffix}`,
        measured,
        slowest(edits),
        Math.min(30, first / 20),
        ' ms',
      );
      report(
        `Resolving a fix or a rename in the .${suffix}`,
        listedTimes(requests),
        slowest(requests),
        100,
        ' ms',
      );
    }
  },

  async view() {
    const { first, ...later } = await timeView(written('million.msh', MILLION));
    const spent = ({ cpu, wall, megabytes }) =>
      `${cpu.toFixed(2)} s of CPU, ${wall.toFixed(2)} s by the clock, ${megabytes.toFixed(1)} MB sent`;
    report('The mesh view, from the check to the picture', spent(first), first.cpu, 2, ' s');
    for (const [measure, time] of Object.entries(later))
      console.log(`| Colouring it by ${measure} | ${spent(time)} | | | drawn |`);
  },

  startup() {
    const empty = path.join(folder, 'empty.js');
    writeFileSync(empty, '');
    const files = {
      sound: check(projectPath('test/fixtures/samples/abaqus.inp')),
      'with an inverted element': check(projectPath('examples/inverted-tet.msh'), 1),
      'in a foreign order': check(projectPath('examples/bracket-gmsh-order.inp'), 1),
    };
    const results = race([{ words: [process.execPath, empty], status: 0 }, ...Object.values(files)], 21);
    const [node, ...ours] = results.map((result) => Math.round(1000 * result.seconds));
    Object.keys(files).forEach((kind, i) => {
      report(`A small file, ${kind}`, `${ours[i]} ms; bare node ${node} ms`, ours[i] - node, 90, ' ms');
    });
  },

  scaling() {
    const larger = jitteredTetrahedra(119);
    const [one, ten] = race([check(written('million.msh', MILLION)), check(written('ten.msh', larger))], 3);
    reportGrowth('Ten times the elements', one, ten, larger.elementCount / MILLION.elementCount);
    rmSync(path.join(folder, 'ten.msh'));
  },

  worst() {
    for (const [name, meshOf] of Object.entries(WORST_CASES)) {
      const commands = [20_000, 200_000].map((count) =>
        check(written(`${count}.inp`, meshOf(count)), [0, 1]),
      );
      reportGrowth(`Ten times the elements, all ${name}`, ...race(commands, 3));
    }
  },

  wrong() {
    const tet10 = curvedTet10([33, 32, 32]);
    const faults = {
      mirrored: [MILLION, ([a, b, c, d]) => [a, c, b, d]],
      'off by one': [MILLION, (row) => row.map((node) => node - 1)],
      'foreign (tet10)': [tet10, (row) => [...row.slice(0, 8), row[9], row[8]]],
    };
    for (const [fault, [mesh, change]] of Object.entries(faults)) {
      const file = written('wrong.msh', withRows(mesh, change));
      const repair = meshlens(['fix', file, '-o', path.join(folder, 'fixed.msh')]);
      const [clean, checked, fixed] = race([check(written('clean.msh', mesh)), check(file, 1), repair], RUNS);
      report(
        `Every element ${fault}: check`,
        `${seconds(checked)} against ${seconds(clean)}`,
        checked.seconds / clean.seconds,
        2,
      );
      report(
        `Every element ${fault}: fix`,
        `${seconds(fixed)}, ${mebibytes(fixed)}`,
        fixed.seconds / clean.seconds,
        4,
      );
    }
  },

  authoring() {
    const file = written('million.inp', MILLION);
    const { nodeCount, elementCount } = MILLION;
    // The upper half of the elements gets its own copy of every node.
    const cracked = {
      ...MILLION,
      nodeCount: 2 * nodeCount,
      position: (node) => MILLION.position(node % nodeCount),
      row: (element) =>
        MILLION.row(element).map((node) => (element < elementCount / 2 ? node : node + nodeCount)),
    };
    const operations = [
      ['renumber', file, '--nodes', '11', '--elements', '11'],
      ['merge', written('cracked.inp', cracked)],
      ['set-order', file, '--to', '2'],
    ];
    for (const [command, input, ...flags] of operations) {
      const output = path.join(folder, 'edited.inp');
      const commands = [check(input), meshlens([command, input, ...flags, '-o', output]), check(output)];
      const [before, edited, after] = race(commands, 3);
      const measured = `${seconds(edited)}; check ${seconds(before)}, of the result ${seconds(after)}`;
      report(`${command} of the .inp`, measured, edited.seconds / before.seconds, 5);
    }
  },

  gigabyte() {
    const mesh = jitteredTetrahedra(150);
    const file = written('gigabyte.msh', mesh);
    const [ours] = race([check(file)], 1);
    const work = `${mesh.elementCount.toLocaleString('en')} tetrahedra (${size(file)})`;
    console.log(`| ${work} | ${seconds(ours)}, ${mebibytes(ours)} | | | checked |`);
  },
};

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(parts);
const unknown = names.find((name) => !Object.hasOwn(parts, name));
if (unknown) {
  console.error(`There is no part "${unknown}". The parts are ${Object.keys(parts).join(', ')}.`);
  process.exit(2);
}
exitOnFailure(runNode(['scripts/build.mjs']));
console.log(`${cpus().length} cores of ${cpus()[0].model}, Node ${process.versions.node}\n`);
console.log('| Work | Measured | Figure | Target | Result |\n| --- | --- | --- | --- | --- |');
for (const name of names) await parts[name]();
