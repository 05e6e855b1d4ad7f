// The specs are data that the engine reads from dist/corpus. Packing them is skipped while they are current.
import packCorpus from "../../scripts/build/corpus.mjs";
import packPopularity from "../../scripts/build/popularity.mjs";

export async function setup() {
  await packCorpus();
  packPopularity();
}
