import type { Command } from "commander";

const COMMANDS = [
  ["ssh", "log in to a host, with popups there", "ssh HOST"],
  ["docker", "open a shell in a container, with popups there", "docker exec -it CONTAINER bash"],
  ["kubectl", "open a shell in a pod, with popups there", "kubectl exec -it POD -- bash"],
] as const;

/** Only for their help: bin/ghostline and main.ts act on these commands, whose arguments are not ours. */
export function addRemoteCommands(program: Command): void {
  for (const [name, summary, example] of COMMANDS) {
    program
      .command(name)
      .summary(summary)
      .description(
        `Run ${name} with these arguments. If they open a shell on a terminal, that shell gets popups, ` +
          `with nothing installed there. Anything else is plain ${name}.`,
      )
      .argument("[args...]", `as for ${name}`)
      .addHelpText("after", `\nExample:\n  ghostline ${example}`);
  }
}
