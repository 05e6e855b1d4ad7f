import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { BUILT_IN_GENERATORS } from "../../src/specs/generator-names.ts";
import { ROOT, scratch } from "../support/scratch.ts";

const read = (file) => readFileSync(join(ROOT, file), "utf8");
const manual = read("docs/specs.md");

test("a reader who follows docs/specs.md sees what it shows", () => {
  const home = scratch();
  home.env.PATH = `${join(ROOT, "bin")}:${home.env.PATH}`;
  const comparable = (text) =>
    text
      .replaceAll(home.home, "~")
      .replace(/\d+ ms/g, "9 ms")
      .replace(/ +$/gm, "");
  const blocks = [...manual.matchAll(/^```(\w+)\n(.*?)^```/gms)];
  expect(blocks.length).toBeGreaterThan(5);
  for (const [, language, text] of blocks) {
    if (language !== "console") {
      home.write(/^\/\/ ~\/(\S+)/.exec(text)[1], text);
      continue;
    }
    const commands = text.match(/(?<=^\$ ).*/gm);
    const seen = commands.map(
      (command) => `$ ${command}\n${home.run("sh", ["-c", `${command} 2>&1`]).stdout}`,
    );
    expect.soft(comparable(seen.join(""))).toBe(text);
  }
  expect(home.ghostline(["spec", "check"]).stdout).toBe("Checked 2 specs: no problems\n");
});

test("every built-in generator is in the manual", () => {
  expect(BUILT_IN_GENERATORS.filter((name) => !manual.includes(`\`${name}\``))).toEqual([]);
});
