/** What a shell's hook wrote at a prompt. */
export interface StateDump {
  env: Record<string, string>;
  aliases: [string, string][];
  functions: string[];
  builtins: string[];
  variables: string[];
  historyFile: string;
  completionPath: string[];
  cdPath?: string;
  viMode: boolean;
  /** bash cannot name a command as it starts, so it gives its newest history entry, numbered. */
  lastHistoryEntry: string | undefined;
}

const BASH_EXPORT =
  /^(?:declare -\w+|export) (\w+)=(?:"((?:[^"\\]|\\[\s\S])*)"|\$'((?:[^'\\]|\\[\s\S])*)')$/gm;
const C_ESCAPES: Record<string, string> = {
  a: "\x07",
  b: "\b",
  E: "\x1b",
  f: "\f",
  n: "\n",
  r: "\r",
  t: "\t",
  v: "\v",
};

function decodeCString(text: string): string {
  const bytes = Buffer.from(text)
    .toString("latin1")
    .replace(/\\([0-7]{3}|[\s\S])/g, (_, code: string) =>
      code.length === 3 ? String.fromCharCode(Number.parseInt(code, 8)) : (C_ESCAPES[code] ?? code),
    );
  return Buffer.from(bytes, "latin1").toString();
}

function parseBashExports(text: string): [string, string][] {
  return Array.from(text.matchAll(BASH_EXPORT), ([, name = "", quoted, escaped = ""]) => [
    name,
    quoted === undefined ? decodeCString(escaped) : quoted.replace(/\\([$`"\\])/g, "$1"),
  ]);
}

function inPairs(fields: string[]): [string, string][] {
  const pairs: [string, string][] = [];
  for (let i = 0; i + 1 < fields.length; i += 2) pairs.push([fields[i] as string, fields[i + 1] as string]);
  return pairs;
}

/** Fields end with NUL; a field of SOH and a name begins a section. Nothing is returned for a cut file. */
export function parseStateDump(text: string): StateDump | undefined {
  const sections = new Map<string, string[]>();
  let current: string[] = [];
  for (const field of text.split("\0")) {
    if (field.charCodeAt(0) === 1 && /^.[a-z-]+$/.test(field)) {
      current = [];
      sections.set(field.slice(1), current);
    } else current.push(field);
  }
  if (!sections.has("end")) return undefined;

  const fields = (name: string): string[] => sections.get(name) ?? [];
  const first = (name: string): string => fields(name)[0] ?? "";
  const names = (kind: string): string[] =>
    [...fields(`${kind}s`), ...first(`${kind}-lines`).split("\n")].filter(Boolean);
  const aliasValues = fields("alias-values");
  return {
    env: Object.fromEntries([...inPairs(fields("env")), ...parseBashExports(first("exports"))]),
    aliases: [
      ...inPairs(fields("aliases")),
      ...fields("alias-names").map((name, i): [string, string] => [name, aliasValues[i] ?? ""]),
    ],
    functions: names("function").filter((name) => !name.startsWith("_")),
    builtins: names("builtin"),
    variables: names("variable").filter((name) => !/^_ghostline/i.test(name)),
    historyFile: first("history-file"),
    completionPath: fields("completion-path"),
    cdPath: sections.get("cd-path")?.[0],
    viMode: /(?:^|[^a-z])(?:vi|viins|hybrid)(?:$|[^a-z])/.test(first("keymap")),
    lastHistoryEntry: sections.get("last-history-entry")?.[0],
  };
}
