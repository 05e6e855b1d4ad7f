# Tells the proxy about prompts and commands, and edits the line when it asks.
# Sourced after the person's rc files, and again whenever they are. docs/shell-internals.md describes the marks.

[[ -n ${_GHOSTLINE_TOKEN-} ]] || return 0
if ((BASH_VERSINFO[0] * 100 + BASH_VERSINFO[1] < 404)); then
  builtin echo "ghostline: no popups in bash $BASH_VERSION: they need 4.4 or later" >/dev/tty
  return 0
fi

# The person's aliases must not rewrite these functions as they are read.
_ghostline_aliases=-u
builtin shopt -q expand_aliases && _ghostline_aliases=-s
builtin shopt -u expand_aliases

_ghostline_prefix=$'\e]7707;'$_GHOSTLINE_TOKEN
_ghostline_session=$GHOSTLINE_SESSION
# The prompts name these rather than hold them, so an exported PS1 carries no mark elsewhere.
# \1 begins a prompt's invisible part, and ours is never ended: readline 8.3 would draw a prompt such as `❯ ` a
# second time, from the margin and over any output with no final newline.
_ghostline_input=$'\1'$_ghostline_prefix$';input\a'
_ghostline_continuation=$'\1'$_ghostline_prefix';continuation;'
_ghostline_command=$_ghostline_prefix$';command\a'
# VS Code's DEBUG trap would take a hook for the start of the person's command, unless it believes that one is
# running. Only a redirection is expanded before the trap fires. It also keeps the hook out of `set -x` output,
# and out of the title that a trap prints before _ghostline_guard_trap has seen it.
_ghostline_hush='_ghostline_hushed = __vsc_in_command_execution, __vsc_in_command_execution = 1'
# shellcheck disable=SC2016 # expanded when a hook runs
_ghostline_quietly='>/dev/null 2>"/dev/null${__vsc_in_command_execution:+${_ghostline_hush:_ghostline_hush:0}}"'

# Leaves the DEBUG traps of VS Code and bash-preexec waiting for the person's command.
_ghostline_rearm() {
  [[ -z ${__vsc_in_command_execution-} ]] || __vsc_in_command_execution=${_ghostline_hushed-1}
  [[ -z ${__bp_preexec_interactive_mode+set} ]] || __bp_preexec_interactive_mode=on
}

_ghostline_mark() {
  local field mark=$_ghostline_prefix
  for field in "$@"; do
    field=${field//'%'/%25} field=${field//;/%3B} field=${field//$'\a'/%07} field=${field//$'\t'/%09}
    field=${field//$'\n'/%0A} field=${field//$'\r'/%0D} field=${field//$'\e'/%1B}
    mark+=";$field"
  done
  builtin printf '%s\a' "$mark" >/dev/tty
}

# Listing variables by their first letter takes no fork. Reading RANDOM would change its sequence.
_ghostline_write_path_variables() {
  local _ghostline_name
  builtin eval "builtin set -- $_ghostline_variable_names"
  for _ghostline_name; do
    [[ $_ghostline_name == *RANDOM || ${!_ghostline_name-} != /* ]] ||
      builtin printf '%s=%s\0' "$_ghostline_name" "${!_ghostline_name}"
  done
}
# shellcheck disable=SC2016
builtin printf -v _ghostline_variable_names '"${!%s@}" ' a b c d e f g h i j k l m n o p q r s t u v w x y z \
  A B C D E F G H I J K L M N O P Q R S T U V W X Y Z

# Names the newest entry, and copies the whole history if it has lost some, since its file would still have them.
# It comes first in the state, and is read back from there.
_ghostline_write_history() {
  local _ghostline_previous=${_ghostline_entry-} IFS=$' \t\n'
  builtin printf '\1last-history-entry\0'
  HISTTIMEFORMAT='' builtin history 1
  builtin printf '\0'
  { builtin read -rd '' _ghostline_entry && builtin read -rd '' _ghostline_entry; } <"$_ghostline_session/$_ghostline_file"
  if _ghostline_has_lost "$_ghostline_previous" "$_ghostline_entry"; then
    _ghostline_copy=$_ghostline_file
    HISTTIMEFORMAT=$'\1' builtin history 20000 >|"$_ghostline_session/$_ghostline_file.history"
  fi
  builtin printf '%s\0' $'\1history-copy' "${_ghostline_copy-}"
}

# Deleting an entry renumbers the later ones, so the newest number fails to grow. With erasedups, a repeat does that too.
_ghostline_has_lost() {
  [[ $2 != *history\ -[cd]* ]] || return 0
  [[ -n $1 && $1 != "$2" ]] && ((10#0${2%%[!0-9]*} <= 10#0${1%%[!0-9]*})) &&
    [[ ${HISTCONTROL-} != *erasedups* || -z $2 || ${1#* } == "${2#* }" ]]
}

# Any other form of `jobs` would count as having told the person that a job has stopped.
_ghostline_write_jobs() {
  local _ghostline_job
  builtin jobs -p %+ >/dev/null || return 0
  for _ghostline_job in 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16; do
    builtin printf '\n%s ' "$_ghostline_job"
    builtin jobs -p "%$_ghostline_job" || :
  done
} 2>/dev/null

# Builtins only: a fork would cost more than all of this.
_ghostline_write_state() {
  _ghostline_write_history
  builtin printf '\1exports\0'
  builtin export -p
  builtin printf '\0\1alias-names\0'
  ((${#BASH_ALIASES[@]})) && builtin printf '%s\0' "${!BASH_ALIASES[@]}" $'\1alias-values' "${BASH_ALIASES[@]}"
  builtin printf '\1function-lines\0'
  builtin compgen -A function -X '_*'
  builtin printf '\0\1builtin-lines\0'
  builtin compgen -b -k
  builtin printf '\0\1variable-lines\0'
  builtin compgen -v
  builtin printf '\0\1jobs\0'
  _ghostline_write_jobs
  builtin printf '\0\1path-variables\0'
  _ghostline_write_path_variables
  builtin printf '%s\0' $'\1shared-history-file' "${SHELL_SESSION_HISTFILE_SHARED-}" $'\1features' "${BLE_VERSION:+grey-text}"
  builtin shopt -q autocd && builtin printf 'autocd\0'
  # The list takes a millisecond and 10 kB, so it is written only after a line that may have changed it.
  if [[ $_ghostline_prompts == 1 || ${_ghostline_entry-} =~ (bind|source|eval|set|\ \.)\  ]]; then
    builtin printf '\1bindings\0'
    builtin bind -psX
    builtin printf '\0'
  fi
  builtin printf '\1own-completions\0'
  [[ -z ${_ghostline_shared+set} ]] || _ghostline_share
  builtin printf '%s\0' $'\1history-file' "${HISTFILE-}" $'\1cd-path' "${CDPATH-}" \
    $'\1ignored-suffixes' "${FIGNORE-}" $'\1keymap' "$SHELLOPTS" $'\1end'
}

# Runs a command that writes a file. Past `ulimit -f` that would kill the shell, unless the person has a trap.
_ghostline_within_limit() {
  # With stdout closed, this fails if there is a trap to print.
  if builtin trap -p XFSZ >&-; then
    builtin trap '' XFSZ
    "$@" || :
    builtin trap - XFSZ
  else
    "$@" || :
  fi
}

_ghostline_prompt() {
  local _ghostline_status=${_ghostline_first_status:-$?} _ghostline_marked=
  # Without promptvars or line editing there is nothing to complete in.
  if builtin shopt -q promptvars && [[ -o emacs || -o vi ]]; then
    # shellcheck disable=SC2016 # expanded when the prompt is shown
    local _ghostline_in_ps1='${_ghostline_input-}' _ghostline_in_ps0='${_ghostline_command-}'
    # The number tells a new line from a redraw of the last one.
    # shellcheck disable=SC2016
    local _ghostline_in_ps2='${_ghostline_continuation:+$_ghostline_continuation$((++_ghostline_lines))\a}'
    PS1=${PS1-} PS2=${PS2-} PS0=${PS0-} _ghostline_lines=0
    [[ $PS2 == *"$_ghostline_in_ps2" ]] || PS2=${PS2//"$_ghostline_in_ps2"/}$_ghostline_in_ps2
    if [[ $PS1 != *"$_ghostline_in_ps1" ]]; then
      local _ghostline_ps1=${PS1//"$_ghostline_in_ps1"/}$_ghostline_in_ps1
      # VS Code wraps the prompt in its marks again whenever it differs from this copy.
      [[ ${__vsc_custom_PS1-none} != "$PS1" ]] || __vsc_custom_PS1=$_ghostline_ps1
      PS1=$_ghostline_ps1
    fi
    [[ $PS0 == *"$_ghostline_in_ps0"* ]] || PS0+=$_ghostline_in_ps0
    [[ $PS1$PS0 == *\][16]33\;* ]] && _ghostline_marked=marked

    _ghostline_prompts=$((${_ghostline_prompts-0} + 1))
    local _ghostline_file=$$.$_ghostline_prompts
    if [[ -O $_ghostline_session ]]; then
      _ghostline_within_limit _ghostline_write_state >|"$_ghostline_session/$_ghostline_file"
    fi
    _ghostline_mark prompt bash $$ "$_ghostline_status" "$PWD" "$_ghostline_file" "$_ghostline_marked"
  fi
  _ghostline_stay_last
}

# A DEBUG trap would take our hooks for the person's commands: it would name the tab after them, or start a timer.
# So the trap is made to skip them. `case` keeps $? and $_ for it, and the count shows that it is guarded already.
_ghostline_traps=0
_ghostline_guard_trap() {
  local _ghostline_before=$_ghostline_traps
  if ((_ghostline_before == _ghostline_traps)) && ! builtin trap -p DEBUG >&-; then
    builtin eval "builtin set -- $(builtin trap -p DEBUG)"
    # shellcheck disable=SC2016 # expanded when the trap fires
    builtin trap 'case $((++_ghostline_traps))${FUNCNAME[*]-}$BASH_COMMAND in *_ghostline_*) ;; *) '"$3"$'\n;; esac' DEBUG
  fi
  _ghostline_rearm
}
# Only a traced function can see that trap.
builtin declare -ft _ghostline_guard_trap

_ghostline_keep_status() {
  _ghostline_first_status=$?
  return "$_ghostline_first_status"
}

# Last, so that PS1 and the state hold what starship, direnv and the like have just changed.
_ghostline_stay_last() {
  # On lines of their own, which is how bash-preexec knows them for parts of the prompt.
  local hook=$'{\n_ghostline_prompt\n_ghostline_guard_trap\n} '$_ghostline_quietly entry entries=()
  if ((BASH_VERSINFO[0] * 100 + BASH_VERSINFO[1] >= 501)) && [[ -z ${PROMPT_COMMAND+set} || ${PROMPT_COMMAND@a} != *x* ]]; then
    [[ -n ${PROMPT_COMMAND+set} && ${PROMPT_COMMAND[*]: -1} == "$hook" ]] && return
    # bash-preexec insists on the last place, and changes nothing there.
    [[ -n ${PROMPT_COMMAND+set} && ${PROMPT_COMMAND[*]: -2} == "$hook"?__bp_interactive_mode ]] && return
    # Never element 0, which a plain assignment replaces.
    PROMPT_COMMAND[0]=${PROMPT_COMMAND-}
    for entry in "${PROMPT_COMMAND[@]}"; do [[ $entry == "$hook" ]] || entries+=("$entry"); done
    PROMPT_COMMAND=("${entries[@]}" "$hook")
  elif [[ ${PROMPT_COMMAND-} != *_ghostline_prompt* ]]; then
    # An array is unknown before 5.1 and cannot be exported. A child that inherits this lacks the functions.
    # shellcheck disable=SC2016,SC2178
    PROMPT_COMMAND='{ ${_ghostline_prefix:+_ghostline_keep_status "$_"}; } >/dev/null 2>&1'$'\n'${PROMPT_COMMAND-}$'\n{\n${_ghostline_prefix:+_ghostline_prompt}\n${_ghostline_prefix:+_ghostline_guard_trap}\n} '$_ghostline_quietly
  fi
}

_ghostline_edit() {
  # bash 4 counts READLINE_POINT in bytes.
  ((BASH_VERSINFO[0] >= 5)) || local LC_ALL=C
  local request=$_ghostline_session/edit old_before old_after before after
  if [[ -O $request ]] &&
    {
      IFS= builtin read -rd '' old_before && IFS= builtin read -rd '' old_after &&
        IFS= builtin read -rd '' before && IFS= builtin read -rd '' after
    } <"$request" &&
    [[ ${READLINE_LINE:0:READLINE_POINT} == "$old_before" && ${READLINE_LINE:READLINE_POINT} == "$old_after" ]]; then
    READLINE_LINE=$before$after
    READLINE_POINT=${#before}
  fi
  _ghostline_mark answer "${READLINE_LINE:0:READLINE_POINT}" "${READLINE_LINE:READLINE_POINT}"
  _ghostline_rearm
}

# The argument puts $_ back. The newline lets `{` begin a command while bash is midway through reading another.
for _ghostline_keymap in emacs vi-insert vi-command; do
  # shellcheck disable=SC2016 # expanded when the key is pressed
  builtin bind -m "$_ghostline_keymap" -x '"\e[24;8~": '$'\n''{ _ghostline_edit "$_"; } '"$_ghostline_quietly" 2>/dev/null
done
unset _ghostline_keymap
# Another machine gets no copy: it has no second shell.
[[ ! -f ${BASH_SOURCE[0]%/*}/bridge/share.bash ]] || builtin . "${BASH_SOURCE[0]%/*}/bridge/share.bash"
_ghostline_stay_last
builtin shopt "$_ghostline_aliases" expand_aliases
builtin unset _ghostline_aliases
