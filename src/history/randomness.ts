// Tells names that people chose from values that may be passwords or tokens, by their spelling alone.
// A mistake costs little in one direction, since a value that looks random is still offered once it is begun.

/** Pairs of letters that words and abbreviations seldom have. */
const RARE_PAIR = /q[^ul]|[jvxz][bfghjknqvwxz]|[bcfghkpvw][jqxz]/gi;
const RUN = /[A-Z]?[a-z]+|[A-Z]+(?![a-z])|\d+/g;
/** `Summer2024!`. In a URL, these signs are syntax. */
const PASSWORD_SIGN = /^(?!.*(:\/\/|\s))(?=.*[a-z])(?=.*\d|[A-Z][a-z]).*\w[!#$%^&*]|^[A-Z]@/;
/** A path from a known place, or a name with a file's extension. Its other parts may be generated. */
const PATH = /^(~|\.\.?|\/[A-Za-z][a-z]+)\/[^\s=?]*$|^[^\s:=?]+\.[a-z][a-z\d]{0,3}$/;

const isPronounceable = (letters: string): boolean =>
  letters.length < 6 || (!/[^aeiouy]{7}/i.test(letters) && (letters.match(RARE_PAIR)?.length ?? 0) < 2);

/** `part` is letters and digits. */
function isPlain(part: string): boolean {
  const runs = part.match(RUN) ?? [];
  const words = runs.filter((run) => !/^\d/.test(run));
  if (!words.every(isPronounceable)) return false;
  if (runs.length === 1) return true;
  if (/^[\da-f]{7,}$/i.test(part)) return false;
  const numbers = runs.length - words.length;
  const short = words.filter((word) => word.length < 3 || !/[aeiouy]/i.test(word)).length;
  // web1, 1920x1080
  if (words.length === 1) return true;
  // k8s, sha256sum
  if (!/[a-z]/.test(part) || !/[A-Z]/.test(part))
    return runs.length === 3 && (part.length <= 4 || short === 0);
  // getUserById, macOS, HTTP2Server
  return numbers === 0 ? short * 2 <= words.length : numbers === 1 && short === 0;
}

/** True unless the word is plainly no secret: a path, a host, a number, plain words or an ordinary name. */
export function looksRandom(word: string): boolean {
  if (/^-[A-Za-z]{1,6}$|^[a-z]{1,5}$/.test(word) || PATH.test(word)) return false;
  return PASSWORD_SIGN.test(word) || !(word.match(/[A-Za-z\d]+/g) ?? []).every(isPlain);
}
