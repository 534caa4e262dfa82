import { createHash } from 'node:crypto';
import { analyse, release, type Analysis } from '../../analysis/analyse';
import { analyseEdit, prepareForEdits } from '../../analysis/edit';
import { mergeOptions } from '../../analysis/options';
import { BEFORE_A_CHANGE, BEFORE_A_CHECK, DeckSearch, type SearchLimits } from '../../disk/deck-search';
import { diskFiles, mayRead, type DiskOptions } from '../../disk/files';
import { nameKey } from '../../disk/paths';
import { mayLackItsDeck } from '../../disk/project';
import { projectOptions } from '../../disk/project-options';
import { listingView, type ListingView } from '../../features/listing/view';
import type { Files, FoundDecks } from '../../formats/includes';
import { recognise } from '../../formats/recognise';
import { Source } from '../../mesh/source';
import { capitalised } from '../../mesh/wording';
import { applyChanges } from '../text-changes';
import { isOnDisk } from '../uris';
import type { Assignment, Change, Environment, Host } from './messages';
import { ReadBudget, Sources } from './sources';

/** What is checked, or searched for decks, in a few hundredths of a second. More needs a thread of its own. */
const MAX_BYTES_ON_MAIN_THREAD = 2 ** 19;
const SEARCH_ON_MAIN_THREAD = { entries: 2000, scannedBytes: 2 ** 22, parsedBytes: MAX_BYTES_ON_MAIN_THREAD };

/** The work needs a thread of its own. */
export class NeedsThread extends Error {}

/** One mesh's analysis, kept in step with the editor and the disk. */
export class LiveMesh {
  readonly sources: Sources;
  /** Undefined if the file is not a mesh, and while it must be read afresh. */
  analysis?: Analysis;
  problem?: string;
  needsReading = true;
  /** The last analysis, once it is void. The next reading judges only what differs from it. */
  private earlier?: Analysis;
  private listing?: { readonly of: Analysis; readonly view: ListingView };
  /** Why a deck that includes the file may have been missed. */
  private searchCutShort?: string;
  private budget?: ReadBudget;
  private otherDecks?: DeckSearch;

  constructor(
    private readonly host: Host,
    /** The main file. */
    public root: string,
  ) {
    this.sources = new Sources(host, root);
  }

  get paths(): string[] {
    return this.analysis?.mesh.sources.map(({ path }) => path) ?? [this.root];
  }

  /** Names the text and findings as they are now. It stays the same if the session moves to a thread. */
  get stamp(): string {
    const state = [
      process.pid,
      this.analysis?.options,
      this.paths.map((path) => this.sources.versionOf(path)),
    ];
    return createHash('sha256').update(JSON.stringify(state)).digest('base64url');
  }

  get isSmall(): boolean {
    const sources = this.paths.flatMap((path) => this.sources.held(path) ?? []);
    const size = sources.reduce((sum, { bytes }) => sum + bytes.length, 0);
    return size <= MAX_BYTES_ON_MAIN_THREAD && !sources.some(({ bytes }) => bytes.includes(0));
  }

  /** A request has read more than the server's own thread may, so its answer is void. */
  get isOverBudget(): boolean {
    return this.budget?.isExceeded === true;
  }

  /** The next fix searches the project afresh for the decks that include its files. */
  forgetOtherDecks(): void {
    this.otherDecks = undefined;
  }

  viewOf(analysis: Analysis): ListingView {
    if (this.listing?.of !== analysis) this.listing = { of: analysis, view: listingView(analysis) };
    return this.listing.view;
  }

  /** What the first edit needs should not fall on a keystroke. */
  prepareForTyping(): void {
    this.sources.prepareForTyping();
    const isOpen = this.paths.some((path) => this.sources.documentOf(path));
    if (isOpen && this.analysis && !this.analysis.mesh.root.binary && !this.isSmall)
      prepareForEdits(this.analysis);
  }

  invalidate(): void {
    this.earlier = this.analysis ?? this.earlier;
    this.analysis = this.listing = undefined;
    this.needsReading = true;
  }

  /** After an exception, which the caller logs. */
  fail(): void {
    this.analysis = this.earlier = undefined;
    this.problem = `MeshLens failed to check ${this.root}. Its log has the details.`;
  }

  /** False if the text already had the change. */
  change(change: Change): boolean {
    const source = this.sources.held(change.path);
    const revision = this.sources.documentOf(change.path)?.revision ?? Infinity;
    if (!source || revision >= change.revision) return false;
    let analysis = this.analysis?.mesh.sources.includes(source) ? this.analysis : undefined;
    this.invalidate();
    const edited = applyChanges(source, change.changes, ({ source: target, start, end }, text) => {
      if (!analysis || target !== source) return target.splice(start, end, text);
      // An exception may leave the model half patched.
      const patched = analysis;
      this.earlier = undefined;
      analysis = analyseEdit(patched, source, start, end, text);
      this.earlier = analysis ?? patched;
    });
    this.sources.update(edited, change);
    if (analysis && edited === source)
      [this.analysis, this.earlier, this.needsReading] = [analysis, undefined, false];
    return true;
  }

  /** Reads the outermost deck that includes the file, or else the file itself. */
  async readWithDeck(assignment: Assignment): Promise<void> {
    const file = this.root;
    const deck = this.findDeck(assignment.environment);
    if (deck) {
      this.root = deck;
      try {
        await this.read(assignment);
      } finally {
        if (!this.paths.some((path) => nameKey(path) === nameKey(file))) this.root = file;
      }
      if (this.root === deck) return;
    }
    await this.read(assignment);
  }

  async read(assignment: Assignment): Promise<void> {
    const { environment, convention } = assignment;
    this.invalidate();
    this.needsReading = false;
    this.sources.forgetChanged();
    const budget = (this.budget = new ReadBudget(this.host, this.sources, MAX_BYTES_ON_MAIN_THREAD));
    const source = budget.read(this.root);
    if (budget.isExceeded) throw new NeedsThread();
    if ('reason' in source) {
      this.problem = source.missing ? undefined : `${this.root} ${source.reason}.`;
      return;
    }
    // Binary data may be compressed, and may need a library that is slow to load.
    if (this.host.sizeOf && source.bytes.includes(0)) throw new NeedsThread();

    const files = this.filesFor(budget, environment);
    const project = isOnDisk(this.root) ? projectOptions(this.root, files) : undefined;
    const { rules, vtkVersion } = environment.settings;
    const options = mergeOptions({ rules, vtkVersion, convention }, project?.options ?? {});
    this.problem = project?.problem;
    const { earlier } = this;
    this.earlier = undefined;
    const analysis = await analyse(source, files, options, earlier);
    if (earlier) release(earlier);
    if (budget.isExceeded) throw new NeedsThread();
    if (this.isGarbled(source, analysis)) {
      this.sources.preferDisk(this.root);
      return this.read(assignment);
    }
    this.analysis = analysis;
    if (analysis && this.searchCutShort && mayLackItsDeck(analysis))
      this.problem ??= `${capitalised(this.searchCutShort)}.`;
    this.sources.keepOnly([...this.paths, ...(analysis?.mesh.missingPaths ?? []), ...(project?.tried ?? [])]);
  }

  private isGarbled({ path, binary, bytes }: Source, analysis: Analysis | undefined): boolean {
    const isText = analysis !== undefined && !binary;
    return !isText && isOnDisk(path) && this.sources.documentOf(path) !== undefined && bytes.includes(0);
  }

  private filesFor(budget: ReadBudget, environment: Environment): Files {
    const trust = trustIn(environment);
    const disk = diskFiles(trust);
    return {
      read: (path) => (mayRead(path, trust) ? budget : disk).read(path),
      keyOf: (path) => (isOnDisk(path) ? disk.keyOf(path) : nameKey(path)),
      decksIncluding: (sought, known) => {
        if (!isOnDisk(this.root)) return { decks: [] };
        this.otherDecks ??= this.newSearch(BEFORE_A_CHANGE, environment);
        const found = this.otherDecks.decksIncluding(sought, known);
        budget.isExceeded ||= this.needsThreadFor(found);
        return found;
      },
    };
  }

  private findDeck(environment: Environment): string | undefined {
    if (!isOnDisk(this.root)) return undefined;
    const budget = new ReadBudget(this.host, this.sources, MAX_BYTES_ON_MAIN_THREAD);
    const source = budget.read(this.root);
    if (budget.isExceeded) throw new NeedsThread();
    if (!(source instanceof Source)) return undefined;
    // Bare rows of numbers are in no format, but may still be a deck's.
    const format = recognise(source);
    if (format && !format.hasIncludes) return undefined;
    const found = this.newSearch(BEFORE_A_CHECK, environment).decksIncluding([source]);
    if (this.needsThreadFor(found)) throw new NeedsThread();
    this.searchCutShort = found.decks.length === 0 ? found.cutShort : undefined;
    return found.decks.at(0)?.path;
  }

  private newSearch(limits: SearchLimits, environment: Environment): DeckSearch {
    const overlay = (path: string) => {
      const copy = this.host.document(path);
      return copy && new Source(path, copy.bytes);
    };
    const options = { ...trustIn(environment), overlay, workspace: environment.folders };
    return new DeckSearch(this.host.sizeOf ? { ...limits, ...SEARCH_ON_MAIN_THREAD } : limits, options);
  }

  private needsThreadFor({ cutShort }: FoundDecks): boolean {
    return this.host.sizeOf !== undefined && cutShort !== undefined;
  }
}

/** An untrusted workspace keeps the files that a deck names inside its folders. */
function trustIn({ trusted, folders }: Environment): DiskOptions {
  return trusted ? {} : { allowedRoots: folders };
}
