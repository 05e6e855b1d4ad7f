import themes from "../../config/themes.json" with { type: "json" };

export type PresetName = keyof typeof themes;
export type Preset = (typeof themes)[PresetName];
export type StyleName = keyof Preset["styles"];

export type Shade = "dark" | "light";

export const PRESET_NAMES = Object.keys(themes) as PresetName[];
export const TERMINAL_PRESET: Preset = themes.terminal;

type Styles = Partial<Preset["styles"]>;

interface Fitting {
  /** xterm, Alacritty and others dim a colour by darkening it, which leaves black text black. These stand in. */
  dim: Styles;
  styles: Styles;
  palette: Partial<Preset["palette"]>;
}

const SELECTED = "fg:231 bg:25";

/**
 * The `terminal` preset is written in the 16 basic colours, which have no soft shade for a bar, and of which xterm's
 * blue vanishes on black and its yellow on white. A terminal with 256 colours gets these in their place.
 */
const FITTINGS: Record<Shade | "unknown", Fitting> = {
  dark: {
    dim: {},
    styles: { selected: SELECTED, marked: "bg:238", match_highlight: "fg:75", border: "fg:241" },
    palette: { red: "9", yellow: "3", blue: "75", magenta: "176", cyan: "6" },
  },
  light: {
    dim: { description: "fg:242", border: "fg:250", scrollbar: "fg:244", grey_text: "fg:246" },
    styles: { selected: SELECTED, marked: "bg:189", match_highlight: "fg:26" },
    palette: { green: "28", yellow: "130", blue: "26", cyan: "30" },
  },
  // Middle tones, which can be read on black and on white.
  unknown: {
    dim: { description: "fg:244", border: "fg:244", scrollbar: "fg:244", grey_text: "fg:244" },
    styles: { selected: SELECTED, marked: "fg:231 bg:60", match_highlight: "fg:32" },
    palette: { red: "167", green: "29", yellow: "136", blue: "32", magenta: "133", cyan: "31" },
  },
};

/** `setting` is a preset's name, or `dark:A,light:B` in canonical form. */
export function choosePreset(setting: string, background: Shade = "dark"): Preset {
  const pair = /^dark:(.+),light:(.+)$/.exec(setting);
  const name = pair ? pair[background === "dark" ? 1 : 2] : setting;
  return themes[name as PresetName] ?? TERMINAL_PRESET;
}

/** The theme's preset as it is drawn on this terminal, with the person's own styles over it. */
export function fitPreset(
  theme: Styles & { preset: string },
  { background, color, fewColors }: { background: Shade | undefined; color: boolean; fewColors: boolean },
): Preset {
  const preset = choosePreset(theme.preset, background);
  const fitting = FITTINGS[background ?? "unknown"];
  const fitted = preset === TERMINAL_PRESET && color && !fewColors ? fitting : undefined;
  const styles = { ...preset.styles, ...fitted?.styles };
  for (const name of Object.keys(styles) as StyleName[]) {
    styles[name] = theme[name] ?? styles[name];
    if (styles[name] !== "dim" || !color) continue;
    if (!fewColors) styles[name] = fitting.dim[name] ?? "dim";
    // Bright black is the background in some dark palettes, so only a light one gets it.
    else if (background === "light") styles[name] = "fg:8";
  }
  return { styles, palette: { ...preset.palette, ...fitted?.palette } };
}
