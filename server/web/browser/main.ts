// The page: a login form, and then a terminal with the panel beside it.
// The login's token is kept in sessionStorage, so it survives a reload and ends with the tab. No cookie is used,
// so no other page can make a request in the user's name.
import { byId } from "./dom.ts";
import { Panel } from "./panel.ts";
import { followPreferences } from "./preferences.ts";
import { Session } from "./session.ts";
import { TerminalView } from "./terminal-view.ts";
import { offerTransfers, Transfers } from "./transfers.ts";

const TOKEN_KEY = "trewa.token";

const view = new TerminalView();
const panel = new Panel();
const [user, password] = [byId<HTMLInputElement>("user"), byId<HTMLInputElement>("password")];
let session: Session | undefined;

function watchIfSeen(): void {
  session?.watch(!byId("panel").hidden && !document.hidden);
}

function showEntrance(message: string): void {
  session = undefined;
  sessionStorage.removeItem(TOKEN_KEY);
  // The next person at this browser must find nothing of the last one's.
  view.terminal.reset();
  panel.clear();
  byId("transfers").replaceChildren();
  document.title = "Trewa";
  byId("desk").hidden = true;
  byId("entrance").hidden = false;
  byId("login-message").textContent = message;
  (user.value ? password : user).focus();
}

function showDesk(token: string): void {
  sessionStorage.setItem(TOKEN_KEY, token);
  byId("entrance").hidden = true;
  byId("desk").hidden = false;
  view.open();
  session = new Session(token, view.terminal, {
    attached(name) {
      document.title = `${name} · Trewa`;
      byId("who").textContent = name;
      byId("link-state").textContent = "";
    },
    lost: () => (byId("link-state").textContent = "Connection lost. Trying again…"),
    machine: (state) => panel.show(state),
    ended: showEntrance,
  });
  watchIfSeen();
}

async function logIn(): Promise<void> {
  const button = byId<HTMLButtonElement>("log-in");
  const body = JSON.stringify({ user: user.value.trim(), password: password.value });
  password.value = byId("login-message").textContent = "";
  button.disabled = true;
  try {
    const reply = await fetch("login", { method: "POST", headers: { "Content-Type": "application/json" }, body });
    if (reply.ok) showDesk(((await reply.json()) as { token: string }).token);
    else showEntrance(await reply.text());
  } catch {
    showEntrance("The site does not answer.");
  }
  button.disabled = false;
}

byId("login").addEventListener("submit", (event) => {
  event.preventDefault();
  void logIn();
});
byId("clear-text").hidden = isSecureContext;
byId("log-out").addEventListener("click", () => session?.logOut());
document.addEventListener("visibilitychange", watchIfSeen);

// The terminal takes Tab for completion, so the keyboard needs another way out of it, and back.
document.addEventListener("keydown", (event) => {
  if (event.key !== "F6" || !session) return;
  event.preventDefault();
  if (byId("terminal").contains(document.activeElement)) byId("upload").focus();
  else view.terminal.focus();
});
// A button that is clicked, rather than reached by keyboard, gives the keyboard back to the terminal.
for (const id of ["smaller", "larger", "light", "toggle-panel"]) {
  byId(id).addEventListener("click", ({ detail }) => detail > 0 && view.terminal.focus());
}

offerTransfers(new Transfers(() => sessionStorage.getItem(TOKEN_KEY) ?? ""), () => view.terminal.focus());
followPreferences(({ textSize }) => {
  view.restyle(textSize);
  panel.redraw();
  watchIfSeen();
});

const keptToken = sessionStorage.getItem(TOKEN_KEY);
if (keptToken) showDesk(keptToken);
else showEntrance("");
