import type { Analysis } from '../../analysis/analyse';
import type { FileChange } from '../../analysis/file-change';
import type { ConventionId } from '../../elements/element-type';
import type { Span } from '../../mesh/source';
import type { Entity } from '../../mesh/zone';
import type { RuleId } from '../../rules/rule';

export type ActionKind = 'quickfix' | 'refactor' | 'fix-all';

/** An entry of the lightbulb menu. */
export interface Action {
  readonly kind: ActionKind;
  readonly title: string;
  readonly operation: Operation;
  /** Why it cannot be done, as a sentence. */
  readonly disabled?: string;
  /** The safe fix of the whole finding. */
  readonly preferred?: boolean;
  /** The squiggle that a quick fix belongs to. */
  readonly repairs?: { readonly rule: RuleId; readonly span: Span };
}

/** Byte offsets in the source that the request is about. */
export interface Range {
  readonly start: number;
  readonly end: number;
}

/** Which elements: the rows that `range` overlaps, the whole blocks that they (or a header) belong to, or all. */
export type Scope = { readonly of: 'rows' | 'block'; readonly range: Range } | { readonly of: 'file' };

/** Where a name is left out, a free one is chosen. With `finding`, that finding's elements stand in for the scope. */
export type AuthoringRequest =
  | { readonly task: 'rename'; readonly name: string }
  | { readonly task: 'renumber'; readonly of: Entity; readonly start: number }
  | { readonly task: 'set-order'; readonly order: number }
  | { readonly task: 'merge'; readonly tolerance?: number }
  | { readonly task: 'delete-elements' | 'delete-unused-nodes' }
  | { readonly task: 'make-set'; readonly of?: Entity; readonly name?: string; readonly finding?: number }
  | { readonly task: 'add-boundary'; readonly name?: string }
  | { readonly task: 'complete'; readonly finding?: number }
  | { readonly task: 'define-node'; readonly slot: number };

/** Plain JSON. It holds only for the text that it was listed for. */
export type Operation = (
  | { readonly kind: 'fix'; readonly finding: number; readonly row?: number }
  /** Every safe fix, or only those of one rule. */
  | { readonly kind: 'fix-all'; readonly rule?: RuleId; readonly unsafe?: boolean }
  | {
      readonly kind: 'reorder';
      readonly direction: 'from' | 'to';
      readonly convention: ConventionId;
      readonly scope: Scope;
    }
  | { readonly kind: 'flip'; readonly scope: Scope }
  | { readonly kind: 'author'; readonly request: AuthoringRequest; readonly scope: Scope }
  | { readonly kind: 'convert'; readonly convention: ConventionId }
) & {
  /** The title said that it is unsafe. */
  readonly warned?: boolean;
};

export interface Resolution {
  /** Verified, and to be applied as one edit. */
  readonly changes: readonly FileChange[];
  /** Why it is unsafe, as a clause, where no title has said so: ask before applying it. */
  readonly warning?: string;
  /** The rule of each finding that a fix-all repaired. */
  readonly repaired?: readonly RuleId[];
  /** Sentences about fixes that a fix-all left out. */
  readonly skipped: readonly string[];
  /** Sentences on what an authoring operation did. */
  readonly notes?: readonly string[];
  /** The mesh as it would be. A caller that is done with it and with `changes` may `discard` it. */
  readonly after?: Analysis;
}
