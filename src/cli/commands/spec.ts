import type { Command } from "commander";

export function addSpecCommand(_program: Command): void {}
