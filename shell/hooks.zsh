# Tells the proxy about prompts, commands and the line, and edits the line when it asks.
# Sourced before the person's rc files. docs/shell-internals.md describes the marks.
# Each function that zsh calls begins with stderr discarded, to stay out of `set -x` output.

[[ -n ${_GHOSTLINE_TOKEN-} && -z ${_ghostline_prompts-} ]] || return 0
zmodload zsh/zle zsh/zleparameter zsh/parameter zsh/sched 2>/dev/null || return 0

typeset -gi _ghostline_prompts=0 _ghostline_states=0 _ghostline_wrappers=0 _ghostline_searching=0 _ghostline_announced=0
typeset -g _ghostline_token=$_GHOSTLINE_TOKEN _ghostline_session=$GHOSTLINE_SESSION _ghostline_features _ghostline_saved _ghostline_slashed
typeset -g _ghostline_copy _ghostline_event _ghostline_history_file
typeset -gA _ghostline_wrapper_of
# Another machine gets no copy: it has no second shell.
builtin source ${${(%):-%x}:h}/bridge/share.zsh 2>/dev/null

_ghostline_mark() {
  emulate -L zsh
  set -- "${@//\%/%25}"
  set -- "${@//;/%3B}"
  if [[ $* == *[[:cntrl:]]* ]]; then
    local code
    for code in 07 09 0A 0D 1B; do set -- "${@//${(#):-0x$code}/%$code}"; done
  fi
  # Not stdout, which an instant prompt or `exec >log` may have taken.
  builtin print -rn -- $'\e]7707;'"$_ghostline_token;${(j:;:)@}"$'\a' >$TTY
}

# Says what the history holds, where its file cannot. src/history/log.ts explains the two sections.
_ghostline_write_history() {
  local _ghostline_file=$_ghostline_session/$$.$_ghostline_states
  if [[ ${HISTFILE-} != "$_ghostline_history_file" ]]; then
    _ghostline_copy=
  elif ((HISTCMD < _ghostline_event || (HISTCMD > 2 && !$+history[$((HISTCMD - 2))]))); then
    _ghostline_copy=${_ghostline_file:t}
    builtin print -rN -- "${(@Oa)history}" >|$_ghostline_file.history
  fi
  _ghostline_history_file=${HISTFILE-} _ghostline_event=$HISTCMD
  builtin print -rN -- $'\1history-copy' "$_ghostline_copy"

  [[ -n ${functions[zshaddhistory]}${zshaddhistory_functions-}${HISTORY_IGNORE-} || -o hist_no_store ||
    -o hist_no_functions || (-o hist_ignore_space && -n ${aliases[(r) *]}) ]] || return 0
  builtin print -rn -- $'\1unsaved-history\0'"$(_ghostline_print_unsaved $_ghostline_file.unsaved)"
}

# A refused line lingers in $history, and only saving tells it from the rest. In a subshell, that marks none as saved.
_ghostline_print_unsaved() {
  SAVEHIST=500
  builtin fc -AI $1
  builtin fc -p $1 501 0
  builtin zmodload -F zsh/files b:zf_rm && builtin zf_rm -f $1
  # $history may leave out the newest entry.
  builtin print -s :
  builtin print -rN -- "${(@)history}"
}

_ghostline_write_state() {
  setopt extended_glob
  local -a _ghostline_env _ghostline_unexported=(${${(k)parameters[(R)scalar]}:#_*})
  local MATCH MBEGIN MEND
  local _ghostline_name
  for _ghostline_name in ${(k)parameters[(R)*export*]}; do
    _ghostline_env+=($_ghostline_name "${(P)_ghostline_name}")
  done
  builtin print -rN -- $'\1env' "${_ghostline_env[@]}" $'\1aliases' "${(@kv)aliases}" \
    $'\1functions' ${(k)functions} $'\1builtins' ${(k)builtins} $reswords $'\1variables' ${(k)parameters} \
    $'\1history-file' "${HISTFILE-}" $'\1cd-path' "${CDPATH-}" $'\1completion-path' $fpath \
    $'\1shared-history-file' "${SHELL_SESSION_HISTFILE_SHARED-}" $'\1named-directories' "${(@kv)nameddirs}" \
    $'\1path-variables' ${(M)${_ghostline_unexported/(#m)*/$MATCH=${(P)MATCH}}:#[^=]##=/*} \
    $'\1jobs' ${${(k)jobstates}/(#m)<->/$MATCH $jobstates[$MATCH]} \
    $'\1features' $=_ghostline_features ${functions[_zsh_autosuggest_start]:+grey-text} $'\1keymap'
  builtin bindkey -lL main
  builtin print -rN -- '' $'\1bindings'
  builtin bindkey
  builtin print -rN -- '' $'\1own-completions'
  ((!$+functions[_ghostline_share])) || _ghostline_share
  _ghostline_write_history
  builtin print -rN -- $'\1end'
}

_ghostline_save_state() {
  _ghostline_saved="$#aliases $#functions $PATH $PWD"
  ((++_ghostline_states))
  [[ -O $_ghostline_session ]] || return 0
  # A write past `ulimit -f` would kill the shell. The trap ends with this function.
  trap '' XFSZ
  { _ghostline_write_state >|$_ghostline_session/$$.$_ghostline_states } 2>/dev/null
}

# Plugins may load after the prompt is up, as in zinit's turbo mode, and a widget may change the folder.
_ghostline_refresh_state() {
  [[ $CONTEXT == start && $_ghostline_saved != "$#aliases $#functions $PATH $PWD" ]] || return 0
  _ghostline_save_state
  _ghostline_mark state "$PWD" $$.$_ghostline_states
}

_ghostline_precmd() {
  { local _ghostline_status=$? _ghostline_autocd=${_ghostline_autocd-${options[autocd]}}; emulate -L zsh; set +x } 2>/dev/null
  # Last, so that the state holds what direnv and the like have just changed.
  if [[ ${precmd_functions[-1]} != _ghostline_precmd ]]; then
    precmd_functions=(${precmd_functions:#_ghostline_precmd} _ghostline_precmd)
  fi
  _ghostline_attach

  ((++_ghostline_prompts))
  _ghostline_features=${_ghostline_autocd/on/autocd}
  _ghostline_save_state
  local _ghostline_marked=
  # zsh marks its own prompts from 5.10 on, and in the test releases before it.
  [[ $PS1 == *\][16]33\;* || $ZSH_VERSION == (5.9.999|5.<10->|<6->.)* ]] && _ghostline_marked=marked
  _ghostline_announced=1
  _ghostline_mark prompt zsh $$ $_ghostline_status "$PWD" $$.$_ghostline_states "$_ghostline_marked"
}

_ghostline_preexec() {
  { emulate -L zsh; set +x } 2>/dev/null
  _ghostline_announced=0
  _ghostline_mark command "${1[1,4096]}"
  # Reading an rc file again may empty the hook lists.
  [[ $3 == *(source\ |.\ |_functions)* ]] && sched +0 _ghostline_start
  return 0
}

_ghostline_report() {
  emulate -L zsh
  # Far above a typed line, and a report on each key of a longer one would slow the editor.
  if [[ $CONTEXT == (start|cont) && $KEYMAP != (vicmd|visual|viopp|menuselect) ]] &&
    ((!_ghostline_searching && $#PREBUFFER + $#BUFFER <= 16384)); then
    _ghostline_mark $1 "$LBUFFER" "$RBUFFER" "$PREBUFFER"
  else
    _ghostline_mark $1
  fi
}

# As after zsh's own Tab, the slash that ends an accepted folder goes if the next key moves the cursor, ends the word or
# the line, or is another slash. It matters: `rsync photos/` copies something else than `rsync photos`.
_ghostline_settle_slash() {
  emulate -L zsh
  local before=$_ghostline_slashed typed=${LBUFFER#"$_ghostline_slashed"}
  _ghostline_slashed=
  if [[ $BUFFER == "$before$_ghostline_after_slash" ]]; then
    typed=
  elif [[ $LBUFFER != "$before"? || $RBUFFER != "$_ghostline_after_slash" ]]; then
    return 0
  elif [[ ${ZLE_SPACE_SUFFIX_CHARS-} == *"$typed"* ]]; then
    typed=" $typed"
  elif [[ /${ZLE_REMOVE_SUFFIX_CHARS-$' \t\n;&|'} != *"$typed"* ]]; then
    return 0
  fi
  local -i cursor=$CURSOR length=$#BUFFER
  BUFFER=${before%/}$typed$_ghostline_after_slash
  CURSOR=$((cursor < $#before ? cursor : cursor + $#BUFFER - length))
}

_ghostline_on_zle-line-finish() { [[ -z $_ghostline_slashed ]] || _ghostline_settle_slash }
_ghostline_on_zle-line-init() {
  _ghostline_searching=0 _ghostline_slashed=
  _ghostline_mark input
  _ghostline_report line
}
_ghostline_on_zle-line-pre-redraw() {
  emulate -L zsh
  [[ -z $_ghostline_slashed || $LBUFFER == "$_ghostline_slashed" ]] || _ghostline_settle_slash
  # Counting the functions can take half a millisecond, so it is done only as the first word begins and ends.
  [[ $#LBUFFER != 1 && $LBUFFER != "${LBUFFER%% *} " ]] || _ghostline_refresh_state
  if (($#BUFFER > 256 || $+_ghostline_remote)); then
    # A paste without brackets comes key by key. A report for each would take quadratic time, or fill a thin link.
    ((PENDING || KEYS_QUEUED_COUNT)) || _ghostline_report line
  elif [[ $CONTEXT,$KEYMAP,$_ghostline_searching == start,main,0 && $BUFFER != *[%\;[:cntrl:]]* ]]; then
    # Every echo waits for this, so the usual line skips two calls and the escaping.
    builtin print -rn -- $'\e]7707;'"$_ghostline_token;line;$LBUFFER;$RBUFFER"$'\a' >$TTY
  else
    _ghostline_report line
  fi
}
_ghostline_on_zle-isearch-update() {
  _ghostline_searching=1
  _ghostline_mark line
}
_ghostline_on_zle-isearch-exit() { _ghostline_searching=0 }

# Wraps the hook widgets: under add-zle-hook-widget, an earlier hook that fails would silence ours.
# Each wrapper has a name of its own, so that one wrapped in turn by a plugin cannot call itself.
_ghostline_attach() {
  local hook wrapper keymap
  for hook in zle-line-init zle-line-pre-redraw zle-line-finish zle-isearch-update zle-isearch-exit; do
    [[ ${widgets[$hook]} == user:${_ghostline_wrapper_of[$hook]} ]] && continue
    # A plugin that wraps us at every prompt must not grow the chain for ever.
    ((++_ghostline_wrappers > 100)) && break
    wrapper=_ghostline_wrapper_$_ghostline_wrappers
    _ghostline_wrapper_of[$hook]=$wrapper
    functions[$wrapper]="{ [[ \${_ghostline_wrapper_of[$hook]} != $wrapper ]] || _ghostline_on_$hook || : } 2>/dev/null"
    if ((${+widgets[$hook]})); then
      zle -A $hook ${wrapper}_inner
      functions[$wrapper]+=$'\n'"zle ${wrapper}_inner -- \"\$@\""
    fi
    zle -N $hook $wrapper
  done
  for keymap in main emacs viins vicmd; do bindkey -M $keymap '\e[24;8~' ghostline-edit; done
}

_ghostline_edit() {
  { local removes_slash=${options[autoremoveslash]}; emulate -L zsh; set +x } 2>/dev/null
  local request=$_ghostline_session/edit old_before old_after before after kind
  if [[ -O $request ]]; then
    {
      IFS= read -rd '' old_before && IFS= read -rd '' old_after &&
        IFS= read -rd '' before && IFS= read -rd '' after && { IFS= read -rd '' kind || : }
    } <$request
    if (($? == 0)) && [[ $LBUFFER == "$old_before" && $RBUFFER == "$old_after" ]]; then
      zle split-undo
      LBUFFER=$before RBUFFER=$after _ghostline_slashed=
      [[ $kind,$removes_slash,$before != folder,on,*/ ]] || typeset -g _ghostline_slashed=$before _ghostline_after_slash=$after
    fi
  fi
  _ghostline_report answer
}
# Defined this early and with no underscore, so that autosuggestion and highlighting plugins wrap it.
zle -N ghostline-edit _ghostline_edit

# Scheduled events run after precmd, and so after everything that the rc files did.
_ghostline_start() {
  { local _ghostline_status=$? _ghostline_autocd=${options[autocd]}; emulate -L zsh; set +x } 2>/dev/null
  preexec_functions=(${preexec_functions:#_ghostline_preexec} _ghostline_preexec)
  if ((!_ghostline_announced)); then
    () { return $_ghostline_status }
    _ghostline_precmd
  fi
  return $_ghostline_status
}
sched +0 _ghostline_start
