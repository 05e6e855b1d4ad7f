import { asArray } from "../../base/collections.ts";
import { aliasesIn, descriptionIn, type Entry, type Section, splitEntries } from "./entries.ts";
import { OptionList, parseSignature, type Signature, summarize } from "./signature.ts";
import { splitUsage } from "./usage.ts";

function signatureOf(head: string): Signature | undefined {
  // rich and some others part the names with spaces alone, and kubectl ends the head with its default.
  const text = head
    .replace(/^(-[\w-]+,?) {2,}(?=-\w|--\w)/, "$1 ")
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

function addEntry(list: OptionList, { head, body }: Entry, opposites: Map<string, string>): string[] {
  const signature = signatureOf(head) as Signature;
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
  const written = head.slice(0, head.length - signature.rest.length);
  if (/[\w>]\.\.\.$| (?:strings|list|count|stringArray|stringToString)$/.test(written))
    option.isRepeatable = true;
  if (/ count$/.test(written)) delete option.args;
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
export function listedOptions(sections: Section[]): { options: Fig.Option[]; inherited: string[] } {
  const list = new OptionList();
  const inherited: string[] = [];
  const opposites = new Map<string, string>();
  for (const { title, lines } of sections) {
    for (const entry of splitEntries(lines, (head) => signatureOf(head) !== undefined)) {
      const names = addEntry(list, entry, opposites);
      if (/^(?:global|inherited) (?:flags|options)$/i.test(title)) inherited.push(...names);
    }
    if (/^options$/i.test(title)) addBracketed(list, lines);
  }
  for (const [name, description] of opposites) list.add({ names: [name], rest: "" }, description);
  return { options: list.options, inherited };
}
