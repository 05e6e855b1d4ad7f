import { Box, Text, useApp, useInput, useStdout } from "ink";
import { type ReactNode, useEffect, useRef, useState } from "react";
import { toToml } from "../../config/values.ts";
import { visibleName } from "../../overlay/text.ts";
import type { Capabilities } from "../../overlay/types.ts";
import { FIELDS, shownValue } from "./fields.ts";
import { previewRows } from "./preview.ts";
import { type EditorState, fieldOf, isUnsaved, pendingDraft, press } from "./state.ts";

const KEY_WIDTH = Math.max(...FIELDS.map(({ key }) => key.length)) + 2;
/** The title, a rule, two lines of help, the keys, and a spare row: Ink clears the scrollback when output fills the window. */
const FIXED_ROWS = 6;
/** The preview takes the rest, up to the height of the default popup. */
const FEWEST_LIST_ROWS = 6;
const MOST_PREVIEW_ROWS = 15;

const KEY_HELP = {
  browsing: "Up/Down move  Left/Right change  Enter type  d default  s save  q quit",
  typing: "Enter set  Ctrl-U clear  Esc cancel",
  leaving: "Save the changes?  y save  n discard  Esc go back",
  done: "",
};

interface Props {
  state: EditorState;
  capabilities: Capabilities;
}

function TypedValue({ text, cursor, room }: { text: string; cursor: number; room: number }): ReactNode {
  const characters = [...text];
  return (
    <>
      {characters.slice(Math.max(0, cursor - room), cursor).join("")}
      <Text inverse>{characters[cursor] ?? " "}</Text>
      {characters.slice(cursor + 1).join("")}
    </>
  );
}

function SettingList(props: Props & { rows: number; columns: number }): ReactNode {
  const { state, rows, columns } = props;
  const { unicode, color } = props.capabilities;
  const { draft, index, mode, background } = state;
  const { config, origins, problems } = draft.reading;
  const first = Math.max(0, Math.min(index - Math.floor(rows / 2), FIELDS.length - rows));
  return FIELDS.slice(first, first + rows).map(({ key }, offset) => {
    const current = first + offset === index;
    const wrong = problems.some((problem) => problem.key === key);
    return (
      <Text key={key} wrap="truncate">
        <Text bold={current} color={current && color ? "magenta" : undefined}>
          {current ? "> " : "  "}
          {key.padEnd(KEY_WIDTH)}
        </Text>
        {current && mode.kind === "typing" ? (
          <TypedValue
            text={visibleName(mode.text, unicode)}
            cursor={mode.cursor}
            room={columns - KEY_WIDTH - 4}
          />
        ) : (
          <Text dimColor={!current && !origins.has(key)}>
            {visibleName(toToml(shownValue(config, key, background)), unicode)}
          </Text>
        )}
        {wrong && <Text color={color ? "red" : undefined}> (the file has a mistake here)</Text>}
      </Text>
    );
  });
}

function Help({ state, capabilities: { unicode, color } }: Props): ReactNode {
  const { key, help } = fieldOf(state);
  const problem = state.draft.reading.problems.find((entry) => entry.key === key);
  const message =
    state.message ?? (problem && { text: `Line ${problem.line}: ${problem.message}`, isError: true });
  const tone = message?.isError ? "red" : "green";
  return (
    <Box height={2} overflow="hidden">
      <Text color={message && color ? tone : undefined}>{visibleName(message?.text ?? help, unicode)}</Text>
    </Box>
  );
}

export function Screen({
  initial,
  capabilities,
}: {
  initial: EditorState;
  capabilities: Capabilities;
}): ReactNode {
  const { exit } = useApp();
  const { stdout } = useStdout();
  const [state, setState] = useState(initial);
  const [{ columns, rows }, setSize] = useState({ columns: stdout.columns || 80, rows: stdout.rows || 24 });
  // Keys can come faster than renders, and saving is no job for a state updater.
  const latest = useRef(initial);

  useInput((input, key) => {
    latest.current = press(latest.current, input, key);
    setState(latest.current);
    if (latest.current.mode.kind === "done") exit();
  });
  useEffect(() => {
    const resize = (): void => setSize({ columns: stdout.columns, rows: stdout.rows });
    stdout.on("resize", resize);
    return () => void stdout.off("resize", resize);
  }, [stdout]);

  const { unicode } = capabilities;
  const rule = unicode ? "─" : "-";
  const previewHeight = Math.max(0, Math.min(MOST_PREVIEW_ROWS, rows - FIXED_ROWS - FEWEST_LIST_ROWS));
  const preview = previewRows(pendingDraft(state).reading.config, capabilities, columns, previewHeight);
  const listRows = Math.max(1, rows - FIXED_ROWS - previewHeight);
  return (
    <Box flexDirection="column">
      <Text wrap="truncate-middle">
        <Text bold>ghostline</Text> <Text dimColor>{visibleName(state.draft.file, unicode)}</Text>
        {isUnsaved(state) ? " (unsaved)" : ""}
      </Text>
      <SettingList state={state} capabilities={capabilities} rows={listRows} columns={columns} />
      <Text dimColor wrap="truncate">
        {rule.repeat(2) + ` ${state.index + 1}/${FIELDS.length} `.padEnd(columns - 3, rule)}
      </Text>
      <Help state={state} capabilities={capabilities} />
      <Box height={previewHeight}>
        <Text>{preview.join("\n")}</Text>
      </Box>
      <Text wrap="truncate" bold={state.mode.kind === "leaving"} dimColor={state.mode.kind !== "leaving"}>
        {KEY_HELP[state.mode.kind]}
      </Text>
    </Box>
  );
}
