/** Sorts elements into bands of one measure of quality. */
import type { Analysis } from '../../../analysis/analyse';
import { qualityOf, scaledJacobianOf, type Measure } from '../../../geometry/quality';
import { capitalised } from '../../../mesh/wording';
import { loadCorners } from '../../../rules/assessment/coordinates';
import { isSolid, usageOf } from '../../../rules/assessment/planarity';
import type { Earlier, ZoneAssessment } from '../../../rules/assessment/zone-assessment';
import { MEASURE_NAMES } from '../../../rules/poor-shape';
import { figure } from '../../hover/wording';
import type { Histogram } from './scene';

export const NO_BAND = 255;

const TENTHS = Array.from({ length: 11 }, (_, i) => i / 10);

/** From the worst to the best. They are fixed, so that a colour means the same in every mesh and after every edit. */
const LIMITS: Readonly<Record<Measure, readonly number[]>> = {
  scaledJacobian: TENTHS,
  aspectRatio: [Infinity, 100, 50, 20, 10, 5, 3, 2, 1.5, 1.2, 1],
  skew: TENTHS.toReversed(),
  warp: [2, 1, 0.5, 0.2, 0.1, 0.05, 0.02, 0.01, 0.005, 0.001, 0],
};

type Measuring = (assessment: ZoneAssessment, earlier?: Earlier<Float32Array>) => Float32Array;

const measurings = new Map<Measure, Measuring>();

/** NaN for an element that has no such measure. After an edit, only what it touched is measured again. */
export function valuesOf(assessment: ZoneAssessment, measure: Measure): Float32Array {
  const measuring = measurings.get(measure) ?? measuringOf(measure);
  measurings.set(measure, measuring);
  return assessment.derive(measuring);
}

export function bandOf(measure: Measure, value: number): number {
  if (Number.isNaN(value)) return NO_BAND;
  const limits = LIMITS[measure];
  const sign = limits[0] < limits[1] ? 1 : -1;
  let band = 0;
  while (band < limits.length - 2 && sign * value >= sign * limits[band + 1]) band++;
  return band;
}

/** Each element counts once, however many instances it has. */
export function histogramOf({ mesh, assessments }: Analysis, measure: Measure): Histogram {
  const limits = LIMITS[measure];
  const sign = limits[0] < limits[1] ? 1 : -1;
  const tallies = limits.slice(1).map(() => ({ count: 0, value: NaN, zone: 0, element: 0 }));
  mesh.zones.forEach((zone, zoneIndex) => {
    const assessment = assessments.get(zone);
    if (!assessment || zone.instances?.length === 0) return;
    const values = valuesOf(assessment, measure);
    for (let element = 0; element < values.length; element++) {
      const value = values[element];
      if (Number.isNaN(value)) continue;
      const tally = tallies[bandOf(measure, value)];
      if (tally.count++ === 0 || sign * value < sign * tally.value)
        Object.assign(tally, { value, zone: zoneIndex, element });
    }
  });
  const written = (value: number) => (Number.isFinite(value) ? figure(value, 3) : '∞');
  return {
    title: capitalised(MEASURE_NAMES[measure]),
    // The lowest scaled Jacobians are negative.
    limits: limits.map((limit, i) => (i === 0 && sign > 0 ? '≤' : '') + written(limit)),
    bands: tallies.map(({ count, value, zone, element }) => ({
      count,
      worst: count > 0 ? { key: { zone, element }, value: written(value) } : undefined,
    })),
  };
}

function measuringOf(measure: Measure): Measuring {
  const corners = new Float64Array(24);
  return ({ zone }, earlier) => {
    const { kinds, kindIndices, blocks, blockIndices, count } = zone.elements;
    const hasSolids = kinds.some(isSolid);
    // The faces that mark a boundary only repeat their cells' shapes.
    const isCell = kinds.map((kind) => !kind.mayBeFlat && (!hasSolids || isSolid(kind) || !!usageOf(kind)));
    const isOwn = blocks.map(({ boundary, copyOf }) => !boundary && !copyOf);
    const valueOf = (element: number) => {
      if (!isCell[kindIndices[element]] || !isOwn[blockIndices[element]]) return NaN;
      const shape = loadCorners(zone, element, corners);
      if (!shape || shape.dimension < 2) return NaN;
      if (measure === 'scaledJacobian') return scaledJacobianOf(shape, corners);
      return qualityOf(shape, corners)?.[measure] ?? NaN;
    };
    const { value, moves } = earlier ?? { value: new Float32Array(count) };
    const values = moves ? moves.elements.column(value, value.length) : value;
    if (earlier) for (const element of earlier.changed) values[element] = valueOf(element);
    else for (let element = 0; element < count; element++) values[element] = valueOf(element);
    return values;
  };
}
