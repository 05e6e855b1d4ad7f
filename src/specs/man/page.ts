import { dirname, extname, join } from "node:path";
import { gunzipSync } from "node:zlib";
import { SYSTEM_FOLDERS } from "../../machine/environment.ts";
import type { Machine } from "../../machine/machine.ts";
import { firstPage } from "./locate.ts";

// gcc's page, the largest known, is 1.5 MB.
const MAX_PAGE_BYTES = 4 * 1024 * 1024;
// An alias page points straight at the real one; the bound ends a cycle.
const MAX_REDIRECTS = 3;
// Unpacking takes milliseconds. This only ends a program that hangs.
const UNPACK_TIMEOUT_MS = 5000;

/** Node reads gzip itself. For the rest, a system that stores pages that way has the program. */
const UNPACKERS: Record<string, string> = {
  ".bz2": "bzip2",
  ".xz": "xz",
  ".lzma": "xz",
  ".zst": "zstd",
  ".Z": "gzip",
};

export interface PageSource {
  /** Empty when the page is damaged or too large. */
  text: string;
  /** The stamp of each file that was read. */
  stamps: Map<string, string | undefined>;
}

async function unpack(machine: Machine, file: string, bytes: Buffer): Promise<Buffer> {
  const program = UNPACKERS[extname(file)];
  if (!program)
    return extname(file) === ".gz" ? gunzipSync(bytes, { maxOutputLength: MAX_PAGE_BYTES }) : bytes;
  const { stdout, status } = await machine.run(
    { argv: [program, "-dc", file], cwd: "/", env: { PATH: SYSTEM_FOLDERS }, encoding: "latin1" },
    AbortSignal.timeout(UNPACK_TIMEOUT_MS),
  );
  return Buffer.from(status === 0 && stdout.length <= MAX_PAGE_BYTES ? stdout : "", "latin1");
}

/** A page's source, following the `.so` line of an alias page. */
export async function readPage(machine: Machine, page: string): Promise<PageSource> {
  const stamps: PageSource["stamps"] = new Map();
  let file: string | undefined = page;
  for (let redirects = 0; file && redirects <= MAX_REDIRECTS; redirects++) {
    const contents = await machine.read(file, { maxBytes: MAX_PAGE_BYTES });
    stamps.set(file, contents?.info.stamp);
    if (!contents || contents.start > 0) break;
    const bytes: Buffer = await unpack(machine, file, contents.bytes).catch(() => Buffer.alloc(0));
    const utf8 = bytes.toString();
    const text = utf8.includes("\ufffd") ? bytes.toString("latin1") : utf8.replace(/^\ufeff/, "");
    const target = /^\.so[ \t]+(\S+)/m.exec(text)?.[1];
    if (!target || /^\.S[Hh]\s/m.test(text)) return { text, stamps };
    file = await firstPage(machine, [join(dirname(file), "..", target), join(dirname(file), target)]);
  }
  return { text: "", stamps };
}
