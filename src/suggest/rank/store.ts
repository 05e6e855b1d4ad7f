// What the person uses, as files of one JSON array a line: [scope, seconds, directory, ...names].
// Tabs only ever append, in one write, so they need no lock, and a kill or damage costs only the lines it touches.
import {
  appendFileSync,
  chmodSync,
  closeSync,
  mkdirSync,
  openSync,
  readdirSync,
  readSync,
  rmSync,
  statSync,
} from "node:fs";
import { join } from "node:path";
import { type Environment, stateDirectory } from "../../base/paths.ts";

export interface Use {
  scope: string;
  seconds: number;
  directory: string;
  names: string[];
}

/** The format's version is in the name, so that another version's files are left alone. */
const FILE = /^v1-\d{4}-\d\d\.jsonl$/;
const MONTHS_KEPT = 4;
/** About the last two thousand commands. */
const MAX_BYTES = 256 << 10;
/** Older uses of one scope have decayed to little. */
const MAX_USES = 400;

/** What an idle tab keeps in memory: some hundred commands. */
const MAX_UNSAVED = 16 << 10;

/** Each other host has a folder of its own, as its programs, files and folders are not this machine's. */
export function storeDirectory(ownEnv: Environment, host: string): string {
  const hostFolder = host === "" ? [] : ["hosts", encodeURIComponent(host).replace(/^\./, "%2E")];
  return join(stateDirectory(ownEnv), "ranking", ...hostFolder);
}

export class UseStore {
  private text = "";
  private stamp = "";
  /** What could not be written still counts in this tab. */
  unsaved = "";
  /** Where the files are. The shell's environment may move it. */
  directory = "";

  /** Takes in what this tab and others have added. */
  refresh(): void {
    try {
      const files = this.files().map((file) => ({ file, stats: statSync(file) }));
      const stamp = files.map(({ file, stats }) => `${file} ${stats.size} ${stats.mtimeMs}`).join();
      if (stamp === this.stamp) return;
      this.stamp = stamp;
      this.text = "";
      for (const { file, stats } of files.reverse()) {
        const room = MAX_BYTES - this.text.length;
        if (room > 0 && stats.isFile())
          this.text = `\n${readFrom(file, stats.size - room, stats.size)}${this.text}`;
      }
    } catch {
      this.text = this.stamp = "";
    }
  }

  /** Newest first. */
  uses(scope: string): Use[] {
    const text = this.text + this.unsaved;
    const start = `\n[${JSON.stringify(scope)},`;
    const uses: Use[] = [];
    for (let at = text.length; at > 0 && uses.length < MAX_USES; ) {
      at = text.lastIndexOf(start, at - 1);
      const use = at < 0 ? undefined : parseUse(text.slice(at, text.indexOf("\n", at + 1) >>> 0));
      if (use) uses.push(use);
    }
    return uses;
  }

  add(uses: Use[], { save }: { save: boolean }): void {
    // The newline comes first, to end a line that a kill or a full disk cut short.
    const lines = uses.map(
      (use) => `\n${JSON.stringify([use.scope, use.seconds, use.directory, ...use.names])}`,
    );
    if (!save || !this.append(lines.join("")))
      this.unsaved = (this.unsaved + lines.join("")).slice(-MAX_UNSAVED);
  }

  private append(text: string): boolean {
    const file = join(this.directory, `v1-${new Date().toISOString().slice(0, "YYYY-MM".length)}.jsonl`);
    try {
      const stats = statSync(file, { throwIfNoEntry: false });
      if (!stats?.isFile()) {
        mkdirSync(this.directory, { recursive: true, mode: 0o700 });
        if (stats) rmSync(file, { recursive: true, force: true });
        for (const old of this.files().slice(0, -MONTHS_KEPT)) rmSync(old, { force: true });
      } else if (stats.mode & 0o077) {
        chmodSync(file, 0o600);
      }
      appendFileSync(file, text, { mode: 0o600 });
      return true;
    } catch {
      return false;
    }
  }

  /** Oldest first. */
  private files(): string[] {
    const names = readdirSync(this.directory).filter((name) => FILE.test(name));
    return names.sort().map((name) => join(this.directory, name));
  }
}

/** The file's text from an offset on. */
function readFrom(file: string, offset: number, size: number): string {
  const start = Math.max(0, offset);
  const bytes = Buffer.allocUnsafe(size - start);
  const descriptor = openSync(file, "r");
  try {
    return bytes.toString("utf8", 0, readSync(descriptor, bytes, 0, bytes.length, start));
  } finally {
    closeSync(descriptor);
  }
}

function parseUse(line: string): Use | undefined {
  try {
    const [scope, seconds, directory, ...names] = JSON.parse(line);
    const isWhole =
      Number.isFinite(seconds) && [directory, ...names].every((text) => typeof text === "string");
    return isWhole ? { scope, seconds, directory, names } : undefined;
  } catch {
    return undefined;
  }
}
