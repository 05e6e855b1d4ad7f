import type { Group, Judge } from "../candidate.ts";
import type { Context } from "../context.ts";
import type { Slot } from "../locate/slot.ts";
import { commands } from "./commands.ts";
import { files, guessedFiles } from "./files.ts";
import { historyWords } from "./history.ts";
import { learnHint } from "./learn-hint.ts";
import { manPage } from "./man-page.ts";
import { nextStep } from "./next-step.ts";
import { printed } from "./printed.ts";
import { projectFiles } from "./project-files.ts";
import { projectPrograms } from "./project-programs.ts";
import { shellCompletion } from "./shell/index.ts";
import { type ShellTab, type Source, STAGES } from "./source.ts";
import { spec } from "./spec/index.ts";
import { variables } from "./variables.ts";

/** Among rows with the same score, an earlier source's come first. */
const SOURCES: Source[] = [
  variables,
  commands,
  projectPrograms,
  spec,
  manPage,
  files,
  shellCompletion,
  guessedFiles,
  projectFiles,
  nextStep,
  printed,
  historyWords,
  learnHint,
];

/** Everything that could go at the cursor, before matching. */
export interface Collected {
  groups: Group[];
  judges: Judge[];
  shellTab?: ShellTab;
}

export function collect(
  slot: Slot,
  context: Context,
  stages: readonly Source["stage"][] = STAGES,
): Collected {
  const collected: Collected = { groups: [], judges: [] };
  // A list such as `api,web` may go on after any value, and takes each once.
  const listed = slot.argument?.earlier;
  const suffix = listed && "";
  if (listed)
    collected.judges.push(({ names }) =>
      names.some((name) => listed.includes(name)) ? "left out" : undefined,
    );
  // After `ssh HOST`, this machine's files, programs and manuals say nothing.
  const isRemote = slot.role === "argument" && slot.walk.position.isRemote;
  for (const stage of stages) {
    const earlier = [...collected.groups];
    for (const source of isRemote ? [spec, historyWords] : SOURCES) {
      const offer = source.stage === stage ? source.offer(slot, earlier, context) : undefined;
      if (!offer) continue;
      for (const group of offer.groups ?? [])
        collected.groups.push({
          source: source.name,
          ...group,
          suffix: group.holds === "options" ? undefined : suffix,
        });
      if (offer.judge) collected.judges.push(offer.judge);
      if (offer.notice) context.notes.notices.push(offer.notice);
      collected.shellTab ??= offer.shellTab;
    }
  }
  return collected;
}
