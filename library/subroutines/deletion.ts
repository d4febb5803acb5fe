// Deleting entries and freeing names, with the questions that the built-in commands ask.
import { confirm } from "../../shell/questions.ts";
import { type Status, StatusError } from "../../store/vocabulary/status.ts";
import { confirmDirectory, deleteEntry } from "../entries/deletion.ts";
import { mayTakeName, removeName } from "../entries/name-duplication.ts";
import { contextFor } from "../framework/context.ts";
import { bits, code, pointer, text } from "../framework/parameters.ts";
import { switchesIn } from "../framework/storage.ts";
import { subroutine, type SubroutineContext } from "../framework/subroutine.ts";
import { entry, pathAt, pathOf } from "./hardcore/naming.ts";

type Call = SubroutineContext & { caller: string };

async function remove(call: Call & { switches: string }, path: string): Promise<void> {
  const [force = false, question, directory, segment, link, chase] = switchesIn(call.switches);
  const named = await call.gates.status(path);
  const found = named.kind === "link" && link && chase ? await call.gates.status(path, true) : named;
  const refusals: Record<typeof found.kind, Status | false> = {
    directory: !directory && "dirseg",
    segment: !segment && "nondirseg",
    link: !link && "not_a_branch",
  };
  const refusal =
    refusals[found.kind] || (found.kind !== "link" && found.safetySwitch && !force && !question && "safety_sw_on");
  if (refusal) throw new StatusError(refusal);
  if (!(await deleteEntry(contextFor(call.process, call.caller), found, force, found.path, found.uid)))
    throw new StatusError("action_not_performed");
}

async function freeName(call: Call & { directory: string; name: string }, force: boolean): Promise<void> {
  const [context, path] = [contextFor(call.process, call.caller), pathOf(call)];
  const old = await call.gates.status(path);
  if (!(await mayTakeName(context, path, old, force))) throw new StatusError("action_not_performed");
  await removeName(context, path, old, force);
}

const how = { switches: bits(6), caller: text, code };

export const deletion = [
  subroutine(
    "delete_$path",
    "Deletes an entry. The switches are force, question, directory, segment, link and chase.",
    { ...entry, ...how },
    (call) => remove(call, pathOf(call)),
  ),
  subroutine(
    "delete_$ptr",
    "Deletes a known segment. The first two switches are force and question.",
    { segment: pointer, ...how },
    async (call) => {
      await remove({ ...call, switches: `${call.switches.slice(0, 2)}0100` }, await pathAt(call));
      await call.gates.terminate(call.segment.segment);
    },
  ),
  subroutine(
    "dl_handler_$dirdelete",
    "Asks whether a directory is to be deleted; if not, the code is action_not_performed.",
    { caller: text, ...entry, code },
    async (call) => {
      const agreed = await confirmDirectory(contextFor(call.process, call.caller), pathOf(call));
      if (!agreed) throw new StatusError("action_not_performed");
    },
  ),
  subroutine(
    "dl_handler_$dblstar",
    "Asks whether to act on a star name that matches everything; if not, the code is action_not_performed.",
    { caller: text, ...entry, code },
    async ({ process, caller, directory, name }) => {
      if (!(await confirm(process, `Do you want to '${caller} ${name}' in ${directory} ?`)))
        throw new StatusError("action_not_performed");
    },
  ),
  subroutine(
    "nd_handler_",
    "Frees a name that is in use, asking before it deletes anything.",
    { caller: text, ...entry, code },
    (call) => freeName(call, false),
  ),
  subroutine(
    "nd_handler_$force",
    "Frees a name that is in use, deleting its entry if need be, without asking.",
    { caller: text, ...entry, code },
    (call) => freeName(call, true),
  ),
  subroutine(
    "nd_handler_$switches",
    "Frees a name that is in use, asking before it deletes anything unless the first switch is on.",
    { caller: text, ...entry, switches: bits(36), code },
    (call) => freeName(call, call.switches.startsWith("1")),
  ),
];
