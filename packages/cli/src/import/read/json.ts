import { show } from '@coppice/core/authoring';
import { Tokenizer, TokenType } from '@streamparser/json';
import { Failure } from '../../terminal/errors';
import { note, warn } from '../../terminal/output';
import { oneLine } from '../../terminal/style';
import type { TextSource } from './encoding';
import { cellOf, FeatureReader, type SetCell, type ShapeColumn } from './features';
import { formatJson, isObject, parseJson, streamJson } from './json-values';
import type { Cell, FileRecord, RecordReader } from './records';
import { featuresOfTopology } from './topology';

export interface JsonFlags {
  /** The member that lists the rows, or `.` if each document is a row. */
  readonly rows?: string;
  readonly shapeColumn?: ShapeColumn;
  /** The members of features that the table has under a prefix. */
  readonly renamed?: readonly string[];
}

const RESTART = new Error('the file must be read anew');

/** Reads JSON Lines, a list of objects, or an object that holds one, as GeoJSON does; or TopoJSON. */
export function jsonReader(
  text: TextSource,
  sample: string,
  isLines: boolean,
  flags: JsonFlags,
): RecordReader {
  const fields: string[] = [];
  const positions = new Map<string, number>();
  const origins: (string | undefined)[] = [];
  const features = new FeatureReader(flags.shapeColumn, new Set(flags.renamed));
  const isTopology = flags.rows !== '.' && !isLines && outline(sample).type === 'topology';
  const isPlain = !isLines && !isTopology;
  const path = flags.rows ? pathOfMember(flags.rows) : isPlain ? pathOfRows(sample) : undefined;
  let topology: unknown[] | undefined;
  let hasRepeatedKeys = false;

  function onRepeatedKey(key: string, line: number): void {
    if (!hasRepeatedKeys)
      warn(
        `an object on line ${line} has the key ${show(key)} twice. Only the last value is kept.`,
      );
    hasRepeatedKeys = true;
  }

  function recordOf(value: unknown, place: Omit<FileRecord, 'cells'>): FileRecord {
    const cells: Cell[] = [];
    const set: SetCell = (name, cell, origin) => {
      let position = positions.get(name);
      if (position === undefined) positions.set(name, (position = fields.push(name) - 1));
      cells[position] = cell;
      origins[position] ??= origin;
    };
    const { line, item, source } = place;
    if (!isObject(value)) return { ...place, cells, fault: 'it is not a JSON object' };
    if (!features.read(value, set)) for (const name in value) set(name, cellOf(value[name]));
    return { line, item, source, cells };
  }

  function readLine(source: string, line: number): FileRecord {
    try {
      const value = parseJson(source, (key) => onRepeatedKey(key, line));
      return recordOf(value, { line, source });
    } catch (error) {
      return {
        line,
        source,
        cells: [],
        fault: `it is not valid JSON: ${(error as Error).message}`,
      };
    }
  }

  function* topologyRecords(): Generator<FileRecord> {
    if (!topology) {
      const take = (document: unknown): void => {
        if (isObject(document) && document.crs) features.setCrs(document.crs);
        topology = [...(topology ?? []), ...featuresOfTopology(document, flags.rows)];
      };
      streamJson(text(), [], take, onRepeatedKey);
    }
    for (const [at, feature] of (topology ?? []).entries())
      yield recordOf(feature, { line: 1, item: at + 1, source: () => formatJson(feature) });
  }

  /** Once a reading is known to be in vain, it stops. */
  function* chunks(): Generator<string> {
    for (const chunk of text()) {
      if (features.isInVain) throw RESTART;
      yield chunk;
    }
  }

  function readRecords(take: (record: FileRecord) => void): void {
    let count = 0;
    if (isTopology) {
      for (const record of topologyRecords()) take(record);
    } else if (path) {
      streamJson(
        chunks(),
        path,
        (value, line) =>
          take(recordOf(value, { line, item: ++count, source: () => formatJson(value) })),
        onRepeatedKey,
        path[0] === 'features' ? { crs: (crs) => features.setCrs(crs) } : {},
      );
      if (flags.rows && count === 0)
        throw new Failure(`--rows names the member ${show(flags.rows)}, which lists no rows`);
    } else {
      for (const line of linesOf(chunks())) {
        // A record separator starts each line of a JSON text sequence.
        const source = line.replaceAll('\x1e', '').trim();
        count++;
        if (source !== '') take(readLine(source, count));
      }
    }
    features.finish();
  }

  return {
    fields,
    origins,
    heading: '',
    reconsider() {
      if (!features.reconsider()) return false;
      fields.length = origins.length = 0;
      positions.clear();
      return true;
    },
    read(take) {
      try {
        readRecords(take);
      } catch (error) {
        if (error !== RESTART) throw error;
      }
    },
  };
}

function* linesOf(chunks: Iterable<string>): Generator<string> {
  let unread = '';
  for (const chunk of chunks) {
    const heldBack = unread.endsWith('\r') && chunk.startsWith('\n');
    const lines = (heldBack ? chunk.slice(1) : chunk).split(/\r\n|\n|\r(?!$)/);
    if (unread.endsWith('\r')) yield unread;
    else lines[0] = unread + lines[0];
    unread = lines.pop() as string;
    yield* lines;
  }
  yield unread;
}

function pathOfMember(member: string): string[] {
  if (member === '.') return [];
  return [...member.split('.'), '*'];
}

/** Where the rows are, as {@link streamJson} takes it; `undefined` if each line is one. */
function pathOfRows(sample: string): string[] | undefined {
  if (/^\s*\[/.test(sample)) return ['*'];
  const { type, lists, others } = outline(sample);
  if (type === 'featurecollection') return ['features', '*'];
  if (sample[0] === '\x1e' || /^\s*\{.*\}[ \t]*[\r\n]\s*\{/.test(sample)) return undefined;
  const [key] = lists;
  if (key === undefined || key.includes('.')) return [];
  // A collection's type may come after its features, beyond the sample.
  if (key !== 'features' || others)
    note(
      `The rows are those of the member ${oneLine(show(key))}, and the rest is left out. --rows NAME takes another member, and --rows . the whole as one row.`,
    );
  return [key, '*'];
}

interface Outline {
  /** Its member `type`, in lower case. */
  type: string;
  /** The members that are lists of objects. */
  readonly lists: string[];
  /** Whether it has a member that a FeatureCollection would not. */
  others: boolean;
}

/** Looks at the members of the first object itself, and at nothing that is nested in them. */
function outline(sample: string): Outline {
  const tokenizer = new Tokenizer();
  let [depth, key, previous, isOver] = [0, '', TokenType.NULL, false];
  const found: Outline = { type: '', lists: [], others: false };
  // Reading the file proper reports it.
  tokenizer.onError = () => undefined;
  tokenizer.onToken = ({ token, value }) => {
    if (isOver) return;
    if (depth === 0 && token !== TokenType.LEFT_BRACE) return void (isOver = true);
    if (depth === 1 && token === TokenType.STRING) {
      if (previous !== TokenType.COLON) {
        key = value as string;
        found.others ||= !/^(features|name|crs|bbox)$/.test(key);
      } else if (key === 'type') found.type = (value as string).toLowerCase();
    }
    if (depth === 2 && previous === TokenType.LEFT_BRACKET && token === TokenType.LEFT_BRACE)
      found.lists.push(key);
    if (token === TokenType.LEFT_BRACE || token === TokenType.LEFT_BRACKET) depth++;
    if (token === TokenType.RIGHT_BRACE || token === TokenType.RIGHT_BRACKET) depth--;
    previous = token;
    isOver = depth === 0;
  };
  tokenizer.write(sample);
  return found;
}
