import { ITALIC_MARK } from "../help/signature.ts";

const ENCLOSURES: Record<string, string> = {
  Op: "[]",
  Bq: "[]",
  Brq: "{}",
  Aq: "<>",
  Pq: "()",
  Dq: '""',
  Qq: '""',
  Sq: "''",
  Ql: "''",
};
const OPENERS: Record<string, string> = { Oo: "[", Bo: "[", Bro: "{", Ao: "<", Po: "(", Do: '"', So: "'" };
const CLOSERS: Record<string, string> = { Oc: "]", Bc: "]", Brc: "}", Ac: ">", Pc: ")", Dc: '"', Sc: "'" };
const SYSTEMS: Record<string, string> = { Ux: "UNIX", Bx: "BSD", Ox: "OpenBSD", Fx: "FreeBSD", Nx: "NetBSD" };
const INLINE = new Set([
  ..."Fl Ar Pa Cm Ic Li Em Sy No Ns Nm Xr Ev Dv Va Er Fn Fa Tn Sx Ad An Lk Mt Ms Pf Ap Ta Xo Xc St".split(
    " ",
  ),
  ...[ENCLOSURES, OPENERS, CLOSERS, SYSTEMS].flatMap(Object.keys),
]);

export const isInlineMdoc = (macro: string): boolean => INLINE.has(macro);

export interface Phrase {
  text: string;
  /** No space goes before it, or after it. */
  joinsPrevious: boolean;
  joinsNext: boolean;
}

/** Sets a line of mdoc's inline macros, such as `Fl o Ar file`, as text. `name` is what `Nm` stands for. */
export function setMdoc(words: string[], name: string, spaced: boolean): Phrase {
  const phrase: Phrase = { text: "", joinsPrevious: false, joinsNext: false };
  const put = (word: string, joinsPrevious = false): void => {
    if (phrase.text === "") phrase.joinsPrevious = joinsPrevious || phrase.joinsNext;
    else if (spaced && !joinsPrevious && !phrase.joinsNext) phrase.text += " ";
    phrase.text += word;
    phrase.joinsNext = false;
  };
  const open = (word: string): void => {
    put(word);
    phrase.joinsNext = true;
  };
  const isPunctuation = (word: string): boolean => /^[.,:;)\]?!]$/.test(word);
  const end = words.findLastIndex((word) => !isPunctuation(word)) + 1;
  const enclosing: string[] = [];
  let macro = "";

  for (const [index, word] of words.slice(0, end).entries()) {
    const next = words[index + 1];
    const bare = next === undefined || INLINE.has(next) || isPunctuation(next);
    if (INLINE.has(word)) {
      if (word !== "Ns") macro = word;
      const pair = ENCLOSURES[word];
      if (pair) enclosing.unshift(pair.charAt(1));
      const opener = pair?.charAt(0) ?? OPENERS[word];
      if (opener) open(opener);
      else if (CLOSERS[word]) put(CLOSERS[word], true);
      else if (SYSTEMS[word]) put(SYSTEMS[word]);
      else if (word === "Ns") [macro, phrase.joinsNext] = ["", true];
      else if (word === "Ta") open("\t");
      else if (word === "Fl" && next === "?") open("-");
      else if (word === "Fl" && bare) (next === "Fl" ? open : put)("-");
      else if (word === "Ar" && bare) put(`${ITALIC_MARK}file`);
      else if (word === "Nm" && bare) put(name);
    } else if (isPunctuation(word)) put(word, true);
    else if (word === "(" || word === "[" || macro === "Pf") open(word);
    else if (word === "|") put(word);
    else if (macro === "Fl") put(`-${word}`);
    else if (macro === "Ar" || macro === "Pa") put(ITALIC_MARK + word);
    else if (macro === "Xr" && /^\d/.test(word)) put(`(${word})`, true);
    else put(word);
  }
  for (const word of [...enclosing, ...words.slice(end)]) put(word, true);
  return phrase;
}
