import type { Group, Judge } from "../candidate.ts";
import type { Context, Source } from "../context.ts";
import { installed } from "../locate/installed.ts";
import type { Slot } from "../locate/locate.ts";
import { commands } from "./commands.ts";
import { files } from "./files.ts";
import { historyLines, nextWords } from "./history.ts";
import { manPage } from "./man-page.ts";
import { projectFiles } from "./project-files.ts";
import { projectPrograms } from "./project-programs.ts";
import { shellCompletion } from "./shell/index.ts";
import { spec } from "./spec/index.ts";
import { variables } from "./variables.ts";

/** Each sees what those before it offered, and wins ties against those after it. */
const SOURCES: Source[] = [
  variables,
  commands,
  projectPrograms,
  spec,
  manPage,
  files,
  shellCompletion,
  installed,
  projectFiles,
  nextWords,
  historyLines,
];

/** Everything that could go at the cursor, before matching. */
export interface Collected {
  groups: Group[];
  judges: Judge[];
}

export function collect(slot: Slot, context: Context): Collected {
  for (const source of SOURCES) {
    const groups = source.offer(slot, context);
    context.offered.push(...groups.map((group) => ({ ...group, source: source.name })));
  }
  return {
    groups: context.offered,
    judges: SOURCES.flatMap((source) => source.judge?.(slot, context) ?? []),
  };
}
