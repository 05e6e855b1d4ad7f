// The counts that release 0.1 kept beside the shell's history. They are read until they fade, and never written.
// Each file has one JSON array a line: [command, seconds since 1970, folder, ...names].
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { attempt } from "../base/attempt.ts";
import { type Environment, stateDirectory } from "../base/paths.ts";

const FILE = /^v1-\d{4}-\d\d\.jsonl$/;
const HALF_LIFE_MS = 14 * 24 * 3600_000;
/** By then a use counts for a four-hundredth. */
const MAX_AGE_MS = 120 * 24 * 3600_000;

type Counts = Map<string, Map<string, number>>;

function addLine(counts: Counts, line: string): void {
  const [command, seconds, , ...names] = JSON.parse(line);
  const age = Math.max(0, Date.now() - seconds * 1000);
  if (!(age < MAX_AGE_MS)) return;
  const uses = counts.get(command) ?? new Map<string, number>();
  for (const name of names) uses.set(name, (uses.get(name) ?? 0) + 2 ** (-age / HALF_LIFE_MS));
  counts.set(command, uses);
}

/** A file or a line that is missing or damaged costs only itself. */
function readCounts(folder: string): Counts {
  const counts: Counts = new Map();
  const addFile = (file: string): void => {
    const stats = statSync(file);
    if (!stats.isFile() || Date.now() - stats.mtimeMs > MAX_AGE_MS) return;
    for (const line of readFileSync(file, "utf8").split("\n")) if (line) attempt(() => addLine(counts, line));
  };
  attempt(() => {
    for (const name of readdirSync(folder)) if (FILE.test(name)) attempt(() => addFile(join(folder, name)));
  });
  return counts;
}

export class StoredRanking {
  private folder: string | undefined;
  private counts: Counts | undefined;

  /** With no environment, nothing is read. Each other host has a folder of its own. */
  follow(ownEnv: Environment | undefined, host: string): void {
    const hostFolder = host === "" ? [] : ["hosts", encodeURIComponent(host).replace(/^\./, "%2E")];
    const folder = ownEnv && join(stateDirectory(ownEnv), "ranking", ...hostFolder);
    if (folder !== this.folder) this.counts = undefined;
    this.folder = folder;
  }

  /** The faded uses of each name after a command, or of each program for an empty one. Files go by their last part. */
  after(command: string): ReadonlyMap<string, number> | undefined {
    if (this.folder !== undefined) this.counts ??= readCounts(this.folder);
    return this.counts?.get(command.split(" ", 2).join(" "));
  }
}
