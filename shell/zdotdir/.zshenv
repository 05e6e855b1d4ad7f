# `ghostline` points ZDOTDIR here to load its hooks without editing a file.

if [[ -n ${_GHOSTLINE_ZDOTDIR+set} ]]; then
  ZDOTDIR=$_GHOSTLINE_ZDOTDIR
  unset _GHOSTLINE_ZDOTDIR
else
  unset ZDOTDIR
fi

source "${${(%):-%x}:h:h}/hooks.zsh"

if [[ -r ${ZDOTDIR:-$HOME}/.zshenv ]]; then
  source "${ZDOTDIR:-$HOME}/.zshenv"
fi
