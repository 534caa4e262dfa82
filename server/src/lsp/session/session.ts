import { setImmediate as nextTurn } from 'node:timers/promises';
import { LSPErrorCodes, ResponseError } from 'vscode-languageserver';
import { isWithin, nameKey } from '../../disk/paths';
import { Refusal } from '../../mesh/edit-list';
import { describeError, outOfDate, refused } from '../errors';
import { answer, type Method } from '../requests';
import { pathOf } from '../uris';
import { LiveMesh, NeedsThread } from './live-mesh';
import { meshDocument, type Scratch } from './mesh-document';
import type { Assignment, Environment, Host, Origin, Request, ToSession } from './messages';
import { reportOf } from './report';

/** How often the files that the client does not watch are looked at. */
const DISK_POLL_MS = 1000;
/** A check that takes longer than this is felt by whoever waits behind it. */
const SLOW_MS = 400;

/** Checks one mesh and answers requests about it, in the order in which things happened. */
export class Session {
  private readonly mesh: LiveMesh;
  private readonly scratch: Scratch = {};
  private poll?: NodeJS.Timeout;
  private queue: ToSession[] = [];
  private assignment?: Assignment;
  /** Why the last report no longer holds. */
  private dueCheck?: 'typing' | 'other';
  private seeksDeck: boolean;
  private isSlow = false;
  private isWorking = false;
  private isStopped = false;

  constructor(
    private readonly host: Host,
    { file, isRoot }: Origin,
  ) {
    this.mesh = new LiveMesh(host, file);
    this.seeksDeck = !isRoot;
  }

  receive(message: ToSession): void {
    // A watcher may be late or leave folders out, and an edit must not rest on what a file used to hold.
    if (message.kind === 'request' && ['resolve', 'prepare'].includes(message.method))
      this.queue.push({ kind: 'look-at-disk' });
    if (message.kind === 'cancel') this.queue = this.queue.filter((m) => !('id' in m) || m.id !== message.id);
    else this.queue.push(message);
    if (!this.isWorking) void this.work();
  }

  stop(): void {
    this.isStopped = true;
    clearInterval(this.poll);
  }

  private async work(): Promise<void> {
    this.isWorking = true;
    while (!this.isStopped && (this.queue.length > 0 || this.dueCheck)) {
      // Changes that have already arrived are taken together. Nothing waits for more to come.
      if (this.dueCheck || this.queue[0].kind !== 'request') await nextTurn();
      while (this.queue.length > 0 && !this.isDue(this.queue[0])) this.take(this.queue.shift());
      if (this.dueCheck) await this.check();
      else if (this.queue[0]?.kind === 'request') this.respond(this.queue.shift() as Request);
    }
    this.isWorking = false;
    this.host.receive({ kind: 'activity', activity: 'idle' });
  }

  /** A request about text that has changed since is not worth a slow reading of its own. */
  private isDue(message: ToSession): boolean {
    if (message.kind !== 'request') return false;
    const isOvertaken = () =>
      this.queue.some(
        (later) => later.kind === 'change' && nameKey(later.path) === nameKey(pathOf(message.uri)),
      );
    return !(this.isSlow && this.mesh.needsReading && isOvertaken());
  }

  private take(message: ToSession | undefined): void {
    switch (message?.kind) {
      case 'assign':
        if (!checksAlike(this.assignment, message.assignment)) this.mesh.invalidate();
        this.assignment = message.assignment;
        this.pollUnwatched(message.assignment.environment);
        this.dueCheck = 'other';
        return;
      case 'change':
        try {
          if (this.mesh.change(message)) this.dueCheck ??= 'typing';
        } catch (error) {
          this.log(describeError('Following an edit', error));
          this.take({ kind: 'replaced', path: message.path });
        }
        return;
      case 'replaced':
        if (this.mesh.sources.forget(message.path)) this.readAgain();
        return;
      case 'look-at-disk':
        if (this.mesh.sources.forgetChanged()) this.readAgain();
        return;
      case 'request':
        return this.refuse(message, outOfDate());
    }
  }

  private pollUnwatched({ clientWatches, folders }: Environment): void {
    clearInterval(this.poll);
    if (clientWatches === 'everything') return;
    const isUnwatched = (path: string) => clientWatches === 'nothing' || !isWithin(path, folders);
    this.poll = setInterval(() => {
      if (this.isWorking || !this.mesh.sources.forgetChanged(isUnwatched)) return;
      this.readAgain();
      void this.work();
    }, DISK_POLL_MS).unref();
  }

  private readAgain(): void {
    this.mesh.invalidate();
    this.dueCheck = 'other';
  }

  private async check(): Promise<void> {
    const { mesh, assignment, host } = this;
    const followsTyping = this.dueCheck === 'typing';
    this.dueCheck = this.scratch.prepared = undefined;
    if (!assignment || this.isStopped) return;
    host.receive({ kind: 'activity', activity: 'checking' });
    try {
      if (mesh.needsReading) await this.read(assignment);
      host.receive({ kind: 'report', report: reportOf(mesh, assignment, followsTyping) });
      if (!followsTyping) mesh.prepareForTyping();
      // Keywords can generate a large mesh from a small file.
      if (this.isSlow && followsTyping && host.sizeOf) throw new NeedsThread();
    } catch (error) {
      if (error instanceof NeedsThread) return host.receive({ kind: 'needs-thread' });
      this.log(describeError(`Checking ${mesh.root}`, error));
      mesh.fail();
      host.receive({ kind: 'report', report: reportOf(mesh, assignment) });
    }
  }

  private async read(assignment: Assignment): Promise<void> {
    const started = performance.now();
    const { mesh, seeksDeck } = this;
    this.seeksDeck = false;
    await (seeksDeck ? mesh.readWithDeck(assignment) : mesh.read(assignment));
    this.isSlow = performance.now() - started > SLOW_MS;
    for (const failure of mesh.analysis?.failures ?? []) this.log(describeError('A rule', failure));
  }

  private respond(request: Request): void {
    const { id, method, uri, params } = request;
    const { mesh, assignment, scratch } = this;
    this.host.receive({ kind: 'activity', activity: 'answering' });
    if (assignment && buildsEdits(method, assignment.environment)) mesh.forgetOtherDecks();
    try {
      const document = assignment && meshDocument(mesh, uri, assignment.environment, scratch);
      const result = (document && answer(method as Method, document, params)) ?? null;
      this.host.receive(mesh.isOverBudget ? { kind: 'needs-thread' } : { kind: 'answer', id, result });
    } catch (error) {
      if (mesh.isOverBudget) return this.host.receive({ kind: 'needs-thread' });
      if (error instanceof ResponseError) return this.refuse(request, error);
      if (error instanceof Refusal)
        return this.refuse(request, refused(`This cannot be done: ${error.message}.`));
      this.log(describeError(method, error));
      const message = `MeshLens failed to answer ${method}. Its log has the details.`;
      this.refuse(request, new ResponseError(LSPErrorCodes.RequestFailed, message));
    }
  }

  private refuse({ id }: Request, { code, message }: ResponseError<unknown>): void {
    this.host.receive({ kind: 'refusal', id, code, message });
  }

  private log(message: string): void {
    this.host.receive({ kind: 'log', message });
  }
}

/** A menu's titles may rest on an earlier search for other decks, but an edit may not. */
function buildsEdits(method: string, { profile }: Environment): boolean {
  return method === 'textDocument/codeAction'
    ? !profile.resolvesEdits
    : ['resolve', 'prepare'].includes(method);
}

/** Whether the two give the same findings, so that the mesh need not be read again. */
function checksAlike(...assignments: [Assignment | undefined, Assignment]): boolean {
  const [first, second] = assignments.map((assignment) => {
    const { settings, folders, trusted } = assignment?.environment ?? {};
    return JSON.stringify([
      assignment?.convention,
      settings?.rules,
      settings?.vtkVersion,
      trusted || folders,
    ]);
  });
  return first === second;
}
