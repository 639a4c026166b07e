/** The units of time, each with its other spellings. Only ten letters of a word count. */
const SPELLINGS = {
  microsecond: 'us usec usecs usecond useconds microsecon',
  millisecond: 'ms msec msecs msecond mseconds millisecon',
  second: 's sec secs second seconds',
  minute: 'm min mins minute minutes',
  hour: 'h hr hrs hour hours',
  day: 'd day days',
  week: 'w week weeks',
  month: 'mon mons month months',
  quarter: 'qtr quarter',
  year: 'y yr yrs year years',
  decade: 'dec decs decade decades',
  century: 'c cent century centuries',
  millennium: 'mil mils millennia millennium',
};

/** A unit of time. */
export type Unit = keyof typeof SPELLINGS;

let units: Map<string, Unit> | undefined;

/** The unit that a lower-case word spells, if any. */
export function findUnit(word: string): Unit | undefined {
  units ??= new Map(
    Object.entries(SPELLINGS).flatMap(([unit, spellings]) =>
      spellings.split(' ').map((spelling) => [spelling, unit as Unit] as const),
    ),
  );
  return units.get(word.slice(0, 10));
}

/** How long each unit is: in microseconds, in days or in months. */
export const UNIT_LENGTHS: Readonly<
  Record<Unit, readonly ['microseconds' | 'days' | 'months', number]>
> = {
  microsecond: ['microseconds', 1],
  millisecond: ['microseconds', 1e3],
  second: ['microseconds', 1e6],
  minute: ['microseconds', 60e6],
  hour: ['microseconds', 3600e6],
  day: ['days', 1],
  week: ['days', 7],
  month: ['months', 1],
  quarter: ['months', 3],
  year: ['months', 12],
  decade: ['months', 120],
  century: ['months', 1200],
  millennium: ['months', 12_000],
};
