/** The aggregates of spread: how many degrees of freedom each loses, and whether it is a root. */
export const SPREADS = [
  { name: 'var_pop', lost: 0, isRoot: false },
  { name: 'var_samp', lost: 1, isRoot: false },
  { name: 'variance', lost: 1, isRoot: false },
  { name: 'stddev_pop', lost: 0, isRoot: true },
  { name: 'stddev_samp', lost: 1, isRoot: true },
  { name: 'stddev', lost: 1, isRoot: true },
];
