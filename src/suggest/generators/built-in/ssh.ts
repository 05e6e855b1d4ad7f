import { join, resolve } from "node:path";
import { homeDirectory } from "../../../base/paths.ts";
import { expandPattern, readText } from "../../../machine/disk.ts";
import { type Item, linesOf, type NativeSource, optionValues } from "./source.ts";

/** Bounds includes that name each other. */
const MAX_FILES = 128;

const isHostName = (name: string): boolean => /^(?![-!|])[^*?]+$/.test(name);

async function configuredHosts(
  first: string,
  home: string,
): Promise<{ hosts: Item[]; knownFiles: string[] }> {
  const located = (path: string): string =>
    resolve(
      home,
      ".ssh",
      path.replace(/^(~|%d)(?=\/)/, () => home),
    );
  const files = new Set([first]);
  const hosts: Item[] = [];
  const knownFiles = [join(home, ".ssh/known_hosts"), "/etc/ssh/ssh_known_hosts"];
  for (const file of files) {
    let block: Item[] = [];
    for (const line of linesOf(await readText(file))) {
      const [, keyword = "", rest = ""] = /^\s*(\w+)[\s=]+([^#]*)/.exec(line) ?? [];
      const values = Array.from(rest.matchAll(/"([^"]*)"|\S+/g), ([bare, quoted]) => quoted ?? bare);
      if (/^(host|match)$/i.test(keyword)) {
        block = /^host$/i.test(keyword)
          ? values.filter(isHostName).map((name) => ({ name, priority: 60 }))
          : [];
        hosts.push(...block);
      } else if (/^hostname$/i.test(keyword)) {
        for (const host of block) host.description ??= values[0];
      } else if (/^userknownhostsfile$/i.test(keyword)) {
        knownFiles.push(...values.map(located));
      } else if (/^include$/i.test(keyword)) {
        const included = await Promise.all(values.map((path) => expandPattern(located(path))));
        for (const path of included.flat()) if (files.size < MAX_FILES) files.add(path);
      }
    }
  }
  return { hosts, knownFiles };
}

/** A hashed entry names no host, and a line that starts with a marker names a key. */
const knownHosts = (text: string): Item[] =>
  linesOf(text)
    .flatMap((line) => /^\s*([^\s#@]\S*)\s/.exec(line)?.[1]?.split(",") ?? [])
    .map((name) => name.replace(/^\[(.*)\]:\d+$/, "$1"))
    .filter(isHostName)
    .map((name) => ({ name, description: "Known host", priority: 48 }));

export const sshHosts: NativeSource = async ({ tokens, state }) => {
  const home = homeDirectory(state.env);
  const config = resolve(state.cwd, optionValues(tokens, "-F").at(-1) ?? join(home, ".ssh/config"));
  const { hosts, knownFiles } = await configuredHosts(config, home);
  const known = await Promise.all([...new Set(knownFiles)].map(readText));
  const suffix = /(^|\/)(scp|rsync)$/.test(tokens[0] ?? "") ? ":" : "";
  return [...hosts, ...known.flatMap(knownHosts)].map((host) => ({
    ...host,
    name: `${host.name}${suffix}`,
    type: "host",
  }));
};
