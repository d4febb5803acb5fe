// The directories under the root. The libraries and the documentation come with each release, so like the process
// directories they are made afresh at every start and never stored.
import { pathOf } from "../store/hierarchy/entries.ts";
import { createDirectory } from "../store/operations/creation.ts";
import { changeName } from "../store/operations/naming.ts";
import type { Store } from "../store/store.ts";
import { EVERYONE } from "../store/vocabulary/acl.ts";
import { STATUS } from "../store/vocabulary/modes.ts";
import { entryNameOf } from "../store/vocabulary/pathnames.ts";

export const USER_DIRECTORIES = ">user_dir_dir";
export const PROCESS_DIRECTORIES = ">process_dir_dir";
export const STANDARD_LIBRARY = ">system_library_standard";
export const SUBROUTINE_LIBRARY = ">system_library_1";
export const SYSTEM_CONTROL = ">system_control_1";
export const DOCUMENTATION = ">documentation";
export const MESSAGE_OF_THE_DAY = `${SYSTEM_CONTROL}>motd`;

const SKELETON = [
  { path: USER_DIRECTORIES, shortName: "udd", temporary: false },
  { path: SYSTEM_CONTROL, shortName: "sc1", temporary: false },
  { path: PROCESS_DIRECTORIES, shortName: "pdd", temporary: true },
  { path: STANDARD_LIBRARY, shortName: "sss", temporary: true },
  { path: SUBROUTINE_LIBRARY, shortName: "sl1", temporary: true },
  { path: DOCUMENTATION, shortName: "doc", temporary: true },
];

export const LISTABLE_BY_ALL = [{ ...EVERYONE, mode: STATUS }];

export function homeDirectoryOf({ person, project }: { person: string; project: string }): string {
  return `${USER_DIRECTORIES}>${project}>${person}`;
}

/** Makes whichever of the directories are missing. */
export function makeSkeleton(store: Store): Promise<void> {
  return store.asSupervisor((supervisor) => {
    const present = store.hierarchy.childrenOf(store.hierarchy.root);
    for (const { path, shortName, temporary } of SKELETON) {
      const options = { acl: LISTABLE_BY_ALL, addedNames: [shortName], temporary, quota: Infinity };
      const entry = present.named(entryNameOf(path)) ?? createDirectory(supervisor, path, options);
      // One that was damaged may have lost its short name.
      if (!present.named(shortName)) changeName(supervisor, pathOf(entry), undefined, shortName);
    }
  });
}
