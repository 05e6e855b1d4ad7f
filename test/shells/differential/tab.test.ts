// Whatever the bare shell's Tab completes, ghostline's completes at least as far, and to the same word.
// Tab is the shell's where a row cannot do what it would, such as turn /u/lo into /usr/local/. These differ on purpose:
// - Where the shell would only fall back on a file, a name from the spec comes first.
// - A name that starts with the word comes before fish's looser matches.
// - A variable that holds a folder gets a slash, and stays a variable inside quotes.
// - A word with a space is always quoted, and a name that the spec leaves open, such as `remote:`, gets no space.
import { expect, test } from "vitest";
import { scratch } from "../../support/scratch.ts";
import { describeShells, logOf } from "../../support/shells.ts";
import { DELIBERATE, LINES, THROUGH_A_LINK } from "./lines.ts";
import { isCompleted, isWorse, startPair } from "./pair.ts";
import { furnish } from "./workplace.ts";

// Each line has its own deadline, which ends a hang. This one only has to outlast them all on a busy machine.
const TIMEOUT_MS = 900_000;

describeShells((shell) => {
  test("Tab is never worse than the bare shell's", { timeout: TIMEOUT_MS }, async () => {
    const home = scratch();
    const tab = await startPair(shell, furnish(home, shell));
    const outcomes = [];
    for (const line of Object.values(LINES).flat()) outcomes.push(await tab(line));
    outcomes.push(await tab("cd ./li", "cd ./link"));
    for (const line of THROUGH_A_LINK) outcomes.push(await tab(line));

    const isDeliberate = ({ line, ours }) => DELIBERATE.some((known) => known.ours[line] === ours);
    expect(outcomes.filter((outcome) => isWorse(outcome) && !isDeliberate(outcome))).toEqual([]);
    // The oracle had its completions switched on, and ghostline did not simply pass every Tab on.
    expect(outcomes.filter(isCompleted).length).toBeGreaterThan(90);
    expect(outcomes).toContainEqual(expect.objectContaining({ line: "yq eval-a", bare: "yq eval-all " }));
    expect(outcomes.some(({ bare, ours }) => ours !== bare)).toBe(true);
    expect(logOf(home)).toBe("");
  });
});
