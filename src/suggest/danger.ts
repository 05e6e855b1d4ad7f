// Man pages and shells mark nothing as dangerous, and few specs do.

import { namesOf } from "../specs/walk/merge.ts";
import type { Walk } from "../specs/walk/walk.ts";
import type { Offer } from "./offer.ts";

const DESTRUCTIVE_OPTION = /^--(force(-with-lease)?|hard|delete(-\w+)?|purge|no-preserve-root)(=|$)/;
const DESTRUCTIVE_COMMAND = /^(rm|shred|unlink|dd|git (clean|restore)|git stash drop|kubectl delete)$/;

export const isDestructive = ({ kind, names }: Offer): boolean =>
  kind === "option" && names.some((name) => DESTRUCTIVE_OPTION.test(name));

/** For a line from history, which no spec has been walked for. */
export function isDestructiveText(line: string): boolean {
  return line.split(/[;&|(]+/).some((command) => {
    const words = command
      .trim()
      .replace(/^(sudo|doas) +/, "")
      .split(/\s+/);
    const startsSo = [1, 2, 3].some((length) => DESTRUCTIVE_COMMAND.test(words.slice(0, length).join(" ")));
    return startsSo || words.some((word) => DESTRUCTIVE_OPTION.test(word));
  });
}

export function isDangerousLine({ position, words }: Walk): boolean {
  const options = [...position.passed.keys()];
  return (
    DESTRUCTIVE_COMMAND.test(position.path.join(" ")) ||
    [position.node, ...options].some(({ isDangerous }) => isDangerous) ||
    [...words, ...options.flatMap(namesOf)].some((word) => DESTRUCTIVE_OPTION.test(word))
  );
}
