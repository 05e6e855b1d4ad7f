import { asArray } from "../base/collections.ts";

function fires(trigger: Fig.Trigger, term: string, previous: string): boolean {
  if (typeof trigger === "function") return trigger(term, previous);
  if (typeof trigger === "string") {
    const head = (text: string): string => text.slice(0, text.lastIndexOf(trigger) + 1);
    return head(term) !== head(previous);
  }
  if (trigger.on === "threshold") return term.length > trigger.length !== previous.length > trigger.length;
  if (trigger.on === "match")
    return asArray(trigger.string).indexOf(term) !== asArray(trigger.string).indexOf(previous);
  return true;
}

/** Whether a generator must run again, now that the term differs from the one it last saw. */
export function shouldRerun(
  { trigger, script, custom }: Fig.Generator,
  arg: Fig.Arg,
  term: string,
  { ranFor, seen }: { ranFor: string; seen: string },
): boolean {
  // It may have kept only what fitted the letters that are now gone.
  if (typeof (script ?? custom) === "function" && !term.startsWith(ranFor)) return true;
  try {
    return trigger ? fires(trigger, term, seen) : Boolean(arg.debounce);
  } catch {
    return true;
  }
}

/** Where the part of the term starts that a generator's results match and replace. */
export function queryStart({ getQueryTerm }: Pick<Fig.Generator, "getQueryTerm">, term: string): number {
  if (typeof getQueryTerm === "string") {
    return term.includes(getQueryTerm) ? term.lastIndexOf(getQueryTerm) + getQueryTerm.length : 0;
  }
  try {
    const query = getQueryTerm?.(term) ?? term;
    return term.endsWith(query) ? term.length - query.length : 0;
  } catch {
    return 0;
  }
}
