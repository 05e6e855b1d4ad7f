// A tab at rest ends its worker, on a fake clock.
import { once } from "node:events";
import { afterEach, expect, test, vi } from "vitest";
import { REST_AFTER_MS } from "../../src/suggest/worker/client.ts";
import { tab } from "../suggest/support.ts";
import { family, survivors } from "../support/processes.ts";

afterEach(() => {
  vi.useRealTimers();
  process.removeAllListeners("worker");
});

function restingTab(state = {}) {
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  const ends: Promise<unknown>[] = [];
  process.on("worker", (worker) => ends.push(once(worker, "exit")));
  const shell = tab(state, undefined, { worker: true });
  return Object.assign(shell, {
    /** One for each worker that has started. */
    ends,
    async rest() {
      vi.advanceTimersByTime(REST_AFTER_MS);
      await ends.at(-1);
    },
  });
}

test("what the tab has run is still known after each rest, and is counted once", async () => {
  const shell = restingTab();
  const enter = (line: string) => {
    shell.client.ran(line);
    shell.prompt();
  };
  enter("git cherry-pick zebra-one");
  const before = await shell.ask("git che");
  await shell.rest();
  expect((await shell.ask("git che")).items).toEqual(before.items);

  // As a first key may be Enter, or a line from the shell's own history.
  await shell.rest();
  enter("echo zebra-two");
  await shell.ask("ec");
  await shell.rest();
  expect((await shell.ask("git cherry-pick zeb")).prediction).toBe("ra-one");
  expect((await shell.ask("echo zeb")).prediction).toBe("ra-two");
  expect([shell.ends.length, shell.logs]).toEqual([4, []]);
});

test("each key puts the rest off, and one that crosses it keeps the worker", async () => {
  const shell = restingTab();
  for (const line of ["git chec", "git check"]) {
    expect(await shell.top(line)).toBe("checkout");
    vi.advanceTimersByTime(REST_AFTER_MS - 1);
  }
  vi.advanceTimersByTime(1);
  expect(await shell.top("git checko")).toBe("checkout");
  expect(await shell.top("git checkou")).toBe("checkout");
  expect(shell.ends).toHaveLength(1);
});

test("the shell that gives completions ends too, and is started again", async () => {
  const shell = restingTab({ shell: "zsh", executable: "zsh", completionPath: [] });
  shell.home.write("functions/_orchard", "#compdef orchard\ncompadd apple\n");
  shell.home.stub("orchard", "");
  const usual = shell.home.run("zsh", ["-fc", "print -l $fpath"]).stdout.trim().split("\n");
  const before = family(process.pid);
  shell.prompt(
    { completionPath: [`${shell.home.home}/functions`, ...usual] },
    { providers: { shell: true }, generator_timeout_ms: 60_000 },
  );
  expect(await shell.top("orchard ap")).toBe("apple");
  const started = survivors(family(process.pid).filter((pid) => !before.includes(pid)));
  expect(started).not.toEqual([]);
  await shell.rest();
  await vi.waitFor(() => expect(survivors(started)).toEqual([]), { timeout: 20_000 });
  expect(await shell.top("orchard ap")).toBe("apple");
});

test("a spec that is JavaScript gets a process, which knows what the tab has run, and no program is left unreaped", async () => {
  const shell = restingTab();
  // The client holds a first result back on a timer.
  vi.useRealTimers();
  const children = () =>
    shell.home
      .run("ps", ["-A", "-o", "ppid=,stat=,comm="])
      .stdout.split("\n")
      .filter((row) => Number.parseInt(row, 10) === process.pid && !/ps$/.test(row));
  shell.home.stub("hang", "exec sleep 600");
  shell.home.write(
    ".config/ghostline/specs/slow.json",
    '{ "args": { "generators": { "script": ["hang"] } } }',
  );
  shell.spec("tool", "args: { generators: { custom: async () => ['pid' + process.pid] } }");
  shell.client.ran("echo zebra-one");
  shell.prompt({}, { generator_timeout_ms: 600_000 });
  await shell.ask("slow ", { until: () => true });
  await expect.poll(children, { timeout: 30_000 }).toEqual([expect.stringMatching(/sleep$/)]);

  const [name] = await shell.names("tool pid");
  expect(family(process.pid)).toContain(Number(name.slice(3)));
  expect(name).not.toBe(`pid${process.pid}`);
  expect((await shell.ask("echo zeb")).prediction).toBe("ra-one");
  await Promise.all([shell.client.close(), ...shell.ends]);
  expect([children(), shell.logs]).toEqual([[], []]);
});
