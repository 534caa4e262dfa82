// The quick paths must give what the general ones do.
import { expect, it } from 'vitest';
import { cornerWeights, weightedSum } from '../../server/src/elements/shapes';
import { WELL_SHAPED } from '../../server/src/geometry/grades';
import { outlineOf, PlacedCell } from '../../server/src/geometry/placed-cell';
import { isNearlyFlat, MIN_SCALED_JACOBIAN, scaledJacobianOf } from '../../server/src/geometry/quality';
import { graderOf, straightSign } from '../../server/src/geometry/straight';
import { groupFaults, OutcomeColumn, REPEATED_NODE } from '../../server/src/rules/assessment/outcome';
import { ZoneAssessment } from '../../server/src/rules/assessment/zone-assessment';
import { findTwins } from '../../server/src/rules/joints/twins';
import { cgns, seeded } from '../geometry/elements';
import { read } from '../support/meshes';
import { grid } from './grid';
import { asInput } from './listings';

const TETRAHEDRON = cgns('TETRA_4');

function gradeOf(type, xyz) {
  const grades = new Int8Array(1);
  graderOf(type)(xyz, Int32Array.from(type.cornerSlots), 1, grades);
  return grades[0];
}

it('grades a hexahedron as the general test does one with nodes in the middle of its edges', () => {
  const [linear, quadratic] = [cgns('HEXA_8'), cgns('HEXA_20')];
  const random = seeded(4);
  const flatByGrade = new Map();
  for (let i = 0; i < 20_000; i++) {
    const map = Array.from({ length: 9 }, (_, k) => random() * (k < 3 ? 10 ** (-2 * (i % 2)) : 1));
    const corners = linear.positions.map((position) => {
      const [u, v, w] = position.map((x) => x + 0.25 * random());
      return [0, 3, 6].map((row) => map[row] * u + map[row + 1] * v + map[row + 2] * w);
    });
    const placed = quadratic.positions.flatMap((at) => weightedSum(corners, cornerWeights(linear.shape, at)));
    const xyz = Float64Array.from(corners.flat());
    const grade = gradeOf(linear, xyz);
    expect(Math.sign(grade)).toBe(straightSign(quadratic, Float64Array.from(placed), false));
    const isFlat = isNearlyFlat(linear.shape, xyz, MIN_SCALED_JACOBIAN);
    flatByGrade.set(grade, (flatByGrade.get(grade) ?? 0) + Number(isFlat));
  }
  expect([...flatByGrade.keys()].sort()).toEqual([-1, -2, 0, 1, 2]);
  expect([flatByGrade.get(WELL_SHAPED), flatByGrade.get(-WELL_SHAPED)]).toEqual([0, 0]);
  expect(flatByGrade.get(1)).toBeGreaterThan(0);
});

it('never calls a nearly flat tetrahedron well shaped', () => {
  const random = seeded(1);
  const scores: number[] = [];
  for (let i = 0; i < 20_000; i++) {
    const xyz = Float64Array.from({ length: 12 }, (_, k) => random() * (k % 3 === 2 ? 0.1 : 1));
    if (Math.abs(gradeOf(TETRAHEDRON, xyz)) === WELL_SHAPED)
      scores.push(Math.abs(scaledJacobianOf(TETRAHEDRON.shape, xyz)));
  }
  expect(Math.min(...scores)).toBeGreaterThan(MIN_SCALED_JACOBIAN);
  expect(Math.min(...scores)).toBeLessThan(1.5 * MIN_SCALED_JACOBIAN);
});

it('parts two tetrahedra as it does cells with bowed edges', () => {
  const random = seeded(2);
  const answers = new Set<boolean>();
  for (let i = 0; i < 2000; i++) {
    const xyz = Float64Array.from({ length: 24 }, () => random());
    const [a, b] = [0, 4].map((first) => {
      const cell = new PlacedCell(xyz, 4);
      cell.outline = outlineOf(TETRAHEDRON);
      cell.nodes.set([0, 1, 2, 3].map((corner) => first + corner));
      return cell;
    });
    const straight = a.cutsThrough(b);
    a.bow = 1e-300;
    expect(straight).toBe(a.cutsThrough(b));
    answers.add(straight);
  }
  expect(answers.size).toBe(2);
});

it('finds the valid twins that comparing all rows does, also among rows with a repeated or a surplus node', async () => {
  const random = seeded(3);
  const below = (count: number) => Math.floor(Math.abs(random()) * count) % count;
  for (let trial = 0; trial < 60; trial++) {
    const [zone] = (await read(asInput(grid(TETRAHEDRON, 1)))).mesh.zones;
    const { elements } = zone;
    for (let edit = 0; edit < 3; edit++) {
      const [a, b, c, d] = elements.row(below(elements.count));
      const rows = [
        [a, b, c, d],
        [b, a, c, d],
        [c, a, b, d],
        [a, b, c, 1 + below(8)],
        [a, b, c, d, d],
      ];
      elements.setRow(below(elements.count), rows[below(rows.length)]);
    }
    const keys = Array.from({ length: elements.count }, (_, e) =>
      String([...new Set(elements.row(e))].sort()),
    );
    const expected = keys.map((key, e) => [e, keys.indexOf(key)]).filter(([e, first]) => e !== first);
    const assessment = new ZoneAssessment(zone);
    const isValid = ([later, first]) => [later, first].every((e) => assessment.outcomeOf(e).kind === 'valid');
    expect(expected).toEqual(expect.arrayContaining([...findTwins(assessment)]));
    expect([...findTwins(assessment)].filter(isValid)).toEqual(expected.filter(isValid));
  }
});

it('groups the faults on both sides of pages that it skips', async () => {
  const [zone] = (await read(asInput(grid(TETRAHEDRON, 9)))).mesh.zones;
  const column = new OutcomeColumn(zone.elements.count);
  const faulty = [1024, 2047, 4096, zone.elements.count - 1];
  for (const element of faulty) column.set(element, REPEATED_NODE);
  expect(groupFaults(zone, column).map(({ elements }) => elements)).toEqual([faulty]);
});
