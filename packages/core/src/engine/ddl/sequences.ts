import type { SequenceDefinition } from '../../contracts/api/definitions';
import { invalidArgument, requireKnownKeys } from '../../base/arguments';
import { CoppiceError } from '../../base/error';
import { SqlState } from '../../base/sql-state';
import type { Session } from '../session';
import type { SequenceEntry } from '../../tables/schema/entries';
import { randomId } from '../../storage/header';
import { requireFreeName } from './names';

const LARGEST = 2n ** 63n - 1n;

export function createSequence(
  session: Session,
  name: string,
  definition: SequenceDefinition,
): SequenceEntry {
  requireKnownKeys('a sequence', definition, ['start', 'increment', 'min', 'max', 'ownedBy']);
  requireFreeName(session.state, 'a sequence', name);
  for (const bound of ['start', 'increment', 'min', 'max'] as const)
    requireWhole(`"${bound}"`, definition[bound] ?? 0);
  const { increment = 1n, ownedBy } = definition;
  const { min = increment > 0 ? 1n : -LARGEST - 1n, max = increment > 0 ? LARGEST : -1n } =
    definition;
  const { start = increment > 0 ? min : max } = definition;
  if (BigInt(increment) === 0n || min >= max || min < -LARGEST - 1n || max > LARGEST) {
    const message = `sequence "${name}" cannot count by ${increment} from ${min} to ${max}`;
    throw new CoppiceError(SqlState.invalidParameterValue, message);
  }
  const [first, step, lowest, highest] = [start, increment, min, max].map((value) =>
    String(BigInt(value)),
  );
  const bounds = { start: first, increment: step, min: lowest, max: highest };
  return restartSequence(
    session,
    { entry: 'sequence', oid: session.takeOid(), name, ...bounds, ownedBy },
    start,
  );
}

export function restartSequence(
  session: Session,
  sequence: Omit<SequenceEntry, 'run'>,
  first: bigint,
): SequenceEntry {
  const { name, min, max } = sequence;
  requireWhole('the value of a sequence', first);
  if (first < BigInt(min) || first > BigInt(max)) {
    const message = `value ${first} is out of bounds for sequence "${name}"`;
    throw new CoppiceError(SqlState.invalidParameterValue, message, {
      detail: `Valid values are between ${min} and ${max}.`,
    });
  }
  const entry = { ...sequence, run: { id: randomId(), first: String(BigInt(first)) } };
  session.changeSchema([entry]);
  return entry;
}

function requireWhole(what: string, given: unknown): void {
  if (typeof given !== 'bigint' && !Number.isSafeInteger(given))
    throw invalidArgument(what, 'a whole number', given);
}
