// `.keyvalue()` gives each object an id. PostgreSQL's is the object's offset in its own stored form
// of the document, so that form is measured here, to give the same numbers.
import { numeric } from '@coppice/core/decimal';
import type { Jsonb } from '../value/jsonb-value';
import { NUMBER, OBJECT, STRING } from '../value/layout';

const WORD = 4;
/** The ids within one document start at a multiple of this. */
const IDS_PER_DOCUMENT = 1e10;

/** A document in which objects are numbered: the target, the variables, or one that a path made. */
export class NumberedDocument {
  private offsets: Map<number, number> | undefined;

  constructor(
    readonly value: Jsonb,
    private readonly number: number,
  ) {}

  idOf(object: Jsonb): number {
    if (!this.offsets) measure(this.value, 0, (this.offsets = new Map()));
    return this.number * IDS_PER_DOCUMENT + (this.offsets.get(object.start) ?? 0);
  }
}

/** Where a part that follows `offset` ends. Numbers and containers start on a word. */
function measure(part: Jsonb, offset: number, offsets: Map<number, number>): number {
  if (part.tag === STRING) return offset + part.end - part.start - 1;
  const start = Math.ceil(offset / WORD) * WORD;
  if (part.tag === NUMBER) return start + numberSize(part);
  if (!part.isContainer) return offset;
  offsets.set(part.start, start);
  // A header and a word for each part; then all the keys, and then the values.
  let end = start + WORD + WORD * part.partCount;
  if (part.tag === OBJECT)
    for (let at = 0; at < part.partCount; at += 2) end = measure(part.part(at), end, offsets);
  for (const value of part.elements()) end = measure(value, end, offsets);
  return end;
}

/** A length, a header of two bytes or four, and two bytes for each four digits. */
function numberSize(part: Jsonb): number {
  const binary = numeric.toBinary(numeric.parse(part.text()));
  const view = new DataView(binary.buffer, binary.byteOffset);
  const [groups, weight, scale] = [view.getUint16(0), view.getInt16(2), view.getUint16(6)];
  return WORD + (scale < 64 && weight >= -64 && weight < 64 ? 2 : 4) + 2 * groups;
}
