import type { Command } from "commander";
import { switchProxy } from "../../proxy/hook-channel.ts";

function tellProxy(position: "off" | "on"): void {
  if (!switchProxy(position, process.env)) {
    throw new Error('this tab does not run under ghostline. "ghostline doctor" says why.');
  }
  process.stdout.write(`ghostline is ${position} in this tab.\n`);
}

export function addSwitchCommands(program: Command): void {
  program
    .command("off")
    .summary("pause ghostline in this tab")
    .description("Show nothing and take no key in this tab, until ghostline on.")
    .action(() => tellProxy("off"));
  program
    .command("on")
    .description("resume ghostline in this tab")
    .action(() => tellProxy("on"));
}
