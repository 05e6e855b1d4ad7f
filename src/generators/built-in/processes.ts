import { firstSecret, looksRandom } from "../../history/secrets.ts";
import { parseLine } from "../../shells/language.ts";
import { baseName } from "../../shells/words.ts";
import { type Call, type ListItems, VALUE_PRIORITY } from "./source.ts";

/** The kernel's threads have no memory of their own, and cannot be killed. */
export const processNames: ListItems = async ({ run }) =>
  Array.from(
    (await run("ps", "-A", "-o", "vsz=", "-o", "comm=")).matchAll(/^ *[1-9]\d* +(.+)/gm),
    ([, path = ""]) => ({
      name: path.startsWith("/") ? baseName(path) : path.trim(),
    }),
  );

/** Enough of a command line to tell what it does. Java's and Chrome's run to thousands of characters. */
const MAX_COMMAND_LENGTH = 300;

/** A command line up to any secret in it, without its program's folder. */
function publicPart(command: string): string {
  const line = command.replace(/^\/\S*\//, "").slice(0, MAX_COMMAND_LENGTH);
  const end = firstSecret(line, parseLine(`${line}\n`, "bash").commands);
  return (end === undefined ? line : `${line.slice(0, end)}…`).replace(/[^\s=]+/g, (word) =>
    looksRandom(word) ? "…" : word,
  );
}

/** The person's own processes, oldest first. */
async function ownProcesses({ run }: Call): Promise<Record<string, string | undefined>[]> {
  const columns = ["pid", "pgid", "stat", "etime", "args"].flatMap((name) => ["-o", `${name}=`]);
  const row =
    /^ *(?<pid>\d+) +(?<group>\d+) +(?<state>[^Z\s]\S*) +(?<age>\S+) +(?!ps xww -o )(?<command>[^[ ].*)/gm;
  return Array.from((await run("ps", "xww", ...columns)).matchAll(row), ({ groups = {} }) => groups);
}

/** Newest first. The arguments and the age tell two of one program apart. */
export const processes: ListItems = async (call) =>
  (await ownProcesses(call)).reverse().map(({ pid, age, command = "" }) => {
    const keywords = publicPart(command);
    return {
      name: pid,
      description: `${keywords} (${age})`,
      keywords,
    };
  });

/** The shell's jobs that are still alive, newest first. */
export const jobs: ListItems = async (call) => {
  const { jobs = [] } = call.state;
  const all = jobs.length > 0 ? await ownProcesses(call) : [];
  return jobs
    .toSorted(([a], [b]) => Number(b) - Number(a))
    .flatMap(([number, group]) => {
      const first = all.find((process) => process.group === group);
      const isStopped = first?.state?.startsWith("T");
      if (!first || (call.position.command === "bg" && !isStopped)) return [];
      const keywords = publicPart(first.command ?? "");
      const description = `${keywords} (${isStopped ? "stopped" : "running"})`;
      return { name: `%${number}`, description, keywords, priority: VALUE_PRIORITY + Number(isStopped) };
    });
};
