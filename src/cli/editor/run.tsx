import type { Environment } from "../../base/paths.ts";
import { detectCapabilities } from "../../overlay/look.ts";
import { openDraft } from "./draft.ts";

const ENTER_SCREEN = "\x1b[?1049h\x1b[H";
const LEAVE_SCREEN = "\x1b[?1049l";
/** A terminal answers within a round trip. This only ends the wait for one that answers nothing at all. */
const REPLY_WAIT_MS = 500;

/** Every terminal answers the second query, so one that ignores the first costs no wait. */
function askBackground(): Promise<"dark" | "light"> {
  const { stdin, stdout } = process;
  return new Promise((resolve) => {
    let replies = "";
    const finish = (): void => {
      clearTimeout(timer);
      stdin.off("readable", read).setRawMode(false);
      const [, ...channels] = /\]11;rgba?:(\w\w)\w*\/(\w\w)\w*\/(\w\w)/.exec(replies) ?? [];
      const [red = 0, green = 0, blue = 0] = channels.map((channel) => Number.parseInt(channel, 16));
      resolve(0.299 * red + 0.587 * green + 0.114 * blue > 127 ? "light" : "dark");
    };
    const read = (): void => {
      replies += stdin.read() ?? "";
      if (/\x1b\[\?[\d;]*c/.test(replies)) finish();
    };
    const timer = setTimeout(finish, REPLY_WAIT_MS);
    stdin.setRawMode(true).on("readable", read);
    stdout.write("\x1b]11;?\x1b\\\x1b[c");
  });
}

export async function runEditor(env: Environment): Promise<void> {
  const draft = openDraft(env);
  const background = await askBackground();
  const capabilities = { ...detectCapabilities(env), background };
  // Ink reads these as it loads: under CI it would draw only its last frame, and without colour.
  delete process.env.CI;
  delete process.env.CONTINUOUS_INTEGRATION;
  const [{ render }, { Screen }] = await Promise.all([import("ink"), import("./screen.tsx")]);

  process.stdout.write(ENTER_SCREEN);
  try {
    const initial = { draft, background, index: 0, mode: { kind: "browsing" } } as const;
    await render(<Screen initial={initial} capabilities={capabilities} />).waitUntilExit();
  } finally {
    process.stdout.write(LEAVE_SCREEN);
  }
}
