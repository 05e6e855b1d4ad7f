# Reached from the rc block. Loads the hooks under a proxy; otherwise starts one and waits for it.

[[ -o interactive && -z ${ZSH_EXECUTION_STRING+set}${ZSH_SCRIPT+set} && -t 0 && -t 1 ]] || return 0
[[ ${TERM:-dumb} != dumb && ${GHOSTLINE_DISABLE:-0} == 0 ]] || return 0

if [[ ${_GHOSTLINE_SHELL_PID-} == $$ ]] ||
  { [[ ${_GHOSTLINE_TTY-} == "$TTY" && ${_GHOSTLINE_PANE-} == "${TMUX_PANE-}" ]] &&
    kill -0 "${GHOSTLINE_PID-}" 2>/dev/null }; then
  source "$_ghostline_root/shell/hooks.zsh"
  return 0
fi

# Only while zsh starts: a proxy started by `source ~/.zshenv && make` would swallow the rest of that line.
[[ -z ${_ghostline_tried-} && $ZSH_EVAL_CONTEXT == file* && $ZSH_NAME != r* ]] || return 0
typeset -g _ghostline_tried=1

() {
  local flags=$- name
  emulate -L zsh
  # A restricted zsh sets that option only after its start-up files, so its arguments have to tell.
  local -a arguments
  if [[ -r /proc/$$/cmdline ]]; then
    arguments=(${(0)"$(</proc/$$/cmdline)"})
  else
    arguments=($(command ps -o args= -p $$ 2>/dev/null))
  fi
  [[ -z ${(M)arguments[2,-1]:#(-r*|-[^-]*r*|*restricted)} ]] || return 0

  local -a command=(${${:-/proc/$$/exe}:A}) settings=(_GHOSTLINE_SHLVL=$((SHLVL - 1)))
  [[ -x $command[1] ]] || command=(${ZSH_ARGZERO#-})
  if [[ $command[1] != */* ]]; then
    # Started as -zsh, with no /proc. Its modules lie under the prefix that it was built for.
    local prefix=${module_path[1]%/lib*}
    command=($prefix/bin/$command[1](N-*) ${prefix%/usr}/bin/$command[1](N-*) ${(M)SHELL:#*/zsh} $command[1])
    if [[ $command[1] -ef ${SHELL-} ]]; then command=($SHELL); else command=($command[1]); fi
  fi
  command+=(-$flags)

  # A terminal that loads its integration through ZDOTDIR has restored it by now. Point it there again.
  local first_file=${funcfiletrace[-1]%:*}
  [[ $first_file == */.zshenv ]] || first_file=${funcfiletrace[-2]%:*}
  if [[ $first_file == */.zshenv && ! ${first_file:h} -ef ${ZDOTDIR:-$HOME} && ! ${first_file:h} -ef $HOME ]]; then
    settings+=(ZDOTDIR=${first_file:h})
    # Each keeps the person's own value under another name, which its file mentions and has unset.
    for name in ${(uM)${=${"$(<$first_file)"//[^A-Z0-9_]/ }}:#[A-Z]*_ZDOTDIR}; do
      [[ -n ${ZDOTDIR-} && -z ${(P)name-} ]] && settings+=($name=$ZDOTDIR)
    done
  fi

  local launcher=$_ghostline_root/shell/launch.sh
  # Read now, since the package may be gone by the time the tab closes.
  local script=$(<$launcher)
  # tmux takes a pane's command and path from the proxy if that has a process group of its own.
  # Other terminals would take that group for a running job, and ask before closing an idle tab.
  [[ -n ${TMUX-} ]] || unsetopt monitor
  # Ctrl-C at a stalled start must not cut the rc files short as well.
  trap : INT
  # Never exec the proxy: if it fails, this shell goes on as a plain one.
  local record ended result
  {
    /bin/sh $launcher start $_ghostline_node $settings -- $command | while IFS= builtin read -r record; do
      # A terminal opens new tabs where this shell is.
      if [[ $record == ended ]]; then ended=1; else builtin cd -q $record 2>/dev/null; fi
    done
    result=$pipestatus[1]
  } always {
    # In spite of the trap, zsh counts itself interrupted if it hears of the proxy's death just as the loop ends.
    TRY_BLOCK_INTERRUPT=0
  }
  [[ -z $ended ]] || exec /bin/sh -c "exit $result"
  /bin/sh -c $script ghostline recover
}
