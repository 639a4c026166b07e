import type { OperatorClass } from '@coppice/core';

/** One of the jobs for which PostgreSQL numbers a class's support functions. */
export interface SupportRole {
  readonly number: number;
  /** The hook that does the job in a class of the plain form. */
  readonly hook: string;
  /** Whether every class has it: as that hook, within a batch hook, or by its method's default. */
  readonly required: boolean;
}

/** Each method's hooks in the order of their numbers. `?` marks an optional one, `-` a gap. */
const HOOKS: ReadonlyMap<string, string> = /* @__PURE__ */ new Map([
  ['btree', 'compare'],
  [
    'gist',
    'consistent union compress? - penalty pickSplit same distance? fetch? options? sortKey?',
  ],
  ['gin', 'compare? extractValue extractQuery consistent'],
  ['hash', 'hash'],
  ['spgist', 'config choose pickSplit innerConsistent leafConsistent compress? options?'],
]);

/** The roles of one of PostgreSQL's methods, or `undefined` for any other. */
export function supportRoles(method: string): SupportRole[] | undefined {
  return HOOKS.get(method)
    ?.split(' ')
    .map((word, at) => ({
      number: at + 1,
      hook: word.replace('?', ''),
      required: !word.endsWith('?'),
    }))
    .filter(({ hook }) => hook !== '-');
}

/** The roles that a class fills. Under a third party's method, its hooks are numbered in order. */
export function rolesOf(opclass: OperatorClass): SupportRole[] {
  const members = opclass as unknown as Record<string, unknown>;
  const has = (hook: string): boolean =>
    members[hook] !== undefined || (hook === 'distance' && Boolean(opclass.distances?.length));
  const named = opclass.supportFunctions;
  const fills = ({ number, hook, required }: SupportRole): boolean =>
    required || (named ? number in named : has(hook));
  return (
    supportRoles(opclass.method)?.filter(fills) ??
    Object.keys(members)
      .filter((hook) => typeof members[hook] === 'function')
      .map((hook, at) => ({ number: at + 1, hook, required: false }))
  );
}
