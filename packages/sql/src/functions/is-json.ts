// The predicate `IS JSON`. Stored expressions call it by name.
import { bool, text, type FunctionDefinition } from '@coppice/core';

const KINDS: Readonly<Record<string, string | undefined>> = { '{': 'OBJECT', '[': 'ARRAY' };

/** The braces and strings of valid JSON. A key comes with its colon. */
const MARKS = /[{}]|("[^"\\]*(?:\\.[^"\\]*)*")(\s*:)?/g;

/** `source IS JSON kind`, where the kind is VALUE, SCALAR, ARRAY or OBJECT; with true, `WITH UNIQUE KEYS`. */
export const isJson: FunctionDefinition = {
  name: 'sql_is_json',
  parameters: [text, text, bool],
  returns: bool,
  yields: true,
  call(source: string, kind: string, needsUniqueKeys: boolean) {
    if (kind !== 'VALUE' && kind !== (KINDS[source.trimStart()[0]] ?? 'SCALAR')) return false;
    try {
      JSON.parse(source);
    } catch {
      return false;
    }
    return !needsUniqueKeys || hasUniqueKeys(source);
  },
};

/** PostgreSQL decodes every string for this, and so fails one that `text` cannot hold. */
function hasUniqueKeys(source: string): boolean {
  const objects: Set<string>[] = [];
  for (const [mark, quoted, colon] of source.matchAll(MARKS)) {
    if (mark === '{') objects.push(new Set());
    else if (mark === '}') objects.pop();
    else {
      const decoded = JSON.parse(quoted) as string;
      if (decoded.includes('\0') || /\p{Surrogate}/u.test(decoded)) return false;
      if (!colon) continue;
      const keys = objects[objects.length - 1];
      if (keys.has(decoded)) return false;
      keys.add(decoded);
    }
  }
  return true;
}
