// The certificate that the operator gives for HTTPS.
import { X509Certificate } from "node:crypto";
import { readFileSync } from "node:fs";
import { createSecureContext } from "node:tls";
import { OperatorError } from "../host/operator-error.ts";

export interface Credentials {
  cert: Buffer;
  key: Buffer;
  certificate: X509Certificate;
}

export function loadCredentials(
  certificateFile: string | undefined,
  keyFile: string | undefined,
): Credentials | undefined {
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
