import { publicValue, variableNames } from "../../generators/variable-names.ts";
import { type Candidate, CandidateList, DEFAULT_PRIORITY } from "../candidate.ts";
import type { Prompt } from "../prompt.ts";
import type { Source } from "./source.ts";

/** `NAME=`, `for NAME in`, `read NAME` and fish's `set NAME`. */
const SET_ON_LINE =
  /(?:^|[\s;&|(])(?:([a-z_]\w*)=|(?:for|select|read|set)(?: +-\w+)* +([a-z_]\w*)(?=[\s;]))/gi;
/** One that the line itself has set is nearly always the one that is meant. */
const ON_LINE_PRIORITY = 100;

const variable = (name: string, suffix: string, priority: number, description?: string): Candidate => ({
  names: [name],
  kind: "variable",
  description,
  priority,
  snippet: name,
  suffix,
});

const listEndingIn =
  (suffix: string) =>
  ({ state }: Prompt): CandidateList =>
    CandidateList.of(
      variableNames(state).map((name) => {
        const isUsual = name in state.env && !name.startsWith("_");
        return variable(
          name,
          suffix,
          DEFAULT_PRIORITY - (isUsual ? 0 : 10),
          publicValue(name, state.env[name]),
        );
      }),
    );

const bare = listEndingIn("");
const braced = listEndingIn("}");

/** Names after `$` or `${`. */
export const variables: Source = {
  name: "variables",
  stage: "known",
  offer({ role, word, line }, _earlier, { prompt }) {
    if (role !== "variable" || word.text.endsWith("}")) return undefined;
    const from = word.text.length - (word.variables.at(-1)?.name.length ?? 0);
    const isBraced = word.text[from - 1] === "{";
    const onLine = [...line.before.matchAll(SET_ON_LINE)].map(([, assigned, named]) =>
      variable((assigned ?? named) as string, isBraced ? "}" : "", ON_LINE_PRIORITY, "Set on this line"),
    );
    const lists = [CandidateList.of(onLine), prompt.once(isBraced ? braced : bare)];
    return { groups: lists.map((list) => ({ list, from, verbatim: true })) };
  },
};
