/** A small seeded generator, for choices that a program makes as it goes and that fast-check cannot make up front. */
export function seeded(seed: number) {
  let state = seed;
  const fraction = () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
  const below = (limit: number) => Math.floor(fraction() * limit);
  return {
    below,
    chance: (probability: number) => fraction() < probability,
    pick: <T>(choices: readonly T[]) => choices[below(choices.length)],
    word: () => (below(2 ** 18) - 2 ** 17) * 2 ** 18 + below(2 ** 18),
  };
}
