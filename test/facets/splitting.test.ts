import { expect, test } from "vitest";
import { parseHistory, parseHistoryCopy } from "../../src/shells/history-formats.ts";
import { parseLine } from "../../src/shells/language.ts";
import { shellName } from "../../src/shells/name.ts";

/** The command's words with the one at the cursor last, after its role if that is not `word`. */
function wordsAt(line: string, shell) {
  const { cursor } = parseLine(line, shell);
  if (!cursor) return "no word";
  const texts = [...cursor.words, cursor.word].map(({ text, dynamic }) => (dynamic ? "?" : text));
  return (cursor.role === "word" ? "" : `${cursor.role}: `) + texts.join("|");
}

test.each([
  ["ls | where size > 1kb; git ch", "git|ch"],
  ["^git ch", "git|ch"],
  ["FOO=1 git ch", "git|ch"],
  ["let b = git br", "git|br"],
  ["$env.B = git br", "git|br"],
  ["echo (git\n  br", "git|br"],
  ["ls | each {|f| git add ", "git|add|"],
  ["ls | each {|f", "no word"],
  ["git add (pwd) [a, b] {x: 1} ", "git|add|?|?|?|"],
  ["git add [a, b", "path: a|b"],
  ["cat a[1].txt b\\c", "cat|a[1].txt|b\\c"],
  ["cat 'a\\' `b c` \"d\\\"\\u{e9}", 'cat|a\\|b c|d"é'],
  ["cat r#'it's'# x", "cat|it's|x"],
  ['echo $"a (git br', "git|br"],
  ["echo $name.fi", "echo|?"],
  ["git log o+e> ou", "path: git|log|ou"],
  ["git log e>| gr", "gr"],
  ["git log a>b", "git|log|a>b"],
  ["git # ch", "no word"],
])("nu: %j", (line, words) => expect(wordsAt(line, "nu")).toBe(words));

test.each([
  ["put a | each {|f| git add ", "git|add|"],
  ["e:git ch", "git|ch"],
  ["git ^\n  ch", "git|ch"],
  ["var b = (git br", "git|br"],
  ["if ?(git di", "git|di"],
  ["cat 'it''s' a\\b \"c\\x41", "cat|it's|a\\b|cA"],
  ["cat 'a b'/c", "cat|a b/c"],
  ["cat {a,b", "no word"],
  ["echo $list[0", "no word"],
  ["echo &sep=, $name ", "echo|?|?|"],
  ["git log 2>ou", "path: git|log|ou"],
  ["git log 2>&", "no word"],
  ["sleep 1 & git ch", "git|ch"],
  ["git#ch", "no word"],
])("elvish: %j", (line, words) => expect(wordsAt(line, "elvish")).toBe(words));

test("nu's history reads whole", () => {
  expect(parseHistory(Buffer.from("ls\r\n[<\\n>1]\n secret\n"), "nu")).toEqual(["ls", "[\n1]"]);
});

test("the hooks' copy of elvish's history reads whole", () => {
  expect(parseHistoryCopy('ls\0put "a"\nb\0 secret\0', "elvish")).toEqual(["ls", 'put "a"\nb']);
});

test.each([
  ["/usr/local/bin/bash5", "bash"],
  ["zsh-5.9", "zsh"],
  ["nu", "nu"],
  ["elvish-v0.21", "elvish"],
  ["nuget", undefined],
  ["bashbug", undefined],
])("%s is taken for %s", (file, name) => expect(shellName(file)).toBe(name));
