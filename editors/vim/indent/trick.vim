" Indentation for trick files, the same as that of `trickc fmt`.

if exists('b:did_indent')
  finish
endif
let b:did_indent = 1
scriptencoding utf-8

setlocal autoindent indentexpr=TrickIndent(v:lnum) indentkeys=!^F,o,O,0),0],0=end,0=else,0=case
let b:undo_indent = 'setlocal autoindent< indentexpr< indentkeys<'

if exists('*TrickIndent')
  finish
endif

let s:opens_block = '\v\C^%(%(routine|if|repeat|while|for|formulas)>|find\s+up>|select\s+\k+%(\s*".*)=$)'
let s:opens_case = '\v\C^case\s+\k+\s*[:：]=$'

" A line without its texts, its comment and the space around it.
function! s:Code(number) abort
  return trim(substitute(getline(a:number), '\v"%([^"\\]|\\.)*"=|#.*', '', 'g'))
endfunction

" How many more brackets some code opens than it closes.
function! s:Opened(code) abort
  return strchars(substitute(a:code, '[^([（［【]', '', 'g')) - strchars(substitute(a:code, '[^])）］】]', '', 'g'))
endfunction

" Leaves the blocks that a line closes before it begins.
function! s:Close(blocks, code) abort
  if a:code =~# '\v^%(case|end)>' && get(a:blocks, -1, '') ==# 'case'
    call remove(a:blocks, -1)
  endif
  if a:code =~# '\v^%(else|end)>' && !empty(a:blocks)
    call remove(a:blocks, -1)
  endif
endfunction

function! s:Open(blocks, code) abort
  if get(a:blocks, -1, '') ==# 'formulas'
    return
  elseif a:code =~# s:opens_block || a:code =~# s:opens_case || a:code =~# '^else\>'
    call add(a:blocks, matchstr(a:code, '^\a\+'))
  endif
endfunction

" The nearest line above that begins a block at the margin, so that long files stay quick.
function! s:Anchor(number) abort
  let number = a:number - 1
  while number > 1 && getline(number) !~# '\v^%(routine|formulas)>'
    let number -= 1
  endwhile
  return max([number, 1])
endfunction

function! TrickIndent(number) abort
  let blocks = []
  let brackets = 0
  for above in range(s:Anchor(a:number), a:number - 1)
    let code = s:Code(above)
    if brackets == 0
      call s:Close(blocks, code)
      let level = len(blocks)
      call s:Open(blocks, code)
    endif
    let brackets = max([0, brackets + s:Opened(code)])
  endfor
  let code = s:Code(a:number)
  if brackets > 0
    let closes_all = code =~# '^[])）］】]' && brackets + s:Opened(matchstr(code, '^[])）］】]\+')) <= 0
    return (level + !closes_all) * shiftwidth()
  endif
  call s:Close(blocks, code)
  return len(blocks) * shiftwidth()
endfunction
