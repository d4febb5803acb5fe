// The mask by which a program keeps Ctrl-C out of a critical section. Of Multics' interrupts, only quit exists here.
import type { ProcessView } from "../../../process/view.ts";
import { bits, output, subroutine } from "../../framework/index.ts";

const mask = bits(36);

/** A 1 lets an interrupt in, and quit has the first bit. The last tells that the mask was set, and is to be reset. */
function exchange(process: ProcessView, wanted: string, isSetting: boolean): { old: string } {
  const old = `${Number(!process.holdsQuit)}`.padEnd(35, "1") + Number(isSetting);
  process.holdQuit(wanted.startsWith("0"));
  return { old };
}

const masks = { mask, old: output(mask) };

export const interrupts = [
  subroutine(
    "hcs_$set_ips_mask",
    "Holds back a quit if the first bit is 0. A second Ctrl-C gets through all the same.",
    masks,
    (call) => exchange(call.process, call.mask, true),
  ),
  subroutine("hcs_$reset_ips_mask", "Puts back the old mask, and delivers a quit that was held.", masks, (call) =>
    exchange(call.process, call.mask, false),
  ),
];
