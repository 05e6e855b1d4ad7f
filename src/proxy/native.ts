// node-pty's binary, without its JavaScript: that loses output at exit, queues without bound and spins on EAGAIN.
import { accessSync, chmodSync, constants, existsSync, readFileSync } from "node:fs";
import { packageFile } from "../base/paths.ts";
import { runSystemProgram } from "./system-program.ts";

export interface NativePty {
  fork(
    file: string,
    args: string[],
    env: string[],
    cwd: string,
    columns: number,
    rows: number,
    uid: number,
    gid: number,
    utf8: boolean,
    helper: string,
    onExit: (code: number, signal: number) => void,
  ): { fd: number; pid: number };
  open(columns: number, rows: number): { master: number; slave: number; pty: string };
  resize(fd: number, columns: number, rows: number, width: number, height: number): void;
}

const SYSTEM = `${process.platform}-${process.arch}`;

/** The glibc build loads on musl, and then crashes at the first fork. */
function runsOnMusl(): boolean {
  if (!existsSync(`/lib/ld-musl-${process.arch === "x64" ? "x86_64" : "aarch64"}.so.1`)) return false;
  return readFileSync("/proc/self/maps", "latin1").includes("/ld-musl-");
}

/** Some package managers drop the run bit of the program through which macOS starts the shell. */
function makeRunnable(helper: string): void {
  try {
    accessSync(helper, constants.X_OK);
  } catch {
    chmodSync(helper, 0o755);
  }
}

export function loadNativePty(): { native: NativePty; helper: string } {
  const binary = packageFile("dist/native", SYSTEM, "pty.node");
  const helper = packageFile("dist/native", SYSTEM, "spawn-helper");
  if (!existsSync(binary)) throw new Error(`there is no terminal module for ${SYSTEM}: ${binary} is missing`);
  if (process.platform === "darwin") makeRunnable(helper);
  else if (runsOnMusl()) throw new Error("the terminal module needs glibc, and this system uses musl");
  const module = { exports: {} };
  try {
    process.dlopen(module, binary);
  } catch (error) {
    // macOS refuses to load what a browser has downloaded.
    if (runSystemProgram("xattr", ["-p", "com.apple.quarantine", binary]) !== undefined) {
      const fix = `xattr -dr com.apple.quarantine '${packageFile()}'`;
      throw new Error(`macOS has quarantined this download. To allow it, run: ${fix}`);
    }
    throw new Error(`the terminal module is damaged; reinstall ghostline (${(error as Error).message})`);
  }
  return { native: module.exports as NativePty, helper };
}
