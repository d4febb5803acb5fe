// The one setting of every fuzz. Each has "(fuzz)" in its title, is quick in `npm test`, and is longer on demand:
//   npm run fuzz                                ten times as many runs
//   FUZZ_SEED=7 FUZZ_TIMES=100 npm run fuzz     other inputs, and more of them

const seed = Number(process.env.FUZZ_SEED ?? 1965);
const times = Number(process.env.FUZZ_TIMES ?? 1);

/** Parameters for fast-check, given the number of runs that is quick. */
export function fuzzing(quickRuns: number) {
  return { seed, numRuns: Math.ceil(quickRuns * times) };
}

/** For a fuzz whose input has a size limit of its own: the seeds of its rounds, of which one is quick. */
export function seedsOfRounds(quickRounds = 1) {
  return Array.from({ length: fuzzing(quickRounds).numRuns }, (_, round) => seed + round);
}
