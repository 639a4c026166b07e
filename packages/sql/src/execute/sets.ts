import type { SetPlan } from '../plan/steps';
import type { Compiler, Producer, Row } from './frame';
import { firstTimes, rowMaps } from './row-map';

/** Compiles UNION, INTERSECT or EXCEPT. */
export function compileSet(compiler: Compiler, plan: SetPlan): Producer {
  const { registry } = compiler.database;
  const { operation, all, columns, workSlot } = plan;
  const [left, right] = [compiler.plan(plan.left), compiler.plan(plan.right)];
  const newTest = all ? () => () => true : firstTimes(registry, columns);

  if (workSlot !== undefined) {
    return function* (frame) {
      const isNew = newTest();
      // Each round is complete before its rows leave, so a reader that stops leaves no cursor open.
      for (
        let round = [...left(frame)].filter(isNew);
        round.length > 0;
        round = [...right(frame)].filter(isNew)
      ) {
        yield* round;
        frame[workSlot] = round;
      }
    };
  }
  if (operation === 'union') {
    return function* (frame) {
      const isNew = newTest();
      for (const side of [left, right]) for (const row of side(frame)) if (isNew(row)) yield row;
    };
  }

  const newMap = rowMaps<{ count: number }>(registry, columns);
  return function* (frame): Iterable<Row> {
    const tallies = newMap();
    for (const row of right(frame)) {
      const tally = tallies.get(row);
      if (tally) tally.count++;
      else tallies.add(row, { count: 1 });
    }
    const isNew = newTest();
    for (const row of left(frame)) {
      if (!isNew(row)) continue;
      const tally = tallies.get(row);
      const isOnRight = tally !== undefined && tally.count-- > 0;
      if (isOnRight === (operation === 'intersect')) yield row;
    }
  };
}
