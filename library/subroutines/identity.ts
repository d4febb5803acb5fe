// Who is running, and where.
import { clockFromMilliseconds } from "../../machine/time/clock.ts";
import { formatAccessName } from "../../store/vocabulary/acl.ts";
import { absolutePathname, MAX_DIRECTORY_PATH_LENGTH } from "../../store/vocabulary/pathnames.ts";
import { isStatus } from "../../store/vocabulary/status.ts";
import { shortestPath } from "../entries/selection.ts";
import { bits, bitWord, characters, fixed, output, result, text, wideFixed } from "../framework/parameters.ts";
import { subroutine, type SubroutineContext } from "../framework/subroutine.ts";

const directory = result(characters(MAX_DIRECTORY_PATH_LENGTH));
const whoAmI = ({ process: { user } }: SubroutineContext): Record<"person" | "project" | "account", string> => ({
  ...user,
  account: "",
});

export const identity = [
  subroutine("get_wdir_", "Gives the working directory.", { directory }, ({ process }) => ({
    directory: process.workingDirectory,
  })),
  subroutine("get_pdir_", "Gives the process directory.", { directory }, ({ process }) => ({
    directory: process.directory.path,
  })),
  subroutine("get_default_wdir_", "Gives the home directory.", { directory }, ({ process }) => ({
    directory: process.homeDirectory,
  })),
  subroutine("user_info_$homedir", "Gives the home directory.", { home: output(text) }, ({ process }) => ({
    home: process.homeDirectory,
  })),
  subroutine(
    "get_shortest_path_",
    "Spells a pathname with the shortest name of each directory.",
    { path: text, shortest: directory },
    async ({ process, gates, path }) => {
      try {
        return { shortest: await shortestPath(gates, absolutePathname(path, process.workingDirectory)) };
      } catch (error) {
        if (!isStatus(error)) throw error;
        return { shortest: path };
      }
    },
  ),
  ...["user_info_", "user_info_$whoami"].map((name) =>
    subroutine(
      name,
      "Gives the user's person and project.",
      { person: output(text), project: output(text), account: output(text) },
      whoAmI,
    ),
  ),
  subroutine(
    "user_info_$login_data",
    "Gives the user's person, project and time of login. Nobody is anonymous or on standby.",
    {
      person: output(text),
      project: output(text),
      account: output(text),
      anonymous: output(fixed()),
      standby: output(fixed()),
      weight: output(fixed()),
      time: output(wideFixed),
      word: output(text),
    },
    (call) => ({
      ...whoAmI(call),
      anonymous: 0,
      standby: 0,
      weight: 10,
      time: clockFromMilliseconds(call.process.loggedInAt),
      word: "login",
    }),
  ),
  subroutine(
    "get_authorization_",
    "Gives zeros, the lowest class: Trewa has no others.",
    { authorization: result(bits(72)) },
    () => ({ authorization: "" }),
  ),
  subroutine(
    "user_info_$absentee_queue",
    "Gives -1 for a user who is logged in, and otherwise 1.",
    { queue: output(fixed()) },
    ({ process }) => ({ queue: process.user.tag === "m" ? 1 : -1 }),
  ),
  subroutine("get_group_id_", "Gives Person.Project.tag.", { name: result(characters(32)) }, ({ process }) => ({
    name: formatAccessName(process.user),
  })),
  subroutine("get_group_id_$tag_star", "Gives Person.Project.*.", { name: result(characters(32)) }, ({ process }) => ({
    name: formatAccessName({ ...process.user, tag: "*" }),
  })),
  subroutine(
    "cv_userid_",
    "Completes an access name with stars.",
    { given: text, name: result(characters(32)) },
    ({ given }) => {
      const parts = given.split(".", 3);
      return { name: [0, 1, 2].map((index) => parts[index] || "*").join(".") };
    },
  ),
  subroutine("get_process_id_", "Gives the process's number.", { id: result(bitWord) }, ({ process }) => ({
    id: process.id,
  })),
  subroutine("get_ring_", "Gives the ring of execution.", { ring: result(fixed(3)) }, ({ process }) => ({
    ring: process.ring,
  })),
  subroutine(
    "get_initial_ring_",
    "Gives the ring in which the process began.",
    { ring: result(fixed(3)) },
    ({ process }) => ({ ring: process.initialRing }),
  ),
];
