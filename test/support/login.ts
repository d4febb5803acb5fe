// A login without a terminal that stays open, so that several users can take turns.
import type { LineSession } from "../../server/script/driver/line-session.ts";

export type Login = ReturnType<typeof loginOf>;

/** The driver's session, with a hang-up that cuts the connection. `site.untilProcesses` tells when it is noticed. */
export function loginOf(session: LineSession) {
  const own = { type: session.start.bind(session), hangUp: session.drop.bind(session) };
  return Object.assign(session, own) as Omit<LineSession, "hangUp"> & typeof own;
}
