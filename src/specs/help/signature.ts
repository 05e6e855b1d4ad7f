/** The head of an option's entry in a man page or in `--help`, such as `-w, --width=COLS`. */
export interface Signature {
  names: string[];
  argument?: Argument;
  /** The placeholders after the first, as in `--set <KEY> <VALUE>`. */
  further?: string[];
  /** What follows the last name or argument. */
  rest: string;
}

interface Argument {
  name: string;
  optional: boolean;
  /** Written as `<names...>` or `[NAME ...]`. */
  variadic: boolean;
  /** Written as `--name=VALUE`, or as `-xVALUE`. */
  attached: boolean;
}

// The longest real heads list a dozen aliases in some 200 characters; the bound keeps matching linear.
const MAX_HEAD_LENGTH = 400;
// A popup shows a line or two, and every tab holds these in memory.
const MAX_DESCRIPTION_LENGTH = 160;

/** Renderers of man pages put this where italics start, since `-I` + italic `dir` has no other boundary. */
export const ITALIC_MARK = "\ue000";

const NAME = /^(--?)(\[no-?\]-?)?([A-Za-z0-9](?:[\w+.-]*[\w+])?|[?#@](?![\w]))/;
const BETWEEN_NAMES = /^(?:\s*[,|/]\s*(?:or\s+)?|\s+(?:or|and)\s+|\s+)\ue000?(?=--?[\w?#@[])/;
const PLACEHOLDER =
  /^(?:<[^<>]+>|[A-Z][A-Z\d_]*|\{\S+\}|\[(?:<?[A-Z][A-Z\d_]*>?|\{\S+\})(?: \.\.\.)?\]|\[\S+ \.\.\.\])(?:\.\.\.)?$/;
/** As argparse writes them. Without the braces, `FILE,DIR` would be two placeholders. */
export const CHOICES = /^\{[\w.+:/-]+(?:,[\w.+:/-]+)+\}$/;
const CLOSERS: Record<string, string> = { "[": "]", "<": ">", "{": "}", "(": ")" };

/** The length of the word at the start of `text`. Spaces and commas inside brackets belong to it. */
function wordLength(text: string): number {
  const open: string[] = [];
  for (let at = 0; at < text.length; at++) {
    const character = text.charAt(at);
    const closer = CLOSERS[character];
    if (closer) open.push(closer);
    else if (character === open.at(-1)) open.pop();
    else if (open.length === 0 && /^(?:\s|[,|](?:\s|-)|:(?:\s|$))/.test(text.slice(at, at + 2))) return at;
  }
  return text.length;
}

function toArgument(word: string, attached: boolean): Argument | undefined {
  const plain = word.replaceAll(ITALIC_MARK, "");
  const optional = /^=?\[/.test(plain);
  const variadic = /^[^,]*\w[^,]*\.\.\.[\]>]$/.test(plain);
  const inner = plain.replace(/^=?\[(.*)\]$/, "$1").replace(/^[=\s]+| ?\.\.\.$/g, "");
  const name = CHOICES.test(inner)
    ? inner
    : inner
        .replace(/^[<[{("']([^<>[\]{}()]*)[>\]})"']$/, "$1")
        .replace(/^=| ?\.\.\.$/g, "")
        .trim();
  // Manuals made by cobra show a switch's default as `--all[=false]`.
  if (name === "false" || name === "true") return undefined;
  return { name: /\w/.test(name) ? name : "value", optional, variadic, attached };
}

/** Whether a word after a name and one space is its argument, and not the first word of a description. */
function isArgument(word: string, after: string, headOnly: boolean): boolean {
  if (/^(?:-|:|\([^|]*\)$)/.test(word)) return false;
  if (/^[\ue000<[{=]/.test(word) || /^[A-Z][A-Z0-9_]+(?![a-z])/.test(word)) return true;
  if (/^[A-Z]$/.test(word) && /^ \[?[A-Z](?![a-z])/.test(after)) return true;
  const endsHead = /^(?:$|\s\s|\t| : |[,|]\s*-)/.test(after);
  return endsHead || (headOnly && after.trim().split(" ").length <= 2 && !/^[A-Z][a-z]/.test(word));
}

/** Reads the options at the start of `text`. With `headOnly`, no description is expected on the same line. */
export function parseSignature(text: string, headOnly = false): Signature | undefined {
  let rest = text
    .slice(0, MAX_HEAD_LENGTH)
    .replace(/^(-{0,2})\ue000(?=-|(?<=-))/, "$1")
    // `-NUM` among the aliases stands for any number.
    .replace(/, -\ue000\w+(?=, -)/, "")
    .replace(/^(-\w+) \(or (--[\w-]+)\)/, "$1, $2");
  const names = new Set<string>();
  let argument: Argument | undefined;
  let further: string[] = [];
  for (let match = NAME.exec(rest); match; match = NAME.exec(rest)) {
    const [whole, dashes = "", negation, name = ""] = match;
    names.add(dashes + name);
    if (negation) names.add(dashes + negation.replace(/[[\]]/g, "") + name);
    rest = rest.slice(whole.length).replace(/^\.\.\./, "");
    if (/^-\ue000|^-</.test(rest)) return undefined;

    if (/^[=[<{#\ue000]|^[:,][\ue000<]/.test(rest) && !/^\ue000[\s,]/.test(rest)) {
      const length = wordLength(rest);
      argument = toArgument(rest.slice(0, length), true) ?? argument;
      rest = rest.slice(length);
    }
    for (let count = 0; /^ \S/.test(rest) && !BETWEEN_NAMES.test(rest); count++) {
      const length = wordLength(rest.slice(1)) + 1;
      const word = rest.slice(1, length);
      if (word === "" || !isArgument(word, rest.slice(length), headOnly)) break;
      if (count === 0) [argument, further] = [toArgument(word, false) ?? argument, []];
      else further.push(word.replaceAll(ITALIC_MARK, ""));
      rest = rest.slice(length);
    }
    const between = BETWEEN_NAMES.exec(rest);
    if (!between) break;
    rest = rest.slice(between[0].length);
  }
  if (names.size === 0 || /^[^\s:,.;\ue000]/.test(rest)) return undefined;
  // Unless the head ends with them, they may be the first words of a description.
  const endsHead = /^(?:$|\s\s|\t|:)/.test(rest) && further.every((word) => PLACEHOLDER.test(word));
  return {
    names: [...names],
    argument,
    ...(endsHead && further.length > 0 && { further }),
    rest: (rest + text.slice(MAX_HEAD_LENGTH)).replace(/^\ue000/, ""),
  };
}

/** The first sentence of a description, on one line and with no control characters. */
export function summarize(description: string): string {
  const text = description
    .slice(0, MAX_DESCRIPTION_LENGTH * 4)
    .replaceAll(ITALIC_MARK, "")
    .replace(/[\s\p{Cc}]+/gu, " ")
    .replace(/^[\s:,.–—]*(?:--? )?/, "")
    .trim();
  // A very short opening, such as "(HTTP)." or "Verbose.", says too little alone.
  const end = /(?<=.{12})(?<!\be\.g|\bi\.e|\betc|\bvs|[. ])\.(?: (?![a-z])|$)/.exec(text);
  const sentence = (end ? text.slice(0, end.index) : text).replace(/(?<![. ])\.$|:$/, "");
  const cut =
    sentence.length <= MAX_DESCRIPTION_LENGTH
      ? sentence
      : `${sentence.slice(0, MAX_DESCRIPTION_LENGTH).replace(/ \S*$/, "")}…`;
  return detached(cut);
}

/** A copy. V8 keeps a whole page alive for as long as any slice of it is. */
function detached(text: string): string {
  return Buffer.from(text).toString();
}

const NAMES_FILE = /(?<!pro|[xj]|json)(?:file|path)(?:[ _-]?(?:name|spec|list|set))?s?$/i;
const NAMES_FOLDER = /(?:dir|directory|directories|folder)(?:[ _-]?name)?s?$/i;

/** A Fig argument for a placeholder such as `FILE` or `auto|always|never`. */
export function describeArgument(placeholder: string): Fig.Arg {
  const isChoice = CHOICES.test(placeholder);
  const name = detached((isChoice ? placeholder.slice(1, -1) : placeholder).replace(/\p{Cc}/gu, ""));
  const choices = name.split(name.includes("|") ? "|" : ",").map((choice) => choice.trim());
  if (isChoice || (choices.length > 1 && choices.every((choice) => /^[a-z0-9][\w.+-]*$/.test(choice)))) {
    return { name, suggestions: choices };
  }
  // Only the last word counts: `LOG_FILE` is a file, and `filetype` and `PATH_PREFIX` are not.
  const kinds = name.split(/\||[ _-]or[ _-]|,/i).map((kind) => kind.replace(/\W*\d*\W*$/, ""));
  if (kinds.some((kind) => NAMES_FILE.test(kind))) return { name, template: "filepaths" };
  return kinds.some((kind) => NAMES_FOLDER.test(kind)) ? { name, template: "folders" } : { name };
}

function toArgs({ name, optional, variadic }: Argument, further: string[]): Fig.Arg | Fig.Arg[] {
  const args = [
    {
      ...describeArgument(name),
      ...(optional && { isOptional: true }),
      ...(variadic && { isVariadic: true }),
    },
  ];
  for (const word of further) {
    const last = args.at(-1) as Fig.Arg;
    // `N [N ...]` is argparse's way to write a list.
    if (word.endsWith("...]")) last.isVariadic = true;
    else
      args.push({
        ...describeArgument(word.replace(/[[\]<>.]/g, "")),
        ...(word[0] === "[" && { isOptional: true }),
      });
  }
  return args.length > 1 ? args : (args[0] as Fig.Arg);
}

function toOption(
  names: string[],
  description: string,
  { argument, further = [] }: Partial<Signature> = {},
): Fig.Option {
  const option: Fig.Option = { name: names.map(detached) };
  if (description) option.description = description;
  if (argument) {
    option.args = toArgs(argument, further);
    // An optional value counts only when attached. A mandatory one may also be the next word.
    if (argument.attached && argument.optional) option.requiresSeparator = true;
  }
  return option;
}

/** Gathers options in the order met. A name keeps its first entry. */
export class OptionList {
  readonly options: Fig.Option[] = [];
  private readonly taken = new Set<string>();

  /** Returns the options that this entry adds. */
  add(signature: Signature, description: string): Fig.Option[] {
    const { names } = signature;
    const before = this.options.length;
    const summary = summarize(description);
    // To compressors `-#` stands for any digit, and they say so.
    const fresh = names.filter(
      (name) => !this.taken.has(name) && !(name === "-#" && /#|level/.test(summary)),
    );
    for (const name of fresh) this.taken.add(name);
    // Names listed together are aliases, except for an option and its opposite.
    const negative = fresh.filter((name) => /^--?no-/.test(name));
    const positive = fresh.filter((name) => !negative.includes(name));
    const opposed = positive.some((name) => name.length > 2);
    if (opposed && negative.length > 0) {
      this.options.push(toOption(positive, summary, signature), toOption(negative, summary));
    } else if (fresh.length > 0) {
      this.options.push(toOption(fresh, summary, signature));
    }
    return this.options.slice(before);
  }
}
