// `ghostline ssh`, `docker` and `kubectl`. It is a bundle of its own, since a login should not wait for the others.
import { routeFor } from "../../remote/plan.ts";
import { runAttached } from "../../remote/programs.ts";
import { type Surroundings, visit } from "../../remote/visit.ts";

/** bin/ghostline asks this first. On a no, or on any failure, it becomes the plain command itself. */
export const takesPart = (command: string[]): boolean => routeFor(command) !== undefined;

export function runRemote(command: string[], { modes, openFiles }: Surroundings): Promise<number> {
  // Terminals and tmux name a tab after this.
  process.title = command.join(" ");
  const route = routeFor(command);
  return route ? visit(route, command, { modes, openFiles }) : runAttached(command);
}
