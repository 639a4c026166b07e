import type { Schema } from '@coppice/core';

/** Something that one statement makes. */
export interface Definition {
  readonly oid: number;
  readonly statements: readonly string[];
  /** For a type, the statement that lets its functions be made before it. */
  readonly shell?: string;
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
    for (const definition of waiting.values())
      if (unmet(definition).length === 0) write(definition);
    if (waiting.size < size) continue;
    const stuck = [...waiting.values()];
    const isInLoop = (one: Definition): boolean =>
      unmet(one).some((type) => unmet(type).includes(one));
    write(stuck.find((one) => isInLoop(one) && unmet(one).every(({ shell }) => shell)) ?? stuck[0]);
  }
  return statements;
}
