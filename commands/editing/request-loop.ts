// The editor's main loop. A line may hold several requests; an error drops the rest of it, and every running macro.
import { readAddresses } from "./addresses.ts";
import { Interrupted, NothingFound, RequestError } from "./editor-io.ts";
import { REQUESTS } from "./requests.ts";
import type { Workspace } from "./workspace.ts";

/** Returns when the user quits, and throws EndOfInput if the input ends first. It may then be run again. */
export async function obeyRequests(workspace: Workspace): Promise<void> {
  while (!workspace.hasQuit) {
    try {
      await obeyLineOrRecover(workspace);
    } catch (error) {
      if (!(error instanceof Interrupted)) throw error;
      workspace.input.abandon();
    }
  }
}

async function obeyLineOrRecover(workspace: Workspace): Promise<void> {
  try {
    workspace.line = await workspace.input.readLine();
    while (workspace.line.remaining > 0) {
      await workspace.host.checkpoint();
      const addresses = await readAddresses(workspace);
      const letter = workspace.line.next();
      const request = REQUESTS.get(letter || "\n");
      if (!request) throw new RequestError(`qedx: ${letter} not recognized as a request.`);
      await request(workspace, addresses);
    }
  } catch (error) {
    if (!(error instanceof NothingFound && workspace.input.leaveMacro())) await workspace.recover(error);
  }
}
