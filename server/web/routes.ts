// What each HTTP request means. Its Host and Origin have been checked before it comes here.
// A tab's uploads and downloads run beside its process, with that user's access, and a name is taken to be in the
// process's working directory. An upload is all or nothing, and is on disk before it is acknowledged.
import type { IncomingMessage, ServerResponse } from "node:http";
import { pipeline } from "node:stream/promises";
import { writeText } from "../../process/io/files.ts";
import type { ProcessView } from "../../process/view.ts";
import { absolutePathname, checkEntryName, joinPath } from "../../store/vocabulary/pathnames.ts";
import { ANY_REVISION, NO_ENTRY } from "../../store/vocabulary/revisions.ts";
import { isStatus } from "../../store/vocabulary/status.ts";
import { textFromBytes, textFromUnicode, unicodeFromText } from "../../store/vocabulary/text.ts";
import type { Logger } from "../host/log.ts";
import type { Authenticator } from "../login/authenticator.ts";
import type { Logins } from "../login/logins.ts";
import { INTERNAL_ERROR } from "../login/session.ts";
import { Download, kindOfRefusal } from "../transfer/download.ts";
import { type Asset, loadAssets } from "./assets.ts";
import { bodyOf, HttpError, readBody, sendJson, sendText } from "./http.ts";
import { parseCredentials } from "./page-messages.ts";
import type { Tabs } from "./tabs.ts";

const MAX_LOGIN_BYTES = 4096;
/** The page makes one at a time. */
const MAX_TRANSFERS_PER_TAB = 4;
const REFUSAL_CODES = { missing: 404, forbidden: 403, other: 400 };

const PIECE_BYTES = 64 * 1024;
/** The names are only suggestions for the download box. */
const MAX_LIST_STEPS = 4;

type FileRoute = (
  process: ProcessView,
  query: URLSearchParams,
  response: ServerResponse,
  request: IncomingMessage,
) => Promise<void>;

const pathIn = (query: URLSearchParams): string => textFromUnicode(query.get("path") ?? "");

const upload: FileRoute = async (process, query, response, request) => {
  const gates = process.uninterruptedGates();
  // The name is a file's own, not a pathname that the user typed: a `>` in it must not lead elsewhere.
  checkEntryName(pathIn(query));
  const path = joinPath(process.workingDirectory, pathIn(query));
  async function* pieces(): AsyncGenerator<string> {
    for await (const bytes of bodyOf(request)) yield textFromBytes(bytes);
  }
  await writeText(gates, path, pieces(), { basis: query.has("replace") ? ANY_REVISION : NO_ENTRY });
  await gates.sync();
  sendText(response, 200, path);
};

const download: FileRoute = async (process, query, response) => {
  const gates = process.uninterruptedGates();
  const file = await Download.open(gates, absolutePathname(pathIn(query), process.workingDirectory));
  async function* pieces(): AsyncGenerator<Buffer> {
    for (let position = 0; position < file.length; position += PIECE_BYTES) yield file.read(position, PIECE_BYTES);
  }
  try {
    // HTTP has no way to give a reason once a reply has begun, so the whole file is first read for ninth bits.
    for await (const _ of pieces());
    response.writeHead(200, {
      "Content-Type": "application/octet-stream",
      "Content-Disposition": "attachment",
      "Content-Length": file.length,
    });
    await pipeline(pieces(), response);
  } finally {
    await file.close();
  }
};

const listFiles: FileRoute = async (process, _query, response) => {
  const gates = process.uninterruptedGates();
  const names: string[] = [];
  for (let steps = 0, after: number | undefined = 0; after !== undefined && steps < MAX_LIST_STEPS; steps++) {
    const { entries, next } = await gates.list(process.workingDirectory, "**", after);
    names.push(...entries.flatMap((entry) => (entry.kind === "directory" ? [] : entry.names.slice(0, 1))));
    after = next;
  }
  sendJson(response, 200, names.sort());
};

const FILE_ROUTES = new Map<string, FileRoute>([
  ["PUT /file", upload],
  ["GET /file", download],
  ["GET /files", listFiles],
]);

export interface WebServices {
  authenticator: Authenticator;
  logins: Logins;
  log: Logger;
}

export class Routes {
  private readonly services: WebServices;
  private readonly tabs: Tabs;
  /** Read at the first request, so that they cost a start nothing. */
  private assets: Map<string, Asset> | undefined;

  constructor(services: WebServices, tabs: Tabs) {
    this.services = services;
    this.tabs = tabs;
  }

  /** Never rejects. */
  async answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    try {
      await this.route(request, response);
    } catch (error) {
      if (response.headersSent || request.socket.destroyed) return void response.destroy();
      request.resume();
      if (error instanceof HttpError) return sendText(response, error.code, error.message);
      if (isStatus(error)) {
        const code = error.status === "namedup" ? 409 : REFUSAL_CODES[kindOfRefusal(error)];
        return sendText(response, code, unicodeFromText(error.message));
      }
      this.services.log.error({ err: error }, "request failed");
      sendText(response, 500, INTERNAL_ERROR);
    }
  }

  private async route(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const [, path = "", query] = /^([^?]*)\??(.*)/.exec(request.url ?? "") ?? [];
    const route = `${request.method} ${path}`;
    const fileRoute = FILE_ROUTES.get(route);
    if (fileRoute) return this.transfer(fileRoute, new URLSearchParams(query), request, response);
    if (route === "POST /login") return this.logIn(request, response);
    if (request.method !== "GET" && request.method !== "HEAD") throw new HttpError(405, "That method is not allowed.");
    if (path === "/health") {
      const status = this.services.logins.health;
      return sendJson(response, status === "ok" ? 200 : 503, { status });
    }
    const asset = (this.assets ??= loadAssets()).get(path);
    if (!asset) throw new HttpError(404, "There is no such page.");
    if (request.headers["if-none-match"] === asset.headers.ETag) response.writeHead(304, asset.headers).end();
    else response.writeHead(200, asset.headers).end(asset.body);
  }

  private async logIn(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const { socket } = request;
    const given = parseCredentials(await readBody(request, MAX_LOGIN_BYTES));
    if (!given) throw new HttpError(400, 'Send {"user": ..., "password": ...} as JSON.');
    const visitor = { address: socket.remoteAddress ?? "", isWaiting: () => socket.writable };
    const account = await this.services.authenticator.checkPassword(
      given.user,
      textFromUnicode(given.password),
      visitor,
    );
    if (!account) throw new HttpError(401, "Login incorrect. After many wrong passwords, wait a minute.");
    sendJson(response, 200, { token: this.tabs.open(account) });
  }

  private async transfer(
    route: FileRoute,
    query: URLSearchParams,
    request: IncomingMessage,
    response: ServerResponse,
  ): Promise<void> {
    const tab = this.tabs.find(request.headers.authorization?.replace(/^Bearer /, "") ?? "");
    if (!tab?.process) throw new HttpError(401, "You have no process.");
    if (tab.transfers >= MAX_TRANSFERS_PER_TAB) {
      throw new HttpError(429, `A login may make ${MAX_TRANSFERS_PER_TAB} transfers at once.`);
    }
    tab.transfers++;
    await route(tab.process, query, response, request).finally(() => tab.transfers--);
  }
}
