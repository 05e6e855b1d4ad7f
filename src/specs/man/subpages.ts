// Subcommands that have pages of their own, as `git shortlog` has git-shortlog.1.
import { join } from "node:path";
import type { Machine } from "../../machine/machine.ts";
import { summarize } from "../help/signature.ts";
import { layOut } from "./layout.ts";
import type { SectionFolder } from "./locate.ts";
import { readPage } from "./page.ts";

/** More than npm has. A tool with more lists them on its own page, and those are not read again. */
const MAX_PAGES = 100;
/** On another host, more pages than this would keep a thin link busy for seconds. Such large tools have specs. */
const MAX_REMOTE_PAGES = 20;
/** Holds the NAME and the start of the SYNOPSIS, even after the macros that page generators put first. */
const HEAD_LENGTH = 8000;

/** The subcommand, if the page shows it typed as one. `ssh-keygen` and `apt-secure` are no subcommands. */
function subcommandIn(source: string, commandPath: string[], name: string): Fig.Subcommand[] {
  const blocks = layOut(source.slice(0, HEAD_LENGTH));
  const text = blocks
    .map((block) => block.text)
    .join(" ")
    .replace(/[\s\ue000]+/g, " ");
  if (!`${text} `.includes(`${[...commandPath, name].join(" ")} `)) return [];
  const title =
    blocks[blocks.findIndex(({ kind, text }) => kind === "section" && /NAME/.test(text)) + 1]?.text ?? "";
  return [{ name, description: summarize(/\s[-–—]+\s(.*)/s.exec(title)?.[1] ?? "") }];
}

/** The subcommands that have a page and are not among the `known` ones. */
export async function readSubpages(
  machine: Machine,
  commandPath: string[],
  known: Set<string>,
  folders: SectionFolder[],
): Promise<Fig.Subcommand[]> {
  const prefix = `${commandPath.join("-")}-`;
  const listings = await Promise.all(folders.map(({ path }) => machine.list(path).catch(() => undefined)));
  const pages = new Map<string, string>();
  for (const [at, { path }] of folders.entries()) {
    for (const file of listings[at]?.names.filter((name) => name.startsWith(prefix)) ?? []) {
      const name = /^([a-z\d][\w-]*)\.\d/.exec(file.slice(prefix.length))?.[1];
      if (name && !known.has(name) && !pages.has(name)) pages.set(name, join(path, file));
    }
  }
  if (machine.host !== "" && pages.size > MAX_REMOTE_PAGES) return [];
  // Where there are too many, the long names are those of deeper subcommands, such as docker-image-ls.
  const likeliest = [...pages].sort(([a], [b]) => a.length - b.length).slice(0, MAX_PAGES);
  const found = likeliest.map(async ([name, file]) =>
    subcommandIn((await readPage(machine, file)).text, commandPath, name),
  );
  return (await Promise.all(found)).flat();
}
