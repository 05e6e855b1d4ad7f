import type { ShellState } from "../../shells/state.ts";
import type { Source } from "../context.ts";
import { OfferList } from "../offer.ts";
import type { Prompt } from "../prompt.ts";
import { variablePriority } from "../rank/policy.ts";
import { isSecretName } from "../secrets.ts";

const PUBLIC_NAME =
  /^(USER|LOGNAME|EDITOR|VISUAL|PAGER|LANG|LC_\w+|TERM|TERM_PROGRAM|COLORTERM|SHLVL|TZ|DISPLAY)$/;
const PATH_NAME = /(PATH|HOME|DIRS?|ROOT|PREFIX|FILE|CONFIG|ENV|SHELL|^(OLD)?PWD)$/;

/** No list can name every secret, so only values known to be harmless are shown. */
export function publicValue(name: string, value: string | undefined): string | undefined {
  if (value === undefined || isSecretName(name)) return undefined;
  return PUBLIC_NAME.test(name) || (PATH_NAME.test(name) && /^[/~][^@=?]*$/.test(value)) ? value : undefined;
}

export const variableNames = ({ env, variables }: ShellState): string[] =>
  [...new Set([...Object.keys(env), ...variables])]
    .filter((name) => /^(?!_?GHOSTLINE)[A-Z_]\w+$/i.test(name))
    .sort();

const listEndingIn =
  (suffix: string) =>
  ({ state }: Prompt): OfferList =>
    OfferList.of(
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
