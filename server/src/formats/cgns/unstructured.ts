import { lastAtMost } from '../../mesh/columns';
import { OMITTED, type ElementKind } from '../../mesh/element-kind';
import type { Block } from '../../mesh/element-table';
import { Selection } from '../../mesh/selection';
import { counted } from '../../mesh/wording';
import { dimensionOf, POLYGON, POLYHEDRON } from './kinds';
import { report, type Grid } from './model';
import { readParents } from './parents';
import { readSections, type Section, type Sections } from './sections';
import { childNamed } from './tree';

const MAX_FACES_SHOWN = 40;

export function readUnstructuredCells(grid: Grid): void {
  const { zone } = grid;
  const sections = readSections(grid);
  const polyhedra = new Polyhedra(grid, sections);
  if (!sections.areComplete) zone.elementsElsewhere = 'some of its sections could not be read';
  zone.elements.reserve(sections.all.reduce((sum, { rows }) => sum + rows.count, 0));
  // A polyhedron has fewer than twice as many nodes as faces.
  const room = ({ rows, values }: Section) => values.length * (rows.kindOf(0) === POLYHEDRON ? 2 : 1);
  zone.elements.reserveNodes(sections.all.reduce((sum, section) => sum + room(section), 0));
  for (const section of sections.all) addSection(grid, sections, section, polyhedra);
  polyhedra.finish();
  const parentsOf = readParents(grid, sections);
  const firsts = grid.placements.map(({ first }) => first);
  zone.describeElement = (element) => {
    const at = lastAtMost(firsts, element, 0, firsts.length);
    const [section, row] = [sections.all[at], element - firsts[at]];
    return [...facesOf(section, row), ...parentsOf(section, row)];
  };
  if (sections.areComplete) {
    grid.lastElement = sections.all.reduce(
      (last, { firstId, rows }) => Math.max(last, firstId + rows.count - 1),
      0,
    );
    checkCellCount(grid, sections);
  }
}

/** The row of a polyhedron shows only its nodes. */
function facesOf({ rows, values }: Section, row: number): string[] {
  if (rows.kindOf(row) !== POLYHEDRON) return [];
  const [start, count] = [rows.startOf(row), rows.endOf(row) - rows.startOf(row)];
  const faces = Array.from({ length: Math.min(count, MAX_FACES_SHOWN) }, (_, i) => values[start + i]);
  return [`Faces: ${faces.join(', ')}${count > MAX_FACES_SHOWN ? ', …' : ''}`];
}

function addSection(grid: Grid, sections: Sections, section: Section, polyhedra: Polyhedra): void {
  const { elements } = grid.zone;
  const { mesh, cellDimension } = grid.base;
  const { rows, values, firstId, node } = section;
  // An overlap has been reported once, for the whole section.
  const cells: Block = {
    name: node.name,
    idSpace: sections.overlapping.has(section) ? node.name : undefined,
  };
  const faces: Block = { ...cells, boundary: sections.areComplete };
  const isPolyhedral = rows.kindOf(0) === POLYHEDRON;
  grid.placements.push({
    first: elements.count,
    path: isPolyhedral ? undefined : section.path,
    startOf: rows.startOf,
  });
  const first = elements.count;
  const blockOf = (kind: ElementKind) => (dimensionOf(kind) === cellDimension - 1 ? faces : cells);
  if (isPolyhedral) polyhedra.add(section, blockOf(POLYHEDRON));
  else if (rows.arePacked && values instanceof Int32Array && !values.includes(OMITTED))
    elements.addMany(firstId, { ...rows, ids: values }, rows.kindOf(0), blockOf(rows.kindOf(0)), mesh.root);
  else {
    for (let row = 0; row < rows.count; row++) {
      // CGNS cannot omit a node, so the model's mark for that must stay an undefined node.
      for (let at = rows.startOf(row), end = rows.endOf(row); at < end; at++)
        elements.pushNode(values[at] === OMITTED ? OMITTED + 1 : values[at]);
      elements.add(firstId + row, rows.kindOf(row), blockOf(rows.kindOf(row)), mesh.root, 0);
    }
  }
  if (elements.kinds.includes(POLYGON)) checkPolygons(grid, section, first);
}

function checkPolygons({ base, zone: { elements } }: Grid, { title, firstId }: Section, first: number): void {
  const least = Math.min(base.cellDimension, 3);
  for (let element = first; element < elements.count; element++) {
    const count = elements.nodeCountOf(element);
    if (count >= least || elements.kindOf(element) !== POLYGON) continue;
    const elementId = firstId + element - first;
    const message = `NGON_n element ${elementId} in ${title} has only ${counted(count, 'node')}.`;
    report(base, { rule: 'node-count', message, elementId, cause: title });
  }
}

/** Only a warning: the library does not compare them, and many solvers count for themselves. */
function checkCellCount({ base, zone, cells: [declared] }: Grid, sections: Sections): void {
  const { elements } = zone;
  if (elements.count === 0 || sections.all.some(({ node }) => childNamed(node, 'Rind'))) return;
  const dimensions = elements.kinds.map(dimensionOf);
  const highest = Math.max(...dimensions);
  if (highest < base.cellDimension) {
    if (elements.kinds.includes(POLYGON))
      base.mesh.leaveUnchecked('cells that only the ParentElements of their faces define', declared);
    return;
  }
  const found = elements
    .countsByKind()
    .reduce((sum, count, kind) => (dimensions[kind] === highest ? sum + count : sum), 0);
  if (found === declared) return;
  const message = `${zone.name} declares ${counted(declared, 'cell')}, but its sections hold ${found}.`;
  report(base, { rule: 'declared-count', severity: 'warning', message });
}

/** Follows NFACE_n rows to their faces. */
class Polyhedra {
  private readonly sections: readonly Section[];
  private readonly firstIds: readonly number[];
  /** By node id, one more than the last element that got the node. The set serves ids beyond it. */
  private lastUsers = new Int32Array(0);
  private readonly strays = new Set<number>();
  /** Faces of ordinary types, which a fix could turn over, by id. */
  private readonly typedFaces = new Set<number>();

  constructor(
    private readonly grid: Grid,
    private readonly found: Sections,
  ) {
    this.sections = found.all.filter(({ rows }) => rows.count > 0);
    this.firstIds = this.sections.map(({ firstId }) => firstId);
    grid.zone.polyhedra.facesAreElements = true;
    grid.zone.polyhedra.isSurface = grid.base.cellDimension < 3;
  }

  /** Declares each cell's faces, and gives its row in the element table each of its nodes once. */
  add({ rows, values, path, firstId }: Section, block: Block): void {
    const { elements, polyhedra, nodes } = this.grid.zone;
    if (this.lastUsers.length === 0) this.lastUsers = new Int32Array(nodes.count + 1);
    // Where ranges overlap, a face's number does not tell which element is meant.
    const hasFaces = this.found.overlapping.size === 0;
    if (hasFaces) polyhedra.arrays.set(block, path);
    const addRow = (row: number) => {
      if (hasFaces) {
        const start = rows.startOf(row);
        if (this.strays.size > 0) this.strays.clear();
        for (let at = start, end = rows.endOf(row); at < end; at++) {
          this.pushNodes(Math.abs(values[at]));
          polyhedra.faces.push(values[at]);
        }
        polyhedra.add(elements.count);
        polyhedra.arrayStarts.push(start);
      }
      elements.add(firstId + row, POLYHEDRON, block, this.grid.base.mesh.root, 0);
    };
    for (let row = 0; row < rows.count; row++) addRow(row);
  }

  finish(): void {
    if (this.typedFaces.size === 0) return;
    const { zone, base } = this.grid;
    base.mesh.addDependence({
      on: new Selection('element', [{ zone, ids: [...this.typedFaces] }]),
      upsetBy: 'flip',
      reason: 'an NFACE_n element refers to the face with a sign that gives its direction',
    });
  }

  private pushNodes(faceId: number): void {
    const holder = lastAtMost(this.firstIds, faceId, 0, this.sections.length);
    if (holder < 0) return;
    const { rows, values, firstId } = this.sections[holder];
    const row = faceId - firstId;
    if (row >= rows.count || rows.kindOf(row) === POLYHEDRON) return;
    const { type } = rows.kindOf(row);
    const start = rows.startOf(row);
    const end = type ? start + type.shape.corners.length : rows.endOf(row);
    if (type) this.typedFaces.add(faceId);
    const { lastUsers, strays } = this;
    const { elements } = this.grid.zone;
    const user = elements.count + 1;
    for (let at = start; at < end; at++) {
      const id = values[at];
      if (id >= 0 && id < lastUsers.length) {
        if (lastUsers[id] === user) continue;
        lastUsers[id] = user;
      } else if (strays.size === strays.add(id).size) continue;
      elements.pushNode(id);
    }
  }
}
