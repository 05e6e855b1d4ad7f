import { type ChildProcessByStdio, spawn } from "node:child_process";
import type { Readable } from "node:stream";
import type { Environment } from "../../base/paths.ts";
import { maskedStdio } from "../../machine/private-descriptor.ts";
import { killGroup } from "../../machine/process.ts";

// Cloud CLIs written in Python take a few seconds to print their help.
const TIMEOUT_MS = 10_000;
const MAX_OUTPUT_BYTES = 2_000_000;

/** Asks for plain, unpaged, unwrapped English. */
const PLAIN_OUTPUT = {
  TERM: "dumb",
  NO_COLOR: "1",
  COLUMNS: "200",
  MANWIDTH: "200",
  PAGER: "cat",
  MANPAGER: "cat",
  GIT_PAGER: "cat",
  LANGUAGE: "en",
  GHOSTLINE_DISABLE: "1",
};

const running = new Set<() => void>();

/** The programs have no terminal, so Ctrl-C does not reach them by itself. */
export function endHelpPrograms(): void {
  for (const end of running) end();
}

/** What a program prints for `--help`, on either stream and with any exit status. It gets no terminal or input. */
export function runHelp(program: string, args: string[], env: Environment): Promise<string> {
  return new Promise((resolve, reject) => {
    const child = spawn(program, [...args, "--help"], {
      env: { ...env, ...PLAIN_OUTPUT },
      detached: true,
      stdio: maskedStdio("ignore", "pipe", "pipe"),
    }) as ChildProcessByStdio<null, Readable, Readable>;
    const end = (): void => {
      running.delete(end);
      clearTimeout(timer);
      if (child.pid) killGroup(child.pid);
      child.stdout.destroy();
      child.stderr.destroy();
    };
    const fail = (reason: string): void => {
      reject(new Error(`${[program, ...args].join(" ")} --help ${reason}`));
      end();
    };
    const timer = setTimeout(fail, TIMEOUT_MS, `did not end in ${TIMEOUT_MS / 1000} s`);
    running.add(end);

    let bytes = 0;
    const streams = [child.stdout, child.stderr].map((stream) => {
      const chunks: Buffer[] = [];
      stream.on("data", (chunk: Buffer) => {
        chunks.push(chunk);
        bytes += chunk.length;
        if (bytes > MAX_OUTPUT_BYTES) fail("printed over 2 MB");
      });
      return chunks;
    });
    child.on("error", ({ code }: NodeJS.ErrnoException) =>
      fail(
        code === "ENOENT"
          ? "could not run: no such program. Aliases and functions do not count"
          : `could not run (${code})`,
      ),
    );
    child.on("close", () => {
      end();
      resolve(streams.map((chunks) => Buffer.concat(chunks).toString()).join("\n"));
    });
  });
}
