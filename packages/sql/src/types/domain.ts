import { defineType, type Expression, type Type } from '@coppice/core';
import { actualTypeOf } from '@coppice/core/authoring';

/** What a domain has beyond its base type. */
export interface DomainRules {
  /** Returns a value of the base type, or NULL, as one of the domain. Throws if it is not one. */
  admit(value: unknown): unknown;
  readonly notNull: boolean;
  readonly modifier?: readonly number[];
  readonly default?: Expression;
  readonly collation?: string;
}

/** The rules of a domain, or `undefined` for any other type. */
export function rulesOf(type: Type): DomainRules | undefined {
  return (type as { domain?: DomainRules }).domain;
}

/** A type that has the values of `base` which its rules admit. Stored values are not checked. */
export function domainType(name: string, base: Type, domain: DomainRules): Type {
  const root = actualTypeOf(base);
  const definition = {
    ...pickHooks(root),
    name,
    description: `The values of ${base.name} that meet its constraints.`,
    kind: 'domain',
    category: root.category,
    delimiter: root.delimiter,
    base,
    parts: [base],
    domain,
  };
  return defineType<unknown>({
    ...definition,
    parse: (text, settings) => domain.admit(base.parse(text, settings)),
    from: (input, settings) => domain.admit(base.input(input, settings)),
    admit: (value) => domain.admit(value),
    fromString: (input, settings) => domain.admit(base.input(input, settings)),
    receive: (from, length) => domain.admit(base.fromBinary(from.raw(length))),
  });
}

const SHARED_HOOKS = [
  'format',
  'accepts',
  'present',
  'width',
  'encode',
  'decode',
  'send',
  'compare',
  'collate',
  'hash',
  'difference',
  'ordinal',
  'statistics',
] as const;

function pickHooks(type: Type): Pick<Type, (typeof SHARED_HOOKS)[number]> {
  return Object.fromEntries(SHARED_HOOKS.map((hook) => [hook, type[hook]])) as never;
}
