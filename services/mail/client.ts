// All that commands may use of the mail service: the client of its gates, its limits, and letters and their wording.
import { serviceClient } from "../../process/gates/gates.ts";
import type { MAIL_GATES } from "./mailboxes.ts";

export type { Letter } from "./mailbox-format.ts";
export { describeMessage, MAX_LETTER_LENGTH, MAX_SUBJECT_LENGTH } from "./mailboxes.ts";

export const mail = serviceClient<typeof MAIL_GATES>("mail");
