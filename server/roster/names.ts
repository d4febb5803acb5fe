// From what a roster calls someone to a person's name, which is ASCII and has no blanks or dots.
import { withoutAccents } from "../../services/accounts/personal-names.ts";

/** "Lovelace, Ada" is Ada Lovelace. */
export function inSpokenOrder(fullName: string): string {
  const [family = "", given, ...suffixes] = fullName.split(/ ?, ?/);
  return given === undefined || /^(jr|sr|i{2,3}|iv)\.?$/i.test(given)
    ? fullName
    : [given, family, ...suffixes].join(" ").trim();
}

/** José de la Cruz is JoseDeLaCruz. */
export function personFromFullName(fullName: string): string {
  const words = withoutAccents(fullName).split(/[^\p{L}\p{N}]+/u);
  return words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join("");
}

/** ada.lovelace@example.edu is ada_lovelace, and the student number 1815 is u1815. */
export function personFromId(id: string): string {
  const local = id.includes("@") ? id.slice(0, id.indexOf("@")).toLowerCase() : id;
  return withoutAccents(local)
    .replace(/['’]/g, "")
    .replace(/[.+ ]+/g, "_")
    .replace(/^(?=\d)/, "u");
}
