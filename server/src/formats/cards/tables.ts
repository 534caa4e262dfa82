/** What the readers of card decks do with the tables that they fill. */
import { judge } from '../../geometry/judge';
import { lastAtMost } from '../../mesh/columns';
import type { Zone } from '../../mesh/zone';

/** Whether a row's nodes are all defined, and as many of them as its type takes make a valid element. */
export function beginsSoundly({ nodes, elements }: Zone, row: number): boolean {
  const { type, usage, mayCollapse = false } = elements.kindOf(row);
  const indices = elements.row(row).map((id) => nodes.indexOf(id));
  if (!type || indices.length < type.nodeCount || indices.includes(-1)) return false;
  const xyz = Float64Array.from(indices.slice(0, type.nodeCount).flatMap((node) => nodes.position(node)));
  return judge(type, xyz, { planar: usage === 'plane', mayCollapse }).kind === 'valid';
}

/** What applies to each stretch of a table's records, by the index of its first. */
export class Stretches<T> {
  readonly items: T[] = [];
  private readonly firsts: number[] = [];

  add(first: number, item: T): void {
    if (item === this.items.at(-1)) return;
    this.firsts.push(first);
    this.items.push(item);
  }

  at(record: number): T {
    return this.items[lastAtMost(this.firsts, record, 0, this.firsts.length)];
  }
}
