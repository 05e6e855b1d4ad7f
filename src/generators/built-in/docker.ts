import { type Call, type Item, type ListItems, lineHas, linesOf, VALUE_PRIORITY } from "./source.ts";

/** Columns of a listing. podman's JSON has other keys, and all fields would make docker work out sizes on disk. */
async function rowsOf({ position, run }: Call, args: string[], fields: string[]): Promise<string[][]> {
  const program = position.command === "podman" ? "podman" : "docker";
  const format = fields.map((field) => `{{.${field}}}`).join("\t");
  return linesOf(await run(program, ...args, "--format", format)).map((line) => line.split("\t"));
}

/** One row for each tag. An image that has none goes by its id, and last. */
export const images: ListItems = async (call) =>
  (await rowsOf(call, ["image", "ls"], ["Repository", "Tag", "ID", "Size"])).map(
    ([repository, tag, id, size]): Item =>
      repository === "<none>" || tag === "<none>"
        ? { name: id, description: `Untagged, ${size}` }
        : { name: `${repository}:${tag}`, description: `${size}, ${id}`, priority: VALUE_PRIORITY },
  );

/** Those that the subcommand can act on. */
export const containers: ListItems = async (call) => {
  const mustRun = lineHas(call, "exec", "attach", "stop", "kill", "pause", "top", "stats", "port");
  const wantsStopped = lineHas(call, "start") || (lineHas(call, "rm") && !lineHas(call, "-f"));
  const suffix = lineHas(call, "cp") ? ":" : "";
  const filter = lineHas(call, "unpause") ? ["--filter", "status=paused"] : mustRun ? [] : ["-a"];
  return (await rowsOf(call, ["ps", ...filter], ["Names", "Image", "Status"])).map(
    ([names = "", image, status = ""]) => ({
      name: names.split(",")[0] + suffix,
      description: `${image}, ${status}`,
      priority: VALUE_PRIORITY - (status.startsWith("Up") === wantsStopped ? 5 : 0),
    }),
  );
};

const named =
  (kind: string): ListItems =>
  async (call) =>
    (await rowsOf(call, [kind, "ls"], ["Name", "Driver"])).map(([name, description]) => ({
      name,
      description,
    }));

export const networks = named("network");
export const volumes = named("volume");
