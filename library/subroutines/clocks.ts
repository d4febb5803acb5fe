// The calendar clock and the process's own, and waiting.
import { setTimeout } from "node:timers/promises";
import { type Clock, clockFromMilliseconds } from "../../machine/time/clock.ts";
import type { ProcessView } from "../../process/view.ts";
import { bits, fixed, output, result, subroutine, wideFixed } from "../framework/index.ts";

/** In milliseconds. The host has no timer of more than 24 days. */
const LONGEST_TIMER = 3_600_000;

let lastReading = 0n;

/** As on Multics, no two readings are the same, and programs make unique names from them. */
export function readClock(): Clock {
  const now = clockFromMilliseconds(Date.now());
  lastReading = now > lastReading || now < lastReading - 1_000_000n ? now : lastReading + 1n;
  return lastReading;
}

export function virtualClock(process: ProcessView): bigint {
  return BigInt(Math.round(process.clock.total * 1000));
}

const number = output(fixed());
const clock = output(wideFixed);

export const clocks = [
  subroutine("clock_", "Gives the microseconds since the start of 1901, GMT.", { clock: result(wideFixed) }, () => ({
    clock: readClock(),
  })),
  subroutine(
    "virtual_cpu_time_",
    "Gives the microseconds that the process has run.",
    { time: result(wideFixed) },
    ({ process }) => ({ time: virtualClock(process) }),
  ),
  subroutine(
    "cpu_time_and_paging_",
    "Gives the process's page faults and running time.",
    { faults: number, time: clock, unused: number },
    ({ process }) => ({
      faults: process.pageFaults,
      time: virtualClock(process),
      unused: 0,
    }),
  ),
  subroutine(
    "timer_manager_$sleep",
    'Waits: `"11"b` for so many seconds, `"10"b` microseconds, `"00"b` until a clock value.',
    { time: wideFixed, flags: bits(2) },
    async ({ process, time, flags }) => {
      const microseconds = (flags[1] === "1" ? time * 1_000_000n : time) - (flags[0] === "1" ? 0n : readClock());
      const end = Date.now() + Number(microseconds) / 1000;
      while (Date.now() < end)
        await process.block((signal) => setTimeout(Math.min(end - Date.now(), LONGEST_TIMER), undefined, { signal }));
    },
  ),
];
