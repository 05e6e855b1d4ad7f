import { type Call, type Item, type ListItems, lineHas, linesOf, VALUE_PRIORITY } from "./source.ts";

type Row = Record<string, string | undefined>;

/** A listing of docker's, which prints one object a line. */
async function rowsOf({ run }: Call, ...args: string[]): Promise<Row[]> {
  return linesOf(await run("docker", ...args, "--format", "{{ json . }}")).map((line) => JSON.parse(line));
}

/** One row for each tag. An image that has none goes by its id, and last. */
export const images: ListItems = async (call) =>
  (await rowsOf(call, "image", "ls")).map(({ Repository, Tag, ID, Size }): Item => {
    const description = [Size, ID].filter(Boolean).join(", ");
    return Repository === "<none>" || Tag === "<none>"
      ? { name: ID, description: `Untagged, ${Size}` }
      : { name: `${Repository}:${Tag}`, description, priority: VALUE_PRIORITY };
  });

/** Those that the subcommand can act on. */
export const containers: ListItems = async (call) => {
  const mustRun = lineHas(call, "exec", "attach", "stop", "kill", "pause", "top", "stats", "port");
  const wantsStopped = lineHas(call, "start") || (lineHas(call, "rm") && !lineHas(call, "-f"));
  const suffix = lineHas(call, "cp") ? ":" : "";
  return (await rowsOf(call, "ps", ...(mustRun ? [] : ["-a"]))).map(
    ({ Names = "", Image, Status, State }) => {
      const runs = State === "running" || /^Up\b/.test(Status ?? "");
      return {
        name: Names.split(",")[0] + suffix,
        description: [Image, Status].filter(Boolean).join(", "),
        priority: VALUE_PRIORITY - (runs === wantsStopped ? 5 : 0),
      };
    },
  );
};
