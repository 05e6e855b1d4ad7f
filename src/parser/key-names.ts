// Names keys in the three encodings that terminals use: the legacy one, xterm's modifyOtherKeys, and kitty's
// (sw.kovidgoyal.net/kitty/keyboard-protocol), whose full form is
//
//   CSI key:shifted key:key on a US layout ; modifiers:event type ; text as code points u

/** What a key press means: text to insert, a named key, or nothing at all (a release, or a modifier alone). */
export type KeyMeaning =
  | { kind: "text"; text: string }
  | {
      kind: "key";
      name: string;
      /** Its name by the keys that were pressed, where that differs, as `ctrl+shift+7` for a German Ctrl+/. */
      onLayout?: string;
      /** It is being held down. Few terminals say so, and the popup also goes by the timing. */
      isRepeat?: boolean;
    }
  | { kind: "report" };

type NamedKey = Extract<KeyMeaning, { kind: "key" }>;

const SHIFT = 1;
const ALT = 2;
const CTRL = 4;
const SUPER = 8;
const CAPS_LOCK = 64;
const NUM_LOCK = 128;
const REPEAT = 2;
const RELEASE = 3;

/** kitty numbers the keys that have no character in Unicode's private use area. */
const KEYPAD_0 = 57399;
/** The keypad from its 0 on, as the keys that it doubles. */
const KEYPAD = [..."0123456789./*-+\r=,"];
const KEYPAD_LEFT = KEYPAD_0 + KEYPAD.length;
/** The locks, Pause, the media keys and the modifiers. They arrive only when all keys are reported, and edit nothing. */
const isInert = (code: number): boolean =>
  (code >= 57358 && code <= 57360) || code === 57362 || (code >= 57428 && code <= 57454);

const BY_CODE = new Map([
  [8, "backspace"],
  [9, "tab"],
  [13, "enter"],
  [27, "escape"],
  [32, "space"],
  [127, "backspace"],
  ...["left", "right", "up", "down", "pageup", "pagedown", "home", "end", "insert", "delete"].map(
    (name, i) => [KEYPAD_LEFT + i, name] as const,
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

const isPrintable = (point: number): boolean =>
  point >= 32 && (point < 127 || point > 159) && point <= 0x10ffff;

const isCharacter = (point: number | undefined): point is number =>
  point !== undefined && isPrintable(point) && (point < 0xe000 || point > 0xf8ff);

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

/** The text that the terminal says the key makes, unless it is only the letter of a chord, which some terminals add. */
function textOf(points: number[], [code, shifted]: number[], modifiers: number): string | undefined {
  if (points.length === 0 || !points.every(isPrintable)) return undefined;
  const text = String.fromCodePoint(...points);
  const isOwnLetter = points[0] === shifted || text.toLowerCase().codePointAt(0) === code;
  return modifiers & ~SHIFT && isOwnLetter ? undefined : text;
}

/** `codes`: the key, then if the terminal says so, what it gives with Shift, and the key in its place on a US layout. */
function codedKey([key = 0, ...alternates]: number[], held: number, points: number[] = []): KeyMeaning {
  if (isInert(key)) return { kind: "report" };
  const code = KEYPAD[key - KEYPAD_0]?.codePointAt(0) ?? key;
  const codes = [code, ...alternates];
  const modifiers = held & ~(CAPS_LOCK | NUM_LOCK);
  // AltGr, Option, dead keys and input methods make text that the key's code does not show.
  const text = textOf(points, codes, modifiers);
  if (text !== undefined) return { kind: "text", text };
  if (!isCharacter(code)) return named(BY_CODE.get(code), modifiers);
  const character = String.fromCodePoint(code);
  if (modifiers === 0) return { kind: "text", text: held & CAPS_LOCK ? character.toUpperCase() : character };
  if (modifiers === SHIFT && code !== 32) {
    const [shifted] = alternates;
    return {
      kind: "text",
      text: isCharacter(shifted) ? String.fromCodePoint(shifted) : character.toUpperCase(),
    };
  }
  const usual = usualChord(codes, modifiers);
  const onLayout = named(BY_CODE.get(code) ?? character.toLowerCase(), modifiers).name;
  return onLayout === usual.name ? usual : { ...usual, onLayout };
}

function pressedKey(codes: number[], held: number, points: number[], final: string): KeyMeaning {
  const modifiers = held & ~(CAPS_LOCK | NUM_LOCK);
  if (final === "u") return codedKey(codes, held, points);
  // modifyOtherKeys gives the character with Shift already applied.
  if (final === "~" && codes[0] === 27) return codedKey([points[0] ?? 0, points[0] ?? 0], modifiers);
  if (final === "~") return named(BY_NUMBER.get(codes[0] ?? 0), modifiers);
  if (final === "Z") return named("tab", SHIFT);
  // R is a cursor position and M a mouse report, far more often than F3 or Enter.
  if (final !== "R" && final !== "M" && BY_LETTER.has(final)) return named(BY_LETTER.get(final), modifiers);
  return /[IOMRcnty]/.test(final) ? { kind: "report" } : named(undefined, 0);
}

/** A CSI sequence in the legacy, kitty or modifyOtherKeys form. Anything else is the terminal reporting. */
export function controlSequenceKey(parameters: string, final: string): KeyMeaning {
  if (!/^[\d;:]*$/.test(parameters)) return { kind: "report" };
  const [codes = [], [modifiers = 1, event] = [], points = []] = parameters
    .split(";")
    .map((field) => field.split(":").map(Number));
  if (event === RELEASE) return { kind: "report" };
  const key = pressedKey(codes, Math.max(0, modifiers - 1), points, final);
  return event === REPEAT && key.kind === "key" ? { ...key, isRepeat: true } : key;
}
