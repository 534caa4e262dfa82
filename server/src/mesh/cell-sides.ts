/** The corners and sides of a zone's cells, as vertices of its incidence. */
import type { ElementType } from '../elements/element-type';
import type { Permutation } from '../elements/permutation';
import type { Incidence } from './incidence';
import type { Zone } from './zone';

/** A type's corners and sides, with corners numbered as in its shape. */
export interface SidePlan {
  readonly nodeCount: number;
  readonly slots: Int32Array;
  readonly cycles: readonly Int32Array[];
  /** A bit for each corner of each side. */
  readonly masks: Int32Array;
  /** Of a tetrahedron, six numbers for each corner: the three others in outward order, each with the side that it begins. */
  readonly fans?: Int32Array;
}

export class CellSides {
  /** The most sides that a cell has. */
  readonly stride: number;
  /** What `loadCorners` read last. */
  readonly corners = new Int32Array(8);
  /** By kind index. */
  readonly plans: readonly (SidePlan | undefined)[];
  private readonly types: readonly (ElementType | undefined)[];
  /** By block index, if any block only repeats another. */
  private readonly isCopy?: readonly boolean[];

  constructor(
    readonly zone: Zone,
    readonly incidence: Incidence,
    readonly permutationOf?: (cell: number) => Permutation | undefined,
  ) {
    const { kinds, blocks } = zone.elements;
    this.types = kinds.map(({ type }) => type);
    if (blocks.some(({ copyOf }) => copyOf)) this.isCopy = blocks.map(({ copyOf }) => copyOf !== undefined);
    this.plans = this.types.map((type) => (type && type.shape.dimension > 1 ? planOf(type) : undefined));
    this.stride = this.plans.reduce((most, plan) => Math.max(most, plan?.cycles.length ?? 0), 1);
  }

  get isCurrent(): boolean {
    const { kinds } = this.zone.elements;
    return kinds.length === this.types.length && kinds.every(({ type }, i) => type === this.types[i]);
  }

  /** Undefined for a cell that has no sides. */
  planAt(cell: number): SidePlan | undefined {
    const { starts, kindIndices, blockIndices } = this.zone.elements;
    const plan = this.plans[kindIndices[cell]];
    if (plan === undefined || starts[cell + 1] - starts[cell] !== plan.nodeCount) return undefined;
    return this.isCopy?.[blockIndices[cell]] ? undefined : plan;
  }

  loadCorners(cell: number, slots: Int32Array): void {
    const { incidence, corners } = this;
    const { nodes: ids, starts } = this.zone.elements;
    const start = starts[cell];
    const permutation = this.permutationOf?.(cell);
    for (let corner = 0; corner < slots.length; corner++)
      corners[corner] = incidence.vertexOf(
        ids[start + (permutation ? permutation[slots[corner]] : slots[corner])],
      );
  }

  /** The vertex at which a side is matched, or -1 if the cell lacks the side or it has collapsed. */
  lowestOf(cell: number, side: number): number {
    const plan = this.planAt(cell);
    if (!plan || side >= plan.cycles.length) return -1;
    this.loadCorners(cell, plan.slots);
    const [cycle, { corners }] = [plan.cycles[side], this];
    let lowest = corners[cycle[0]];
    let distinct = 0;
    for (let i = 0; i < cycle.length; i++) {
      let first = 0;
      while (corners[cycle[first]] !== corners[cycle[i]]) first++;
      if (first === i) distinct++;
      lowest = Math.min(lowest, corners[cycle[i]]);
    }
    return distinct < Math.min(3, cycle.length) ? -1 : lowest;
  }
}

function planOf({ shape, nodeCount, cornerSlots }: ElementType): SidePlan {
  const cycles = shape.dimension === 3 ? shape.faces : shape.edges;
  return {
    nodeCount,
    slots: Int32Array.from(cornerSlots),
    cycles: cycles.map((cycle) => Int32Array.from(cycle)),
    masks: Int32Array.from(cycles, (cycle) => cycle.reduce((mask, c) => mask | (1 << c), 0)),
    fans:
      shape.name === 'tetrahedron'
        ? Int32Array.from([0, 1, 2, 3].flatMap((c) => fanAt(c, cycles)))
        : undefined,
  };
}

function fanAt(corner: number, faces: readonly (readonly number[])[]): number[] {
  const after = (face: readonly number[], steps: number) => face[(face.indexOf(corner) + steps) % 3];
  const fan: number[] = [];
  for (let next = (corner + 1) % 4; fan.length < 6;) {
    const side = faces.findIndex((face) => face.includes(corner) && after(face, 1) === next);
    fan.push(next, side);
    next = after(faces[side], 2);
  }
  return fan;
}
