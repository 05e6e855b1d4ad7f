# Reached from the rc block. Loads the hooks under a proxy; otherwise starts one and waits for it.

[[ -o interactive && -z ${ZSH_EXECUTION_STRING+set}${ZSH_SCRIPT+set} && -t 0 && -t 1 ]] || return 0
[[ ${TERM:-dumb} != dumb && ${GHOSTLINE_DISABLE:-0} == 0 ]] || return 0

if [[ ${_GHOSTLINE_SHELL_PID-} == $$ ]] ||
  { [[ ${_GHOSTLINE_TTY-} == "$TTY" && ${_GHOSTLINE_PANE-} == "${TMUX_PANE-}" ]] &&
    kill -0 "${GHOSTLINE_PID-}" 2>/dev/null }; then
  builtin print -rn -- $'\e]7707;'"${_GHOSTLINE_TOKEN-};start"$'\a'
  source "$_ghostline_root/shell/hooks.zsh"
  return 0
fi

# Only while zsh starts: a proxy started by `source ~/.zshenv && make` would swallow the rest of that line.
[[ -z ${_ghostline_tried-} && $ZSH_EVAL_CONTEXT == file* ]] || return 0
typeset -g _ghostline_tried=1

# Moves with the inner shell, since a terminal opens new tabs where this one is.
# Returns 0 if that shell ended by itself, 1 if this one is to stay plain, and 2 after a failure.
_ghostline_follow() {
  local record
  while IFS= builtin read -r record; do
    case $record in
      ended) return 0 ;;
      plain) return 1 ;;
      *) [[ -n ${TMUX-} ]] || builtin cd -q $record 2>/dev/null ;;
    esac
  done
  return 2
}

() {
  emulate -L zsh
  local file=${ZSH_ARGZERO#-} name
  local -a settings
  # With no /proc, as on macOS, the system tells neither which file this is nor what its environment was.
  if [[ ! -r /proc/$$/environ ]]; then
    if [[ $file != */* ]]; then
      # Its modules lie under the prefix that it was built for.
      local prefix=${module_path[1]%/lib*}
      local -a files=($prefix/bin/$file(N-*) ${prefix%/usr}/bin/$file(N-*) ${(M)SHELL:#*/zsh} $file)
      if [[ $files[1] -ef ${SHELL-} ]]; then file=$SHELL; else file=$files[1]; fi
    fi
    # A terminal that loads its integration through ZDOTDIR has restored it by now. Point it there again.
    local first_file=${funcfiletrace[-1]%:*}
    [[ $first_file == */.zshenv ]] || first_file=${funcfiletrace[-2]%:*}
    if [[ $first_file == */.zshenv && ! ${first_file:h} -ef ${ZDOTDIR:-$HOME} && ! ${first_file:h} -ef $HOME ]]; then
      settings=(ZDOTDIR=${first_file:h})
      # Each keeps the person's own value under another name, which its file mentions and has unset.
      for name in ${(uM)${=${"$(<$first_file)"//[^A-Z0-9_]/ }}:#[A-Z]*_ZDOTDIR}; do
        [[ -n ${ZDOTDIR-} && -z ${(P)name-} ]] && settings+=($name=$ZDOTDIR)
      done
    fi
  fi

  local launcher=$_ghostline_root/shell/launch.sh folder
  # Read now, since the package may be gone by the time the tab closes.
  local script=$(<$launcher)
  local -a statuses command=(/bin/sh $launcher start $_ghostline_node zsh $$ $SHLVL $file)
  (($#settings == 0)) || command=(/usr/bin/env $settings $command)
  # Ctrl-C at a stalled start must not cut the rc files short as well. The others are meant for the inner shell.
  trap : INT USR1 USR2
  # Without this, closing the window would run .zlogout in both shells.
  unsetopt rcs
  # Never exec the proxy: if it fails, this shell goes on as a plain one.
  {
    # tmux takes a pane's command and path from the proxy if that has a process group of its own, which other
    # terminals would take for a running job. zsh loses a job that stops while it is running a part of it
    # itself, so a subshell then reads the pipe, and this shell leaves its folder.
    if [[ -n ${TMUX-} ]]; then
      local OLDPWD
      [[ $PWD -ef . ]] && folder=$PWD && builtin cd -q /
      { [[ -z $folder ]] || builtin cd -q $folder; exec $command } | (_ghostline_follow)
      statuses=($pipestatus)
      # If both have been stopped they are continued, as tmux does for a shell. fg tells only the reader's status.
      while ((statuses[-1] > 128)) && builtin kill -0 %+ 2>/dev/null; do
        fg >/dev/null 2>&1
        statuses=(0 $?)
      done
    else
      unsetopt monitor
      $command | _ghostline_follow
      statuses=($pipestatus)
    fi
  } always {
    # In spite of the trap, zsh counts itself interrupted if it hears of the proxy's death just as the loop ends.
    TRY_BLOCK_INTERRUPT=0
  }
  [[ $statuses[2] != 0 ]] || exec /bin/sh -c "exit $statuses[1]"
  [[ -z $folder ]] || builtin cd -q $folder
  [[ $statuses[2] == 1 ]] || /bin/sh -c $script ghostline recover
}
unfunction _ghostline_follow
