import fc from "fast-check";
import { parseCredentials, parsePageMessage } from "../../server/web/page-messages.ts";
import { fuzzing } from "./settings.ts";

const COUNTS = {
  attach: ["columns", "rows", "position"],
  resize: ["columns", "rows"],
  shown: ["bytes"],
  watch: [],
  logout: [],
};
const FIELDS = ["token", "columns", "rows", "position", "bytes", "on", "user", "password", "__proto__"];

describe("a page's messages (fuzz)", () => {
  const type = fc.constantFrom(...Object.keys(COUNTS), "constructor", "__proto__");
  const fields = fc.dictionary(fc.constantFrom(...FIELDS), fc.oneof(fc.jsonValue(), fc.integer(), fc.string()));
  const shaped = fc.tuple(type, fields).map(([type, rest]) => JSON.stringify({ type, ...rest }));
  const json = fc.oneof(fc.string(), fc.json(), shaped, shaped);

  it("are refused, or have a known type and whole counts", () => {
    const isSound = (message) =>
      Object.hasOwn(COUNTS, message.type) &&
      COUNTS[message.type].every((name) => Number.isSafeInteger(message[name]) && message[name] >= 0);
    const property = fc.property(json.map(parsePageMessage), (message) => message === undefined || isSound(message));
    fc.assert(property, fuzzing(1000));
  });

  it("give no credentials but text", () => {
    const isText = ({ user, password }) => typeof user === "string" && typeof password === "string";
    const property = fc.property(json.map(parseCredentials), (given) => given === undefined || isText(given));
    fc.assert(property, fuzzing(1000));
  });
});
