import type { Point } from '../../elements/shapes';
import { grown } from '../../mesh/columns';
import type { Zone } from '../../mesh/zone';
import { cylindrical, frameAlong, minus, NOWHERE, ORIGIN, type Placement } from '../cards/frame';
import type { BulkCard } from './bulk-card';

/** By three grid points (CORD1), or by three points in another system (CORD2): origin, z axis, x-z plane. */
type Definition = { readonly form: Placement } & (
  { readonly grids: readonly number[] } | { readonly reference: number; readonly points: readonly Point[] }
);

/** A blank CP field, which GRDSET fills. */
export const DEFAULT_SYSTEM = -1;
const LONGEST_CHAIN = 500;

/** From (R, θ, φ), with θ measured from the z axis. */
const spherical: Placement = ([radius, down, around]) => {
  const [z, fromAxis] = cylindrical([radius, down, 0]);
  return cylindrical([fromAxis, around, z]);
};

/** By the last letter of a card's name. */
const FORMS: Readonly<Record<string, Placement>> = { R: (point) => point, C: cylindrical, S: spherical };

/** The coordinate systems of one partition, and the system that each of its grid points is given in. */
export class CoordinateSystems {
  /** GRDSET's CP. */
  defaultSystem = 0;
  private systemOfNode = new Int32Array(16);
  private readonly definitions = new Map<number, Definition>();
  private readonly frames = new Map<number, Placement | undefined>();

  constructor(private readonly zone: Zone) {}

  /** For one node, or all up to `end`. */
  place(node: number, system: number, end = node + 1): void {
    if (end > this.systemOfNode.length) this.systemOfNode = grown(this.systemOfNode, end);
    for (; node < end; node++) this.systemOfNode[node] = system;
  }

  /** Takes a CORD1R, CORD1C, CORD1S, CORD2R, CORD2C or CORD2S card. */
  define(card: BulkCard): void {
    const form = FORMS[card.name[5]];
    if (card.name[4] === '2') {
      const points = [2, 5, 8].map((field): Point => [
        card.real(field),
        card.real(field + 1),
        card.real(field + 2),
      ]);
      this.definitions.set(card.integer(0), { form, reference: card.integer(1), points });
      return;
    }
    for (const field of [0, 4].filter((first) => !card.isBlank(first))) {
      this.definitions.set(card.integer(field), {
        form,
        grids: [1, 2, 3].map((i) => card.integer(field + i)),
      });
    }
  }

  /** Whether a grid point's position is as written, and defines no system. */
  isLiteral(node: number): boolean {
    const id = this.zone.nodes.ids[node];
    const defines = [...this.definitions.values()].some((each) => 'grids' in each && each.grids.includes(id));
    return this.systemOf(node) === 0 && !defines;
  }

  /** Moves every grid point into the basic system. */
  convert(): void {
    const { zone } = this;
    const { nodes } = zone;
    // A CORD1 needs its grid points as written, so every frame is found before any point moves.
    for (const id of this.definitions.keys()) this.frame(id, 0);
    for (let node = 0; node < nodes.count; node++) {
      const system = this.systemOf(node);
      if (system === 0) continue;
      if (!this.frames.get(system)) {
        zone.unknownPositions ??= `coordinate system ${system} is not defined by CORD1 or CORD2 cards that can be evaluated`;
      }
      nodes.move(node, ...this.toBasic(nodes.position(node), system, 0));
    }
    zone.describeNode = (node) =>
      this.systemOf(node) === 0
        ? []
        : [`Written in coordinate system ${this.systemOf(node)}; shown in the basic system`];
  }

  private systemOf(node: number): number {
    const system = this.systemOfNode[node];
    return system === DEFAULT_SYSTEM ? this.defaultSystem : system;
  }

  private toBasic(point: Point, system: number, depth: number): Point {
    if (system === 0) return point;
    return this.frame(system, depth)?.(point) ?? NOWHERE;
  }

  private frame(id: number, depth: number): Placement | undefined {
    const definition = this.definitions.get(id);
    if (this.frames.has(id) || !definition || depth > LONGEST_CHAIN) return this.frames.get(id);
    // A system that depends on itself finds this entry, and stays unknown.
    this.frames.set(id, undefined);
    const { nodes } = this.zone;
    const [origin, onZ, inXZ] =
      'grids' in definition
        ? definition.grids
            .map((grid) => nodes.indexOf(grid))
            .map((node) =>
              node < 0 ? NOWHERE : this.toBasic(nodes.position(node), this.systemOf(node), depth + 1),
            )
        : definition.points.map((point) => this.toBasic(point, definition.reference, depth + 1));
    const place = frameAlong(origin, minus(onZ, origin), minus(inXZ, origin));
    if (place(ORIGIN).every(Number.isFinite)) this.frames.set(id, (point) => place(definition.form(point)));
    return this.frames.get(id);
  }
}
