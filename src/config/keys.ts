import { likelyFix, Mistake, quoted } from "./mistake.ts";

/** In the order that canonical names list them. */
const MODIFIERS = ["ctrl", "alt", "shift", "super"];
const NAMED_KEYS = [
  ..."tab enter escape backspace space up down left right home end pageup pagedown insert delete".split(" "),
  ...Array.from({ length: 12 }, (_, index) => `f${index + 1}`),
];

const SYNONYMS = new Map(
  Object.entries({
    control: "ctrl",
    opt: "alt",
    option: "alt",
    meta: "alt",
    cmd: "super",
    command: "super",
    arrowup: "up",
    arrowdown: "down",
    arrowleft: "left",
    arrowright: "right",
    esc: "escape",
    return: "enter",
    pgup: "pageup",
    pgdn: "pagedown",
    ins: "insert",
    del: "delete",
    plus: "+",
    minus: "-",
    slash: "/",
  }),
);

/** With Ctrl, each of these characters sends the byte of another key. */
const SAME_BYTE = new Map(
  Object.entries({
    m: "enter",
    i: "tab",
    h: "backspace",
    "[": "escape",
    "3": "escape",
    "8": "backspace",
    "?": "backspace",
    "@": "ctrl+space",
    "2": "ctrl+space",
    _: "ctrl+/",
    "-": "ctrl+/",
    "7": "ctrl+/",
  }),
);

function normalName(part: string): string {
  const name = part.length > 1 ? part.replace(/[_-]/g, "") : part;
  return SYNONYMS.get(name) ?? name;
}

function unknownKey(written: string, name: string): Mistake {
  const dashed = /^(ctrl|control|alt|opt|option|shift|cmd|command|super)[- ]+(.+)$/i.exec(written.trim());
  const allowed = "the named keys (tab, enter, escape, up, pagedown, f1 and so on) or a single character";
  const fix = dashed
    ? `did you mean ${quoted(`${dashed[1]}+${dashed[2]}`.toLowerCase())}?`
    : likelyFix(name, NAMED_KEYS, allowed);
  return new Mistake(`${quoted(written)} is not a key; ${fix}`);
}

/** The name that the key decoder gives this key, such as `ctrl+alt+up`. */
function canonicalKey(written: string): string {
  const parts = written
    .toLowerCase()
    .replace(/\s/g, "")
    .split(/\+(?!$)/)
    .map(normalName);
  const key = parts.pop() ?? "";
  const stranger = parts.find((part) => !MODIFIERS.includes(part));
  if (stranger !== undefined) {
    throw new Mistake(`${quoted(stranger)} is not a modifier; ${likelyFix(stranger, MODIFIERS)}`);
  }
  if (!NAMED_KEYS.includes(key) && !/^[^\x00-\x1f\x7f-\x9f]$/u.test(key)) throw unknownKey(written, key);

  const modifiers = MODIFIERS.filter((modifier) => parts.includes(modifier));
  const twin = SAME_BYTE.get(key);
  if (twin && /^ctrl(,alt)?$/.test(modifiers.join())) {
    const same = parts.includes("alt") ? canonicalKey(`alt+${twin}`) : twin;
    throw new Mistake(
      `terminals cannot tell ${quoted(written)} from "${same}"; write that, or choose another key.`,
    );
  }
  return [...modifiers, key].join("+");
}

export function canonicalKeys(written: string | string[]): string[] {
  const keys = [written].flat().filter((key) => key.trim().toLowerCase() !== "none");
  return [...new Set(keys.map(canonicalKey))];
}

/** The trigger acts at every prompt, popup or not, so it cannot be a key that writing a command needs. */
export function canonicalTriggers(written: string | string[]): string[] {
  const keys = canonicalKeys(written);
  const needed = keys.find((key) => /^(.|space|enter|backspace)$/u.test(key));
  if (needed === undefined) return keys;
  throw new Mistake(`the shell would never get ${quoted(needed)}; add a modifier, as in "ctrl+space".`);
}
