import type { Schema } from '@coppice/core';

/** Something that one statement makes. */
export interface Definition {
  readonly oid: number;
  readonly statements: readonly string[];
  /** For a type, the statement that lets its functions be made before it. */
  readonly shell?: string;
  /** What a statement calls it. */
  readonly name: string;
  /** For a routine whose body PostgreSQL binds as it is made, that body. */
  readonly body?: string;
}

const NAME = /"((?:[^"]|"")+)"|[\p{L}_][\p{L}\p{N}_$]*|[-+*/<>=~!@#%^&|`?]+/gu;

/** The definitions that a body seems to use. The schema does not record this. */
function mentionedIn(body: string, definitions: readonly Definition[]): Definition[] {
  const names = new Set(
    Array.from(body.matchAll(NAME), ([word, quoted]) =>
      quoted ? quoted.replaceAll('""', '"') : word.toLowerCase(),
    ),
  );
  return definitions.filter(({ name }) => names.has(name));
}

/** The statements of all definitions, each after what it needs. A shell type breaks a loop. */
export function inDependencyOrder(schema: Schema, definitions: readonly Definition[]): string[] {
  const waiting = new Map(definitions.map((definition) => [definition.oid, definition]));
  const needs = new Map(definitions.map(({ oid }) => [oid, new Set<number>()]));
  const sequences = new Set(schema.sequences.map(({ oid }) => oid));
  for (const { oid, dependencies } of schema.objects)
    dependencies.forEach((on) => needs.get(oid)?.add(on));
  // A sequence is given its owner afterwards.
  for (const { dependant, on } of schema.dependencies)
    if (!sequences.has(dependant.oid)) needs.get(dependant.oid)?.add(on.oid);

  const unmet = ({ oid }: Definition): Definition[] =>
    [...(needs.get(oid) ?? [])].flatMap((on) => (on === oid ? [] : (waiting.get(on) ?? [])));
  const mentions = new Map(
    definitions.map((one) => [one, one.body ? mentionedIn(one.body, definitions) : []]),
  );
  const canWrite = (definition: Definition): boolean => unmet(definition).length === 0;
  const isReady = (definition: Definition): boolean =>
    canWrite(definition) &&
    !mentions.get(definition)?.some((one) => one !== definition && waiting.has(one.oid));
  const statements: string[] = [];
  const shells = new Set<string>();
  const write = (definition: Definition): void => {
    for (const { shell } of unmet(definition)) {
      if (shell === undefined || shells.has(shell)) continue;
      shells.add(shell);
      statements.push(shell);
    }
    statements.push(...definition.statements);
    waiting.delete(definition.oid);
  };

  while (waiting.size > 0) {
    const { size } = waiting;
    for (const definition of waiting.values()) if (isReady(definition)) write(definition);
    if (waiting.size < size) continue;
    const stuck = [...waiting.values()];
    const isInLoop = (one: Definition): boolean =>
      unmet(one).some((type) => unmet(type).includes(one));
    const afterShell = stuck.find((one) => isInLoop(one) && unmet(one).every(({ shell }) => shell));
    // A word that only looks like a name can make a loop too.
    const isNeeded = (one: Definition): boolean =>
      stuck.some((other) => unmet(other).includes(one));
    const free = stuck.filter(canWrite);
    write(afterShell ?? free.find(isNeeded) ?? free[0] ?? stuck[0]);
  }
  return statements;
}
