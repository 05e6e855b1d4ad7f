import { ITALIC_MARK } from "../help/signature.ts";

const GLYPHS = new Map(
  Object.entries({
    aq: "'",
    cq: "'",
    oq: "'",
    aa: "'",
    Aq: "'",
    dq: '"',
    lq: '"',
    rq: '"',
    Lq: '"',
    Rq: '"',
    hy: "-",
    mi: "-",
    en: "-",
    em: "—",
    bu: "•",
    ci: "•",
    ga: "`",
    ha: "^",
    ti: "~",
    rs: "\\",
    sl: "/",
    ba: "|",
    bv: "|",
    or: "|",
    la: "<",
    ra: ">",
    lB: "[",
    rB: "]",
    lC: "{",
    rC: "}",
    pl: "+",
    eq: "=",
    mu: "×",
    at: "@",
    sh: "#",
    ul: "_",
    co: "©",
    rg: "®",
    de: "°",
    "<=": "≤",
    ">=": "≥",
    "->": "→",
    "+-": "±",
  }),
);

const ESCAPE =
  /\\(?:([fF*mMgkYV$]|n[+-]?)(?:\((..)|\[([^\]]{0,80})\]|(.))|\((..)|\[([^\]]{0,80})\]|s[+-]?(?:\(..|\[[^\]]{0,20}\]|[123]\d|\d)|([hvwlLDxXZoNbCRHS])'([^']{0,200})'|(.)|$)/g;

const SINGLE: Record<string, string> = {
  e: "\\",
  E: "\\",
  " ": " ",
  "~": " ",
  "0": " ",
  t: "\t",
};
const INVISIBLE = "&|^%:/,){}cdupraz";

// A page's strings are words and short phrases. The bound stops one that doubles itself on each line.
const MAX_STRING_LENGTH = 100;

function glyph(name: string): string {
  const code = /^u([0-9A-F]{4,5})$/.exec(name)?.[1];
  return code ? String.fromCodePoint(Number.parseInt(code, 16)) : (GLYPHS.get(name) ?? "");
}

/** The strings that a page defines with `.ds`, already as plain text. */
export class Strings {
  private readonly values = new Map<string, string>();

  define(name: string, value: string): void {
    this.values.set(name, this.plain(value).slice(0, MAX_STRING_LENGTH));
  }

  /** Turns roff text into plain text, in which a mark stands wherever italics begin. */
  plain(text: string): string {
    if (!text.includes("\\")) return text;
    return text.replace(ESCAPE, (_all, kind, two, long, one, glyphTwo, glyphLong, quoted, value, single) => {
      const name: string = two ?? long ?? one;
      if (kind === "f") return /^(?:C?I|BI|2)$/.test(name) ? ITALIC_MARK : "";
      if (kind === "*") return this.values.get(name) ?? glyph(name);
      if (quoted === "N") return /^\d{2,3}$/.test(value) ? String.fromCharCode(Number(value)) : "";
      if (quoted === "C") return glyph(value);
      if (glyphTwo ?? glyphLong) return glyph(glyphTwo ?? glyphLong);
      if (single === undefined || INVISIBLE.includes(single)) return "";
      return SINGLE[single] ?? single;
    });
  }
}
