import type { Convention, Side } from '../elements/element-type';
import type { DividedEdge } from './divisions';
import { ElementTable } from './element-table';
import type { ParentTable } from './face-parents';
import { NodeTable } from './node-table';
import type { RecordTable } from './record-table';
import { PolyhedronTable } from './polyhedra';
import type { Span } from './source';

export type Entity = 'node' | 'element';

/** A face of one or more elements, named by number or label: a side set entry, a surface, a face load. */
export interface SideReference {
  /** Element ids. Several where a set shares one label. */
  readonly elementIds: readonly number[];
  /** Matches a `Side.label` or `Side.number` of the elements' type, whatever the file writes ("P3" is "S3"). */
  readonly side: string | number;
  /** The label as written. References in several zones may share it. Absent in binary files. */
  readonly span?: Span;
  /** What it belongs to, in the file's words: "side set 4", "*DLOAD on set TOP". */
  readonly owner: string;
  /** What to write in `span` for another side; by default its number. */
  readonly spell?: (side: Side) => string;
}

/** Values that the file gives for each node or element: a result, a material number. */
export interface DataArray {
  readonly name: string;
  readonly of: Entity;
  /** Its header. Absent in binary files. */
  readonly span?: Span;
}

/** One use of a zone in an assembly. */
export interface Instance {
  readonly name: string;
  /** Three rows of four, which take the zone's x, y, z, 1 to the model's x, y, z. Absent if that is not known. */
  readonly matrix?: readonly number[];
}

/** One scope of node and element ids: a part, zone, piece or superelement. */
export class Zone {
  readonly nodes = new NodeTable();
  readonly elements = new ElementTable();
  readonly polyhedra = new PolyhedronTable();
  readonly parents: ParentTable[] = [];
  readonly sideReferences: SideReference[] = [];
  readonly arrays: DataArray[] = [];
  /** By element index, where elements are blocks that a mesher cuts into cells. */
  readonly divisions = new Map<number, readonly DividedEdge[]>();
  /** Why undefined nodes may be defined where we cannot see. Their elements are then unchecked, not wrong. */
  nodesElsewhere?: string;
  /** Why some of its elements are not in the table. */
  elementsElsewhere?: string;
  /** The relative rounding of the coordinates as they are stored. */
  rounding = Number.EPSILON;
  /** The highest id that something other than a node has taken from their numbering, as Nastran's scalar points do. */
  highestReservedId = 0;
  /** Why some nodes have NaN coordinates. */
  unknownPositions?: string;
  /** Why some nodes stand as written, and not where the solver puts them. Shapes hold, but not distances between pieces. */
  movedByConsumer?: string;
  /** The format has ties, contacts and constraints, so cells that none of them joins are really apart. */
  declaresTies = false;
  /** Its elements of the dimension below the cells' usually mark faces, though the format allows others. */
  marksFaces = false;
  /** For each beam that has an orientation node, by index: that reference in `Mesh.references`. */
  readonly beamOrientations = new Map<number, number>();
  /** Where an assembly puts it, which may be nowhere. Unset, it stands once, as written. */
  instances?: Instance[];
  /** Every 2-D cell of a flat zone must face the same way, whichever plane that is and across blocks. */
  normalsMustAgree = false;
  /** A node may be defined again at the same position, as by duplicate GRID cards. */
  allowsIdenticalNodes = false;
  /** Extra facts for the hover, as plain text: a number map's id, a thickness. Take an index. */
  describeElement?: (element: number) => readonly string[];
  describeSlot?: (element: number, slot: number) => readonly string[];
  describeNode?: (node: number) => readonly string[];

  constructor(
    readonly name: string,
    /** The mesh's. */
    readonly conventions?: readonly Convention[],
  ) {}

  /** Lets other zones have its tables' memory. Nothing may read it afterwards. */
  release(): void {
    this.nodes.release();
    this.elements.release();
  }

  table(of: Entity): RecordTable {
    return of === 'node' ? this.nodes : this.elements;
  }

  /** The index of the record with this id, or -1. */
  find(of: Entity, id: number, idSpace?: string): number {
    return of === 'node' ? this.nodes.indexOf(id) : this.elements.find(id, idSpace);
  }

  /** The indices of those nodes of a row that are defined. */
  nodesOf(element: number): number[] {
    return this.elements
      .row(element)
      .map((id) => this.nodes.indexOf(id))
      .filter((node) => node >= 0);
  }
}
