import cssColors from "color-name";
import x11 from "../../config/x11-colors.json" with { type: "json" };
import { likelyFix, Mistake, quoted } from "./mistake.ts";
import { PRESET_NAMES } from "./presets.ts";

const ATTRIBUTES = ["bold", "dim", "italic", "underline", "reverse"];

const own = <Value>(record: Record<string, Value>, key: string): Value | undefined =>
  Object.hasOwn(record, key) ? record[key] : undefined;

/** Each channel is from 0 to 1. */
function toHex(channels: number[]): string {
  const bytes = channels.map((channel) => Math.round(channel * 255));
  return `#${Buffer.from(bytes).toString("hex")}`;
}

function hexChannels(digits: string[]): string {
  return toHex(digits.map((part) => Number.parseInt(part, 16) / (16 ** part.length - 1)));
}

function namedColor(written: string): string | undefined {
  const [, name = "", number = ""] = /^(x?1*\D*)(\d*)$/.exec(written.replace(/[_-]/g, "")) ?? [];
  if (number === "") {
    const css = own(cssColors, name.replace(/^web/, ""));
    return own(x11.names, name.replace(/^x11/, "")) ?? (css && toHex(css.map((byte) => byte / 255)));
  }
  if (!/^gr[ae]y$/.test(name)) return own(x11.shades, name)?.[Number(number) - 1];
  // X11 rounds its greys through 2.55, which puts gray50 at 127.
  const level = Math.round(Number(number) * 2.55) / 255;
  return level <= 1 ? toHex([level, level, level]) : undefined;
}

function readColor(written: string): string | undefined {
  if (/^\d+$/.test(written)) return Number(written) <= 255 ? String(Number(written)) : undefined;
  if (/^#[0-9a-f]{6}$/.test(written)) return written;
  if (/^#[0-9a-f]{3}$/.test(written)) return hexChannels([...written.slice(1)]);
  if (/^rgb:([0-9a-f]{1,4}\/){2}[0-9a-f]{1,4}$/.test(written))
    return hexChannels(written.slice(4).split("/"));
  if (!written.startsWith("rgbi:")) return namedColor(written);
  const parts = written.slice(5).split("/");
  const valid = parts.length === 3 && parts.every((part) => /^[\d.]+$/.test(part) && Number(part) <= 1);
  return valid ? toHex(parts.map(Number)) : undefined;
}

function canonicalWord(word: string): string {
  if (ATTRIBUTES.includes(word)) return word;
  const [, layer, written = ""] = /^([fb]g):(.*)$/.exec(word) ?? [];
  if (layer === undefined) {
    const fix = readColor(word)
      ? `did you mean "fg:${word}"?`
      : likelyFix(word, ATTRIBUTES, `${ATTRIBUTES.join(", ")}, fg:COLOR, bg:COLOR`);
    throw new Mistake(`${quoted(word)} is not a style; ${fix}`);
  }
  const color = readColor(written);
  if (color) return `${layer}:${color}`;
  const forms = "0 to 255, #rgb, #rrggbb, rgb:r/g/b, rgbi:r/g/b or an X11 name";
  throw new Mistake(
    `${quoted(written)} is not a colour; ${likelyFix(written, Object.keys(cssColors), forms)}`,
  );
}

/** The same style with every colour as an index or `#rrggbb`, so that drawing needs no table of names. */
export function canonicalStyle(written: string): string {
  return written.toLowerCase().split(/\s+/).filter(Boolean).map(canonicalWord).join(" ");
}

function presetName(name: string): string {
  if ((PRESET_NAMES as string[]).includes(name)) return name;
  throw new Mistake(`${quoted(name)} is not a preset; ${likelyFix(name, PRESET_NAMES)}`);
}

export function canonicalPreset(written: string): string {
  // Ghost Complete writes an empty name for its default.
  const setting = written.toLowerCase().replace(/\s/g, "") || "terminal";
  if (!/[:,]/.test(setting)) return presetName(setting);
  const [, dark, light] = /^dark:([^,]*),light:([^,]*)$/.exec(setting.split(",").sort().join()) ?? [];
  if (dark !== undefined && light !== undefined) return `dark:${presetName(dark)},light:${presetName(light)}`;
  throw new Mistake(
    `${quoted(written)} needs one preset for each background, as in "dark:catppuccin,light:light".`,
  );
}
