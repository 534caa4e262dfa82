import type { MeshWriter } from '../formats/format';
import { identity } from '../mesh/columns';
import { Refusal } from '../mesh/edit-list';
import { OMITTED } from '../mesh/element-kind';
import type { Entity, Zone } from '../mesh/zone';
import type { ChangedZone } from './changed-zone';

/** Has the format's writer make a zone's own records what they are meant to be. */
export function writeRecords(writer: MeshWriter, changed: ChangedZone): void {
  const { zone, insertedNodes } = changed;
  for (const of of ['node', 'element'] as const) writeIds(writer, changed, of);
  for (const [node, position] of changed.moves) able(writer, 'moveNode').moveNode(zone, node, position);
  if (insertedNodes) able(writer, 'insertNodes').insertNodes(insertedNodes);
  writeRows(writer, changed);
  for (const rows of changed.insertedElements) able(writer, 'insertElements').insertElements(rows);
  for (const of of ['node', 'element'] as const) {
    const { deleted } = changed.table(of);
    if (of === 'element') for (const element of deleted) refuseFrozen(zone, element);
    if (deleted.length > 0) able(writer, 'deleteRecords').deleteRecords(zone, of, deleted);
  }
}

const ABILITIES = {
  setId: 'change an id',
  moveNode: 'move a node',
  insertNodes: 'add nodes',
  insertElements: 'add elements',
  deleteRecords: 'delete records',
  retype: "change an element's type",
  addSet: 'add a set',
  addBoundary: 'add boundary faces',
} as const;

/** Throws a `Refusal` unless the writer has the method. */
export function able<Method extends keyof typeof ABILITIES>(writer: MeshWriter, method: Method) {
  if (!writer[method]) throw new Refusal(`MeshLens cannot ${ABILITIES[method]} in this kind of file`);
  return writer as MeshWriter & Required<Pick<MeshWriter, Method>>;
}

function writeIds(writer: MeshWriter, changed: ChangedZone, of: Entity): void {
  const { zone } = changed;
  const [old, table] = [zone.table(of), changed.table(of)];
  if (old.positional || !table.isTouched) return;
  for (const record of table.fewTouched ?? identity(old.count)) {
    if (!table.survives(record) || table.idOf(record) === old.ids[record]) continue;
    if (of === 'element') refuseFrozen(zone, record);
    able(writer, 'setId').setId(zone, of, record, table.idOf(record));
  }
}

function writeRows(writer: MeshWriter, changed: ChangedZone): void {
  const { zone, retyped, permutations } = changed;
  const { nodes, starts } = zone.elements;
  let next = 0;
  for (const element of changed.candidateRows) {
    while (permutations && permutations.elements[next] < element) next++;
    const permutation =
      permutations?.elements[next] === element ? permutations.permutations[next] : undefined;
    if (changed.nodes.isTouched) refuseCapture(changed, element);
    const row = changed.rowOf(element, permutation);
    const isSame =
      !permutation &&
      row.length === zone.elements.nodeCountOf(element) &&
      row.every((id, slot) => id === nodes[starts[element] + slot]);
    const isRetyped = retyped !== undefined && changed.retypeOf(element) !== undefined;
    if (isSame && !isRetyped) continue;
    refuseFrozen(zone, element);
    if (!isRetyped) writer.setNodes(zone, element, row, permutation);
  }
  if (retyped) able(writer, 'retype').retype(retyped);
}

/** An undefined node must not turn, unseen, into some other node. */
function refuseCapture(changed: ChangedZone, element: number): void {
  const { nodes, elements } = changed.zone;
  for (let at = elements.starts[element]; at < elements.starts[element + 1]; at++) {
    const id = elements.nodes[at];
    if (id !== OMITTED && nodes.indexOf(id) < 0 && changed.willHave('node', id)) {
      throw new Refusal(
        `element ${elements.label(element)} names node ${id}, which is not defined now and would be afterwards`,
      );
    }
  }
}

function refuseFrozen({ elements }: Zone, element: number): void {
  const { frozen } = elements.blockOf(element);
  if (frozen !== undefined)
    throw new Refusal(`rows such as element ${elements.label(element)} cannot be rewritten: ${frozen}`);
}
