# Reached from the rc block, with the rc file's path. Starts a proxy and waits for it; or, under one,
# sources the rest of that file and then the hooks. Success tells the block that the file has run.
# shellcheck disable=SC1090,SC2154

[[ $- == *i* && -z ${BASH_EXECUTION_STRING+set} && -t 0 && -t 1 ]] || return 1
[[ ${TERM:-dumb} != dumb && ${GHOSTLINE_DISABLE:-0} == 0 && -z ${_ghostline_sourcing-} ]] || return 1
# bash before 4.4, such as the 3.2 of macOS, lacks PS0.
((BASH_VERSINFO[0] * 100 + BASH_VERSINFO[1] >= 404)) || return 1

if [[ ${_GHOSTLINE_SHELL_PID-} == "$$" ]] ||
  { [[ ${_GHOSTLINE_PANE-} == "${TMUX_PANE-}" ]] && builtin kill -0 "${GHOSTLINE_PID-}" 2>/dev/null &&
    [[ ${_GHOSTLINE_TTY-} == "$(command tty)" ]]; }; then
  _ghostline_hooks=$_ghostline_root/shell/hooks.bash
  _ghostline_sourcing=$1
  shift
  . "$_ghostline_sourcing"
  # The redirections keep this out of `set -x` output, and out of a title that a DEBUG trap sets.
  {
    _ghostline_result=$?
    . "$_ghostline_hooks"
    # kitty's integration loads next, and replaces the whole array if its first element is empty.
    [[ -z ${kitty_bash_inject-} || -n ${PROMPT_COMMAND-} ]] || PROMPT_COMMAND[0]=:
    unset _ghostline_hooks _ghostline_sourcing
    return 0
  } >/dev/null 2>&1
fi

# Only while bash starts: a proxy started by `source ~/.bashrc && make` would swallow the rest of that line.
[[ -z ${_ghostline_tried-} && ${BASH_LINENO[-1]} == 0 ]] || return 1
_ghostline_tried=1

# Ghostty and kitty load their integration through --posix and ENV, and have undone both by now. Do it again.
_ghostline_inject_again() {
  local prefix=$1 flags=$2 rcfile=$1_RCFILE
  command+=(--posix)
  settings+=("ENV=$first_file" "${prefix}_INJECT=$flags")
  [[ -z ${!rcfile-} ]] || settings+=("$rcfile=${!rcfile}")
  [[ -z ${ENV-} ]] || settings+=("${prefix}_ENV=$ENV")
  # In POSIX mode it would be ~/.sh_history.
  if [[ -n ${HISTFILE-} && ${HISTFILE@a} != *x* ]]; then
    settings+=("HISTFILE=$HISTFILE" "${prefix}_UNEXPORT_HISTFILE=1")
  fi
}

# Fills `command` and `settings` so that the new shell starts as this one did. Fails if it cannot.
_ghostline_describe_shell() {
  local first_file=${BASH_SOURCE[-1]} option
  # `bash -i script` has a script to run, which a new shell would not.
  [[ ${0#-} == *bash* || $0 == -* ]] && [[ ! -f $0 || $0 -ef $BASH ]] || return
  [[ -o emacs || -o vi ]] && ! builtin shopt -q restricted_shell || return

  if [[ -n ${__ghostty_bash_flags-} ]]; then
    _ghostline_inject_again GHOSTTY_BASH "$__ghostty_bash_flags"
  elif [[ -n ${kitty_bash_inject-} ]]; then
    _ghostline_inject_again KITTY_BASH "$kitty_bash_inject"
    settings+=("KITTY_SHELL_INTEGRATION=${ksi_val-}")
  elif ! builtin shopt -q login_shell && [[ ! $first_file -ef ~/.bashrc ]]; then
    # Editors add their integration with --rcfile. A pipe cannot be read twice.
    [[ -f $first_file ]] || return
    [[ $(command ps -o args= -p $$ 2>/dev/null) == *' --posix'* ]] || command+=(--rcfile "$first_file")
  fi
  builtin shopt -q login_shell && command+=(-l)
  for option in vi noclobber noglob nounset notify physical pipefail verbose xtrace; do
    [[ ! -o $option ]] || command+=(-o "$option")
  done
}

# Moves with the inner shell, since a terminal opens new tabs where this one is. Succeeds if that shell ended by itself.
_ghostline_follow() {
  local record
  # A status above 128 is a signal or TMOUT, and not the end of the pipe.
  while IFS= builtin read -r record || (($? > 128)); do
    [[ $record != ended ]] || return 0
    [[ $record != /* ]] || builtin cd "$record" 2>/dev/null || :
  done
  return 1
}

_ghostline_launch() {
  local launcher=$_ghostline_root/shell/launch.sh command=("$BASH") settings=("_GHOSTLINE_SHLVL=$((SHLVL - 1))")
  _ghostline_describe_shell || return 0
  # Read now, since the package may be gone by the time the tab closes.
  local script statuses
  IFS= builtin read -rd '' script <"$launcher"
  # tmux takes a pane's command and path from the proxy if that has a process group of its own.
  # Other terminals would take that group for a running job, and bash can follow the folder only without it.
  if [[ -n ${TMUX-} ]]; then set -m; else set +m; fi
  builtin shopt -s lastpipe
  # Ctrl-C at a stalled start must not cut the rc file short as well.
  trap : INT
  # Never exec the proxy: if it fails, this shell goes on as a plain one.
  /bin/sh "$launcher" start "$_ghostline_node" "${settings[@]}" -- "${command[@]}" | _ghostline_follow
  statuses=("${PIPESTATUS[@]}")
  ((statuses[1] != 0)) || exec /bin/sh -c "exit ${statuses[0]}"
  trap - INT
  builtin shopt -u lastpipe
  set -m
  /bin/sh -c "$script" ghostline recover
}
_ghostline_launch
unset -f _ghostline_launch _ghostline_follow _ghostline_describe_shell _ghostline_inject_again
return 1
