import { baseName } from "../../shells/words.ts";
import type { ListItems } from "./source.ts";

/** The entries of `gh KIND list`, by two of their JSON fields. */
const listed =
  (kind: string, name: string, description: string): ListItems =>
  async ({ run }) => {
    const rows: Record<string, unknown>[] = JSON.parse(
      (await run("gh", kind, "list", `--json=${name},${description}`)) || "[]",
    );
    // A workflow goes by the name of its file.
    return rows.map((row) => ({ name: baseName(String(row[name])), description: String(row[description]) }));
  };

export const issues = listed("issue", "number", "title");
export const runs = listed("run", "databaseId", "displayTitle");
export const workflows = listed("workflow", "path", "name");
