import { parseExports } from "./bash/exports.ts";
import { reboundKeys } from "./bindings.ts";
import type { ShellState } from "./state.ts";

/** What a shell's hook wrote at a prompt. */
export interface StateDump extends Omit<ShellState, "shell" | "executable" | "cwd"> {
  viMode: boolean;
  /** bash cannot name a command as it starts, so it gives its newest history entry, numbered. */
  lastHistoryEntry: string | undefined;
  /** The name of the state that the latest copy of the history was made with. */
  copiedWith: string | undefined;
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
  const assignments = fields("environment").map((field) => field.split(/=(.*)/s, 2) as [string, string]);
  const env = Object.fromEntries([
    ...inPairs(fields("env")),
    ...assignments,
    ...parseExports(first("exports")),
  ]);
  const pathVariables = fields("path-variables").flatMap((field): [string, string][] => {
    const [, name, path] = /^(\w+)=(\/.*)/s.exec(field) ?? [];
    return name && path && !Object.hasOwn(env, name) ? [[name, path]] : [];
  });
  const [file, version, settings = ""] = fields("own-completions");
  return {
    env,
    aliases: [
      ...inPairs(fields("aliases")),
      ...fields("alias-names").map((name, i): [string, string] => [name, aliasValues[i] ?? ""]),
    ],
    functions: names("function").filter((name) => !name.startsWith("_")),
    builtins: names("builtin"),
    variables: names("variable").filter((name) => !/^_ghostline/i.test(name)),
    historyFile: first("history-file"),
    completionPath: fields("completion-path"),
    ownCompletions: { file: file ?? "", version: Number(version) || 0, settings },
    cdPath: sections.get("cd-path")?.[0],
    ignoredSuffixes: first("ignored-suffixes").split(":").filter(Boolean),
    autocd: fields("features").includes("autocd"),
    namedDirectories: inPairs(fields("named-directories")),
    pathVariables,
    jobs: Array.from(
      fields("jobs")
        .join("\n")
        .matchAll(/^(\d+)[^\d\n]+(\d+)/gm),
      ([, job = "", group = ""]) => [job, group],
    ),
    drawsGreyText: fields("features").includes("grey-text"),
    declinesGreyText: fields("features").includes("no-grey-text"),
    reboundKeys: sections.has("bindings") ? reboundKeys(fields("bindings").join("\n")) : undefined,
    sharedHistoryFile: first("shared-history-file") || undefined,
    unsavedHistory: sections.get("unsaved-history")?.map((entry) => entry.trimEnd()),
    copiedWith: /^\d+\.\d+$/.exec(first("history-copy"))?.[0],
    completedCommands: sections.get("completed"),
    viMode: /(?:^|[^a-z])(?:vi|viins|hybrid|helix)(?:$|[^a-z])/.test(first("keymap")),
    lastHistoryEntry: sections.get("last-history-entry")?.[0],
  };
}
