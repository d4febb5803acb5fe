// Which requests are meant for this site, and come from its own page.
// A browser will send a request to any address for any page, so being on loopback keeps nobody out.
import type { X509Certificate } from "node:crypto";
import type { IncomingHttpHeaders } from "node:http";
import { isIP } from "node:net";
import { hostname } from "node:os";

export interface SiteNames {
  /** Names given by the operator. */
  names: string[];
  certificate?: X509Certificate;
}

export function isLoopback(address: string): boolean {
  return /^(::ffff:)?127\.|^::1$/.test(address);
}

function parseUrl(text: string): URL | undefined {
  return URL.canParse(text) ? new URL(text) : undefined;
}

/** An address is always ours. A name might be a stranger's that was pointed here, to make their page count as ours. */
function isOurs(name: string, { names, certificate }: SiteNames): boolean {
  if (isIP(name.replace(/^\[|\]$/g, ""))) return true;
  const known = ["localhost", hostname(), `${hostname()}.local`, ...names];
  return known.some((other) => other.toLowerCase() === name) || certificate?.checkHost(name) !== undefined;
}

/** Why the request must be refused, if it must. Only a browser sends an Origin, and only a browser is at risk. */
export function refusalOf({ host = "", origin }: IncomingHttpHeaders, site: SiteNames): string | undefined {
  const name = parseUrl(`http://${host}`)?.hostname;
  if (name === undefined || !isOurs(name, site)) {
    return "This site is not served under that name. Its operator can add the name with --web-name.";
  }
  if (origin === undefined) return undefined;
  const page = parseUrl(origin);
  const isOwnPage =
    page && /^https?:$/.test(page.protocol) && page.host === parseUrl(`${page.protocol}//${host}`)?.host;
  return isOwnPage ? undefined : "Requests from the pages of other sites are refused.";
}
