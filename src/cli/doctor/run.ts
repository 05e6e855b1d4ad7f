import { basename } from "node:path";
import type { Environment } from "../../base/paths.ts";
import { loadConfig } from "../../config/load.ts";
import type { Config } from "../../config/schema.ts";
import { SHELL_LIST, shellName } from "../../shells/name.ts";
import { OLDEST_VERSION } from "../../shells/versions.ts";
import { type InstalledShell, installedShells } from "../install/shells.ts";
import { becomeOwner } from "../start/home-owner.ts";
import type { Inheritance } from "../start/inheritance.ts";
import { type Finding, failure, warning } from "./finding.ts";
import { checkHosts } from "./hosts.ts";
import { checkTerminalKeys, checkTmuxKeys, checkTrigger } from "./keys.ts";
import { checkPopup } from "./popup.ts";
import { checkRcFiles, checkRivals, installCommand, isInstalled } from "./rc-files.ts";
import { findingText, hasFailure, reportJson, summaryText } from "./report.ts";
import { specFindings } from "./specs.ts";
import { checkNode, checkTerminal, checkThisTab, whyParentIsPlain } from "./surroundings.ts";
import { checkConfig, checkLog } from "./user-files.ts";

type Check = () => Finding | Finding[] | Promise<Finding | Finding[]>;

function shellChecks(
  shell: InstalledShell,
  config: Config,
  env: Environment,
  canStart: boolean,
): [string, Check][] {
  const { name, version } = shell;
  if (!shell.supported) {
    // Every Mac has an old bash, which matters only to those who use it.
    const report = env.SHELL === shell.path ? failure : warning;
    const fix = `Install ${name} ${OLDEST_VERSION[name]} or later, if you use ${name}.`;
    return [[name, () => report(name, `${name} ${version} is too old for popups`, fix)]];
  }
  const installed = isInstalled(name, env);
  const absent = warning(
    `${name}.rc`,
    `new ${name} tabs start without ghostline`,
    `${installCommand(name)}.`,
  );
  return [
    [`${name}.rc`, () => (installed ? checkRcFiles(name, env) : absent)],
    [`${name}.rivals`, () => checkRivals(name, env)],
    [`${name}.popup`, () => (canStart ? checkPopup(shell, installed, config, env) : [])],
    [`${name}.keys`, () => checkTrigger(shell, config, env)],
  ];
}

function checkLoginShell(shells: InstalledShell[], env: Environment): Finding[] {
  if (shells.length === 0)
    return [failure("shell", `found no ${SHELL_LIST}`, "Install one, or put it on PATH.")];
  const own = basename(env.SHELL ?? "");
  if (own === "" || shellName(own)) return [];
  return [warning("shell", `your shell, ${own}, gets no popups`, `Use ${SHELL_LIST}.`)];
}

function allChecks(env: Environment, whyPlain: string | undefined): [string, Check][] {
  const loaded = loadConfig(env);
  const shells = installedShells(env);
  const node = checkNode();
  return [
    ["node", () => node],
    ["terminal", () => checkTerminal(env)],
    [
      "tab",
      () =>
        checkThisTab(
          env,
          whyPlain,
          shells.some(({ name }) => isInstalled(name, env)),
        ),
    ],
    ["config", () => checkConfig(loaded, env)],
    ["specs", () => specFindings(env, process.cwd())],
    ["shell", () => checkLoginShell(shells, env)],
    ...shells.flatMap((shell) => shellChecks(shell, loaded.config, env, node.status === "ok")),
    ["remote", () => checkHosts(loaded.config, env)],
    ["terminal.keys", () => checkTerminalKeys(loaded.config, env)],
    ["tmux.keys", () => checkTmuxKeys(loaded.config, env)],
    // Last, so that it holds what the trials have logged.
    ["log", () => checkLog(env)],
  ];
}

/** The doctor runs where things are broken, so a check that throws is one more finding. */
async function findingsOf(id: string, check: Check): Promise<Finding[]> {
  try {
    return [await check()].flat();
  } catch (error) {
    return [failure(id, "could not be checked", "Remove the cause shown, or report it.", [String(error)])];
  }
}

export async function runDoctor({ json }: { json?: boolean }, inheritance: Inheritance): Promise<void> {
  const { env } = process;
  const whyPlain = whyParentIsPlain(inheritance);
  becomeOwner(env);
  const color = process.stdout.isTTY && !env.NO_COLOR && env.TERM !== "dumb";
  const findings: Finding[] = [];
  for (const [id, check] of allChecks(env, whyPlain)) {
    for (const finding of await findingsOf(id, check)) {
      findings.push(finding);
      if (!json) process.stdout.write(findingText(finding, color));
    }
  }
  process.stdout.write(json ? reportJson(findings, env) : summaryText(findings));
  if (hasFailure(findings)) process.exitCode = 1;
}
