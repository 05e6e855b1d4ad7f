// Hosts from ssh's config and known_hosts files, as ssh_config(5) and sshd(8) describe them.
import { join, resolve } from "node:path";
import { homeDirectory } from "../../base/paths.ts";
import { expandPattern, readText } from "../../machine/files.ts";
import { optionValues } from "../../specs/walk/option-values.ts";
import {
  type Call,
  followIncludes,
  type Item,
  type ListItems,
  linesOf,
  MAX_INCLUDES,
  VALUE_PRIORITY,
} from "./source.ts";

const SYSTEM_FOLDER = "/etc/ssh";
/** Below files, which `scp` lists too. */
const KNOWN_HOST_PRIORITY = 48;

type Entry = { host: Item } | { knownFile: string };

const isHostName = (name: string): boolean => /^(?![-!|])[^*?]+$/.test(name);

/** A line's arguments. Either quote groups, a backslash escapes, and `#` starts a comment only before a word. */
function argumentsIn(text: string): string[] {
  const words: string[] = text.match(/(?:"(?:\\.|[^"])*"|'(?:\\.|[^'])*'|\\.|\S)+/g) ?? [];
  const comment = words.findIndex((word) => word.startsWith("#"));
  return words
    .slice(0, comment < 0 ? undefined : comment)
    .map((word) => word.replace(/\\(["'\\ ])|"((?:\\.|[^"])*)"|'((?:\\.|[^'])*)'/g, "$1$2$3"));
}

/** The hosts and known_hosts files in a config file and those that it includes, which are relative to `folder`. */
function readConfig({ state, machine }: Call, first: string, folder: string): Promise<Entry[]> {
  const home = homeDirectory(state.env);
  const located = (path: string): string =>
    resolve(
      folder,
      path
        .replace(/^~(?=\/)|%d/g, () => home)
        .replace(/%u/g, () => state.env.USER ?? "")
        .replace(/\$\{(\w+)\}/g, (whole, name: string) => state.env[name] ?? whole),
    );
  return followIncludes<Entry>([first], MAX_INCLUDES, async (file) => {
    const found: Entry[] = [];
    const patterns: string[] = [];
    let block: Item[] = [];
    for (const line of linesOf(await readText(machine, file))) {
      const [, written = "", rest = ""] = /^\s*(\w+)[\s=]+(.*)/.exec(line) ?? [];
      const [keyword, values] = [written.toLowerCase(), argumentsIn(rest)];
      if (keyword === "host" || keyword === "match") {
        const names = keyword === "host" ? values.filter(isHostName) : [];
        block = names.map((name) => ({ name, priority: VALUE_PRIORITY }));
        found.push(...block.map((host) => ({ host })));
      } else if (keyword === "hostname") {
        for (const host of block) host.description ??= values[0]?.replace("%h", () => String(host.name));
      } else if (keyword === "userknownhostsfile" || keyword === "globalknownhostsfile") {
        found.push(...values.map((path) => ({ knownFile: located(path) })));
      } else if (keyword === "include") {
        patterns.push(...values.map(located));
      }
    }
    const includes = await Promise.all(patterns.map((pattern) => expandPattern(machine, pattern)));
    return { found, includes: includes.flat() };
  });
}

/** A hashed entry names no host, and a line that starts with a marker names a key. */
const knownHosts = (text: string): Item[] =>
  linesOf(text)
    .flatMap((line) => /^\s*([^\s#@]\S*)\s/.exec(line)?.[1]?.split(",") ?? [])
    .map((name) => name.replace(/^\[(.*)\]:\d+$/, "$1"))
    .filter(isHostName)
    .map((name) => ({ name, description: "Known host", priority: KNOWN_HOST_PRIORITY }));

/** Where a colon ends the host, an IPv6 address needs brackets. */
function spelledFor(command: string, host: string): string {
  if (!/^(scp|rsync|sftp)$/.test(command)) return host;
  return (host.includes(":") ? `[${host}]` : host) + (command === "sftp" ? "" : ":");
}

export const sshHosts: ListItems = async (call) => {
  const { position, state, machine } = call;
  const own = join(homeDirectory(state.env), ".ssh");
  // rsync's `-F` is a filter. With `-F`, ssh ignores the system's config too.
  const named = position.command === "rsync" ? undefined : optionValues(position.words.flat(), ["-F"]).at(-1);
  const configs = await Promise.all([
    readConfig(call, resolve(state.cwd, named ?? join(own, "config")), own),
    named ? [] : readConfig(call, join(SYSTEM_FOLDER, "ssh_config"), SYSTEM_FOLDER),
  ]);
  const entries = configs.flat();
  const knownFiles = new Set([
    ...["", "2"].flatMap((end) => [
      join(own, `known_hosts${end}`),
      join(SYSTEM_FOLDER, `ssh_known_hosts${end}`),
    ]),
    ...entries.flatMap((entry) => ("knownFile" in entry ? entry.knownFile : [])),
  ]);
  const known = await Promise.all([...knownFiles].map((file) => readText(machine, file)));
  return [
    ...entries.flatMap((entry) => ("host" in entry ? entry.host : [])),
    ...known.flatMap(knownHosts),
  ].map((host) => ({ ...host, name: spelledFor(position.command, String(host.name)), type: "host" }));
};

/** The private keys in ~/.ssh: those with the usual names, and those that have a public half beside them. */
export const sshKeys: ListItems = async ({ state, machine }) => {
  const folder = join(homeDirectory(state.env), ".ssh");
  const { names } = await machine.list(folder).catch(() => ({ names: [] as string[] }));
  return names
    .filter((name) => names.includes(`${name}.pub`) || /^id_[^.]*$|\.pem$/.test(name))
    .map((name) => ({ name: join(folder, name), displayName: `~/.ssh/${name}`, priority: VALUE_PRIORITY }));
};
