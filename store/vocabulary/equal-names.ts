// The equal convention, which builds a new name from an old one. `=` is the corresponding component, `%` the
// corresponding character, `==` all the components that nothing else stands for, and `===` the whole name.
import { MAX_NAME_LENGTH } from "./pathnames.ts";
import { StatusError } from "./status.ts";

export function isEqualName(name: string): boolean {
  return /[=%]/.test(name);
}

export function checkEqualName(equalName: string): void {
  const components = equalName.split(".");
  const special = components.filter(isEqualName);
  const wellFormed =
    !equalName.includes(">") &&
    (special.length === 0 || !components.includes("")) &&
    components.filter((component) => component === "==").length <= 1 &&
    (!components.includes("===") || special.length === 1) &&
    special.every((component) => /^(={2,3}|[^=%]*=[^=%]*|[^=]*)$/.test(component));
  if (equalName === "" || !wellFormed) throw new StatusError("bad_equal_name", equalName);
}

export function applyEqualName(equalName: string, original: string): string {
  checkEqualName(equalName);
  const patterns = equalName.split(".");
  const components = original.split(".");
  const gap = patterns.indexOf("==");
  const surplus = components.length - patterns.length;
  const detail = `${equalName} for ${original}`;
  const required = (part: string | undefined): string => {
    if (part === undefined) throw new StatusError("badequal", detail);
    return part;
  };

  const name = patterns
    .flatMap((pattern, index) => {
      if (pattern === "===") return original;
      if (pattern === "==") return components.slice(index, Math.max(index, index + surplus + 1));
      // After `==`, components correspond from the right.
      const component = components[gap >= 0 && index > gap ? index + surplus : index];
      return pattern.replace(/[=%]/g, (sign, at: number) => required(sign === "=" ? component : component?.[at]));
    })
    .join(".");
  if (name.length > MAX_NAME_LENGTH) throw new StatusError("longeql", detail);
  return name;
}
