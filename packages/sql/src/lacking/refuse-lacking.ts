import { unsupported, type Location } from '../errors';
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
