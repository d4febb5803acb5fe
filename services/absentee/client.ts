// All that commands may use of the absentee service: the client of its gates, their types and their limits.
import { serviceClient } from "../../process/gates/gates.ts";
import type { AbsenteeQueue } from "./queue.ts";

export { MAX_JOB_SECONDS, type QueueView } from "./queue.ts";

export const absentee = serviceClient<AbsenteeQueue["gates"]>("absentee");
