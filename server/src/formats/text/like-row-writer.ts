import type { EditList } from '../../mesh/edit-list';
import type { ElementTable } from '../../mesh/element-table';
import type { ElementRecord } from '../format';
import { COMMA, SPACE, TAB, ZERO } from './ascii';

/** A line with more words than this is left to its format. */
const MAX_WORDS = 64;
const MAX_LINE_BYTES = 1024;

/**
 * A repair may rewrite millions of rows, and asking the format for each one's fields takes most of the time. Where a row's
 * line has its nodes in the same words as the row before, and each new id is as long as the old, this overwrites the digits.
 */
export class LikeRowWriter {
  private model?: { elements: ElementTable; element: number; firstWord: number; wordCount: number };
  private readonly starts = new Int32Array(MAX_WORDS);
  private readonly ends = new Int32Array(MAX_WORDS);
  /** -1 for a word that is not a whole number of at most nine digits in its shortest form. */
  private readonly values = new Int32Array(MAX_WORDS);
  private readonly text = new Uint8Array(MAX_LINE_BYTES);

  constructor(private readonly edits: EditList) {}

  /** Takes a row that the format has described as the model for the next. */
  learn(elements: ElementTable, element: number, { fields, span }: ElementRecord): void {
    const { starts, ends } = this;
    const wordCount = this.split(span.source.bytes, elements.offsets[element]);
    const firstWord = starts.subarray(0, wordCount).indexOf(fields.at(0)?.start ?? -1);
    const isPlain =
      firstWord >= 0 &&
      span.source === elements.sourceOf(element) &&
      firstWord + fields.length <= wordCount &&
      fields.length === elements.nodeCountOf(element) &&
      fields.every(({ start, end, slot, cell }, i) => {
        return !cell && slot === i && start === starts[firstWord + i] && end === ends[firstWord + i];
      });
    this.model = isPlain ? { elements, element, firstWord, wordCount } : undefined;
  }

  /** False, with nothing written, unless the row is like the model. */
  write(elements: ElementTable, element: number, nodes: readonly number[]): boolean {
    const { model, starts, ends, values, text } = this;
    if (model?.elements !== elements || !areAlike(elements, model.element, element, nodes.length))
      return false;
    const source = elements.sourceOf(element);
    const { bytes } = source;
    if (this.split(bytes, elements.offsets[element]) !== model.wordCount) return false;
    const from = starts[model.firstWord];
    const to = ends[model.firstWord + nodes.length - 1];
    for (let at = from; at < to; at++) text[at - from] = bytes[at];
    let start = to;
    let end = from;
    for (let slot = 0, word = model.firstWord; slot < nodes.length; slot++, word++) {
      if (values[word] < 0 || values[word] !== elements.nodes[elements.starts[element] + slot]) return false;
      if (nodes[slot] === values[word]) continue;
      if (!overwrite(text, starts[word] - from, ends[word] - from, nodes[slot])) return false;
      start = Math.min(start, starts[word]);
      end = ends[word];
    }
    if (start < end) this.edits.replace(source, start, end, text, start - from, end - from);
    return true;
  }

  /** Finds the words from an offset to the end of its line. Gives their number, or 0 if the line is too long. */
  private split(bytes: Uint8Array, offset: number): number {
    const { starts, ends, values } = this;
    const limit = Math.min(bytes.length, offset + MAX_LINE_BYTES) | 0;
    let count = 0;
    let start = offset | 0;
    let value = 0;
    for (let at = start; at < limit && count < MAX_WORDS; at++) {
      const byte = bytes[at];
      if (byte >= ZERO && byte <= ZERO + 9)
        value = value < 0 || value >= 1e8 ? -1 : (10 * value + byte - ZERO) | 0;
      else if (byte > SPACE && byte !== COMMA) value = -1;
      else {
        if (at > start) {
          starts[count] = start;
          ends[count] = at;
          values[count++] = bytes[start] === ZERO && at > start + 1 ? -1 : value;
        }
        if (byte < SPACE && byte !== TAB) return count;
        start = at + 1;
        value = 0;
      }
    }
    return 0;
  }
}

function areAlike(elements: ElementTable, model: number, element: number, nodeCount: number): boolean {
  return (
    elements.kindIndices[element] === elements.kindIndices[model] &&
    elements.blockIndices[element] === elements.blockIndices[model] &&
    elements.nodeCountOf(element) === nodeCount &&
    elements.nodeCountOf(model) === nodeCount
  );
}

/** False unless the id has just that many digits. */
function overwrite(text: Uint8Array, start: number, end: number, id: number): boolean {
  if ((id | 0) !== id || id < 0) return false;
  for (let at = end - 1; at >= start; at--, id = (id / 10) | 0) {
    if (id === 0 && at < end - 1) return false;
    text[at] = ZERO + (id % 10);
  }
  return id === 0;
}
