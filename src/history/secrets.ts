/**
 * Finds secrets in command lines, so that none is put on a screen that others may see.
 *
 * A secret is known by its place: after a name that says so (`TOKEN=x`, `--password x`), where a program takes one
 * (`mysql -px`, in secret-places.json), or on its way to a program that reads one (`echo x | sudo -S`). A few are
 * known by their own form. No list can know every place, so a value that `looksRandom` is never volunteered either.
 *
 * The rules lean towards hiding, since that costs only a few keys. A reference, such as `$TOKEN` or
 * `$(pass show x)`, gives nothing away and passes.
 */
import { parseLine } from "../shells/language.ts";
import { baseName, type CursorWord, type Word } from "../shells/words.ts";
import { CommandTable, isLike, wrappedCommands } from "../shells/wrappers.ts";
import { looksRandom } from "./randomness.ts";
import { isSecretName, namesSecret } from "./secret-names.ts";
import places from "./secret-places.json" with { type: "json" };

export { isSecretName, looksRandom };

/** Where some programs take a secret, though no name says so. The patterns are regular expressions. */
interface Place {
  /** Each is a program, with any subcommands. */
  names: string[];
  /** The entry counts only if some word matches this. */
  when?: string;
  /** The options whose value is the secret, with spaces between. */
  options?: string;
  /** The secret follows this start of the option's value or, with no `options`, of any word. */
  starts?: string;
  /** The secret is the word after one that matches this. */
  after?: string;
  /** The secret is this operand, counted from 0. The last one is -1. */
  operand?: number;
  /** What is piped to it may be a secret. */
  readsInput?: boolean;
}

const PLACES = new CommandTable<Place>(places);
const PROGRAMS = new Set(places.flatMap(({ names }) => names.map((name) => name.split(" ")[0])));

/** The part of a word's text from `from` on. */
interface Value {
  word: Word | undefined;
  from: number;
}

/** `NAME=`, `?name=`, `Header: ` and `"field": `, wherever they stand in a word. */
const NAMED =
  /(?<![\w.-])([\w.-]+)(?:["']? *\+?=(?!=) *|(\\?["'])?:(?!\/\/|:) *)(?:\\?["'])?(?:(?:bearer|basic|token) +)?/gi;
/** Each ends where a secret begins: in a URL or a .netrc, after an HTTP scheme, and in SQL or code. */
const LEADS =
  /:\/\/[^\s/:@]*:(?!\d+\/)(?=\S*@)|:\/\/(?=[\w-]{20,}@)|^\w+:(?=\S+@tcp\()|\blogin \S+ password |\bbearer +(?=\S{8})|\b(?:identified (?:with \w+ )?by|password|auth\(\S+,)[ (]+\\?["']|(?:hooks\.slack\.com|discord(?:app)?\.com\/api)\/\w+\/|api\.telegram\.org\/bot/gi;
/** Private keys, tokens that their issuers mark with a prefix, and JSON Web Tokens. */
const MARKED =
  /-*BEGIN [A-Z ]*PRIVATE KEY|AGE-SECRET-KEY-|\b(?:gh[pousr]_|github_pat_|gl(?:pat|rt|dt)-|[sr]k_(?:live|test)_|whsec_|xox[a-z]-|xapp-|dckr_pat_|do[opr]_v1_|shp(?:at|ss)_|tskey-|hv[sb]\.|ya29\.|pypi-Ag|AIza)[\w-]{8}|\b(?:sk-|npm_|hf_|SG\.)(?=[\w-]*[A-Z\d])(?:[\w-]*-)?\w{16}|\bA[KS]IA[A-Z\d]{12}|\beyJ[\w-]{8,}\.[\w-]{8}/;
/** A switch, a scheme, or where the secret is to be found. */
const HARMLESS =
  /^(true|false|yes|no|on|off|none|null|bearer|basic|[01-]|(env|file|fd):.*|@?(~|\.\.?|\/[a-z]+)\/.*|\S+\.(json|pem|key|txt|ya?ml))$/i;
/** The word after these is a name, and the next one its value: fish's `set -x TOKEN x`, `git config a.token x`. */
const SETTER = /^(set|SET|setx|setenv|set-env|config)$/;
const PRINTER = /^(echo|printf|print|put|yes)$/;
/** Code in quotes, as in `ssh host "sh -c '…'"`. */
const MAX_DEPTH = 2;

/** The parser keeps where each unit of a word came from. */
const offsetOf = (word: Word, from: number): number =>
  from === 0 ? word.start : ((word as Partial<CursorWord>).origins?.[from]?.offset ?? word.start);

/** Whether the value is spelled out on the line. */
function isLiteral(line: string, word: Word, from: number): boolean {
  const value = word.text.slice(from);
  if (/^["']*$/.test(value) || HARMLESS.test(value)) return false;
  if (!value.startsWith("$")) return true;
  const typed = line.slice(offsetOf(word, from));
  if (/^"?\$?[(`](echo|printf) +[^$]/.test(typed)) return true;
  const isExpanded = word.dynamic || word.variables.some(({ start }) => start === from);
  // In single quotes, a name in capitals is still a reference, for the shell that will run the text.
  return !isExpanded && !/^\$(\(|\{?[A-Z_]{3,}\b)/.test(value);
}

function isSecretOf(name: string, value: string): boolean {
  const verdict = namesSecret(name);
  return verdict === "yes" || (verdict === "maybe" && looksRandom(value));
}

function* insideWord(word: Word): Generator<Value> {
  const { text } = word;
  if (text.length < 4 || /^[a-z./-]+$/.test(text)) return;
  for (const { 0: lead, 1: name = "", 2: quote, index } of text.matchAll(NAMED)) {
    const from = index + lead.length;
    const rest = text.slice(from);
    // `token: refresh it early` is the subject of a commit, and `secret:list` a task or an image.
    const isProse =
      !quote && !lead.includes("=") && !/^(pass|.*-|authorization|cookie)/i.test(name) && !looksRandom(rest);
    if (!isProse && isSecretOf(name, rest.split(/[\s&"']/, 1)[0] as string)) yield { word, from };
  }
  for (const { 0: lead, index } of text.matchAll(LEADS)) yield { word, from: index + lead.length };
  const marked = MARKED.exec(text);
  if (marked) yield { word, from: marked.index };
}

/** A name in one word, and its value in the next. A colon ends a name in YAML or a record, but not in a quoted message. */
function* afterNames(words: Word[], isQuoted: boolean): Generator<Value> {
  let isSetting = false;
  for (const [at, { text }] of words.entries()) {
    const isAssigned = words[at + 1]?.text === "=";
    const word = words[at + (isAssigned ? 2 : 1)];
    const isOption = text.startsWith("-");
    const isName = isOption ? text.length > 2 : isAssigned || isSetting || (!isQuoted && text.endsWith(":"));
    const name = isName && !/[= ]|^set-/.test(text) && /([\w.-]+):?$/.exec(text)?.[1];
    if (name && word && !/^--?[a-z]|^--$|^id=/.test(word.text) && isSecretOf(name, word.text))
      yield { word, from: 0 };
    if (!isOption) isSetting = SETTER.test(text);
  }
}

/** The values of these options: `-p x`, `-px`, `-vp x`, `--body x` and `--body=x`. */
function* valuesOf(options: string[], words: Word[]): Generator<Value> {
  for (const [at, word] of words.entries()) {
    const { text } = word;
    for (const option of text.startsWith("-") ? options : []) {
      const isLetter = option.length === 2;
      if (text === option || (isLetter && /^-[A-Za-z]{2,4}$/.test(text) && text.endsWith(option.slice(1))))
        yield { word: words[at + 1]?.text.startsWith("--") ? undefined : words[at + 1], from: 0 };
      else if (text.startsWith(`${option}=`)) yield { word, from: option.length + 1 };
      else if (isLetter && text.startsWith(option)) yield { word, from: 2 };
    }
  }
}

function valuesAt({ options, starts, after, operand }: Place, words: Word[]): Value[] {
  if (after)
    return words.flatMap(({ text }, at) => (isLike(after, text) ? { word: words[at + 1], from: 0 } : []));
  if (operand !== undefined)
    return [{ word: words.filter(({ text }) => !/^-./.test(text)).at(operand), from: 0 }];
  const values = options
    ? [...valuesOf(options.split(" "), words)]
    : words.map((word) => ({ word, from: 0 }));
  if (!starts) return options ? values : [];
  return values.flatMap(({ word, from }) => {
    const start = new RegExp(`^${starts}`).exec(word?.text.slice(from) ?? "");
    return start ? { word, from: from + start[0].length } : [];
  });
}

/** The table's entries for this command and for those that it runs, each with its arguments. */
function* placesIn(words: Word[]): Generator<{ place: Place; args: Word[] }> {
  const texts = words.map(({ text }) => text);
  for (const [start, text] of texts.entries()) {
    if (!PROGRAMS.has(baseName(text))) continue;
    // Any program may run another. But after an option, the name is more likely its value: `--name mongo`.
    const isValue = /^-[^=]*[^-=]$/.test(texts[start - 1] ?? "");
    if (isValue && !wrappedCommands(texts).some(({ at }) => at === start)) continue;
    const own = texts.slice(start);
    // What follows a wrapper's own words is another program's: `sshpass -e ssh -p 22`.
    const end = text === "sshpass" ? own.findIndex((word) => /^(ssh|scp|sftp|rsync)$/.test(word)) : -1;
    for (const { entry: place, at } of PLACES.find(own)) {
      const { when } = place;
      if (!when || own.some((word) => isLike(when, word)))
        yield { place, args: words.slice(start + at, end < 0 ? undefined : start + end) };
    }
  }
}

function* inCommand(words: Word[], isQuoted: boolean): Generator<Value> {
  for (const word of words) yield* insideWord(word);
  yield* afterNames(words, isQuoted);
  for (const { place, args } of placesIn(words)) yield* valuesAt(place, args);
  const has = (pattern: RegExp): boolean => words.some(({ text }) => pattern.test(text));
  if (has(/^log[io]n$/) && has(/^(-u|--user(name)?)$/)) yield* valuesOf(["-p"], words);
}

const endOf = (words: Word[]): number => Math.max(...words.map(({ start, raw }) => start + raw.length));

const readsSecret = (words: Word[]): boolean =>
  [...placesIn(words)].some(({ place }) => place.readsInput) ||
  (!/grep$|^(rg|sed|awk|jq)$/.test(words[0]?.text ?? "") && words.some(({ text }) => isSecretName(text)));

/** What `echo` and the like print to a program that reads a secret, or to a file that is named after one. */
function* printed(line: string, commands: Word[][]): Generator<Value> {
  for (const words of commands) {
    const [program, ...args] = words as [Word, ...Word[]];
    // In nushell, a string alone starts a pipeline.
    const isString = args.length === 0 && /^["']/.test(program.raw);
    if (!isString && !PRINTER.test(program.text)) continue;
    const end = endOf(words);
    const rest = /^(?:[^;&|\n]|\|(?!\|)\n?|>&)*/.exec(line.slice(end))?.[0] ?? "";
    const isPiped = commands.some((next) => {
      const at = (next[0] as Word).start - end;
      return at > 0 && at < rest.length && readsSecret(next);
    });
    if (!isPiped && !isSecretName(baseName(/> *(\S+)/.exec(rest)?.[1] ?? ""))) continue;
    for (const word of isString ? words : args)
      if (!/^(-[neE]+|(%s|\\n|:)+)$/.test(word.text)) yield { word, from: 0 };
  }
}

/**
 * The parser leaves out assignments, redirections, here-documents, comments and lists. To make words of those too,
 * this blanks the words that it gave and the operators, and parses what is left as one command's arguments.
 */
function wordsLeftOut(line: string, commands: Word[][]): Word[] {
  let rest = line;
  // A word with a substitution may hold assignments, and after a lone `=`, nushell reads the value as a command.
  for (const { start, raw, dynamic } of commands.flat())
    if (!dynamic && !line.endsWith(" = ", start))
      rest = rest.slice(0, start) + " ".repeat(raw.length) + rest.slice(start + raw.length);
  if (!/\w/.test(rest)) return [];
  // A substitution becomes the variable `$_`. An empty word goes first, so that assignments are arguments.
  const { cursor } = parseLine(`: ${rest.replaceAll("$(", "$_").replace(/[;&|<>()`#\n]/g, " ")}`, "bash");
  return [...(cursor?.words.slice(1) ?? []), ...(cursor ? [cursor.word] : [])].map((word) => ({
    ...word,
    start: word.start - 2,
    origins: (word as CursorWord).origins.map((origin) => ({ ...origin, offset: origin.offset - 2 })),
  }));
}

/** Most lines have nothing that any rule could start from. A tab reads thousands as it starts, so it skips those. */
const mayHoldSecret = (line: string, commands: Word[][]): boolean =>
  /[:|<\\]|=["']|log[io]n|identified/i.test(line) ||
  isSecretName(line) ||
  MARKED.test(line) ||
  commands.some((words) => words.some(({ text }) => text.includes(" ") || PROGRAMS.has(baseName(text))));

function secretsIn(line: string, commands: Word[][], depth: number): number[] {
  if (!mayHoldSecret(line, commands)) return [];
  const leftOut = wordsLeftOut(line, commands);
  const values = [
    ...[...commands, leftOut].flatMap((words) => [...inCommand(words, depth > 0)]),
    ...printed(line, commands),
  ];
  const input = /<<<|<<.*\n/.exec(line);
  if (input && commands.some(readsSecret))
    values.push({ word: leftOut.find(({ start }) => start >= input.index + input[0].length), from: 0 });
  const offsets = values.flatMap(({ word, from }) =>
    word && isLiteral(line, word, from) ? offsetOf(word, from) : [],
  );
  for (const word of depth < MAX_DEPTH ? [...commands.flat(), ...leftOut] : []) {
    if (!word.text.includes(" ")) continue;
    // The code of `alias db='mysql -px'` starts after the name.
    const code = word.text.replace(/^[\w-]+=(?=[\w-]+ )/, (name) => " ".repeat(name.length));
    const inner = secretsIn(code, parseLine(`${code}\n`, "bash").commands, depth + 1);
    offsets.push(...inner.map((from) => offsetOf(word, from)));
  }
  return offsets;
}

/**
 * Where the first value in a known place for a secret begins. The line may be offered up to there.
 * `commands` is what `parseLine` gives for the line with a newline after it.
 */
export function firstSecret(line: string, commands: Word[][]): number | undefined {
  const offsets = secretsIn(line, commands, 0);
  return offsets.length > 0 ? Math.min(...offsets) : undefined;
}
