import { rmSync } from "node:fs";
import { createInterface } from "node:readline/promises";
import { dataDirectory, type Environment, homeDirectory } from "../../base/paths.ts";
import { switchProxy } from "../../proxy/hook-channel.ts";
import { SHELL_LIST, SHELL_NAMES, type ShellName } from "../../shells/name.ts";
import { OLDEST_VERSION } from "../../shells/versions.ts";
import { say } from "../output.ts";
import { applyChange } from "./apply.ts";
import { blockLines } from "./block.ts";
import { shortPath } from "./files.ts";
import { type Change, type Plan, planInstall, planUninstall } from "./plan.ts";
import { installedShells } from "./shells.ts";
import { storedFolders } from "./stored.ts";
import { stubFile } from "./stubs.ts";

export interface InstallOptions {
  shell?: ShellName[];
  dryRun?: boolean;
  yes?: boolean;
  purge?: boolean;
}

const indented = (lines: string[]): string => lines.map((line) => `    ${line}\n`).join("");

function describeChange({ path, role, before, after }: Change, env: Environment): string {
  const file = shortPath(path, env);
  if (!after) return `remove ${file}`;
  if (role === "config") return `write the default config to ${file}`;
  if (role === "support") return `write ${file}`;
  if (!before) return `create ${file} with the block`;
  return after.includes("# >>> ghostline") ? `put the block in ${file}` : `take the block out of ${file}`;
}

async function confirm(byDefault: boolean): Promise<boolean> {
  const reader = createInterface({ input: process.stdin, output: process.stdout });
  const closed = new Promise<string>((resolve) => reader.once("close", () => resolve("n")));
  const question = `Go ahead? [${byDefault ? "Y/n" : "y/N"}] `;
  const answer = await Promise.race([reader.question(question).catch(() => "n"), closed]);
  reader.close();
  return answer.trim() === "" ? byDefault : /^y(es)?$/i.test(answer.trim());
}

/** Returns whether the plan was carried out in full. */
async function carryOut(
  { changes, refusals, purged = [] }: Plan,
  options: InstallOptions,
  env: Environment,
): Promise<boolean> {
  if (changes.length + purged.length > 0) say(options.dryRun ? "ghostline would:" : "ghostline will:");
  for (const change of changes) say(`  ${describeChange(change, env)}`);
  for (const { path, holds } of purged) say(`  delete ${shortPath(path, env)}: ${holds}`);
  if (!options.dryRun) {
    const isWeighty = purged.length > 0 || changes.some(({ role }) => role === "rc");
    const asks = process.stdin.isTTY && process.stdout.isTTY && !options.yes && isWeighty;
    if (asks && !(await confirm(purged.length === 0))) {
      say("Nothing was changed.");
      process.exitCode = 1;
      return false;
    }
    // This tab would otherwise store something again at its next prompt.
    if (options.purge) switchProxy("off", env);
    for (const change of changes) {
      const backup = applyChange(change, env);
      if (backup && !options.purge)
        say(`The old ${shortPath(change.path, env)} is kept as ${shortPath(backup, env)}`);
    }
    // The backups may have made a folder since the plan.
    for (const { path } of options.purge ? storedFolders(env) : [])
      rmSync(path, { recursive: true, force: true });
  }
  for (const { path, reason, advice, lines } of refusals) {
    process.stderr.write(
      `\n${shortPath(path, env)} ${reason}, so it is left as it is. ${advice}\n${indented(lines)}`,
    );
    process.exitCode = 1;
  }
  return !options.dryRun && refusals.length === 0;
}

function chooseShells(named: ShellName[] | undefined, env: Environment): ShellName[] {
  const installed = installedShells(env).filter(({ name }) => named?.includes(name) ?? true);
  for (const { name, version } of installed.filter(({ supported }) => !supported)) {
    say(`${name} ${version} gets no popups: they need ${OLDEST_VERSION[name]} or later.`);
  }
  const shells = named ?? installed.filter(({ supported }) => supported).map(({ name }) => name);
  if (shells.length === 0) throw new Error(`found no ${SHELL_LIST} to install for. Name one with --shell.`);
  return shells;
}

export async function install(options: InstallOptions, env: Environment): Promise<void> {
  const shells = chooseShells(options.shell, env);
  const plan = planInstall(shells, env);
  const done = await carryOut(plan, options, env);
  if (plan.changes.length === 0 && plan.refusals.length === 0) {
    say(`Already installed for ${shells.join(", ")}.`);
  } else if (done) {
    say(
      `Installed for ${shells.join(", ")}. Open a new tab and type "git ch". No popup? Run "ghostline doctor".`,
    );
  } else if (options.dryRun) {
    for (const shell of shells) {
      process.stdout.write(
        `\nThe block for ${shell}:\n${indented(blockLines(shell, stubFile(shell, env), homeDirectory(env)))}`,
      );
    }
  }
}

export async function uninstall(options: InstallOptions, env: Environment): Promise<void> {
  const purged = options.purge ? storedFolders(env) : [];
  const plan = { ...planUninstall(options.shell ?? SHELL_NAMES, env), purged };
  if (plan.changes.length + plan.refusals.length + purged.length === 0) {
    say("Not installed: there is nothing to remove.");
  } else if (!(await carryOut(plan, options, env))) return;
  else if (options.purge) say("Uninstalled and purged. Close your other tabs, which would store more.");
  else say("Uninstalled. Tabs that are open keep their popups until they close.");

  const kept = storedFolders(env).filter(({ path }) => path !== dataDirectory(env));
  if (kept.length > 0) say('These stay, until "ghostline uninstall --purge":');
  for (const { path, holds } of kept) say(`  ${shortPath(path, env)}: ${holds}`);
}
