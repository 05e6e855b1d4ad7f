import type { Command } from "commander";

export function addTrustCommand(_program: Command): void {}
