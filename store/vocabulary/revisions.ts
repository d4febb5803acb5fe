// No change that destroys data can be asked for without its basis: what the caller takes the entry to be.
// The store compares that with the entry in the same step as it makes the change, and refuses with `asynch_change`
// if someone else has come between. The caller then starts over, asks its user, or gives up.

/** One state of one entry, as its status gives it. It differs whenever the contents or the bit count may have changed. */
export type Revision = string & { readonly isRevision: true };

/** The basis of a change that found the name free. */
export const NO_ENTRY = "none";
/** The basis of a change that has read nothing, and that its user wants made whatever is there. */
export const ANY_REVISION = "any";

/** A number is an entry's unique id, and stands for that entry whatever it holds. */
export type Basis = Revision | number | typeof NO_ENTRY | typeof ANY_REVISION;

/** The basis of a change to a name whose status was just read, or was found missing. */
export function basisOf(status: { revision: Revision } | undefined): Basis {
  return status?.revision ?? NO_ENTRY;
}
