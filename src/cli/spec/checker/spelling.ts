import { editDistance } from "../../../base/edit-distance.ts";

/** What other formats call the same thing. */
const SYNONYMS = new Map(
  Object.entries({
    arguments: "args",
    flags: "options",
    commands: "subcommands",
    choices: "suggestions",
    values: "suggestions",
    desc: "description",
    help: "description",
    files: "filepaths",
    file: "filepaths",
    directories: "folders",
    dirs: "folders",
  }),
);

const simplify = (word: string): string =>
  word
    .toLowerCase()
    .replace(/[\s_-]/g, "")
    .replace(/^is(?=.{4})/, "");

/** The known word that was most likely meant, if one is close. */
export function likelyMeant(written: string, known: string[]): string | undefined {
  const word = simplify(written.slice(0, 60));
  const synonym = SYNONYMS.get(word);
  if (synonym && known.includes(synonym)) return synonym;
  const [nearest] = known
    .map((name) => ({ name, edits: editDistance(word, simplify(name)) }))
    .sort((a, b) => a.edits - b.edits);
  return nearest && nearest.edits <= (word.length > 5 ? 2 : 1) ? nearest.name : undefined;
}
