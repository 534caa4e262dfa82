import { Buffer } from 'node:buffer';
import { grown, newColumn } from './columns';
import { asBuffer } from './encoding';
import { limits } from './limits';
import { Source } from './source';

/** A change that cannot be made. Its message is a clause that says why. */
export class Refusal extends Error {}

export interface Edit {
  readonly start: number;
  readonly end: number;
  /** Bytes only in binary files. */
  readonly content: string | Uint8Array;
}

/** Replacements in any number of files, all against the bytes as they were read. */
export class EditList {
  private readonly bySource = new Map<Source, FileEdits>();

  get sources(): Source[] {
    return [...this.bySource.keys()];
  }

  /** Of bytes, it takes those from `from` up to `to`. */
  replace(
    source: Source,
    start: number,
    end: number,
    content: string | Uint8Array,
    from = 0,
    to = content.length,
  ): void {
    let edits = this.bySource.get(source);
    if (!edits) this.bySource.set(source, (edits = new FileEdits()));
    edits.add(start, end, content, from, to);
  }

  /** In file order. */
  editsIn(source: Source): Edit[] {
    const list: Edit[] = [];
    const edits = this.bySource.get(source);
    edits?.inOrder((start, end, from, to) => {
      const bytes = edits.contents.subarray(from, to);
      list.push({ start, end, content: source.binary ? bytes : asBuffer(bytes).toString() });
    });
    return list;
  }

  /** A new source with the edits made. */
  applyTo(source: Source): Source {
    if (source.encoding.lossy)
      throw new Refusal('the file is not valid UTF-16, and saving it would change more');
    const edits = this.bySource.get(source) ?? new FileEdits();
    const length = source.bytes.length + edits.growth;
    if (length > limits.fileBytes) throw new Refusal('the file would grow past the limit of 2 GiB');
    const result = newColumn(Uint8Array, length, false);
    let read = 0;
    let written = 0;
    edits.inOrder((start, end, from, to) => {
      written = copy(source.bytes, read, start, result, written);
      written = copy(edits.contents, from, to, result, written);
      read = end;
    });
    copy(source.bytes, read, source.bytes.length, result, written);
    const edited = new Source(source.path, result, source.encoding);
    if (!source.rows) return edited;
    const splices: { start: number; end: number; growth: number }[] = [];
    edits.inOrder((start, end, from, to) => splices.push({ start, end, growth: to - from - (end - start) }));
    edited.rows = source.rows.after(splices);
    return edited;
  }
}

/** Columns, not objects: repairing every row of a large mesh takes millions of edits. */
class FileEdits {
  contents = new Uint8Array(64);
  private starts = new Uint32Array(4);
  private ends = new Uint32Array(4);
  /** Edit `i` puts in `contents` from `contentStarts[i]` up to `contentStarts[i + 1]`. */
  private contentStarts = new Uint32Array(5);
  private count = 0;
  private ascending = true;
  private order?: Uint32Array;
  /** Counts an edit as often as it was added. */
  private addedGrowth = 0;

  add(start: number, end: number, content: string | Uint8Array, from: number, to: number): void {
    const i = this.count++;
    if (i === this.starts.length) {
      [this.starts, this.ends] = [grown(this.starts, i + 1), grown(this.ends, i + 1)];
      this.contentStarts = grown(this.contentStarts, this.starts.length + 1);
    }
    this.ascending &&= i === 0 || (start >= this.ends[i - 1] && start > this.starts[i - 1]);
    this.starts[i] = start;
    this.ends[i] = end;
    this.contentStarts[i + 1] = this.store(content, this.contentStarts[i], from, to);
    this.addedGrowth += this.contentStarts[i + 1] - this.contentStarts[i] - (end - start);
  }

  get growth(): number {
    if (this.ascending) return this.addedGrowth;
    let growth = 0;
    this.inOrder((start, end, from, to) => (growth += to - from - (end - start)));
    return growth;
  }

  /** A file that is included twice asks for each edit twice, which is no conflict. */
  inOrder(visit: (start: number, end: number, from: number, to: number) => void): void {
    const { starts, ends, contentStarts, count } = this;
    const order = this.ascending ? undefined : this.sorted();
    for (let k = 0; k < count; k++) {
      const i = order ? order[k] : k;
      if (order && k > 0) {
        if (starts[i] === starts[order[k - 1]] && this.areSame(order[k - 1], i)) continue;
        if (starts[i] < ends[order[k - 1]]) throw new Refusal('two changes overlap in the text');
      }
      visit(starts[i], ends[i], contentStarts[i], contentStarts[i + 1]);
    }
  }

  /** A stable merge of the ascending runs: writers make a few passes over a file, each in order. */
  private sorted(): Uint32Array {
    const { starts, ends, count } = this;
    if (this.order?.length === count) return this.order;
    const isAfter = (a: number, b: number) =>
      starts[a] > starts[b] || (starts[a] === starts[b] && ends[a] > ends[b]);
    let [order, merged] = [new Uint32Array(count), new Uint32Array(count)];
    let bounds = [0];
    for (let i = 1; i < count; i++) {
      order[i] = i;
      if (isAfter(i - 1, i)) bounds.push(i);
    }
    for (; bounds.length > 1; bounds = bounds.filter((_, run) => run % 2 === 0)) {
      for (let run = 0; run < bounds.length; run += 2) {
        const [middle, end] = [bounds[run + 1] ?? count, bounds[run + 2] ?? count];
        for (let at = bounds[run], left = at, right = middle; at < end; at++) {
          const takesRight = left === middle || (right < end && isAfter(order[left], order[right]));
          merged[at] = order[takesRight ? right++ : left++];
        }
      }
      [order, merged] = [merged, order];
    }
    return (this.order = order);
  }

  private areSame(a: number, b: number): boolean {
    const { starts, ends, contents, contentStarts } = this;
    const contentOf = (i: number) => contents.subarray(contentStarts[i], contentStarts[i + 1]);
    return starts[a] === starts[b] && ends[a] === ends[b] && Buffer.compare(contentOf(a), contentOf(b)) === 0;
  }

  /** Gives where the content ends. */
  private store(content: string | Uint8Array, at: number, from = 0, to = content.length): number {
    const end = at + to - from;
    if (end > this.contents.length) this.contents = grown(this.contents, end);
    if (typeof content !== 'string') return copy(content, from, to, this.contents, at);
    for (let i = 0; i < content.length; i++) {
      const code = content.charCodeAt(i);
      if (code > 0x7f) return this.store(Buffer.from(content), at);
      this.contents[at + i] = code;
    }
    return end;
  }
}

function copy(from: Uint8Array, start: number, end: number, to: Uint8Array, at: number): number {
  // Most gaps between edits are a few bytes, where a loop is cheaper than a view.
  if (end - start > 64) to.set(from.subarray(start, end), at);
  else for (let i = start; i < end; i++) to[at + i - start] = from[i];
  return at + end - start;
}
