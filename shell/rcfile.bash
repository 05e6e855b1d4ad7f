# `ghostline` starts bash with this file, to load its hooks without editing one.
# shellcheck disable=SC1090,SC1091

_ghostline_hooks=${BASH_SOURCE[0]%/*}/hooks.bash
_ghostline_sourcing=1

if builtin shopt -q login_shell; then
  # A login shell ignores --rcfile, so it came here through --posix and ENV. Undo both.
  set +o posix
  builtin shopt -u inherit_errexit shift_verbose 2>/dev/null
  if [[ -n ${_GHOSTLINE_ENV+set} ]]; then ENV=$_GHOSTLINE_ENV; else unset ENV; fi
  unset _GHOSTLINE_ENV
  [[ ${HISTFILE-} == "$HOME/.sh_history" ]] && HISTFILE=$HOME/.bash_history

  [[ -r /etc/profile ]] && . /etc/profile
  if [[ -r ~/.bash_profile ]]; then
    . ~/.bash_profile
  elif [[ -r ~/.bash_login ]]; then
    . ~/.bash_login
  elif [[ -r ~/.profile ]]; then
    . ~/.profile
  fi
elif [[ -r ~/.bashrc ]]; then
  . ~/.bashrc
fi

# The redirections keep this out of `set -x` output, and out of a title that a DEBUG trap sets.
{
  . "$_ghostline_hooks"
  unset _ghostline_hooks _ghostline_sourcing
} >/dev/null 2>&1
