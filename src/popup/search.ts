// While a search is open, the keys edit its query. None reaches the shell, so its words can never be run.
import { isBound } from "./bindings.ts";
import { listFor } from "./list.ts";
import { CLOSED, type Menu, type Search } from "./menu.ts";
import type { AtPrompt, Change, Key } from "./state.ts";

/** Far more than anyone types. It bounds what a stray paste costs. */
const MAX_QUERY_LENGTH = 200;
const SUBMITS = /^(enter|ctrl\+[jm])$/;
const MOVES = new Map(Object.entries({ "ctrl+n": 1, "ctrl+r": 1, "ctrl+p": -1, "shift+tab": -1 }));

export function searchFor(line: Search["line"], query: string, now: number, previous?: Search): Search {
  return { kind: "searching", line, query, list: listFor(previous?.list, line, now, { search: query }) };
}

function editedQuery(query: string, key: Key): string {
  if (key.kind === "text") return query + key.text;
  if (key.kind === "paste")
    return (
      query +
      String(key.bytes)
        .replace(/\x1b\[20[01]~/g, "")
        .replace(/\p{Cc}+/gu, " ")
    );
  const name = key.kind === "key" ? key.name : "";
  if (name === "backspace") return query.replace(/.$/su, "");
  if (name === "ctrl+w" || name === "alt+backspace") return query.replace(/\S*\s*$/, "");
  return name === "ctrl+u" ? "" : query;
}

function rowsToMove({ setup: { config }, shown }: AtPrompt, key: Key, name: string): number | undefined {
  if (isBound(config, "navigate_down", key) || isBound(config, "search", key)) return 1;
  if (isBound(config, "navigate_up", key)) return -1;
  return name === "pagedown" ? shown.pageSize : name === "pageup" ? -shown.pageSize : MOVES.get(name);
}

export function takeSearchKey(state: AtPrompt, search: Search, key: Key, now: number): Change {
  const { config } = state.setup;
  const name = key.kind === "key" ? key.name : "";
  const withMenu = (menu: Menu): Change => ({ state: { ...state, menu }, effects: [] });
  if (name === "escape" || name === "ctrl+g" || isBound(config, "dismiss", key))
    return withMenu(search.line.before.trim() === "" ? CLOSED : { kind: "open", asked: false });

  const takes =
    SUBMITS.test(name) || isBound(config, "accept", key) || isBound(config, "accept_and_enter", key);
  const rows = rowsToMove(state, key, name);
  if (takes) return { state, effects: [{ kind: "hold", key, action: { kind: "take-result" } }] };
  if (rows) return { state, effects: [{ kind: "hold", key, action: { kind: "move-in-results", rows } }] };

  const query = editedQuery(search.query, key).slice(0, MAX_QUERY_LENGTH);
  return withMenu(query === search.query ? search : searchFor(search.line, query, now, search));
}
