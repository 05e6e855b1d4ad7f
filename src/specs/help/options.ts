import { asArray } from "../../base/collections.ts";
import { type Dialect, fromClickOption } from "./dialects.ts";
import { aliasesIn, descriptionIn, type Entry, type Section, splitEntries } from "./entries.ts";
import { OptionList, parseSignature, type Signature, summarize } from "./signature.ts";
import { splitUsage } from "./usage.ts";

function signatureOf(head: string): Signature | undefined {
  // rich and some others part the names with spaces alone, and kubectl ends the head with its default.
  const text = head
    .replace(/^(-[\w-]+,?) {2,}(?=-\w|--\w)/, "$1 ")
    // cobra writes a value that may be left out as `--color string[="always"]`.
    .replace(/^(-[\w, -]+) (\w+)\[=[^\]]*\]/, "$1[=$2]")
    .replace(/^(-[\w, -]+=)(?!false:|true:).*:$/, "$1value");
  const signature = text.startsWith("-") ? parseSignature(text) : undefined;
  // A sentence that starts with an option's name is no entry.
  return signature &&
    !/^(?:[,.;]| (?:is|are|and|or|can|may|will|must|has|options?|flags?)\b)/.test(signature.rest)
    ? signature
    : undefined;
}

/** The values that clap, commander and yargs list in a description. */
function choicesIn(lines: string[]): (string | Fig.Suggestion)[] {
  const listed = /[[(](?:possible values|choices): (.*?)(?:, (?:default|preset|env):|[\])])/.exec(
    lines.join(" "),
  );
  if (listed)
    return (listed[1] ?? "")
      .split(/, */)
      .map((choice) => choice.replaceAll('"', "").trim())
      .filter(Boolean);
  const from = lines.indexOf("Possible values:");
  return (from < 0 ? [] : lines.slice(from)).flatMap((line): (string | Fig.Suggestion)[] => {
    const [, name, description] = /^- ([^\s:]+)(?::\s+(.*))?$/.exec(line) ?? [];
    return name ? [description ? { name, description: summarize(description) } : name] : [];
  });
}

export function withChoices(argument: Fig.Arg, lines: string[]): Fig.Arg {
  const suggestions = choicesIn(lines);
  if (suggestions.length === 0) return argument;
  const { template: _template, ...rest } = argument;
  return { ...rest, suggestions };
}

/** Older versions of clap leave the dashes off an alias. */
function optionAliases(lines: string[]): string[] {
  const dashed = (dashes: string) => (name: string) => (name.startsWith("-") ? name : dashes + name);
  return [...aliasesIn(lines, "short alias").map(dashed("-")), ...aliasesIn(lines).map(dashed("--"))];
}

/** Dots after a name or a value, and cobra's names for its counts and lists. */
const REPEATED_VALUE =
  /[\w>]\.\.\.[\]>]?$| (?:strings|u?ints|bools|list|count|\w+(?:Array|Slice)|stringTo\w+)$/;
/** In a description. commander shows an empty list as the default of an option that collects. */
const SAYS_REPEATABLE =
  /\brepeatable\b|\b(?:can|may) be repeated\b|\b(?:(?:multiple|several|(?<!how )many) times|more than once)\b|\(default:? \[\]\)/i;
const SAYS_NOT_REPEATABLE = /\b(?:not|cannot|never) (?:\w+ ){0,3}(?:repeat|multiple|more than once)/i;

/** What an option's entry says about how often it is given, and with how many values. */
function markCounts(option: Fig.Option, written: string, description: string, dialect?: Dialect): void {
  if (
    REPEATED_VALUE.test(written) ||
    (SAYS_REPEATABLE.test(description) && !SAYS_NOT_REPEATABLE.test(description))
  )
    option.isRepeatable = true;
  if (/ count$/.test(written)) delete option.args;
  const last = asArray(option.args).at(-1);
  if (dialect !== "clap" || !last) return;
  if (written.endsWith(">...")) last.isVariadic = true;
  if (written.includes("=<")) option.requiresSeparator = true;
}

function addEntry(
  list: OptionList,
  { head, body }: Entry,
  opposites: Map<string, string>,
  dialect?: Dialect,
): string[] {
  const signature = signatureOf(head);
  if (!signature) return [];
  const lines = [signature.rest, ...body];
  const names = [...signature.names, ...optionAliases(lines)];
  const [option] = list.add({ ...signature, names }, descriptionIn(lines));
  const text = lines.join(" ");
  const negated = names
    .map((name) => name.replace("--", "--no-"))
    .find((name) => name.length > 2 && text.split(/[^\w-]+/).includes(name));
  // ripgrep, ruff and fd name an option's opposite only in its description.
  const opposite = /\b(?:disabled|overridden) with (--[\w-]+)/.exec(text)?.[1] ?? negated;
  if (opposite) opposites.set(opposite, `Undo ${names.at(-1)}`);
  if (!option) return names;
  if (option.args && !Array.isArray(option.args)) option.args = withChoices(option.args, lines);
  markCounts(option, head.slice(0, head.length - signature.rest.length), text, dialect);
  return names;
}

/** Options written as in a usage line, `[-w|--workspace <name> [-w|--workspace <name> ...]]`, as npm lists them. */
function addBracketed(list: OptionList, lines: string[]): void {
  for (const group of lines
    .filter((line) => /^\s*\[-/.test(line))
    .flatMap((line) => splitUsage(line.trim()))) {
    const [, written = "", value] = /^\[(-[\w|-]+)(?: (<[^<>]+>))?[ \]]/.exec(group) ?? [];
    const names = written.split("|").filter((name) => /^(?:-\w|--\w[\w-]*)$/.test(name));
    // A letter goes with the first word. Further words are alternatives, and not aliases.
    const first = names.findIndex((name) => name.length > 2) + 1 || names.length;
    for (const aliases of names.length > 0
      ? [names.slice(0, first), ...names.slice(first).map((name) => [name])]
      : []) {
      const signature = parseSignature(`${aliases.join(", ")} ${value ?? ""}`.trim()) as Signature;
      const [written] = new OptionList().add(signature, "");
      list.add(signature, "");
      const option = list.options.find(({ name }) => asArray(name).includes(aliases.at(-1) as string));
      if (option && written?.args) option.args ??= written.args;
      if (option && group.includes("...")) option.isRepeatable = true;
    }
  }
}

/** The options in a help text, and the names of those that it says come from a command above. */
export function listedOptions(
  sections: Section[],
  dialect?: Dialect,
): { options: Fig.Option[]; inherited: string[] } {
  const list = new OptionList();
  const inherited: string[] = [];
  const opposites = new Map<string, string>();
  for (const { title, lines } of sections) {
    const headsOf = (head: string): string[] => (dialect === "click" ? fromClickOption(head) : [head]);
    for (const { head, body } of splitEntries(
      lines,
      (text) => signatureOf(headsOf(text)[0] ?? "") !== undefined,
    )) {
      const names = headsOf(head).flatMap((own) => addEntry(list, { head: own, body }, opposites, dialect));
      if (/^(?:global|inherited) (?:flags|options)$/i.test(title)) inherited.push(...names);
    }
    if (/^options$/i.test(title)) addBracketed(list, lines);
  }
  for (const [name, description] of opposites) list.add({ names: [name], rest: "" }, description);
  return { options: list.options, inherited };
}
