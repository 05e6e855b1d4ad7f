import { publicValue, variableNames } from "../../generators/variable-names.ts";
import { CandidateList } from "../candidate.ts";
import type { Source } from "../context.ts";
import type { Prompt } from "../prompt.ts";
import { variablePriority } from "../rank/policy.ts";

const listEndingIn =
  (suffix: string) =>
  ({ state }: Prompt): CandidateList =>
    CandidateList.of(
      variableNames(state).map((name) => ({
        names: [name],
        kind: "variable",
        description: publicValue(name, state.env[name]),
        priority: variablePriority(name, name in state.env),
        snippet: name,
        suffix,
      })),
    );

const bare = listEndingIn("");
const braced = listEndingIn("}");

/** Names after `$` or `${`. */
export const variables: Source = {
  name: "variables",
  offer({ role, word }, { prompt }) {
    if (role !== "variable" || word.text.endsWith("}")) return [];
    const from = word.text.length - (word.variables.at(-1)?.name.length ?? 0);
    return [{ list: prompt.once(word.text[from - 1] === "{" ? braced : bare), from, verbatim: true }];
  },
};
