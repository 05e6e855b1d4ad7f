// macOS has no /proc, so a start is read from what ps prints.
import { expect, test } from "vitest";
import { splitArguments, splitEnvironment } from "../../src/cli/start/recorded.ts";
import { isTranslatedAlone } from "../../src/proxy/inner-terminal.ts";
import { LAUNCHERS } from "../../src/shells/launch.ts";

test.each([
  ["zsh", ["-zsh"]],
  ["bash", ["/opt/homebrew/bin/bash", "--init-file", "/Applications/Visual Studio  Code.app/a.sh", "-i"]],
  ["fish", ["fish", "-l", "--init-command", 'source "/An App/a.fish"']],
  ["fish", ["fish", "--init-command=source /An\\ App/a.fish", "--login"]],
  ["nu", ["-nu", "--execute", "use ghostty *"]],
])("%s: %j is told from the line that ps prints", (shell, argv) => {
  expect(splitArguments(argv.join(" "), LAUNCHERS[shell].safeOptions)).toEqual(argv);
});

test.each(["fish -C ls -l", "fish -C echo a\\012echo b"])("%s could be two different starts", (line) => {
  expect(splitArguments(line, LAUNCHERS.fish.safeOptions)).toEqual([]);
});

test("variables that the start-up files have changed, removed or added are as they first were", () => {
  const same = { FLAGS: "-x a=1 b=2", LINES2: "a\nb", EMPTY: "", "BASH_FUNC_f%%": "() { :; }" };
  const printed =
    " FLAGS=-x a=1 b=2 BASH_FUNC_f%%=() { :; } ENV=/An App/a.bash PATH=/bin LINES2=a\\012b EMPTY= LOGIN=1";
  const current = { ...same, PATH: "/bin:/usr/local/bin", ADDED: "later", LOGIN: "" };
  expect(splitEnvironment(printed, current)).toEqual({
    ...same,
    ENV: "/An App/a.bash",
    PATH: "/bin",
    LOGIN: "1",
  });
});

test.each([
  ["34004", "4004", true],
  ["34004", "34004", false],
  ["4004", "4004", false],
  [undefined, undefined, false],
])(
  "with the flags %s for Node and %s for the terminal's shell, Rosetta is left: %s",
  (own, parent, leaves) => {
    expect(isTranslatedAlone((pid) => (pid === process.pid ? own : parent))).toBe(leaves);
  },
);
