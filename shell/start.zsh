# Reached from the rc block. Loads the hooks under a proxy; otherwise starts one and waits for it.

[[ -o interactive && -o shinstdin && -z ${ZSH_EXECUTION_STRING+set} && -t 0 && -t 1 ]] || return 0
[[ ${TERM:-dumb} != dumb && ${GHOSTLINE_DISABLE:-0} == 0 ]] || return 0

if [[ ${_GHOSTLINE_SHELL_PID-} == $$ ]] ||
  { [[ ${_GHOSTLINE_TTY-} == "$TTY" && ${_GHOSTLINE_PANE-} == "${TMUX_PANE-}" ]] &&
    kill -0 "${GHOSTLINE_PID-}" 2>/dev/null }; then
  source "$_ghostline_root/shell/hooks.zsh"
  return 0
fi

[[ -z ${_ghostline_tried-} ]] || return 0
typeset -g _ghostline_tried=1

() {
  local -a command=(${${:-/proc/$$/exe}:A}) settings=(_GHOSTLINE_SHLVL=$((SHLVL - 1)))
  [[ -x $command[1] ]] || command=(${ZSH_ARGZERO#-})
  [[ $command[1] == zsh && ${SHELL-} == */zsh ]] && command=($SHELL)
  [[ -o login ]] && command+=(-l)

  # A terminal that loads its integration through ZDOTDIR has restored it by now. Point it there again.
  local first_file=${funcfiletrace[-1]%:*}
  [[ $first_file == */.zshenv ]] || first_file=${funcfiletrace[-2]%:*}
  if [[ $first_file == */.zshenv && ! ${first_file:h} -ef ${ZDOTDIR:-$HOME} && ! ${first_file:h} -ef $HOME ]]; then
    settings+=(ZDOTDIR=${first_file:h})
    [[ -n ${ZDOTDIR-} ]] && settings+=(GHOSTTY_ZSH_ZDOTDIR=$ZDOTDIR KITTY_ORIG_ZDOTDIR=$ZDOTDIR)
  fi

  local launcher=$_ghostline_root/shell/launch.sh
  # Never exec the proxy: if it fails, this shell goes on as a plain one.
  if /bin/sh $launcher start $$ $_ghostline_node $settings -- $command; then
    exec /bin/sh $launcher finish $$
  fi
  /bin/sh $launcher recover $$
}
