import { Failure } from '../../terminal/errors';
import { csvReader, type CsvFlags } from './csv';
import { decode } from './encoding';
import type { Input } from './input';
import { jsonReader } from './json';
import type { RecordReader } from './records';

export const INPUT_FORMATS = ['csv', 'tsv', 'json', 'jsonl', 'geojson'] as const;

export interface ReadFlags extends CsvFlags {
  readonly format?: (typeof INPUT_FORMATS)[number];
  readonly encoding?: string;
}

const SAMPLE_LENGTH = 1 << 17;

/** The reader for an input. Its content says more about its format than its name does. */
export function readerFor(input: Input, flags: ReadFlags): RecordReader {
  const text = decode(input, flags.encoding);
  let sample = '';
  for (const chunk of text()) if ((sample += chunk).length >= SAMPLE_LENGTH) break;

  const looksLikeJson = /^\s*(\{\s*["}]|\[\s*[{[\]])/.test(sample) || sample[0] === '\x1e';
  const named = /\.(jsonl|ndjson|(?:geo)?json)(\.gz)?$/i.exec(input.name)?.[1].toLowerCase();
  const format =
    flags.format ?? named?.replace('ndjson', 'jsonl') ?? (looksLikeJson ? 'json' : 'csv');
  // An empty table is exported as JSON Lines with no lines.
  if (sample.trim() === '' && format !== 'jsonl') throw new Failure(`${input.name} is empty`);
  if (format.includes('json'))
    return jsonReader(text, sample, format === 'jsonl' && !/^\s*\[\s*\{/.test(sample));
  if (!flags.format && /^\s*<[?!a-z]/i.test(sample))
    throw new Failure(`${input.name} looks like XML or HTML`, 'If it is CSV, add --format csv.');
  return csvReader(text, sample, format === 'tsv' ? { delimiter: '\t', ...flags } : flags);
}
