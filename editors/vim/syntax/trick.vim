" Colours for trick files.

if exists('b:current_syntax')
  finish
endif
scriptencoding utf-8
syntax case match

" Reserved words mean the same everywhere.
syntax keyword trickControl if then else case
syntax keyword trickWord in to from at into under where all any anywhere expect given
syntax keyword trickLogic and or not
syntax keyword trickTemporal always eventually at_end fin keep halt empty more skip
syntax keyword trickBoolean true false
syntax keyword trickConstant hand standard clubs hearts spades diamonds ace jack queen king

syntax match trickOperator /\.\.\|[-+*/%=<>!&|;↔→∨∧¬≠≤≥]/
syntax match trickNumber /\<\d\+\%(\.\d\+\)\=\>/
syntax match trickFunction /\v<%(size|top|bottom|contains|position|rank|suit|mate|red|black|face_up)\ze\s*[(（]/
syntax match trickFunction /\v<%(letters|rank_letters|suit_letters|min|max|abs|power|binomial|forall|exists|count|sum|stack)\ze\s*[(（]/

" Statement words are special only where a statement begins: elsewhere `cut` may be a name.
let s:start = '\v%(^\s*|^\s*case\s+[^:：]+[:：]\s*)@80<='
execute 'syntax match trickDeclaration /' . s:start . '%(trick|param|deck|pile|observer|define|routine)>/'
execute 'syntax match trickStatement /' . s:start . '%(select|let|repeat|while|for|assert|say|show|observe|end)>/'
execute 'syntax match trickMove /' . s:start . '%(move_to_end|move_to_top|cut|insert_block|deal|take|discard)>\(@!/'
execute 'syntax match trickMove /' . s:start . '%(gather|reverse|turn_over|swap|faro|shuffle|riffle)>\(@!/'
execute 'syntax match trickStatement /' . s:start . 'find\s+<up>/'
unlet s:start
syntax match trickWord /\v%(<faro\s+)@20<=out>|<%(face_up|face_down)\ze\s*%(#|$)/
syntax match trickWord /\v%(<up\s+to>.*)@80<=<%(move|moves)>/
syntax match trickWord /\v%(<any\s+)@20<=order>|%(<at\s+)@20<=bottom>\s*\(@!/
syntax match trickWord /\v%(^\s*%(select|case)\s.*[^ ,.]\s+)@200<=%(<in\s+)@20<!<weight>|%(\S\s+)@20<=<without>\ze\s+[^ #]/

syntax match trickPathOperator /\v%([=!]\=\s*)@9<!<%(AX|AF|AG|EX|EF|EG|WX|A|E|F|G|X|U|R|W|P)>%(\s*[,)])@!/ contained
syntax match trickPathOperator /\v<%(len|star|mean|distribution|knows|best_guess|learns_nothing)\ze\s*[(（]/ contained
syntax match trickLabel /\v%(^\s*)@80<=\k+\ze\s*[:：]/ contained
syntax match trickCard /\v\c<%(10|[2-9ATJQK])%([CHSD]>|[♣♥♠♦])/

syntax keyword trickTodo TODO FIXME contained
syntax match trickComment /#.*/ contains=trickTodo,@Spell
syntax match trickBadEscape /\\./ contained
syntax match trickEscape /\\["\\{}]/ contained
syntax region trickText start=/"/ skip=/\\./ end=/"/ end=/$/ contains=trickEscape,trickBadEscape,trickValue,@Spell
syntax region trickValue matchgroup=trickEscape start=/{/ end=/}/ oneline contained contains=@trickExpression

syntax cluster trickExpression contains=trickControl,trickWord,trickLogic,trickTemporal,trickBoolean,trickConstant
syntax cluster trickExpression add=trickOperator,trickNumber,trickFunction,trickCard,trickText,trickComment
syntax region trickFormulas matchgroup=trickStatement start=/^\s*formulas\>/ end=/^\s*end\>/ contains=@trickExpression,trickPathOperator,trickLabel,trickDeclaration
syntax sync fromstart

highlight default link trickBadEscape Error
highlight default link trickBoolean Boolean
highlight default link trickCard Character
highlight default link trickComment Comment
highlight default link trickConstant Constant
highlight default link trickControl Conditional
highlight default link trickDeclaration Type
highlight default link trickEscape SpecialChar
highlight default link trickFunction Function
highlight default link trickLabel Identifier
highlight default link trickLogic Operator
highlight default link trickMove Function
highlight default link trickNumber Number
highlight default link trickOperator Operator
highlight default link trickPathOperator Special
highlight default link trickStatement Statement
highlight default link trickTemporal Special
highlight default link trickText String
highlight default link trickTodo Todo
highlight default link trickWord Keyword

let b:current_syntax = 'trick'
