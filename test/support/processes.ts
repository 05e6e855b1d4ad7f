import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";

/** What tmux calls a pane in which this program runs. On macOS it names the proxy's executable. */
export const paneCommand = (program: string) => (process.platform === "darwin" ? "node" : program);

/** A process's id, parent, state and terminal, or nothing if it has gone. */
function statOf(pid: number | string) {
  try {
    const stat = readFileSync(`/proc/${pid}/stat`, "latin1");
    const [state, parent, , , tty] = stat.slice(stat.lastIndexOf(")") + 2).split(" ");
    return [[pid, parent, state, tty]];
  } catch {
    return [];
  }
}

/** The live processes: all, or those among these. Tests poll it, so on Linux it starts no `ps`. */
export function processTable(among?: number[]) {
  const rows =
    process.platform === "linux"
      ? (among ?? readdirSync("/proc").filter(Number)).flatMap(statOf)
      : execFileSync("ps", ["-A", "-o", "pid=,ppid=,stat=,tty="], { encoding: "utf8" })
          .trim()
          .split("\n")
          .map((row) => row.trim().split(/\s+/));
  return rows
    .filter(([pid, , state]) => !state.startsWith("Z") && (!among || among.includes(Number(pid))))
    .map(([pid, parent, , tty]) => ({ pid: Number(pid), parent: Number(parent), tty }));
}

/** These processes and all that descend from them. */
export function family(...roots: number[]): number[] {
  const processes = processTable();
  const pids = [...roots];
  for (const pid of pids)
    pids.push(...processes.filter(({ parent }) => parent === pid).map(({ pid }) => pid));
  return pids;
}

export const survivors = (pids: number[]) => processTable(pids).map(({ pid }) => pid);
