// The control arguments that say where values are kept.
import { homeValuePath } from "../../library/values/value-segments.ts";
import { withSuffix } from "../../store/vocabulary/pathnames.ts";
import { operandPrefix } from "../framework/controls.ts";
import { flag, option } from "../framework/index.ts";
import { type Kind, pathname } from "../framework/kinds.ts";

export const valuePathname: Kind<string> = {
  label: "PATH",
  parse: (typed, process) =>
    typed === "" ? homeValuePath(process) : withSuffix(pathname.parse(typed, process), "value"),
};

export const placeControls = {
  explicitName: operandPrefix("-name -nm", "Give a name that begins with a minus sign."),
  perProcess: flag("-perprocess -pp", "Use only the values that end with the process."),
  permanent: flag("-permanent -perm", "Use only the values in the value segment."),
  path: option("-pathname -pn", valuePathname, "Use this value segment instead of the default one."),
};
