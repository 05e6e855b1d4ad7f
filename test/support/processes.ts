import { execFileSync } from "node:child_process";

/** What tmux calls a pane in which this program runs. On macOS it names the proxy's executable. */
export const paneCommand = (program: string) => (process.platform === "darwin" ? "node" : program);

/** The live processes. */
export function processTable() {
  const rows = execFileSync("ps", ["-A", "-o", "pid=,ppid=,stat=,tty="], { encoding: "utf8" })
    .trim()
    .split("\n");
  return rows
    .map((row) => row.trim().split(/\s+/))
    .filter(([, , state]) => !state.startsWith("Z"))
    .map(([pid, parent, , tty]) => ({ pid: Number(pid), parent: Number(parent), tty }));
}

/** A process and all that descend from it. */
export function family(root: number): number[] {
  const processes = processTable();
  const pids = [root];
  for (const pid of pids)
    pids.push(...processes.filter(({ parent }) => parent === pid).map(({ pid }) => pid));
  return pids;
}

export function survivors(pids: number[]) {
  return processTable()
    .map(({ pid }) => pid)
    .filter((pid) => pids.includes(pid));
}
