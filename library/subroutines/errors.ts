// Reporting errors. A compiled command's error takes the same way to the user as a built-in command's.
import { reportError, reportFunctionError } from "../../process/io/command-errors.ts";
import type { ProcessView } from "../../process/view.ts";
import { STATUS_MESSAGES } from "../../store/vocabulary/status.ts";
import { withoutPadding } from "../../store/vocabulary/text.ts";
import { anyInteger, characters, fixed, output, rest, text } from "../framework/parameters.ts";
import { codeOf, messageOf, STATUSES, statusOf } from "../framework/status-codes.ts";
import { subroutine, variable } from "../framework/subroutine.ts";
import { formatRest } from "./ioa.ts";

export interface Report {
  status: number;
  name: string;
  detail: string;
  asFunction: boolean;
  showName?: boolean;
}

export function withStatus(status: number, detail: string): string {
  return [messageOf(status), withoutPadding(detail)].filter(Boolean).join(" ");
}

export function report(
  process: ProcessView,
  { status, name, detail, asFunction, showName = true }: Report,
): Promise<void> {
  const message = withStatus(status, detail);
  const prefix = showName ? name : "";
  if (!asFunction && statusOf(status) !== "active_function")
    return reportError(process, prefix, { status: statusOf(status), message });
  return reportFunctionError(process, name, {
    status: statusOf(status),
    message: prefix ? `${prefix}: ${message}` : message,
  });
}

export const reporters = [
  { entry: "com_err_", asFunction: false, showName: true },
  { entry: "com_err_$suppress_name", asFunction: false, showName: false },
  { entry: "active_fnc_err_", asFunction: true, showName: true },
  { entry: "active_fnc_err_$suppress_name", asFunction: true, showName: false },
  { entry: "active_fnc_err_$af_suppress_name", asFunction: true, showName: false },
].map(({ entry, asFunction, showName }) =>
  subroutine(
    entry,
    `Reports the error of ${asFunction ? "an active function" : "a command"}${showName ? "" : " without its name"}.`,
    { status: anyInteger, name: text, control: rest },
    async ({ process, status, name, control }) =>
      report(process, { status, name, detail: await formatRest(control), asFunction, showName }),
  ),
);

export const convertStatusCode = subroutine(
  "convert_status_code_",
  "Gives the start of a status code's name, and its message.",
  { status: fixed(35), name: output(characters(8)), message: output(characters(100)) },
  ({ status }) => ({ name: statusOf(status) ?? (status === 0 ? "" : "xxxxxxxx"), message: messageOf(status) }),
);

export const errorTable = STATUSES.map((status) =>
  variable(`error_table_$${status}`, STATUS_MESSAGES[status], "fixed bin (35)", () => [codeOf(status)]),
);
