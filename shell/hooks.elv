# Tells the proxy about prompts, commands and the line, and edits the line when it asks.
# Run by the rc block or by load.elv, in a namespace of its own. docs/shell-internals.md describes the marks.

use builtin
use re
use runtime
use str

var prefix = "\e]7707;"$E:_GHOSTLINE_TOKEN
var session = $E:GHOSTLINE_SESSION
var states editing = (num 0) $false
var status = 0

fn mark {|@fields|
  var encoded = [(for field $fields {
    set field = (to-string $field)
    for code [[% 25] [';' 3B] ["\a" 07] ["\t" 09] ["\n" 0A] ["\r" 0D] ["\e" 1B]] {
      set field = (str:replace $code[0] %$code[1] $field)
    }
    put $field
  })]
  print (str:join ';' [$prefix $@encoded])"\a" >/dev/tty
}

# Saves its input, after the environment if asked: elvish cannot list that, nor tell who owns the folder.
fn save {|name &environment=''|
  var script = '[ -O "$1" ] && PATH=$PATH:/usr/bin:/bin && { [ -z "$3" ] || { printf "\001environment\000"; PATH=$3 /usr/bin/env -0; }; cat; } >"$1/$2"'
  nop ?(/bin/sh -c $script ghostline $session $name $environment 2>/dev/null)
}

var builtins = [(keys $builtin: | each {|name| if (str:has-suffix $name '~') { put $name[..-1] } })
  var set tmp with del and or coalesce if while for try fn use pragma]
var functions aliases = [] [&]

# elvish cannot list the person's functions, so they are read from the code that defines them.
# One that only passes its arguments on, as `fn g {|@a| git $@a }` does, is its alias.
fn learn-functions {|code|
  re:find '(?m)(?:^|;)\s*fn\s+([\w-]+)(?:\s*\{\s*\|\s*@[\w-]+\s*\|\s*([^|;\n(){}$]+?)\s+\$@[\w-]+\s*\})?' $code | each {|found|
    var name body = $found[groups][1 2][text]
    set functions = [$@functions $name]
    if (eq $body '') { del aliases[$name] } else { set aliases[$name] = $body }
  }
}
nop ?(learn-functions (slurp <$runtime:rc-path))

# Only a live shell can read its history. The proxy gets a copy of the newest lines, and at each prompt those since.
var copy copied-until = '' 0
fn history {|file|
  use store
  var next = (store:next-cmd-seq)
  var texts = {|first| store:cmds $first -1 | each {|entry| put $entry[text] } }
  if (or (eq $copy '') (> $next (+ $copied-until 500))) {
    $texts (if (< $next 5000) { put 0 } else { - $next 5000 }) | to-terminated "\x00" | save $file.history
    set copy copied-until = $file $next
  }
  put "\x01history-copy" $copy "\x01unsaved-history" ($texts $copied-until)
}

fn state {|file|
  var expansions = [(for table [$aliases $edit:abbr $edit:small-word-abbr $edit:command-abbr] {
    keys $table | each {|name| put $name $table[$name] }
  })]
  # The bindings cannot be listed. A function is shown with the whole of its file, which is cut off.
  var bindings = [(for key [Tab Down PageDown Ctrl-/ Right End Ctrl-E Ctrl-F Alt-Right Ctrl-Right Alt-f] {
    try { put $key' '(re:replace ' &def=.*' '' (repr $edit:insert:binding[$key])) } catch { }
  })]
  put "\x01bindings" $@bindings "\x01aliases" $@expansions "\x01functions" $@functions "\x01builtins" $@builtins ^
    (try { history $file } catch { }) "\x01completed" (keys $edit:completion:arg-completer) "\x01end" |
    to-terminated "\x00"
}

# Outputs the name of the file.
fn save-state {
  set states = (+ $states 1)
  var file = $pid.(to-string $states)
  nop ?(state $file | save $file &environment=$E:PATH)
  put $file
}

# The editor runs beside this, so the cursor may belong to a newer line than the text. Another report then follows.
fn report {|kind|
  var line cursor = $edit:current-command $edit:-dot
  if (> (count $line) 16384) { mark $kind } else { nop ?(mark $kind $line[..$cursor] $line[$cursor..]) }
}

# No hook runs on a key, but the right prompt can be made to. The person's own is worked out only as often as before.
var own-prompt own-eagerness shown shown-in = $nil 5 [] $nil
var announced = $false
fn right-prompt {
  if (not $announced) {
    set announced = $true
    mark input
  }
  report line
  if (or (eq $shown-in $nil) (>= $own-eagerness 10) (and (>= $own-eagerness 5) (not-eq $shown-in $pwd))) {
    set shown shown-in = [] $pwd
    set shown = [($own-prompt)]
  }
  # elvish reads colours only from a prompt's bytes.
  for part $shown { if (and (eq (kind-of $part) string) (str:contains $part "\e")) { print $part } else { put $part } }
}

# Straight after an accept, Ctrl+/ is the shell's undo. elvish has none, so this takes back our last edit.
var undo-line = { }

fn edit-line {
  nop ?({
    var old-before old-after before after @_ = (
      /bin/sh -c '[ -O "$1" ] && PATH=$PATH:/usr/bin:/bin exec cat "$1"' ghostline $session/edit 2>/dev/null | from-terminated "\x00"
    )
    if (and (eq $edit:current-command $old-before$old-after) (== $edit:-dot (count $old-before))) {
      set edit:current-command = $before$after
      set edit:-dot = (count $before)
      set undo-line = {
        if (eq $edit:current-command $before$after) {
          set edit:current-command = $old-before$old-after
          set edit:-dot = (count $old-before)
        }
      }
    }
  })
  report answer
}

fn on-prompt {
  if (not (is $edit:rprompt $right-prompt~)) {
    set own-prompt = $edit:rprompt
    set edit:rprompt = $right-prompt~
  }
  if (!= $edit:-rprompt-eagerness 11) {
    set own-eagerness = $edit:-rprompt-eagerness
    set edit:-rprompt-eagerness = 11
  }
  set edit:insert:binding[Ctrl-Alt-Shift-F12] = $edit-line~
  if (not ?(nop $edit:insert:binding[Ctrl-/])) { set edit:insert:binding[Ctrl-/] = { $undo-line } }
  mark prompt elvish $pid $status $pwd (save-state) ''
  set editing = $true
  # Only now, since the right prompt may still be at work on the last line's keys.
  set shown-in announced = $nil $false
}

fn on-command {|line|
  set editing = $false
  mark command (re:find '(?s)^.{0,1000}.{0,1000}.{0,1000}.{0,1000}' $line)[text]
  learn-functions $line
  if (str:contains $line del-cmd) { set copy = '' }
}

fn on-end {|command|
  var error = $command[error]
  set status = (
    if (eq $error $nil) { put 0 } elif ?(nop $error[reason][exit-status]) { put $error[reason][exit-status] } else { put 1 }
  )
}

# Last, so that the state holds what direnv and the like have just changed. rc.elv may also have replaced a list.
fn with-last {|hooks hook| put [(for other $hooks { if (not (is $other $hook)) { put $other } }) $hook] }
var before-readline after-command
fn attach {
  set edit:before-readline = (with-last $edit:before-readline $before-readline)
  set edit:after-readline = (with-last $edit:after-readline $on-command~)
  set edit:after-command = (with-last $edit:after-command $after-command)
}
set before-readline = { attach; on-prompt }
set after-command = {|command| attach; on-end $command }
attach

# The location and navigation modes change the folder with no new prompt.
set after-chdir = [$@after-chdir {|_| if $editing { mark state $pwd (save-state) } }]

# In a mode, the answer is that the line is not known.
set edit:global-binding[Ctrl-Alt-Shift-F12] = { mark answer }
