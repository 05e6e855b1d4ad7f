// Works out what install or uninstall would change, and changes nothing.
import { existsSync, readFileSync, statSync } from "node:fs";
import { configFile, type Environment, homeDirectory, packageFile } from "../../base/paths.ts";
import { SHELL_NAMES, type ShellName } from "../../shells/name.ts";
import { blockLines, findBlocks, withBlock, withoutBlocks } from "./block.ts";
import { distinctFiles, entryAt, finalTarget, missingFolders, whyUnwritable } from "./files.ts";
import { type ReceiptEntry, readReceipt, receiptFile, receiptText } from "./receipt.ts";
import { possibleRcFiles, rcFiles } from "./shells.ts";
import type { StoredFolder } from "./stored.ts";
import { locatorFile, locatorText, stubFile, stubText } from "./stubs.ts";

export interface Change {
  path: string;
  /** An rc file is the person's, and is backed up; the others are ours. */
  role: "rc" | "config" | "support";
  /** Absent where there is no file. */
  before: Buffer | undefined;
  after: Buffer | undefined;
  /** Folders to remove with the file if that empties them, innermost first. */
  folders?: string[];
}

interface Refusal {
  path: string;
  reason: string;
  /** What to do by hand, and the lines that it concerns. */
  advice: string;
  lines: string[];
}

export interface Plan {
  /** In a safe order: what a block needs is there before the block, and goes after it. */
  changes: Change[];
  refusals: Refusal[];
  /** To be deleted whole, after the changes. */
  purged?: StoredFolder[];
}

export type RcFile =
  | { kind: "read"; bytes: Buffer | undefined; text: string; starts: number[] }
  | { kind: "damaged" | "unreadable"; reason: string };

export function readRcFile(shell: ShellName, path: string): RcFile {
  let bytes: Buffer | undefined;
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (stats && !stats.isFile()) return { kind: "unreadable", reason: "is not a regular file" };
    bytes = stats && readFileSync(path);
  } catch (error) {
    return { kind: "unreadable", reason: `cannot be read (${(error as NodeJS.ErrnoException).code})` };
  }
  const text = bytes?.toString("latin1") ?? "";
  const blocks = findBlocks(shell, text);
  return blocks.kind === "intact"
    ? { kind: "read", bytes, text, starts: blocks.starts }
    : { kind: "damaged", reason: `has a ghostline block at line ${blocks.line} that ${blocks.reason}` };
}

function supportChange(path: string, text: string | undefined): Change[] {
  const before = existsSync(path) ? readFileSync(path) : undefined;
  if (before?.toString() === text) return [];
  return [{ path, role: "support", before, after: text === undefined ? undefined : Buffer.from(text) }];
}

/** The default config is written only where there is nothing, not even a dangling link. */
function configChange(env: Environment): Change[] {
  const path = configFile(env);
  if (entryAt(path) || whyUnwritable(path)) return [];
  return [
    { path, role: "config", before: undefined, after: readFileSync(packageFile("config/config.toml")) },
  ];
}

function addBlock(shell: ShellName, path: string, env: Environment): Change | Refusal | undefined {
  const lines = blockLines(shell, stubFile(shell, env), homeDirectory(env));
  const file = readRcFile(shell, path);
  const advice =
    file.kind === "damaged" ? "Replace that block with these lines:" : "Add these lines at its top:";
  if (file.kind !== "read") return { path, reason: file.reason, advice, lines };
  const text = withBlock(shell, file.text, file.starts, lines);
  if (text === file.text) return undefined;
  const reason = whyUnwritable(path);
  if (reason) return { path, reason, advice, lines };
  return { path, role: "rc", before: file.bytes, after: Buffer.from(text, "latin1") };
}

export function planInstall(shells: readonly ShellName[], env: Environment): Plan {
  if (/[\r\n]/.test(locatorFile(env) + packageFile() + process.execPath)) {
    throw new Error(
      "the path of HOME, ghostline or Node has a line break in it, which an rc block cannot hold",
    );
  }
  const receipt = readReceipt(env);
  const rcChanges: Change[] = [];
  const refusals: Refusal[] = [];
  for (const shell of shells) {
    for (const path of distinctFiles(rcFiles(shell, env))) {
      const step = addBlock(shell, path, env);
      if (step && "reason" in step) refusals.push(step);
      else if (step) {
        rcChanges.push(step);
        const target = finalTarget(path);
        const created = step.before ? [] : [...missingFolders(target), target];
        if (!receipt.some((entry) => entry.path === path)) receipt.push({ shell, path, created });
      }
    }
  }
  const changes = [
    ...supportChange(locatorFile(env), locatorText()),
    ...shells.flatMap((shell) => supportChange(stubFile(shell, env), stubText(shell, env))),
    ...supportChange(receiptFile(env), receiptText(receipt)),
    ...configChange(env),
    ...rcChanges,
  ];
  return { changes, refusals };
}

function removeBlock(shell: ShellName, path: string, receipt: ReceiptEntry[]): Change | Refusal | undefined {
  const file = readRcFile(shell, path);
  const advice = "The block does nothing now; remove its lines by hand.";
  if (file.kind === "damaged") return { path, reason: file.reason, advice, lines: [] };
  if (file.kind !== "read" || file.starts.length === 0) return undefined;
  const reason = whyUnwritable(path);
  if (reason) return { path, reason, advice, lines: [] };

  const text = withoutBlocks(file.text, file.starts);
  const target = finalTarget(path);
  const created = receipt.find((entry) => entry.created.at(-1) === target)?.created;
  if (text === "" && created) {
    return {
      path: target,
      role: "rc",
      before: file.bytes,
      after: undefined,
      folders: created.slice(0, -1).reverse(),
    };
  }
  return { path, role: "rc", before: file.bytes, after: Buffer.from(text, "latin1") };
}

export function planUninstall(shells: readonly ShellName[], env: Environment): Plan {
  const receipt = readReceipt(env);
  const steps = shells.flatMap((shell) => {
    const recorded = receipt.filter((entry) => entry.shell === shell).map(({ path }) => path);
    const paths = distinctFiles([...recorded, ...possibleRcFiles(shell, env)]);
    return paths.flatMap((path) => removeBlock(shell, path, receipt) ?? []);
  });
  const othersRemain = SHELL_NAMES.some(
    (shell) => !shells.includes(shell) && existsSync(stubFile(shell, env)),
  );
  const kept = receipt.filter((entry) => !shells.some((shell) => shell === entry.shell));
  const changes = [
    ...steps.filter((step) => "role" in step),
    ...shells.flatMap((shell) => supportChange(stubFile(shell, env), undefined)),
    ...(othersRemain ? [] : supportChange(locatorFile(env), undefined)),
    ...supportChange(receiptFile(env), othersRemain ? receiptText(kept) : undefined),
  ];
  return { changes, refusals: steps.filter((step) => "reason" in step) };
}
