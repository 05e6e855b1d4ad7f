import type { Command } from "commander";

export function addCompleteCommand(_program: Command): void {}
