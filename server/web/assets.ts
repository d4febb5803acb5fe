// The page's files. All come from this package and its dependencies, and a request chooses one from a fixed map,
// so no part of a URL ever becomes a path on the host.
import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { extname } from "node:path";
import { PACKAGE_ROOT } from "../host/package.ts";

const BUILT_PAGE = new URL("dist/server/web/browser/", PACKAGE_ROOT);

const LIBRARY_FILES = {
  "xterm.js": "@xterm/xterm/lib/xterm.mjs",
  "xterm.css": "@xterm/xterm/css/xterm.css",
  "addon-fit.js": "@xterm/addon-fit/lib/addon-fit.mjs",
  "addon-unicode11.js": "@xterm/addon-unicode11/lib/addon-unicode11.mjs",
};

const CONTENT_TYPES = new Map([
  [".html", "text/html; charset=utf-8"],
  [".js", "text/javascript; charset=utf-8"],
  [".css", "text/css; charset=utf-8"],
  [".svg", "image/svg+xml"],
]);

export interface Asset {
  body: Buffer;
  headers: Record<string, string>;
}

const digest = (data: Buffer | string): string => createHash("sha256").update(data).digest("base64");

/** Only our own scripts run. Styles may be inline, because xterm.js writes its own. */
function securityPolicy(page: string): string {
  const importMap = /<script type="importmap">([^<]*)</.exec(page)?.[1] ?? "";
  return [
    "default-src 'none'",
    `script-src 'self' 'sha256-${digest(importMap.replaceAll("\r\n", "\n"))}'`,
    "style-src 'self' 'unsafe-inline'",
    "img-src 'self'",
    "connect-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join("; ");
}

export function loadAssets(): Map<string, Asset> {
  const { resolve } = createRequire(import.meta.url);
  const files = [
    ...readdirSync(BUILT_PAGE).map((name) => [name, new URL(name, BUILT_PAGE)] as const),
    ...Object.entries(LIBRARY_FILES).map(([name, module]) => [name, resolve(module)] as const),
  ];
  const assets = new Map<string, Asset>();
  for (const [name, source] of files) {
    const type = CONTENT_TYPES.get(extname(name));
    if (!type) continue;
    const body = readFileSync(source);
    const headers = { "Content-Type": type, "Cache-Control": "no-cache", ETag: `"${digest(body)}"` };
    if (name !== "index.html") assets.set(`/${name}`, { body, headers });
    else assets.set("/", { body, headers: { ...headers, "Content-Security-Policy": securityPolicy(body.toString()) } });
  }
  return assets;
}
