import type { Environment } from "../base/paths.ts";
import { choosePreset, fitPreset, type StyleName, TERMINAL_PRESET } from "../config/presets.ts";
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
  | "advice"
  | "border"
  | "scrollbar"
  | "greyText";

/** The style that each part of a highlighted row is set by. */
const STYLE_OF: Partial<Record<Role | Icon, StyleName>> = {
  description: "description",
  match: "match_highlight",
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
  /** For the row that Tab would take, and for the one that the person has moved to. */
  markedInks: Inks;
  selectedInks: Inks;
}

export function detectCapabilities(env: Environment): Omit<Capabilities, "background"> {
  return {
    color: !env.NO_COLOR,
    trueColor: /^(truecolor|24bit)$/i.test(env.COLORTERM ?? "") || /-direct$/.test(env.TERM ?? ""),
    fewColors: !env.COLORTERM && /^(linux|ansi|vt\d+)$|-(8|16)?color$/.test(env.TERM ?? ""),
    unicode: /utf-?8/i.test(env.LC_ALL || env.LC_CTYPE || env.LANG || ""),
  };
}

/** Whether the look depends on the terminal's background, so that it is worth asking for. */
export function followsBackground({ theme }: Config): boolean {
  const preset = choosePreset(theme.preset, "light");
  const hasDim = Object.values(theme).includes("dim");
  return hasDim || preset === TERMINAL_PRESET || preset !== choosePreset(theme.preset, "dark");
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

/** A part of a highlighted row. `suitsBar`: its colour was chosen to go with the bar's, or by the person. */
function overBar(part: Style, role: Role | Icon, bar: Style, suitsBar: boolean): Style {
  const isReversed = bar.attributes.includes(ATTRIBUTES.reverse);
  // Reversed, the marker would be a gap in the bar, and any other colour a patch.
  if (isReversed && role === "marker") return part;
  const keepsColor = role === "marker" || (role !== "text" && suitsBar);
  // A grey that suits the background is too faint on a bar.
  const takesBarColor =
    isReversed || (!keepsColor && (bar.foreground !== undefined || role === "description"));
  const attributes = [...bar.attributes, ...part.attributes.filter((code) => code !== ATTRIBUTES.dim)];
  if (role === "text" || role === "match") attributes.push(ATTRIBUTES.bold);
  if (role === "match" && takesBarColor) attributes.push(ATTRIBUTES.underline);
  return {
    attributes,
    foreground: takesBarColor ? bar.foreground : (part.foreground ?? bar.foreground),
    background: isReversed ? bar.background : (bar.background ?? part.background),
  };
}

export function resolveLook({ popup, theme }: Config, capabilities: Capabilities): Look {
  const { styles, palette } = fitPreset(theme, capabilities);
  const read = (canonical: string): Style => readStyle(canonical, capabilities);
  const named = (name: StyleName): Style => read(styles[name]);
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
    advice: matched,
    border: named("border"),
    scrollbar: named("scrollbar"),
  };
  // A background on the text fills the whole popup.
  const parts = mapValues(ownStyles, (style) => ({ background: text.background, ...style }));
  const isDesigned = choosePreset(theme.preset, capabilities.background) !== TERMINAL_PRESET;
  const inksOver = (bar: Style): Inks =>
    mapValues(parts, (style, role) => {
      const name = STYLE_OF[role];
      return toSequence(
        overBar(style, role, bar, isDesigned || (name !== undefined && theme[name] !== undefined)),
      );
    });
  // The box and most icons are of ambiguous width, and the layout gives each one cell.
  const hasGlyphs = capabilities.unicode && !capabilities.wideAmbiguous;
  const form = hasGlyphs ? popup.icons : "ascii";

  return {
    popup,
    unicode: capabilities.unicode,
    strokes: hasGlyphs ? UNICODE_STROKES : ASCII_STROKES,
    icons: popup.icons === "none" || form === "none" ? undefined : mapValues(ICONS, (icon) => icon[form]),
    inks: mapValues({ ...parts, greyText }, toSequence),
    markedInks: inksOver(named("marked")),
    selectedInks: inksOver(selection),
  };
}
