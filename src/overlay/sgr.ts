import type { Capabilities } from "./types.ts";

/** A style as SGR parameters, in parts, so that one can be laid over another. */
export interface Style {
  attributes: string[];
  foreground?: string;
  background?: string;
}

export const ATTRIBUTES = { bold: "1", dim: "2", italic: "3", underline: "4", reverse: "7" } as const;

const CUBE_LEVELS = [0, 95, 135, 175, 215, 255];

/** The closer of the 6×6×6 cube and the grey ramp. The first 16 colours are left out: people redefine them. */
function nearestIndexed(rgb: number[]): number {
  const distanceTo = (other: number[]): number =>
    rgb.reduce((sum, value, index) => sum + (value - (other[index] ?? 0)) ** 2, 0);
  const cube = rgb.map((value) => (value < 48 ? 0 : Math.max(1, Math.floor((value - 35) / 40))));
  const mean = rgb.reduce((sum, value) => sum + value) / 3;
  const step = Math.max(0, Math.min(23, Math.round((mean - 8) / 10)));
  const grey = 8 + step * 10;
  return distanceTo([grey, grey, grey]) < distanceTo(cube.map((level) => CUBE_LEVELS[level] ?? 0))
    ? 232 + step
    : 16 + cube.reduce((index, level) => index * 6 + level);
}

/** `base` is 30 for the foreground and 40 for the background. */
function colorParameters(color: string, base: number, trueColor: boolean): string {
  if (color.startsWith("#")) {
    const rgb = [1, 3, 5].map((at) => Number.parseInt(color.slice(at, at + 2), 16));
    return trueColor ? `${base + 8};2;${rgb.join(";")}` : `${base + 8};5;${nearestIndexed(rgb)}`;
  }
  const index = Number(color);
  if (index < 8) return String(base + index);
  return index < 16 ? String(base + 52 + index) : `${base + 8};5;${index}`;
}

/** Reads a style in the config's canonical form, where a colour is an index or `#rrggbb`. */
export function readStyle(canonical: string, { color, trueColor }: Capabilities): Style {
  const style: Style = { attributes: [] };
  for (const word of canonical.split(" ")) {
    if (word in ATTRIBUTES) style.attributes.push(ATTRIBUTES[word as keyof typeof ATTRIBUTES]);
    else if (color && word.startsWith("fg:"))
      style.foreground = colorParameters(word.slice(3), 30, trueColor);
    else if (color && word.startsWith("bg:"))
      style.background = colorParameters(word.slice(3), 40, trueColor);
  }
  return style;
}

/** Starts with a reset, so nothing carries over from the text before. */
export function toSequence({ attributes, foreground, background }: Style): string {
  return `\x1b[${["0", ...new Set(attributes), foreground, background].filter(Boolean).join(";")}m`;
}
