import { Failure } from '../../terminal/errors';
import { csvReader, type CsvFlags } from './csv';
import { decode, type Decoded, type TextSource } from './encoding';
import type { Input } from './input';
import { jsonReader, type JsonFlags } from './json';
import { sourceOf, type RecordReader } from './records';

export const INPUT_FORMATS = ['csv', 'tsv', 'json', 'jsonl', 'geojson', 'topojson'] as const;

export interface ReadFlags extends CsvFlags, JsonFlags {
  readonly format?: (typeof INPUT_FORMATS)[number];
  readonly encoding?: string;
}

const SAMPLE_LENGTH = 1 << 17;

/** The reader for an input. Its content says more about its format than its name does. */
export function readerFor(input: Input, flags: ReadFlags): RecordReader {
  const decoded = decode(input, flags.encoding, flags.guess !== false);
  return refusingBadBytes(formatReader(input, decoded.text, flags), decoded);
}

function refusingBadBytes(reader: RecordReader, { encoding, isDamaged }: Decoded): RecordReader {
  const fault = `it has bytes that are not ${encoding}`;
  if (isDamaged(() => reader.heading))
    throw new Failure(`in the header, ${fault}`, 'Mend it, or name another --encoding.');
  return {
    ...reader,
    read: (take) =>
      reader.read((record) =>
        take(isDamaged(() => sourceOf(record)) ? { ...record, fault } : record),
      ),
  };
}

function formatReader(input: Input, text: TextSource, flags: ReadFlags): RecordReader {
  let sample = '';
  for (const chunk of text()) if ((sample += chunk).length >= SAMPLE_LENGTH) break;

  const looksLikeJson = /^\s*(\{\s*["}]|\[\s*[{[\]])/.test(sample) || sample[0] === '\x1e';
  const named = /\.(jsonl|ndjson|(?:geo|topo)?json)(\.gz)?$/i.exec(input.name)?.[1].toLowerCase();
  const format =
    flags.format ?? named?.replace('ndjson', 'jsonl') ?? (looksLikeJson ? 'json' : 'csv');
  // An empty table is exported as JSON Lines with no lines.
  if (sample.trim() === '' && format !== 'jsonl') throw new Failure(`${input.name} is empty`);
  if (format.includes('json'))
    return jsonReader(text, sample, format === 'jsonl' && !/^\s*\[\s*\{/.test(sample), flags);
  if (!flags.format && /^\s*<[?!a-z]/i.test(sample))
    throw new Failure(`${input.name} looks like XML or HTML`, 'If it is CSV, add --format csv.');
  const isNamedTsv = flags.guess === false && !flags.format && /\.tsv(\.gz)?$/i.test(input.name);
  return csvReader(
    text,
    sample,
    format === 'tsv' || isNamedTsv ? { delimiter: '\t', ...flags } : flags,
  );
}
