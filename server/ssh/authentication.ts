// SSH's login dialogue. Every refusal looks the same, whether or not the user exists.
import type { AuthContext, AuthenticationType, Connection as Client, PublicKeyAuthContext } from "ssh2";
import { signatureMatches } from "../../services/accounts/public-keys.ts";
import type { Account } from "../../services/accounts/registry.ts";
import { textFromUnicode } from "../../store/vocabulary/text.ts";
import type { Authenticator } from "../login/authenticator.ts";
import { socketOf } from "./internals.ts";
import type { SshLimits } from "./limits.ts";

const METHODS: AuthenticationType[] = ["publickey", "password"];

/** Calls `loggedIn` once the client has proved who it is, just before the client is told so. */
export function authenticate(
  client: Client,
  authenticator: Authenticator,
  limits: SshLimits,
  loggedIn: (account: Account) => void,
): void {
  const socket = socketOf(client);
  const visitor = { address: socket.remoteAddress ?? "", isWaiting: () => socket.writable };
  let requests = 0;
  let passwords = 0;
  // Clients offer one key after another, so that is a refusal only if nothing works in the end.
  let refusedKeysOf: string | undefined;
  socket.once("close", () => {
    if (refusedKeysOf !== undefined) authenticator.recordRefusal(refusedKeysOf, visitor.address, "no key accepted");
  });

  function decide(context: AuthContext, account: Account | undefined): void {
    if (context.method !== "none")
      refusedKeysOf = !account && context.method === "publickey" ? context.username : undefined;
    if (account) loggedIn(account);
    if (!socket.writable) return;
    if (account) context.accept();
    else if (passwords >= limits.passwordAttempts) client.end();
    else context.reject(METHODS);
  }

  function checkKey(context: PublicKeyAuthContext): void {
    const { key, signature, blob, hashAlgo } = context;
    const found = authenticator.findKey(context.username, key.data);
    if (!found || found.key.type !== key.algo) return decide(context, undefined);
    if (signature && blob) {
      return decide(context, signatureMatches(found.key, blob, signature, hashAlgo) ? found.account : undefined);
    }
    // Without a signature the client only asks whether the key would do, and is not logged in by our yes.
    if (key.algo === "ssh-rsa") {
      if (!hashAlgo) return decide(context, undefined);
      // ssh2 would answer under the SHA-1 name, which makes some clients give up and others use SHA-1.
      key.algo = hashAlgo.replace("sha", "rsa-sha2-");
    }
    context.accept();
  }

  client.on("authentication", (context) => {
    if (!socket.writable) return;
    if (++requests > limits.authenticationRequests) client.end();
    else if (context.method === "publickey") checkKey(context);
    // In a request to change the password, ssh2 gives an object in its place.
    else if (context.method === "password" && typeof context.password === "string") {
      passwords++;
      authenticator
        .checkPassword(context.username, textFromUnicode(context.password), visitor)
        .then((account) => socket.writable && decide(context, account))
        .catch((error: unknown) => client.emit("error", error));
    } else decide(context, undefined);
  });
}
