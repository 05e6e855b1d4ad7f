# Reached from the rc block, with the rc file's path. Starts a proxy and waits for it; or, under one,
# sources the rest of that file and then the hooks. Success tells the block that the file has run.
# shellcheck disable=SC1090,SC2154,SC2164

[[ $- == *i* && -z ${BASH_EXECUTION_STRING+set} && -t 0 && -t 1 ]] || return 1
[[ ${TERM:-dumb} != dumb && ${GHOSTLINE_DISABLE:-0} == 0 && -z ${_ghostline_sourcing-} ]] || return 1
# bash before 4.4, such as the 3.2 of macOS, lacks PS0.
((BASH_VERSINFO[0] * 100 + BASH_VERSINFO[1] >= 404)) || return 1

if [[ ${_GHOSTLINE_SHELL_PID-} == "$$" ]] ||
  { [[ ${_GHOSTLINE_PANE-} == "${TMUX_PANE-}" ]] && builtin kill -0 "${GHOSTLINE_PID-}" 2>/dev/null &&
    [[ ${_GHOSTLINE_TTY-} == "$(command tty)" ]]; }; then
  builtin printf '\e]7707;%s;start\a' "${_GHOSTLINE_TOKEN-}"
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
# `bash -i script` has its script in $0.
[[ -z ${_ghostline_tried-} && ${BASH_LINENO[-1]} == 0 && (! -f $0 || $0 -ef $BASH) ]] || return 1
_ghostline_tried=1

# Moves with the inner shell, since a terminal opens new tabs where this one is.
# Returns 0 if that shell ended by itself, 1 if this one is to stay plain, and 2 after a failure.
_ghostline_follow() {
  local record
  # A status above 128 is a signal or TMOUT, and not the end of the pipe.
  while IFS= builtin read -r record || (($? > 128)); do
    case $record in
      ended) return 0 ;;
      plain) return 1 ;;
      /*) [[ -n ${TMUX-} ]] || builtin cd "$record" 2>/dev/null ;;
    esac
  done
  return 2
}

_ghostline_launch() {
  local - launcher=$_ghostline_root/shell/launch.sh script statuses folder='' lastpipe=-u
  # Read now, since the package may be gone by the time the tab closes.
  IFS= builtin read -rd '' script <"$launcher"
  builtin shopt -q lastpipe && lastpipe=-s
  builtin shopt -s lastpipe
  set +m
  # Ctrl-C at a stalled start must not cut the rc file short as well. The others are meant for the inner shell.
  trap : INT USR1 USR2
  # tmux takes a pane's command and path from the proxy if that has a process group of its own, which other
  # terminals would take for a running job. A subshell then reads the pipe, so this shell leaves its folder.
  if [[ -n ${TMUX-} ]]; then
    set -m
    local OLDPWD
    [[ ! $PWD -ef . ]] || { folder=$PWD && builtin cd /; }
  fi
  # Never exec the proxy: if it fails, this shell goes on as a plain one.
  {
    [[ -z $folder ]] || builtin cd "$folder"
    exec /bin/sh "$launcher" start "$_ghostline_node" bash $$ "$SHLVL" "$BASH"
  } | _ghostline_follow
  statuses=("${PIPESTATUS[@]}")
  # A job that has been stopped is continued, as tmux does for a shell. fg tells only the reader's status.
  while [[ -o monitor && -n $(builtin jobs -s) ]]; do
    builtin fg >/dev/null
    statuses=(0 $?)
  done
  ((statuses[1] != 0)) || exec /bin/sh -c "exit ${statuses[0]}"
  [[ -z $folder ]] || builtin cd "$folder"
  trap - INT USR1 USR2
  builtin shopt "$lastpipe" lastpipe
  ((statuses[1] == 1)) || /bin/sh -c "$script" ghostline recover
}
_ghostline_launch
unset -f _ghostline_launch _ghostline_follow
return 1
