import { resolve } from "node:path";
import {
  type Call,
  folderPart,
  type Item,
  type ListItems,
  lastValueOf,
  linesOf,
  pathItem,
  VALUE_PRIORITY,
} from "./source.ts";

/** tar unpacks all of an archive to list it, which takes a second or two at this size. */
const MAX_TAR_BYTES = 64 << 20;

/** The entries of the folder that the term has reached. */
function entriesAt({ term }: Call, paths: string[]): Item[] {
  const folder = folderPart(term);
  // An archive that was made from `.` has `./` before every name, and tar needs that too.
  const entries = paths.flatMap(
    (path) => (path.startsWith(folder) && /^(\.\/)?[^/]+\/?/.exec(path.slice(folder.length))?.[0]) || [],
  );
  return [...new Set(entries)]
    .filter((name) => name !== "./")
    .map((name) => ({ ...pathItem(name), priority: VALUE_PRIORITY }));
}

async function archiveAt(
  { state, machine }: Call,
  name: string | undefined,
  limit: number,
): Promise<string | undefined> {
  const file = resolve(state.cwd, name ?? ".");
  const [info] = await machine.stat([file]);
  return info?.kind === "file" && info.size <= limit ? file : undefined;
}

export const tarMembers: ListItems = async (call) => {
  // The name follows `-f`, also at the end of a chain such as `-zf`.
  const words = call.position.words.flat();
  const bundled = words[words.findIndex((word) => /^-[a-z]*f$/i.test(word)) + 1];
  const file = await archiveAt(call, lastValueOf(call, "--file") ?? bundled, MAX_TAR_BYTES);
  return file ? entriesAt(call, linesOf(await call.run("tar", "-tf", file))) : [];
};

export const zipMembers: ListItems = async (call) => {
  const file = await archiveAt(call, call.position.operands[0], Infinity);
  const paths = file ? linesOf(await call.run("unzip", "-Z1", file)) : [];
  // unzip takes each name as a pattern. A message such as "Empty zipfile." is no name.
  return entriesAt(
    call,
    paths
      .filter((path) => !/^(Empty zipfile\.|\[\/.*\]|Archive: .*)$/.test(path))
      .map((path) => path.replaceAll("[", "[[]")),
  );
};
