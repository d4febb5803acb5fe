// Plain answers to HTTP requests.
import type { IncomingMessage, ServerResponse } from "node:http";

/** A request that is refused, with a reason that the page shows as it is. */
export class HttpError extends Error {
  readonly code: number;

  constructor(code: number, message: string) {
    super(message);
    this.code = code;
  }
}

export function sendText(response: ServerResponse, code: number, text: string): void {
  response.writeHead(code, { "Content-Type": "text/plain; charset=utf-8" }).end(text);
}

export function sendJson(response: ServerResponse, code: number, value: unknown): void {
  response.writeHead(code, { "Content-Type": "application/json" }).end(JSON.stringify(value));
}

/** A reader that stops early leaves the connection open, so that it can still be told why. */
export function bodyOf(request: IncomingMessage): AsyncIterable<Buffer> {
  return request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>;
}

export async function readBody(request: IncomingMessage, maxBytes: number): Promise<string> {
  let body = Buffer.alloc(0);
  for await (const part of bodyOf(request)) {
    if (body.length + part.length > maxBytes) throw new HttpError(413, `The limit is ${maxBytes} bytes.`);
    body = Buffer.concat([body, part]);
  }
  return body.toString();
}
