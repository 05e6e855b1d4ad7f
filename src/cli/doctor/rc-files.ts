import { existsSync, readFileSync } from "node:fs";
import { type Environment, homeDirectory } from "../../base/paths.ts";
import type { ShellName } from "../../shells/name.ts";
import { blockLines, hasCodeAbove, withBlock } from "../install/block.ts";
import { distinctFiles, shortPath } from "../install/files.ts";
import { readRcFile } from "../install/plan.ts";
import { possibleRcFiles, rcFiles } from "../install/shells.ts";
import { stubFile, stubText } from "../install/stubs.ts";
import { type Finding, failure, fine, warning } from "./finding.ts";

/** Tools that also wrap the shell or draw under the line, by what their rc lines hold. */
const RIVALS: [string, RegExp][] = [
  ["Fig", /\.fig\/shell\//],
  ["Amazon Q", /(amazon-q|codewhisperer)\/shell\//],
  ["Kiro", /kiro-cli\/shell\//],
  ["inshellisense", /inshellisense/],
  ["Ghost Complete", /ghost-complete/],
  ["zsh-autocomplete", /zsh-autocomplete/],
  ["ble.sh", /\bble\.sh\b/],
];

export const installCommand = (shell: ShellName): string => `Run "ghostline install --shell ${shell}"`;

/** A stub or a block is enough: a block may be deleted by hand, and synced dotfiles bring one without a stub. */
export function isInstalled(shell: ShellName, env: Environment): boolean {
  const hasBlock = (path: string): boolean => {
    const file = readRcFile(shell, path);
    return file.kind === "read" ? file.starts.length > 0 : file.kind === "damaged";
  };
  return existsSync(stubFile(shell, env)) || possibleRcFiles(shell, env).some(hasBlock);
}

function checkBlock(shell: ShellName, path: string, env: Environment): Finding | undefined {
  const id = `${shell}.rc`;
  const name = shortPath(path, env);
  const file = readRcFile(shell, path);
  if (file.kind !== "read") {
    const fix = `${installCommand(shell)}, which prints the lines that belong there.`;
    return failure(id, `${name} ${file.reason}`, fix);
  }
  if (file.starts.length === 0)
    return failure(id, `${name} has no ghostline block`, `${installCommand(shell)}.`);
  const block = blockLines(shell, stubFile(shell, env), homeDirectory(env));
  if (withBlock(shell, file.text, file.starts, block) !== file.text) {
    return warning(id, `the block in ${name} names another data folder`, `${installCommand(shell)}.`);
  }
  if (!hasCodeAbove(file.text, file.starts)) return undefined;
  return warning(
    id,
    `the lines above the block in ${name} run twice`,
    "Move the block to the top of the file.",
  );
}

function checkStub(shell: ShellName, env: Environment): Finding | undefined {
  const path = stubFile(shell, env);
  const name = shortPath(path, env);
  if (!existsSync(path)) return failure(`${shell}.rc`, `${name} is missing`, `${installCommand(shell)}.`);
  // The first two lines name the package and Node. The rest may be an older release's, and still works.
  const [places, wanted] = [readFileSync(path, "utf8"), stubText(shell, env)].map((text) =>
    text.split("\n", 2).join(),
  );
  if (places === wanted) return undefined;
  const message = `${name} was written for another copy of ghostline or Node`;
  return warning(`${shell}.rc`, message, `${installCommand(shell)} to use this one.`);
}

export function checkRcFiles(shell: ShellName, env: Environment): Finding[] {
  const paths = distinctFiles(rcFiles(shell, env));
  const problems = [...paths.map((path) => checkBlock(shell, path, env)), checkStub(shell, env)];
  const found = problems.filter((finding) => finding !== undefined);
  const names = paths.map((path) => shortPath(path, env)).join(" and ");
  return found.length > 0 ? found : [fine(`${shell}.rc`, `the block is in ${names}`)];
}

export function checkRivals(shell: ShellName, env: Environment): Finding[] {
  return possibleRcFiles(shell, env).flatMap((path) => {
    const file = readRcFile(shell, path);
    const code = file.kind === "read" ? file.text.replace(/^\s*#.*/gm, "") : "";
    return RIVALS.filter(([, pattern]) => pattern.test(code)).map(([rival]) =>
      warning(
        `${shell}.rivals`,
        `${shortPath(path, env)} loads ${rival}, which competes for the same keys and rows`,
        `Remove its lines, or run "ghostline uninstall --shell ${shell}".`,
      ),
    );
  });
}
