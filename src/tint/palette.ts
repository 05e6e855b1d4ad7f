// The colours of worktrees: eight hues at three lightnesses. They are mixed in OKLab, where equal steps look equal,
// and where the hue can change while the lightness, and so the contrast with the text, stays.
import type { Rgb } from "./background.ts";

/** In degrees. Neighbours in this list lie far apart, so the first few worktrees differ most. */
const HUES = { blue: 255, green: 145, red: 20, violet: 300, yellow: 100, teal: 195, pink: 340, orange: 60 };
const SHADES = [
  { prefix: "", step: 0 },
  { prefix: "light ", step: 1 },
  { prefix: "deep ", step: -1 },
];

const COLOURS = SHADES.flatMap(({ prefix, step }) =>
  Object.entries(HUES).map(([name, hue]) => ({ name: prefix + name, step, angle: (hue * Math.PI) / 180 })),
);

export const COLOUR_COUNT = COLOURS.length;

/** Twice the 0.02 that can just be seen, and still closer to grey than to a colour. */
const CHROMA = 0.042;
const LIGHTNESS_STEP = 0.03;
/** Black and white have no room for a hue, so the mix moves this far in from them. */
const DARKEST = 0.24;
const LIGHTEST = 0.925;
/** How much of the background's own hue stays. With all of it, a blue theme would have no red tint. */
const KEPT_HUE = 0.3;

type Lab = readonly [lightness: number, a: number, b: number];
type Matrix = readonly [Rgb, Rgb, Rgb];

// The matrices that define OKLab.
const RGB_TO_LMS: Matrix = [
  [0.4122215, 0.5363325, 0.051446],
  [0.2119035, 0.6806995, 0.107397],
  [0.0883025, 0.2817188, 0.6299787],
];
const LMS_TO_LAB: Matrix = [
  [0.2104543, 0.7936178, -0.004072],
  [1.9779985, -2.4285922, 0.4505937],
  [0.025904, 0.7827718, -0.8086758],
];
const LAB_TO_LMS: Matrix = [
  [1, 0.3963378, 0.2158038],
  [1, -0.1055613, -0.0638542],
  [1, -0.0894842, -1.2914855],
];
const LMS_TO_RGB: Matrix = [
  [4.0767417, -3.3077116, 0.2309699],
  [-1.268438, 2.6097574, -0.3413194],
  [-0.0041961, -0.7034186, 1.7076147],
];

const each = ([x, y, z]: Rgb, change: (value: number) => number): Rgb => [change(x), change(y), change(z)];
const dot = ([a, b, c]: Rgb, [x, y, z]: Rgb): number => a * x + b * y + c * z;
const times = ([x, y, z]: Matrix, vector: Rgb): Rgb => [dot(x, vector), dot(y, vector), dot(z, vector)];
const clamp = (value: number, least: number, most: number): number => Math.min(most, Math.max(least, value));

export function toLab(rgb: Rgb): Lab {
  const linear = each(rgb, (value) => (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4));
  return times(LMS_TO_LAB, each(times(RGB_TO_LMS, linear), Math.cbrt));
}

function toHex(lab: Lab): string {
  const linear = times(
    LMS_TO_RGB,
    each(times(LAB_TO_LMS, lab), (value) => value ** 3),
  );
  const rgb = each(linear, (value) =>
    value <= 0.0031308 ? value * 12.92 : 1.055 * value ** (1 / 2.4) - 0.055,
  );
  const bytes = rgb.map((value) => Math.round(clamp(value, 0, 1) * 255));
  return `#${Buffer.from(bytes).toString("hex")}`;
}

const colourAt = (colour: number): (typeof COLOURS)[number] => COLOURS[colour] as (typeof COLOURS)[number];

export const colourName = (colour: number): string => colourAt(colour).name;

/** The background, as `#rrggbb`, with a worktree's colour mixed in. */
export function tintOver(background: Rgb, colour: number): string {
  const [lightness, a, b] = toLab(background);
  const { step, angle } = colourAt(colour);
  // Half a step aside, so that no tint equals a background that has a hue of its own.
  const middle = clamp(lightness - LIGHTNESS_STEP / 2, DARKEST, LIGHTEST);
  return toHex([
    middle + step * LIGHTNESS_STEP,
    a * KEPT_HUE + CHROMA * Math.cos(angle),
    b * KEPT_HUE + CHROMA * Math.sin(angle),
  ]);
}

/** The colour by itself, dark enough for white text. */
export function solidColour(colour: number): string {
  const { step, angle } = colourAt(colour);
  return toHex([0.45 + step * 0.08, 0.1 * Math.cos(angle), 0.1 * Math.sin(angle)]);
}
