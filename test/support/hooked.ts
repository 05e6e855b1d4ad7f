// A real shell with our hooks and no proxy, for tests of what the hooks themselves say.
import { mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { MarkScanner } from "../../src/parser/mark-scanner.ts";
import { findShell, withHooks } from "../../src/shells/launch.ts";
import { parseStateDump } from "../../src/shells/state-dump.ts";
import { scratch } from "./scratch.ts";
import { openTerminal, PROMPT, type Shell, writeRc } from "./shells.ts";

const TOKEN = "0123456789abcdef";

export async function startHooked(shell: Shell, { home = scratch(), rc = "", env = {}, ...size } = {}) {
  writeRc(home, shell, rc);
  const session = join(home.root, "session");
  mkdirSync(session, { recursive: true });
  const variables = {
    GHOSTLINE_SESSION: session,
    _GHOSTLINE_TOKEN: TOKEN,
    ...env,
  };
  const program = withHooks(findShell(shell, home.env), false, { ...home.env, ...variables });
  const terminal = openTerminal(home, [program.file, ...program.args], { ...size, env: program.env });
  await terminal.waitForLine(PROMPT);

  const marks = () => {
    const found = [];
    new MarkScanner(TOKEN, { bytes() {}, mark: (mark) => found.push(mark) }).push(terminal.bytes);
    return found;
  };
  const prompts = () => marks().filter(({ kind }) => kind === "prompt");
  const state = () => parseStateDump(readFileSync(join(session, prompts().at(-1).stateFile), "utf8"));
  return Object.assign(terminal, { home, session, marks, prompts, state });
}
