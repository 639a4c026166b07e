import type { Comparator } from '../../contracts/types/type';
import { checkStep } from './errors';

/** The values from `first` up or down to `last`, made lazily. `direction` is the step's sign. */
export function series<Value>(
  first: Value,
  last: Value,
  direction: number,
  compare: Comparator<Value>,
  next: (value: Value) => Value,
): Iterable<Value> {
  checkStep(direction);
  return (function* () {
    for (let value = first; !(compare(value, last) * direction > 0); value = next(value))
      yield value;
  })();
}
