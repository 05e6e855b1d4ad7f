// The worker's first file. It is kept tiny, so that the engine itself can come from the code cache.
import { loadBundle } from "../../base/bundle.ts";

loadBundle("worker");
