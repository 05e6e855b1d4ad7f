import { join } from "node:path";
import { dataHome } from "../../base/paths.ts";
import type { HistoryFormat } from "../history-format.ts";

const entries = (text: string): string[] =>
  Array.from(text.matchAll(/^- cmd: ([^\r\n]*)/gm), ([, entry = ""]) =>
    entry.replace(/\\([\\n])/g, (_, letter) => (letter === "n" ? "\n" : letter)),
  );

export const fishHistory: HistoryFormat = {
  defaultFile: (env) => join(dataHome(env), "fish", `${env.fish_history || "fish"}_history`),
  entries,
};
