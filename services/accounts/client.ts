// All that commands may use of the accounts service: the clients of its gates, their types and their limits.
import { serviceClient } from "../../process/gates/gates.ts";
import type { ADMINISTRATIVE_GATES } from "./administration.ts";
import type { OWN_ACCOUNT_GATES } from "./own-account.ts";

export { HIGHEST_USER_RING, LOWEST_USER_RING } from "./new-user.ts";
export { MAX_MESSAGE_OF_THE_DAY } from "./notices.ts";
export type { KeySummary } from "./own-account.ts";
export { MAX_KEY_FILE_LENGTH } from "./public-keys.ts";

export const ownAccount = serviceClient<typeof OWN_ACCOUNT_GATES>("account");
export const administration = serviceClient<typeof ADMINISTRATIVE_GATES>("administration");
