import { memoize } from "../../base/collections.ts";
import type { ShellState } from "../../shells/state.ts";
import { type Group, OfferList } from "../offer.ts";
import type { Request } from "../request.ts";

const SECRET_NAME = /KEY|TOKEN|SECRET|PASS|AUTH|CRED|PRIVATE|COOKIE|SESSION|SALT|SIGN|HOOK|DSN|_PWD?$/i;
const PUBLIC_NAME =
  /^(USER|LOGNAME|EDITOR|VISUAL|PAGER|LANG|LC_\w+|TERM|TERM_PROGRAM|COLORTERM|SHLVL|TZ|DISPLAY)$/;
const PATH_NAME = /(PATH|HOME|DIRS?|ROOT|PREFIX|FILE|CONFIG|ENV|SHELL|^(OLD)?PWD)$/;

/** No list can name every secret, so only values known to be harmless are shown. */
export function publicValue(name: string, value: string | undefined): string | undefined {
  if (value === undefined || SECRET_NAME.test(name)) return undefined;
  return PUBLIC_NAME.test(name) || (PATH_NAME.test(name) && /^[/~][^@=?]*$/.test(value)) ? value : undefined;
}

export const variableNames = ({ env, variables }: ShellState): string[] =>
  [...new Set([...Object.keys(env), ...variables])]
    .filter((name) => /^(?!_?GHOSTLINE)[A-Z_]\w+$/i.test(name))
    .sort();

const listEndingIn = (suffix: string): ((state: ShellState) => OfferList) =>
  memoize((state: ShellState) =>
    OfferList.of(
      variableNames(state).map((name) => ({
        names: [name],
        kind: "variable",
        description: publicValue(name, state.env[name]),
        priority: name in state.env && !name.startsWith("_") ? 50 : 40,
        snippet: name,
        suffix,
      })),
    ),
  );

const bare = listEndingIn("");
const braced = listEndingIn("}");

/** Undefined unless the cursor is in a variable's name. */
export function variableGroups({ word, state }: Request): Group[] | undefined {
  const variable = word.variables.at(-1);
  if (variable?.end !== word.text.length || !word.raw.endsWith(word.text.slice(variable.start)))
    return undefined;
  if (word.text.endsWith("}")) return [];
  const from = variable.end - variable.name.length;
  return [{ list: (word.text[from - 1] === "{" ? braced : bare)(state), from, verbatim: true }];
}
