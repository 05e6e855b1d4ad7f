import { expect, test } from "vitest";
import { reboundKeys } from "../../src/shells/bindings.ts";

test.each([
  // zsh
  ['"^[[6~" history-beginning-search-forward', ["pagedown"]],
  ['"^F" tmux-sessionizer\n"^E" edit-command-line', ["ctrl+f", "ctrl+e"]],
  ['"^I" autosuggest-accept\n"^[f" fzf-file-widget', ["tab", "alt+f"]],
  ['"^I" fzf-completion\n"^[OB" down-line-or-beginning-search\n"^[[6~" down-line-or-history', []],
  ['"^A"-"^F" self-insert\n"^X^F" vi-find-next-char\n"^[[1;5C" forward-word', []],
  ['"^?" backward-delete-char\n"^_" undo', []],
  // bash
  ['"\\e[6~": history-search-forward\n"\\C-f" "sessions"\n"\\M-f": "macro"', ["pagedown", "ctrl+f", "alt+f"]],
  ['"\\C-_": fzf\n"\\e[C": forward-search-history', ["ctrl+/", "right"]],
  [
    '# abort (not bound)\n"\\C-i": menu-complete\n"\\e\\C-e": shell-expand-line\n"\\e[B": history-search-forward',
    [],
  ],
  // fish 3 and 4
  ["\\cf 'fzf files'\nnpage foo\n\\t foo\n\\e\\[1\\;5C foo", ["ctrl+f", "pagedown", "tab", "ctrl+right"]],
  ["ctrl-e edit_command_buffer\nshift-tab foo\nalt-right nextd-or-forward-word", ["ctrl+e", "shift+tab"]],
  // nushell and elvish
  ["control-char_f {send: executehostcommand}\nnone-tab {send: menu, name: completion_menu}", ["ctrl+f"]],
  ["PageDown <closure 0x1>\nAlt-Right <builtin <edit>:move-dot-right-word>", ["pagedown"]],
])("in %j, these stay the shell's: %j", (listing, keys) => {
  expect(reboundKeys(listing)).toEqual(keys);
});
