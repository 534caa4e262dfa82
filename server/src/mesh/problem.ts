import type { Span } from './source';
import type { Zone } from './zone';

export type Severity = 'error' | 'warning' | 'info';

/** The rules whose faults a reader can report. */
export type ReaderRuleId =
  | 'syntax'
  | 'missing-include'
  | 'unknown-type'
  | 'node-count'
  | 'declared-count'
  | 'undefined-node'
  | 'undefined-reference'
  | 'duplicate-id'
  | 'degenerate-element'
  | 'side-number'
  | 'boundary-face'
  | 'polyhedron-faces'
  | 'zone-interface';

export interface TextEdit {
  readonly span: Span;
  readonly text: string;
}

/** A new number for one place in an array of a binary container. */
export interface ValueEdit {
  readonly path: string;
  readonly index: number;
  readonly value: number;
}

export interface Problem {
  readonly rule: ReaderRuleId;
  /** Whole sentences in the file's own words. */
  readonly message: string;
  /** In a binary file, any span of it. */
  readonly span: Span;
  /** By default an error. */
  readonly severity?: Severity;
  readonly elementId?: number;
  /** Problems with one cause become one finding. By default: the same message, or for `syntax` the same but for numbers and quotations. */
  readonly cause?: string;
  readonly fix?: {
    readonly title: string;
    readonly edits?: readonly TextEdit[];
    readonly values?: readonly ValueEdit[];
    /** Why it may not be what the author meant, or may lose data, as a clause. */
    readonly unsafe?: string;
    /** It lowers the count of this zone's elements, and is withheld if they show where one is lost. */
    readonly lowersCountOf?: Zone;
  };
}

export interface ProblemGroup {
  count: number;
  /** The first ones, and every one that has a fix. */
  readonly problems: Problem[];
}

const MOST_KEPT = 1000;

/** Collects problems by cause, so that a file of garbage costs no more memory than a mesh. */
export class ProblemLog {
  /** How many have been added. */
  count = 0;
  private readonly byCause = new Map<string, ProblemGroup>();

  get groups(): ProblemGroup[] {
    return [...this.byCause.values()];
  }

  add(problem: Problem): void {
    this.count++;
    const { rule, message, span, severity = 'error' } = problem;
    const cause = problem.cause ?? (rule === 'syntax' ? message.replace(/"[^"]*"|\d+/g, '') : message);
    const prefix = `${rule} ${severity} ${span.source.path} `;
    const key = this.byCause.size < MOST_KEPT || this.byCause.has(prefix + cause) ? prefix + cause : prefix;
    let group = this.byCause.get(key);
    if (!group) this.byCause.set(key, (group = { count: 0, problems: [] }));
    if (group.count++ < MOST_KEPT || problem.fix) group.problems.push(problem);
  }

  /** Takes out the groups whose first problem matches. */
  remove(matches: (problem: Problem) => boolean): ProblemGroup[] {
    const removed = [...this.byCause].filter(([, group]) => matches(group.problems[0]));
    for (const [key] of removed) this.byCause.delete(key);
    return removed.map(([, group]) => group);
  }
}
