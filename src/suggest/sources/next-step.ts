import { type Candidate, CandidateList } from "../candidate.ts";
import { checkToken } from "../predict/check-line.ts";
import { useNextSteps } from "../recent/next-steps.ts";
import type { Source } from "./source.ts";

/** The word at the cursor of each next step. Where another source has that word, its row takes this one's place. */
export const nextStep: Source = {
  name: "next step",
  stage: "fallback",
  offer({ line, word }, _earlier, context) {
    const start = line.before.slice(0, word.start).trimStart();
    const candidates = useNextSteps(start, context).flatMap((entry): Candidate[] => {
      const token = entry.tokens.find((each) => each.start === start.length);
      const { verdict, text = "" } = token ? checkToken(entry, token, context) : { verdict: "wrong" };
      if (!token || verdict === "wrong" || verdict === "unknown") return [];
      const raw = entry.text.slice(token.start, token.end);
      if (verdict !== "folder")
        return [{ names: [text], kind: token.role === "option" ? "option" : "argument", snippet: raw }];
      return [{ names: [text.replace(/\/?$/, "/")], kind: "folder", snippet: raw.replace(/\/?$/, "/") }];
    });
    if (candidates.length === 0) return undefined;
    return {
      groups: [
        { list: CandidateList.of(candidates), from: 0, guess: true, matching: "prefix", trait: "next step" },
      ],
    };
  },
};
