// Joins the lists of what people use into one file. The earlier list's names come first.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";

export default function buildPopularity() {
  const lists = ["everyday", "tldr"].map((name) => readFileSync(`specs/popularity/${name}.tsv`, "utf8"));
  mkdirSync("dist/corpus", { recursive: true });
  writeFileSync("dist/corpus/popularity.tsv", lists.join(""));
}
