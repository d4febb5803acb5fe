// The web server: the page, its requests, and its web socket, all on one port.
import { X509Certificate } from "node:crypto";
import { readFileSync } from "node:fs";
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import { createServer as createSecureServer } from "node:https";
import type { AddressInfo, Socket } from "node:net";
import type { Duplex } from "node:stream";
import { createSecureContext } from "node:tls";
import { WebSocketServer } from "ws";
import { Tally } from "../../process/execution/tally.ts";
import { closeSockets, hostAndPort, listen } from "../host/listen.ts";
import { OperatorError } from "../host/operator-error.ts";
import { MAX_MESSAGE_BYTES } from "./browser/messages.ts";
import { sendText } from "./http.ts";
import { isLoopback, refusalOf, type SiteNames } from "./origins.ts";
import { Routes, type WebServices } from "./routes.ts";
import { SocketLink } from "./socket-link.ts";
import { Tabs } from "./tabs.ts";

const MAX_CONNECTIONS = 16_384;
/** Behind a proxy, every connection has the proxy's address. */
const MAX_CONNECTIONS_PER_ADDRESS = 4096;
/** An upload may take any time in all, but may not stand still for longer than this. */
const SILENCE_MILLISECONDS = 60_000;
const TIME_LIMITS = { headersTimeout: 20_000, requestTimeout: 0 };

/** For every reply. The page replaces the policy with its own. */
const HEADERS = new Map([
  ["Content-Security-Policy", "default-src 'none'; frame-ancestors 'none'"],
  ["X-Content-Type-Options", "nosniff"],
  ["Referrer-Policy", "same-origin"],
  ["Cross-Origin-Resource-Policy", "same-origin"],
  ["Cache-Control", "no-store"],
]);

export interface WebOptions {
  host: string;
  webName?: string[];
  tlsCert?: string;
  tlsKey?: string;
}

export class WebServer {
  private readonly services: WebServices;
  private readonly server: Server;
  private readonly names: SiteNames;
  private readonly tabs: Tabs;
  private readonly routes: Routes;
  private readonly sockets = new Set<Socket>();
  private readonly connectionsByAddress = new Tally();
  private readonly webSockets = new WebSocketServer({ noServer: true, maxPayload: MAX_MESSAGE_BYTES });
  private port = 0;

  constructor(services: WebServices, { host, webName = [], tlsCert, tlsKey }: WebOptions) {
    const credentials = loadCredentials(tlsCert, tlsKey);
    this.services = services;
    this.names = { names: [host, ...webName], certificate: credentials?.certificate };
    this.tabs = new Tabs(services.logins, services.log);
    this.routes = new Routes(services, this.tabs);
    this.server = credentials ? createSecureServer({ ...TIME_LIMITS, ...credentials }) : createServer(TIME_LIMITS);
    this.server.maxConnections = MAX_CONNECTIONS;
    this.server
      .setTimeout(SILENCE_MILLISECONDS)
      .on("connection", (socket) => this.admit(socket))
      .on("request", (request, response) => this.answer(request, response))
      .on("upgrade", (request, socket, head) => this.upgrade(request, socket, head));
  }

  /** Whether browsers elsewhere can reach the page without encryption. */
  get exposesPasswords(): boolean {
    const { address } = this.server.address() as AddressInfo;
    return !this.names.certificate && !isLoopback(address);
  }

  url(host: string): string {
    return `${this.names.certificate ? "https" : "http"}://${hostAndPort(host, this.port)}`;
  }

  async listen(host: string, port: number): Promise<void> {
    this.port = await listen(this.server, host, port, "--web-port", this.services.log);
  }

  close(): Promise<void> {
    this.server.close().closeAllConnections();
    return closeSockets(this.sockets);
  }

  private admit(socket: Socket): void {
    const address = socket.remoteAddress ?? "";
    if (this.connectionsByAddress.get(address) >= MAX_CONNECTIONS_PER_ADDRESS) return void socket.destroy();
    this.connectionsByAddress.add(address, 1);
    this.sockets.add(socket);
    socket.once("close", () => {
      this.connectionsByAddress.add(address, -1);
      this.sockets.delete(socket);
    });
  }

  private answer(request: IncomingMessage, response: ServerResponse): void {
    for (const [name, value] of HEADERS) response.setHeader(name, value);
    const refusal = refusalOf(request.headers, this.names);
    if (refusal) sendText(response, 403, refusal);
    else void this.routes.answer(request, response);
  }

  private upgrade(request: IncomingMessage, socket: Duplex, head: Buffer): void {
    socket.on("error", () => socket.destroy());
    if (request.url !== "/terminal" || refusalOf(request.headers, this.names)) {
      socket.end("HTTP/1.1 403 Forbidden\r\nConnection: close\r\nContent-Length: 0\r\n\r\n", () => socket.destroy());
      return;
    }
    this.webSockets.handleUpgrade(request, socket, head, (webSocket) => {
      this.tabs.admit(new SocketLink(webSocket, request.socket.remoteAddress ?? ""));
    });
  }
}

/** Reads the certificate that the operator has given for HTTPS, if any. */
function loadCredentials(
  certificateFile?: string,
  keyFile?: string,
): { cert: Buffer; key: Buffer; certificate: X509Certificate } | undefined {
  if (certificateFile === undefined && keyFile === undefined) return undefined;
  if (certificateFile === undefined) throw new OperatorError("--tls-key needs --tls-cert.");
  try {
    const pair = { cert: readFileSync(certificateFile), key: readFileSync(keyFile ?? certificateFile) };
    createSecureContext(pair);
    return { ...pair, certificate: new X509Certificate(pair.cert) };
  } catch (error) {
    const wanted = "a PEM certificate and its private key, without a passphrase";
    throw new OperatorError(`--tls-cert and --tls-key must give ${wanted} (${(error as Error).message}).`);
  }
}
