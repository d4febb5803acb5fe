// npm run soak -- [rounds] [seed]
import { randomInt } from "node:crypto";
import { KillRounds } from "./kill-rounds.ts";

const [rounds = 200, seed = randomInt(2 ** 31)] = process.argv.slice(2).map(Number);
if (!Number.isInteger(rounds) || rounds < 1 || !Number.isInteger(seed)) {
  console.error("Usage: npm run soak -- [rounds] [seed]");
  process.exit(2);
}

console.log(`Killing a busy site ${rounds} times, with seed ${seed}.`);
const soak = new KillRounds();
await soak.run(rounds, seed, (round) => round % 10 === 0 && console.log(`${round} kills survived`));
console.log("Nothing acknowledged was lost, no file was mixed, and the volume is sound. The work done:");
for (const [{ name }, steps] of soak.acknowledged) console.log(`${String(steps).padStart(8)} ${name}`);
console.log(`Steps that were on disk before the kill, but not yet acknowledged: ${soak.unacknowledgedFound}`);
