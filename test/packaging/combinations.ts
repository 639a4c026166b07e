/** A program in `programs/`, the only packages that it is given, and what it must find. */
export interface Combination {
  readonly program: string;
  readonly packages: readonly string[];
  readonly result: unknown;
}

export const COMBINATIONS: readonly Combination[] = [
  {
    program: 'core-alone',
    packages: ['core'],
    result: { names: ['hazel', 'oak'], refusal: '42804', problems: [] },
  },
  {
    program: 'gist-ranges',
    packages: ['am-gist', 'core', 'types-range'],
    result: {
      stays: ['["2027-01-05 14:00:00+00","2027-01-07 11:00:00+00")'],
      method: 'gist',
      refusal: '23P01',
      problems: [],
    },
  },
  {
    program: 'spgist-geo',
    packages: ['am-spgist', 'core', 'types-geo'],
    result: {
      nearest: [
        { x: 7, y: 8 },
        { x: 8, y: 8 },
      ],
      inWindow: 12,
      method: 'spgist',
      problems: [],
    },
  },
  {
    program: 'gin-trigram',
    packages: ['am-gin', 'am-hash', 'core', 'opclass-trigram'],
    result: { similar: ['Mannheim'], exact: 1, problems: [] },
  },
  {
    program: 'geometry',
    packages: ['am-gist', 'core', 'types-geo', 'types-geometry'],
    result: { names: ['east'], kinds: ['Polygon'], problems: [] },
  },
  {
    program: 'json-net',
    packages: ['am-gin', 'core', 'types-json', 'types-net'],
    result: { pages: [7], problems: [] },
  },
  {
    program: 'range-values',
    packages: ['core', 'types-range'],
    result: { isInside: true, work: '{[9,12),[13,18)}' },
  },
];
