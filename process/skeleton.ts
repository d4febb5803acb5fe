// The directories under the root. The libraries and the documentation come with each release, so like the process
// directories they are made afresh at every start and never stored.
import { pathOf } from "../store/hierarchy/entries.ts";
import { createDirectory } from "../store/operations/creation.ts";
import { changeName } from "../store/operations/naming.ts";
import type { Store } from "../store/store.ts";
import { EVERYONE } from "../store/vocabulary/acl.ts";
import { STATUS } from "../store/vocabulary/modes.ts";
import {
  DOCUMENTATION,
  entryNameOf,
  PROCESS_DIRECTORIES,
  STANDARD_LIBRARY,
  SUBROUTINE_LIBRARY,
  SYSTEM_CONTROL,
  USER_DIRECTORIES,
} from "../store/vocabulary/pathnames.ts";

const SKELETON = [
  { path: USER_DIRECTORIES, shortName: "udd", temporary: false },
  { path: SYSTEM_CONTROL, shortName: "sc1", temporary: false },
  { path: PROCESS_DIRECTORIES, shortName: "pdd", temporary: true },
  { path: STANDARD_LIBRARY, shortName: "sss", temporary: true },
  { path: SUBROUTINE_LIBRARY, shortName: "sl1", temporary: true },
  { path: DOCUMENTATION, shortName: "doc", temporary: true },
];

export const LISTABLE_BY_ALL = [{ ...EVERYONE, mode: STATUS }];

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
