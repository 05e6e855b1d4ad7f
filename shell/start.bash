# Reached from the rc block, with the rc file's path. Starts a proxy and waits for it; or, under one,
# sources the rest of that file and then the hooks. Success tells the block that the file has run.
# shellcheck disable=SC1090,SC2154

[[ $- == *i* && -z ${BASH_EXECUTION_STRING+set} && -t 0 && -t 1 ]] || return 1
[[ ${TERM:-dumb} != dumb && ${GHOSTLINE_DISABLE:-0} == 0 && -z ${_ghostline_sourcing-} ]] || return 1
# bash before 4.4, such as the 3.2 of macOS, lacks PS0.
((BASH_VERSINFO[0] * 100 + BASH_VERSINFO[1] >= 404)) || return 1

if [[ ${_GHOSTLINE_SHELL_PID-} == "$$" ]] ||
  { [[ ${_GHOSTLINE_PANE-} == "${TMUX_PANE-}" ]] && kill -0 "${GHOSTLINE_PID-}" 2>/dev/null &&
    [[ ${_GHOSTLINE_TTY-} == "$(command tty)" ]]; }; then
  _ghostline_hooks=$_ghostline_root/shell/hooks.bash
  _ghostline_sourcing=$1
  shift
  . "$_ghostline_sourcing"
  . "$_ghostline_hooks"
  unset _ghostline_hooks _ghostline_sourcing
  return 0
fi

[[ -z ${_ghostline_tried-} ]] || return 1
_ghostline_tried=1

_ghostline_launch() {
  local launcher=$_ghostline_root/shell/launch.sh command=("$BASH") first_file=${BASH_SOURCE[-1]}
  # `bash -i script` has a script to run, which a new shell would not.
  [[ ${0#-} == *bash* || $0 == -* ]] && [[ ! -f $0 || $0 -ef $BASH ]] || return
  if builtin shopt -q login_shell; then
    command+=(-l)
  elif [[ ! $first_file -ef ~/.bashrc ]]; then
    # Started with --rcfile, as editors do to add their integration. A pipe cannot be read twice.
    [[ -f $first_file ]] || return
    command+=(--rcfile "$first_file")
  fi

  # In a process group of its own, the proxy is what tmux takes the pane's command and path from.
  set -m
  # Never exec the proxy: if it fails, this shell goes on as a plain one.
  if /bin/sh "$launcher" start $$ "$_ghostline_node" "_GHOSTLINE_SHLVL=$((SHLVL - 1))" -- "${command[@]}"; then
    exec /bin/sh "$launcher" finish $$
  fi
  /bin/sh "$launcher" recover $$
}
_ghostline_launch
unset -f _ghostline_launch
return 1
