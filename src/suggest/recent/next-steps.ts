// The lines that what is true now calls for: entering the folder that was just made, or going on with a rebase.
import { stoppedOperation } from "../../generators/built-in/git-files.ts";
import type { Entry } from "../../history/entry.ts";
import { quoteText } from "../../shells/language.ts";
import { baseName } from "../../shells/words.ts";
import type { Context } from "../context.ts";
import { useCounts } from "../loads/history.ts";
import { GRACE_MS } from "../loads/loads.ts";
import { generatorsOf } from "../locate/kinds.ts";
import { guessedSlot } from "../predict/check-line.ts";
import { holds } from "../rules/commands.ts";
import { useGenerator } from "../sources/spec/generator.ts";

/** More would all be as likely, and none would be of use as grey text. */
const MAX_CONFLICTS = 10;

/** The steps that go on from a line's first word, once that is finished. */
export function useNextSteps(typed: string, context: Context): Entry[] {
  const { state, settings, services } = context.prompt;
  const [program] = /^\S+(?= )/.exec(typed) ?? [];
  if (!program || !settings.suggest.providers.next_steps) return [];
  const isGit = program === "git";
  const lines = holds("changesFolder", program)
    ? newFolder(context).map((folder) => `${program} ${folder}`)
    : isGit || holds("isEditor", program)
      ? stoppedSteps(isGit ? "git add" : program, isGit, context)
      : [];
  return lines
    .filter((line) => line.startsWith(typed))
    .map((line) => services.history.entry(line, state.shell));
}

/** As it was typed. Whether it is there is checked as for any line. */
function newFolder(context: Context): string[] {
  const last = useCounts(context)?.previous[0];
  const operands =
    last?.tokens.filter(
      ({ command, role }) => role === "value" && holds("makesFolder", command.split(" ")),
    ) ?? [];
  const made =
    operands[0]?.program === "mkdir" || operands[0]?.command.endsWith("clone")
      ? operands.at(-1)
      : operands[0];
  if (!last || !made) return [];
  const isSource = made.command.endsWith("clone") && (operands.length === 1 || /:|\.git$/.test(made.key));
  const name = baseName(made.key.replaceAll(":", "/")).replace(/\.git$/, "");
  return [isSource ? quoteText(name, "", context.prompt.state.shell) : last.text.slice(made.start, made.end)];
}

/** In a stopped rebase or merge: the command with each conflicted file, and for git, `--continue` once there is none. */
function stoppedSteps(command: string, isGit: boolean, context: Context): string[] {
  const { prompt, loads } = context;
  const { cwd, shell } = prompt.state;
  const { value: operation } = loads.use(`stopped operation ${prompt.id}`, {
    load: () => stoppedOperation(prompt.machine, cwd),
    forPrompt: true,
    graceMs: GRACE_MS,
    timeoutMs: prompt.settings.suggest.generator_timeout_ms,
  });
  const slot =
    operation && prompt.settings.suggest.providers.git ? guessedSlot("git add ", context) : undefined;
  if (slot?.role !== "argument" || !slot.argument) return [];
  const { argument } = slot;
  const groups = generatorsOf(argument.arg)
    .filter(({ builtin }) => builtin)
    .map((generator) => useGenerator(slot, context, { ...argument, generator }));
  const files = groups.flatMap(({ list }) =>
    list.keys.filter((_, at) => list.at(at).description === "Unmerged"),
  );
  if (files.length === 0)
    return isGit && !groups.some(({ pending }) => pending) ? [`git ${operation} --continue`] : [];
  return files
    .slice(0, MAX_CONFLICTS)
    .map((file) => `${command} ${quoteText(file.replace(/^[-+]/, "./$&"), "", shell)}`);
}
