import themes from "../../config/themes.json" with { type: "json" };

export type PresetName = keyof typeof themes;
export type Preset = (typeof themes)[PresetName];
export type StyleName = keyof Preset["styles"];

export const PRESET_NAMES = Object.keys(themes) as PresetName[];

/** `setting` is a preset's name, or `dark:A,light:B` in canonical form. */
export function choosePreset(setting: string, background: "dark" | "light"): Preset {
  const pair = /^dark:(.+),light:(.+)$/.exec(setting);
  const name = pair ? pair[background === "dark" ? 1 : 2] : setting;
  return themes[name as PresetName] ?? themes.terminal;
}
