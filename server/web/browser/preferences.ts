// Text size, colours and whether the panel shows. They are remembered by the browser, not by the site.
import { byId } from "./dom.ts";

export interface Preferences {
  textSize: number;
  light: boolean;
  panel: boolean;
}

const STORAGE_KEY = "trewa.preferences";
const TEXT_SIZES = { least: 10, usual: 16, most: 32, step: 2 };
/** Below this width the panel would leave no room for a terminal, so it starts hidden. */
const ROOM_FOR_PANEL = 900;

/** Applies the preferences now and at each change, and then calls `changed`. */
export function followPreferences(changed: (preferences: Preferences) => void): void {
  const preferences: Preferences = {
    textSize: TEXT_SIZES.usual,
    light: false,
    panel: innerWidth >= ROOM_FOR_PANEL,
    ...(JSON.parse(localStorage.getItem(STORAGE_KEY) ?? "{}") as Partial<Preferences>),
  };

  function apply(): void {
    document.documentElement.style.fontSize = `${preferences.textSize}px`;
    document.documentElement.classList.toggle("light", preferences.light);
    byId("light").ariaPressed = String(preferences.light);
    byId("toggle-panel").ariaPressed = String(preferences.panel);
    byId("panel").hidden = !preferences.panel;
    changed(preferences);
  }

  function onClick(id: string, change: () => Partial<Preferences>): void {
    byId(id).addEventListener("click", () => {
      localStorage.setItem(STORAGE_KEY, JSON.stringify(Object.assign(preferences, change())));
      apply();
    });
  }

  onClick("smaller", () => ({ textSize: Math.max(TEXT_SIZES.least, preferences.textSize - TEXT_SIZES.step) }));
  onClick("larger", () => ({ textSize: Math.min(TEXT_SIZES.most, preferences.textSize + TEXT_SIZES.step) }));
  onClick("light", () => ({ light: !preferences.light }));
  onClick("toggle-panel", () => ({ panel: !preferences.panel }));
  apply();
}
