import { release } from "node:os";
import manifest from "../../../package.json" with { type: "json" };
import { type Environment, homeDirectory } from "../../base/paths.ts";
import { counted } from "../../base/text.ts";
import { visibleName } from "../../overlay/text.ts";
import type { Finding } from "./finding.ts";

const LABELS = { ok: ["ok  ", 32], warning: ["warn", 33], failure: ["FAIL", 31] } as const;
const ID_WIDTH = 12;

export const hasFailure = (findings: Finding[]): boolean =>
  findings.some(({ status }) => status === "failure");

export function findingText({ id, status, message, fix, evidence = [] }: Finding, color: boolean): string {
  const [label, code] = LABELS[status];
  const indent = " ".repeat(label.length + ID_WIDTH + 2);
  const below = [...evidence.map((line) => `| ${line}`), ...(fix ? [`Fix: ${fix}`] : [])];
  const lines = [`${id.padEnd(ID_WIDTH)} ${message}`, ...below.map((line) => indent + line)];
  const text = lines.map((line) => visibleName(line, true)).join("\n");
  return `${color ? `\x1b[${code}m${label}\x1b[0m` : label} ${text}\n`;
}

export function summaryText(findings: Finding[]): string {
  const counts = (["failure", "warning"] as const).flatMap((kind) => {
    const count = findings.filter(({ status }) => status === kind).length;
    return count > 0 ? [counted(count, kind)] : [];
  });
  return `\n${counts.join(", ") || "All is well"}.\n`;
}

/** For a bug report: no evidence, no home directory, and only these few variables. */
export function reportJson(findings: Finding[], env: Environment): string {
  const home = `${homeDirectory(env).replace(/\/+$/, "")}/`;
  const report = {
    version: 1,
    ok: !hasFailure(findings),
    ghostline: manifest.version,
    node: process.versions.node,
    system: `${process.platform} ${release()} ${process.arch}`,
    terminal: {
      term: env.TERM ?? null,
      program: env.TERM_PROGRAM ?? null,
      locale: env.LC_ALL || env.LC_CTYPE || env.LANG || null,
      tmux: Boolean(env.TMUX),
    },
    checks: findings.map(({ evidence: _, ...shareable }) => shareable),
  };
  const withoutHome = (_: string, value: unknown): unknown =>
    typeof value === "string" && home !== "/" ? value.replaceAll(home, "~/") : value;
  return `${JSON.stringify(report, withoutHome, 2)}\n`;
}
