import { configuredRoots, manRoots } from "../../specs/man/locate.ts";
import type { ListItems } from "./source.ts";

const SECTION = /^(\d\w*|n)$/;
/** Commands, file formats, overviews and administration. The libraries' pages would drown them. */
const EVERYDAY = ["1", "8", "5", "7"];
const OTHERS = ["2", "3", "4", "6"];
const PAGE_FILE = /^(.+)\.(\d\w*|n)(?:\.(?:gz|bz2|xz|zst|lzma|Z))?$/;

/** The names of man pages, in the section that the line gives: `man 3 `, `man -s 2,3 `. */
export const manPages: ListItems = async ({ position, state, machine }) => {
  const named = position.words
    .flat()
    .flatMap((word) => word.replace(/^(-[sS]|--sections=)/, "").split(/[,:]/));
  const given = named.filter((word) => SECTION.test(word));
  const sections = given.length > 0 ? given : [...EVERYDAY, ...OTHERS];
  const roots = await manRoots(machine, state.env, await configuredRoots(machine));
  const places = sections.flatMap((section) =>
    roots.map((root) => ({ section, folder: `${root}/man${section[0]}` })),
  );
  const listings = await Promise.all(places.map(({ folder }) => machine.list(folder).catch(() => undefined)));
  return places.flatMap(({ section }, at) =>
    (listings[at]?.names ?? []).flatMap((file) => {
      const [, name, own = ""] = PAGE_FILE.exec(file) ?? [];
      const priority = given.length > 0 || EVERYDAY.includes(section) ? undefined : 45;
      return name && own.startsWith(section) ? { name, description: `Section ${own}`, priority } : [];
    }),
  );
};
