import { show } from '@coppice/core';
import { Tokenizer, TokenType } from '@streamparser/json';
import { Failure } from '../../terminal/errors';
import { note, warn } from '../../terminal/output';
import { oneLine } from '../../terminal/style';
import { PLACE_COLUMN } from '../names';
import type { TextSource } from './encoding';
import {
  ExactNumber,
  formatJson,
  isObject,
  parseJson,
  streamJson,
  type JsonObject,
} from './json-values';
import type { Cell, FileRecord, RecordReader } from './records';

export interface JsonFlags {
  /** The member that lists the rows, or `.` if each document is a row. */
  readonly rows?: string;
}

const FEATURE_MEMBERS = /^(type|id|geometry|geometry_name|properties|bbox)$/;

/** Reads JSON Lines, a list of objects, or an object that holds one, as GeoJSON does. */
export function jsonReader(
  text: TextSource,
  sample: string,
  isLines: boolean,
  flags: JsonFlags,
): RecordReader {
  const fields: string[] = [];
  const positions = new Map<string, number>();
  const path = flags.rows ? pathOfMember(flags.rows) : isLines ? undefined : pathOfRows(sample);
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
    const set = (name: string, cell: Cell): void => {
      let position = positions.get(name);
      if (position === undefined) positions.set(name, (position = fields.push(name) - 1));
      cells[position] = cell;
    };
    const { line, item, source } = place;
    if (!isObject(value)) return { ...place, cells, fault: 'it is not a JSON object' };
    if (isKind(value, 'feature') && 'geometry' in value) readFeature(value, set);
    else for (const name in value) set(name, cellOf(value[name]));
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

  return {
    fields,
    heading: '',
    read(take) {
      let count = 0;
      if (path) {
        streamJson(
          text(),
          path,
          (value, line) =>
            take(recordOf(value, { line, item: ++count, source: () => formatJson(value) })),
          onRepeatedKey,
        );
        if (flags.rows && count === 0)
          throw new Failure(`--rows names the member ${show(flags.rows)}, which lists no rows`);
        return;
      }
      for (const line of linesOf(text())) {
        // A record separator starts each line of a JSON text sequence.
        const source = line.replaceAll('\x1e', '').trim();
        count++;
        if (source !== '') take(readLine(source, count));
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
  const { isCollection, lists, others } = outline(sample);
  if (isCollection) return ['features', '*'];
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
  isCollection: boolean;
  /** The members that are lists of objects. */
  readonly lists: string[];
  /** Whether it has a member that a FeatureCollection would not. */
  others: boolean;
}

/** Looks at the members of the first object itself, and at nothing that is nested in them. */
function outline(sample: string): Outline {
  const tokenizer = new Tokenizer();
  let [depth, key, previous, isOver] = [0, '', TokenType.NULL, false];
  const found: Outline = { isCollection: false, lists: [], others: false };
  // Reading the file proper reports it.
  tokenizer.onError = () => undefined;
  tokenizer.onToken = ({ token, value }) => {
    if (isOver) return;
    if (depth === 1 && token === TokenType.STRING) {
      if (previous !== TokenType.COLON) {
        key = value as string;
        found.others ||= !/^(features|name|crs|bbox)$/.test(key);
      } else if (key === 'type') found.isCollection = /^featurecollection$/i.test(value as string);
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

/** A feature's properties, its id, and its geometry: a place if it is a point, otherwise JSON. */
function readFeature(feature: JsonObject, set: (name: string, cell: Cell) => void): void {
  const { id, geometry, geometry_name: given } = feature;
  const properties = isObject(feature.properties) ? feature.properties : {};
  const free = (name: string): string =>
    Object.hasOwn(properties, name) ? `feature_${name}` : name;
  if (id !== undefined && formatJson(id) !== formatJson(properties.id)) set(free('id'), cellOf(id));
  for (const name in properties) set(name, cellOf(properties[name]));
  for (const name in feature)
    if (!FEATURE_MEMBERS.test(name)) set(free(name), cellOf(feature[name]));
  if (feature.properties && !isObject(feature.properties))
    set('properties', cellOf(feature.properties));

  const placeName = free(typeof given === 'string' ? given : PLACE_COLUMN);
  if (!isObject(geometry)) {
    if (geometry !== null) set(free('geometry'), cellOf(geometry));
    else if (given !== undefined) set(placeName, null);
  } else if (isKind(geometry, 'point') && Array.isArray(geometry.coordinates)) {
    const [lng, lat, altitude] = geometry.coordinates as unknown[];
    const degrees = [lng, lat].map((one) => (typeof one === 'string' ? one : formatJson(one)));
    set(
      placeName,
      (lng ?? lat ?? null) === null ? null : { kind: 'place', text: `(${degrees.join(',')})` },
    );
    if (altitude !== undefined) set(free('altitude'), cellOf(altitude));
  } else set(free('geometry'), cellOf(geometry));
}

function isKind({ type }: JsonObject, kind: string): boolean {
  return typeof type === 'string' && type.trim().toLowerCase() === kind;
}

function cellOf(value: unknown): Cell {
  if (value === null || typeof value === 'string') return value;
  const isNumber = typeof value === 'number' || value instanceof ExactNumber;
  return {
    kind: isNumber ? 'number' : typeof value === 'boolean' ? 'bool' : 'json',
    text: formatJson(value),
  };
}
