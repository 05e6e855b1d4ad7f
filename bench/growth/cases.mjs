// Each case fills a scratch HOME, and says what is typed: for each word, the line before it and the word.
// Once typed, the word must be the top row or have grey text, so that a quick wrong answer cannot pass.
import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";

/**
 * @typedef {object} Typing
 * @property {[before: string, word: string][]} words
 * @property {[line: string, query: string, wanted: string][]} [searches] A key counts until its results are complete.
 * @property {number} [rounds]
 * @property {string} [folder]
 */
/** @typedef {(home: string, size: number) => Typing} Prepare */

const WORDS = "report cart invoice login search upload billing theme cache audit".split(" ");
/** @param {number} index */
const nameAt = (index) => `${WORDS[index % 10]}-${WORDS[Math.floor(index / 10) % 10]}-${index}`;
/** @param {number} count */
const namesUpTo = (count) => Array.from({ length: count }, (_, index) => nameAt(index));

/** @type {Prepare} */
function folder(home, count) {
  for (const name of namesUpTo(count)) writeFileSync(join(home, `${name}.txt`), "");
  return { words: [["cat ", `${nameAt(count - 1)}.txt`]] };
}

/** Twenty files to a folder, two folders deep, under an ignore file of fifty patterns. @type {Prepare} */
function project(home, count) {
  const patterns = Array.from({ length: 25 }, (_, index) => `*.tmp${index}\nout${index}/\n`);
  mkdirSync(join(home, "project/.git"), { recursive: true });
  writeFileSync(join(home, "project/.gitignore"), patterns.join(""));
  for (const [index, name] of namesUpTo(count).entries()) {
    const parent = join(home, `project/pkg${Math.floor(index / 1000)}/part${Math.floor(index / 20) % 50}`);
    if (index % 20 === 0) mkdirSync(parent, { recursive: true });
    writeFileSync(join(parent, `${name}.txt`), "");
  }
  return { words: [["cat ", `${nameAt(count - 1)}.txt`]], folder: "project" };
}

/** @type {Prepare} */
function history(home, count) {
  const lines = namesUpTo(count).map((name, index) => `: ${1_700_000_000 + index}:0;git commit -m ${name}\n`);
  writeFileSync(join(home, ".zsh_history"), `: 1:0;git commit -m the-oldest-line\n${lines.join("")}`);
  return { words: [["git commit -m ", "the-oldest"]] };
}

/** Nearly every line is distinct and brings a new word, which is the hardest case for a search. @type {Prepare} */
function searchedHistory(home, count) {
  const lines = namesUpTo(count).map((name, index) => {
    const hash = (Math.imul(index, 0x9e3779b1) >>> 0).toString(16);
    return [
      `git commit -m 'Fix the ${name} parser' && git push origin topic-${index}`,
      `kubectl describe pod web-${hash} --namespace staging`,
      `vim src/${name}/index.ts +${index % 500}`,
      `docker logs --tail 100 ${hash}`,
      `curl -sS -H 'Accept: text/plain' https://example.test/api/${name}?page=${index}`,
    ][index % 5];
  });
  const oldest = [
    "kubectl logs web -f",
    "rsync -av photos/ nas:backup/",
    "terraform workspace select production",
  ];
  writeFileSync(join(home, ".zsh_history"), `${[...oldest, ...lines].join("\n")}\n`);
  return {
    words: [],
    searches: [
      ["", "kubctl lgos", "kubectl logs"],
      ["", "backup phtoos", "rsync"],
      ["", "prodcution terafform", "terraform"],
    ],
  };
}

/** @type {Prepare} */
function branches(home, count) {
  /** @param {string[]} args */
  const git = (...args) =>
    execFileSync("git", ["-c", "user.name=b", "-c", "user.email=b@b.invalid", ...args], {
      cwd: home,
      env: { HOME: home, PATH: process.env.PATH },
    });
  git("init", "-q", "-b", "main");
  git("commit", "-q", "--allow-empty", "-m", "Start");
  const commit = git("rev-parse", "HEAD").toString().trim();
  const refs = namesUpTo(count).map((name) => `${commit} refs/heads/${name}\n`);
  writeFileSync(join(home, ".git/packed-refs"), refs.sort().join(""));
  return { words: [["git checkout ", nameAt(count - 1)]] };
}

/** @type {Prepare} */
const line = (_home, bytes) => ({
  words: [[`git commit ${"src/some-file.txt -m 'a b' ".repeat(bytes / 27)}`, "--allow-empty-message"]],
});

/** @type {Prepare} */
function everyday(home, keys) {
  branches(home, 20);
  folder(home, 30);
  /** @type {Typing["words"]} */
  const words = [
    ["", "git"],
    ["git ", "stash"],
    ["git stash ", "pop"],
    ["git checkout ", nameAt(19)],
    ["cat ", `${nameAt(29)}.txt`],
    ["npm ", "install"],
    ["docker run ", "--interactive"],
  ];
  const keysInRound = words.reduce((sum, [, word]) => sum + word.length + 1, 0);
  return { words, rounds: Math.ceil(keys / keysInRound) };
}

/** @param {string} unit @param {number[]} sizes @param {Prepare} prepare */
const atSizes = (unit, sizes, prepare) =>
  sizes.map((size) => ({
    name: `${size.toLocaleString("en-US")} ${unit}`,
    /** @param {string} home */
    prepare: (home) => prepare(home, size),
  }));

export const CASES = [
  ...atSizes("everyday keys", [100, 1000, 10_000], everyday),
  ...atSizes("files", [10_000, 100_000], folder),
  ...atSizes("files in a project", [10_000, 100_000], project),
  ...atSizes("history lines", [10_000, 100_000], history),
  ...atSizes("history lines, searched", [10_000, 100_000], searchedHistory),
  {
    name: "`curl -`, searched",
    prepare: () => ({ words: [], searches: [["curl -", "follow redirects", "--location"]] }),
  },
  ...atSizes("branches", [1000, 10_000], branches),
  ...atSizes("bytes on the line", [1000, 10_000], line),
  { name: "`aws ec2 `", prepare: () => ({ words: [["aws ec2 ", "describe-instances"]] }) },
  { name: "`gcloud compute `", prepare: () => ({ words: [["gcloud compute ", "instances"]] }) },
];
