/** The seed of the quick tests. Set SEED to try another. */
export const seed = Number(process.env.SEED ?? 1);
