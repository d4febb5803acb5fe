// Whether a login's process should outlive its link. The choice belongs to the login, so it lasts through new_proc.
import type { Console } from "./console.ts";
import type { ConsoleUser } from "./switches.ts";

/** Long enough to change trains or networks, and short enough that forgotten processes do not add up. */
export const SAVED_PROCESS_MINUTES = 60;

const saved = new WeakSet<Console>();

export function setSaveOnDisconnect({ console }: ConsoleUser, on: boolean): void {
  if (on) saved.add(console);
  else saved.delete(console);
}

export function savesOnDisconnect({ console }: ConsoleUser): boolean {
  return saved.has(console);
}
