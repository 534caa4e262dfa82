import { isNearlyFlat, MIN_SCALED_JACOBIAN, qualityOf, type Measure } from '../geometry/quality';
import { loadCorners } from './assessment/coordinates';
import { copyOf, type Earlier, type ZoneAssessment } from './assessment/zone-assessment';
import { elementFinding, splitByBlock, subject } from './findings';
import type { QualityLimits, Rule } from './rule';

export const MEASURE_NAMES: Readonly<Record<Measure, string>> = {
  scaledJacobian: 'scaled Jacobian',
  aspectRatio: 'aspect ratio',
  skew: 'skew',
  warp: 'warp',
};

export const QUALITY_LIMITS: Readonly<Record<keyof QualityLimits, Measure>> = {
  minScaledJacobian: 'scaledJacobian',
  maxAspectRatio: 'aspectRatio',
  maxSkew: 'skew',
  maxWarp: 'warp',
};

/** By element: the first limit that it is past, or the default one. */
type Offenders = Map<number, keyof QualityLimits | 'flat'>;
type Search = (assessment: ZoneAssessment, earlier?: Earlier<Offenders>) => Offenders;

const searches = new Map<string, Search>();
const corners = new Float64Array(24);

export const poorShape: Rule = {
  id: 'poor-shape',
  summary: 'A valid element is nearly flat, or past a quality limit of the project.',
  check(context) {
    const { zone, assessment, quality = {} } = context;
    const key = JSON.stringify(quality);
    const search = searches.get(key) ?? searchFor(quality);
    searches.set(key, search);
    const offenders = assessment.derive(search);
    return [...new Set(offenders.values())].flatMap((limit) => {
      const measure = limit === 'flat' ? 'scaledJacobian' : QUALITY_LIMITS[limit];
      const name = MEASURE_NAMES[measure];
      const past =
        limit === 'flat'
          ? ''
          : `${limit.startsWith('min') ? 'below' : 'above'} the limit of ${quality[limit]}`;
      const message = (element: number) => {
        const shape = loadCorners(zone, element, corners);
        const value = Number(Math.abs((shape && qualityOf(shape, corners)?.[measure]) ?? 0).toPrecision(3));
        return limit === 'flat'
          ? `${subject(context, element)} is nearly flat: its ${name} is ${value}.`
          : `${subject(context, element)} has ${name} ${value}, ${past}.`;
      };
      const plural = limit === 'flat' ? 'are nearly flat.' : `have their ${name} ${past}.`;
      const all = [...offenders]
        .flatMap(([element, own]) => (own === limit ? element : []))
        .sort((a, b) => a - b);
      return splitByBlock(zone, all).map((elements) =>
        elementFinding(context, { rule: 'poor-shape', severity: 'info', elements, message, plural }),
      );
    });
  },
};

function searchFor(limits: QualityLimits): Search {
  const given = (Object.keys(QUALITY_LIMITS) as (keyof QualityLimits)[]).filter(
    (key) => limits[key] !== undefined,
  );
  return (assessment, earlier) => {
    const { zone } = assessment;
    const offenders: Offenders = copyOf(earlier);
    const judge = (element: number) => {
      // An element with a fault has that verdict alone.
      if (assessment.outcomeOf(element).kind !== 'valid') return;
      const shape = loadCorners(zone, element, corners);
      if (!shape || shape.dimension < 2) return;
      const quality = given.length > 0 ? qualityOf(shape, corners) : undefined;
      const isPast = (key: keyof QualityLimits) => {
        const [value, limit] = [Math.abs(quality?.[QUALITY_LIMITS[key]] ?? NaN), limits[key] ?? NaN];
        return key.startsWith('min') ? value < limit : value > limit;
      };
      const isFlat =
        limits.minScaledJacobian === undefined && isNearlyFlat(shape, corners, MIN_SCALED_JACOBIAN);
      const limit = isFlat ? 'flat' : quality && given.find(isPast);
      if (limit) offenders.set(element, limit);
    };
    for (const element of earlier?.changed ?? []) offenders.delete(element);
    if (earlier) earlier.changed.forEach(judge);
    else if (given.length > 0) for (let element = 0; element < zone.elements.count; element++) judge(element);
    else if (zone.elements.kinds.some(({ type }) => type)) {
      const { wellShaped } = assessment;
      for (let at = wellShaped.indexOf(0); at >= 0; at = wellShaped.indexOf(0, at + 1)) judge(at);
    }
    return offenders;
  };
}
