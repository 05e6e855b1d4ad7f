/** What a key press means: text to insert, a named key, or nothing at all (a release, or a modifier alone). */
export type KeyMeaning =
  | { kind: "text"; text: string }
  /** `onLayout`: its name by the keys that were pressed, where that differs, as `ctrl+shift+7` for a German Ctrl+/. */
  | { kind: "key"; name: string; onLayout?: string }
  | { kind: "report" };

type NamedKey = Extract<KeyMeaning, { kind: "key" }>;

const SHIFT = 1;
const ALT = 2;
const CTRL = 4;
const SUPER = 8;
const LOCKS = 64 | 128;
const RELEASE = "3";

const BY_CODE = new Map([
  [8, "backspace"],
  [9, "tab"],
  [13, "enter"],
  [27, "escape"],
  [32, "space"],
  [127, "backspace"],
  // kitty's codes for the keypad.
  [57414, "enter"],
  ...["left", "right", "up", "down", "pageup", "pagedown", "home", "end"].map(
    (name, i) => [57417 + i, name] as const,
  ),
]);
const BY_LETTER = new Map(
  Object.entries({ A: "up", B: "down", C: "right", D: "left", F: "end", H: "home", M: "enter" }).concat(
    Object.entries({ P: "f1", Q: "f2", R: "f3", S: "f4" }),
  ),
);
const BY_NUMBER = new Map([
  ...["home", "insert", "delete", "end", "pageup", "pagedown", "home", "end"].map(
    (name, i) => [i + 1, name] as const,
  ),
  ...[11, 12, 13, 14, 15, 17, 18, 19, 20, 21, 23, 24].map((code, i) => [code, `f${i + 1}`] as const),
]);

function named(base: string | undefined, modifiers: number): NamedKey {
  if (base === undefined || modifiers > (SHIFT | ALT | CTRL | SUPER)) return { kind: "key", name: "unknown" };
  const held = (bit: number, name: string): string => (modifiers & bit ? `${name}+` : "");
  return {
    kind: "key",
    name: held(CTRL, "ctrl") + held(ALT, "alt") + held(SHIFT, "shift") + held(SUPER, "super") + base,
  };
}

/** A character in the legacy encoding, where Alt is a leading ESC. */
export function legacyKey(character: string, alt: boolean): KeyMeaning {
  const code = character.codePointAt(0) ?? 0;
  const modifiers = alt ? ALT : 0;
  if (BY_CODE.has(code)) return named(BY_CODE.get(code), modifiers);
  if (code === 0) return named("space", modifiers | CTRL);
  if (code === 0x1f) return named("/", modifiers | CTRL);
  if (code < 0x20) return named(String.fromCharCode(code + 0x40).toLowerCase(), modifiers | CTRL);
  const lower = character.toLowerCase();
  return named(lower, lower === character ? modifiers : modifiers | SHIFT);
}

/** The key of `ESC O x`. */
export const applicationKey = (letter: string): KeyMeaning => named(BY_LETTER.get(letter), 0);

const isCharacter = (point: number | undefined): point is number =>
  point !== undefined &&
  point >= 32 &&
  point !== 127 &&
  point <= 0x10ffff &&
  (point < 0xe000 || point > 0xf8ff);

const isPunctuation = (point: number | undefined): point is number =>
  isCharacter(point) && /[!-/:-@[-`{-~]/.test(String.fromCodePoint(point));

/** The chord as a terminal without the kitty protocol would send it, which is how people and shells know it. */
function usualChord([code = 0, shifted, usKey]: number[], modifiers: number): NamedKey {
  // Shift only served to reach the character.
  const viaShift = modifiers & SHIFT && isPunctuation(shifted);
  // A layout with no Latin letters has its chords where a US keyboard does.
  const point = viaShift ? shifted : code > 0x7f && isCharacter(usKey) ? usKey : code;
  const held = viaShift ? modifiers & ~SHIFT : modifiers;
  const character = String.fromCodePoint(point).toLowerCase();
  return named(character === "_" && held === CTRL ? "/" : (BY_CODE.get(point) ?? character), held);
}

/** `codes`: the key, then if the terminal says so, what it gives with Shift, and the key in its place on a US layout. */
function codedKey(codes: number[], modifiers: number): KeyMeaning {
  const [code = 0, shifted] = codes;
  const isModifierKey = code >= 57441 && code <= 57452;
  if (isModifierKey) return { kind: "report" };
  if (!isCharacter(code)) return named(BY_CODE.get(code), modifiers);
  const character = String.fromCodePoint(code);
  if (modifiers === 0) return { kind: "text", text: character };
  if (modifiers === SHIFT && code !== 32) {
    return {
      kind: "text",
      text: isCharacter(shifted) ? String.fromCodePoint(shifted) : character.toUpperCase(),
    };
  }
  const usual = usualChord(codes, modifiers);
  const onLayout = named(BY_CODE.get(code) ?? character.toLowerCase(), modifiers).name;
  return onLayout === usual.name ? usual : { ...usual, onLayout };
}

/** A CSI sequence in the legacy, kitty or modifyOtherKeys form. Anything else is the terminal reporting. */
export function controlSequenceKey(parameters: string, final: string): KeyMeaning {
  if (!/^[\d;:]*$/.test(parameters)) return { kind: "report" };
  const [first = [], second = [], third = []] = parameters.split(";").map((field) => field.split(":"));
  if (second[1] === RELEASE) return { kind: "report" };
  const number = Number(first[0]);
  const modifiers = Math.max(0, Number(second[0] || 1) - 1) & ~LOCKS;

  if (final === "u") return codedKey(first.map(Number), modifiers);
  // modifyOtherKeys gives the character with Shift already applied.
  if (final === "~" && number === 27) return codedKey([Number(third[0]), Number(third[0])], modifiers);
  if (final === "~") return named(BY_NUMBER.get(number), modifiers);
  if (final === "Z") return named("tab", SHIFT);
  // R is a cursor position and M a mouse report, far more often than F3 or Enter.
  if (final !== "R" && final !== "M" && BY_LETTER.has(final)) return named(BY_LETTER.get(final), modifiers);
  return /[IOMRcnty]/.test(final) ? { kind: "report" } : named(undefined, 0);
}
