import type { Environment } from "../base/paths.ts";
import { choosePreset, type StyleName } from "../config/presets.ts";
import type { Config } from "../config/schema.ts";
import { ASCII_STROKES, ICONS, type Icon, type Strokes, UNICODE_STROKES } from "./glyphs.ts";
import { ATTRIBUTES, readStyle, type Style, toSequence } from "./sgr.ts";
import type { Capabilities } from "./types.ts";

type Role =
  | "blank"
  | "text"
  | "match"
  | "shared"
  | "sharedMatch"
  | "marker"
  | "description"
  | "notice"
  | "border"
  | "scrollbar"
  | "greyText";

/**
 * xterm, Alacritty and others dim a colour by darkening it, which leaves black text black. So on a light
 * background these greys of the 256 colours stand in for `dim`.
 */
const DIM_ON_LIGHT: Partial<Record<StyleName, string>> = {
  description: "fg:244",
  border: "fg:250",
  scrollbar: "fg:244",
  grey_text: "fg:246",
};

/** The SGR sequence for each part of a row. */
export type Inks = Record<Role | Icon, string>;

/** Everything about the popup's appearance that outlasts a frame. */
export interface Look {
  popup: Config["popup"];
  unicode: boolean;
  strokes: Strokes;
  /** Absent when icons are off. */
  icons: Record<Icon, string> | undefined;
  inks: Inks;
  selectedInks: Inks;
}

export function detectCapabilities(env: Environment): Omit<Capabilities, "background"> {
  return {
    color: !env.NO_COLOR,
    trueColor: /^(truecolor|24bit)$/i.test(env.COLORTERM ?? "") || /-direct$/.test(env.TERM ?? ""),
    unicode: /utf-?8/i.test(env.LC_ALL || env.LC_CTYPE || env.LANG || ""),
  };
}

/** Whether the look depends on the terminal's background, so that it is worth asking for. */
export function followsBackground({ theme }: Config): boolean {
  const preset = choosePreset(theme.preset, "light");
  const isDim = (name: string): boolean =>
    (theme[name as StyleName] ?? preset.styles[name as StyleName]) === "dim";
  return preset !== choosePreset(theme.preset, "dark") || Object.keys(DIM_ON_LIGHT).some(isDim);
}

function mapValues<Key extends string, From, To>(
  record: Record<Key, From>,
  convert: (value: From, key: Key) => To,
): Record<Key, To> {
  const entries = Object.entries(record) as [Key, From][];
  return Object.fromEntries(entries.map(([key, value]) => [key, convert(value, key)])) as Record<Key, To>;
}

const isPlain = ({ attributes, foreground, background }: Style): boolean =>
  attributes.length === 0 && !foreground && !background;

const underlined = (style: Style): Style => ({
  ...style,
  attributes: [...style.attributes, ATTRIBUTES.underline],
});

/** A part of the selected row. */
function overSelection(part: Style, role: Role | Icon, selection: Style): Style {
  const attributes = [...selection.attributes, ...part.attributes.filter((code) => code !== ATTRIBUTES.dim)];
  if (!selection.attributes.includes(ATTRIBUTES.reverse)) {
    const foreground = role === "text" ? selection.foreground : part.foreground;
    return {
      attributes,
      foreground: foreground ?? part.foreground ?? selection.foreground,
      background: selection.background ?? part.background,
    };
  }
  // Reversed, a part's own colour would become a patch in the bar, so matches are underlined instead.
  return { ...selection, attributes: role === "match" ? [...attributes, ATTRIBUTES.underline] : attributes };
}

export function resolveLook({ popup, theme }: Config, capabilities: Capabilities): Look {
  const { styles, palette } = choosePreset(theme.preset, capabilities.background);
  const read = (canonical: string): Style => readStyle(canonical, capabilities);
  const named = (name: StyleName): Style => {
    const style = theme[name] ?? styles[name];
    const needsGrey = style === "dim" && capabilities.color && capabilities.background === "light";
    return read((needsGrey && DIM_ON_LIGHT[name]) || style);
  };
  const text = named("item_text");
  const match = named("match_highlight");
  const selection = named("selected");
  if (!capabilities.color) match.attributes.push(ATTRIBUTES.bold);
  // Whatever the theme says, Enter must never act on a selection that cannot be seen.
  if (isPlain(selection)) selection.attributes.push(ATTRIBUTES.reverse);
  // Nor may a guess pass for text that was typed.
  const greyText = named("grey_text");
  if (isPlain(greyText)) greyText.attributes.push(ATTRIBUTES.dim);
  const matched = { ...text, ...match, attributes: [...text.attributes, ...match.attributes] };

  const ownStyles: Record<Role | Icon, Style> = {
    ...mapValues(ICONS, ({ color }) => read(`fg:${palette[color]}`)),
    blank: read(""),
    text,
    match: matched,
    shared: underlined(text),
    sharedMatch: underlined(matched),
    marker: { attributes: [], foreground: match.foreground },
    greyText,
    description: named("description"),
    // Only the glyph and the warning: many terminals' red is too dark for a name.
    dangerous: read(`bold fg:${palette.red}`),
    // Not yellow: a terminal's own is often unreadable on white.
    notice: { ...text, attributes: [ATTRIBUTES.italic] },
    border: named("border"),
    scrollbar: named("scrollbar"),
  };
  // A background on the text fills the whole popup.
  const parts = mapValues(ownStyles, (style) => ({ background: text.background, ...style }));
  const form = capabilities.unicode ? popup.icons : "ascii";

  return {
    popup,
    unicode: capabilities.unicode,
    strokes: capabilities.unicode ? UNICODE_STROKES : ASCII_STROKES,
    icons: popup.icons === "none" || form === "none" ? undefined : mapValues(ICONS, (icon) => icon[form]),
    inks: mapValues({ ...parts, greyText }, toSequence),
    selectedInks: mapValues(parts, (style, role) => toSequence(overSelection(style, role, selection))),
  };
}
