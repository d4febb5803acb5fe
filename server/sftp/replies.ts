// What a request is answered with, apart from its id.
import { type Attributes, attributeFields, CODE, type Field, REPLY } from "./packets.ts";

export interface Reply {
  type: number;
  fields: Field[];
}

export const statusReply = (code: number, message: string): Reply => ({
  type: REPLY.status,
  fields: [code, message, "en"],
});

export const DONE = statusReply(CODE.ok, "Done.");
export const AT_END = statusReply(CODE.end, "End of information reached.");
export const UNSUPPORTED = statusReply(CODE.unsupported, "Trewa does not support this request.");

export const attributesReply = (attributes: Attributes): Reply => ({
  type: REPLY.attrs,
  fields: attributeFields(attributes),
});

export const pathReply = (path: string): Reply => ({ type: REPLY.name, fields: [1, path, path, 0] });
