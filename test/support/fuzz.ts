/** Options for `fc.assert`. `npm run fuzz` raises the runs and picks a new seed. */
export const fuzz = (usualRuns = 300) => ({
  numRuns: Math.ceil((Number(process.env.FUZZ_RUNS ?? 300) * usualRuns) / 300),
  seed: Number(process.env.FUZZ_SEED ?? 1),
});
