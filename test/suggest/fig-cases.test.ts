import { afterAll, describe, expect, test } from "vitest";
import figCases from "../samples/fig-cases.json";
import { Tab } from "./support.ts";

describe.each([
  ["specs alone", {}],
  ["with the shell's completions and man pages", { shell: true, man: true }],
])("Fig's cases, %s", (_, providers) => {
  const tab = new Tab();
  tab.prompt({}, { max_results: 10_000, providers });
  afterAll(() => tab.close());

  test.each(figCases)("$line ($feature)", async ({ line, includes, excludes }) => {
    const names = await tab.names(line);
    expect(includes.filter((name) => !names.includes(name))).toEqual([]);
    expect(excludes.filter((name) => names.includes(name))).toEqual([]);
    expect(tab.logs).toEqual([]);
  });
});
