import type { Command } from "commander";

const actions = (): Promise<typeof import("../tint/actions.ts")> => import("../tint/actions.ts");

export function addTintCommand(program: Command): void {
  const tint = program
    .command("tint")
    .summary("show the git worktrees and their colours")
    .description(
      "Show the git worktrees and their colours. With enabled = true under [tint], a tab's background " +
        "takes the colour of the worktree that it is in.",
    )
    .action(async () => (await actions()).list());
  tint
    .command("next")
    .description("give this worktree another colour")
    .action(async () => (await actions()).next());
  tint
    .command("editor")
    .description("put this worktree's colour in the title bar keys of .vscode/settings.json")
    .action(async () => (await actions()).editor());
}
