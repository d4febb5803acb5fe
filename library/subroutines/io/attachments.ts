// The entries of iox_ that find, attach and open switches. A standard switch always keeps the console beneath whatever
// is attached to it, so that no program can leave the user without a way to be heard.
import type { Pointer } from "../../../machine/calling/pointer.ts";
import { Attachment, deviceFor, OPENING_MODES } from "../../../process/io/modules.ts";
import type { Device, Switch } from "../../../process/io/switches.ts";
import type { ProcessView } from "../../../process/view.ts";
import { MAX_NAME_LENGTH } from "../../../store/vocabulary/pathnames.ts";
import { StatusError } from "../../../store/vocabulary/status.ts";
import { code, fixed, ignored, output, pointer, text } from "../../framework/parameters.ts";
import { subroutine } from "../../framework/subroutine.ts";
import { controlBlock, switchAt } from "./control-blocks.ts";

function findOrMake(process: ProcessView, name: string): Switch {
  if (name.length > MAX_NAME_LENGTH) throw new StatusError("bigarg");
  return process.switches.findOrMake(name);
}

function attach(process: ProcessView, target: Switch, device: Device): void {
  if (target.attachments.length > 0 && !process.switches.standard.includes(target))
    throw new StatusError("not_detached");
  if (target.attachments.at(-1) !== device) target.attach(device);
}

function detach(process: ProcessView, target: Switch): void {
  const { device } = target;
  if (target.attachments.length > 1 || !process.switches.standard.includes(target)) target.detach(device);
}

/** An operation that changes a switch, after which its control block is brought up to date. */
async function change(
  process: ProcessView,
  iocb: Pointer,
  operation: (target: Switch) => Promise<void> | void,
): Promise<void> {
  const target = await switchAt(process, iocb);
  await operation(target);
  await controlBlock(process, target);
}

async function attachByName(call: {
  process: ProcessView;
  name: string;
  description: string;
}): Promise<{ iocb: Pointer }> {
  const { process, name, description } = call;
  const device = deviceFor(process, description);
  const target = findOrMake(process, name);
  attach(process, target, device);
  return { iocb: await controlBlock(process, target) };
}

const naming = { name: text, iocb: output(pointer) };

export const attachments = [
  subroutine("iox_$look_iocb", "Finds a switch.", { ...naming, code }, async ({ process, name }) => ({
    iocb: await controlBlock(process, process.switches.named(name)),
  })),
  subroutine("iox_$find_iocb", "Finds a switch, or makes it.", { ...naming, code }, async ({ process, name }) => ({
    iocb: await controlBlock(process, findOrMake(process, name)),
  })),
  subroutine(
    "iox_$find_iocb_n",
    "Finds the nth switch.",
    { number: fixed(), iocb: output(pointer), code },
    async ({ process, number }) => {
      const target = process.switches.all()[number - 1];
      if (!target) throw new StatusError("no_iocb");
      return { iocb: await controlBlock(process, target) };
    },
  ),
  subroutine(
    "iox_$attach_name",
    "Attaches a switch to `vfile_ PATH {-extend|-truncate}`, `syn_ SWITCH` or `discard_`.",
    { ...naming, description: text, from: ignored("ptr"), code },
    attachByName,
  ),
  subroutine(
    "iox_$attach_ioname",
    "Attaches a switch by name, as `iox_$attach_name` does without its `from` pointer.",
    { ...naming, description: text, code },
    attachByName,
  ),
  ...["attach_ptr", "attach_loud"].map((entry) =>
    subroutine(
      `iox_$${entry}`,
      "Attaches a switch that has been found to `vfile_ PATH {-extend|-truncate}`, `syn_ SWITCH` or `discard_`.",
      { iocb: pointer, description: text, from: ignored("ptr"), code },
      ({ process, iocb, description }) =>
        change(process, iocb, (target) => attach(process, target, deviceFor(process, description))),
    ),
  ),
  subroutine(
    "iox_$open",
    "Opens a switch in one of the three stream modes.",
    { iocb: pointer, mode: fixed(), unused: ignored("bit (1) aligned"), code },
    ({ process, iocb, mode }) =>
      change(process, iocb, ({ device }) => {
        if (!(device instanceof Attachment) || device.mode) throw new StatusError("not_closed");
        const opening = OPENING_MODES[mode - 1];
        if (!opening) throw new StatusError("incompatible_attach");
        return device.open(opening);
      }),
  ),
  subroutine("iox_$close", "Closes a switch.", { iocb: pointer, code }, ({ process, iocb }) =>
    change(process, iocb, ({ device }) => {
      if (!(device instanceof Attachment) || !device.mode) throw new StatusError("not_open");
      return device.close();
    }),
  ),
  subroutine("iox_$detach_iocb", "Detaches a closed switch.", { iocb: pointer, code }, ({ process, iocb }) =>
    change(process, iocb, (target) => {
      if (target.device instanceof Attachment && target.device.mode) throw new StatusError("not_closed");
      detach(process, target);
    }),
  ),
  subroutine(
    "iox_$move_attach",
    "Moves an attachment to a detached switch.",
    { from: pointer, to: pointer, code },
    ({ process, from, to }) =>
      change(process, from, async (source) => {
        await change(process, to, (target) => attach(process, target, source.device));
        detach(process, source);
      }),
  ),
  subroutine(
    "iox_$destroy_iocb",
    "Forgets a detached switch, and sets the pointer to null.",
    { iocb: pointer, code },
    async ({ process, iocb }) => {
      process.switches.remove(await switchAt(process, iocb));
      return { iocb: pointer.failed };
    },
  ),
];
