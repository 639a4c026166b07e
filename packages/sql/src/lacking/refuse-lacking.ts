import type { Registry } from '@coppice/core';
import { sqlError, unsupported, type Location } from '../errors';
import { POSTGRES_NAMES } from './postgres-names';

/** For a name that was not found: if PostgreSQL has it, it is no mistake, but error 0A000. */
export function refuseLacking(
  kind: keyof typeof POSTGRES_NAMES,
  name: string,
  location?: Location,
): void {
  if (name !== '' && POSTGRES_NAMES[kind].split(/\s+/).includes(name))
    throw unsupported(`PostgreSQL's ${kind} "${name}"`, location);
}

/** The same, for a name of an extension whose part a plugin plays. */
export function refuseLackingInPlugin(
  { plugins }: Registry,
  kind: 'function' | 'type',
  name: string,
  location?: Location,
): void {
  const lack = plugins
    .flatMap(({ lacks = [] }) => lacks)
    .find((one) => one.kind === kind && one.names.includes(name));
  if (!lack) return;
  const message = `the ${kind} "${name}" is not supported`;
  throw sqlError('featureNotSupported', message, location, { hint: lack.hint });
}
