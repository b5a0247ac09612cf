" NLTK's dialect differs from .psg in four things: no primes, no escapes, ε is a category, and a category may have features.
if exists('b:current_syntax')
  finish
endif

let b:paratax_dialect = 'nltk'
execute 'source' fnameescape(expand('<sfile>:p:h') . '/psg.vim')
unlet b:paratax_dialect

" ASCII's letters, digits and _, and the letters of every other script.
let s:letter = '[^\x01-\x2f:-@[-^`{-\x7f\u00a0→⟶′‘’“”]'
let s:name = '\%(' . s:letter . '\|-\%(-\?>\)\@!\)\+'
let s:path = s:name . '\%(/' . s:name . '\)*'
let s:feature = '[^[:space:]()<>"''=[\],-]\+'
let s:probability = '\s*[0-9.][0-9.eE+-]*\s*\%(\]\|$\)'
let s:gap = '\%(/?\?' . s:name . '\)'

" Of two items that start at one place, the later wins. A slash between two plain names stays part of one name.
execute 'syntax match psgCategory ~' . s:path . '\ze/?~'
execute 'syntax match psgRule ~^\s*' . s:path . '\ze\%(' . s:gap . '*\[.*\]' . s:gap . '*\|/?' . s:name . '\)\s*\%(--\?>\|[→⟶]\)~'
syntax match nltkSlash "\]\@1<=/\|/\ze?"
execute 'syntax match nltkVariable ~/\@1<=?' . s:name . '~'
execute 'syntax match nltkTag ~(\d\+)\ze' . s:name . '\[~'
execute 'syntax region nltkFeatures matchgroup=nltkBracket start=~\%(' . s:letter . '\|-\)\@4<=\[\%(' . s:probability . '\)\@!~'
      \ 'end="\]" excludenl end="$" contains=@nltkInside'

syntax cluster nltkInside contains=nltkValue,nltkInnerName,nltkInnerVariable,nltkNumber,nltkOperator,nltkFeature
syntax cluster nltkInside add=nltkSign,nltkString,nltkLogic,nltkInnerFeatures,psgContinuation
execute 'syntax match nltkValue ~' . s:letter . '\+~ contained'
syntax match nltkOperator "->\|[=/+]" contained
syntax match nltkNumber "-\?\d\+\>\|(\d\+)" contained
execute 'syntax match nltkInnerName ~' . s:name . '\ze\[\|/\@1<=' . s:name . '~ contained'
syntax match nltkInnerVariable "?\w\+" contained
execute 'syntax match nltkFeature ~' . s:feature . '\ze\s*\%(=\|->\)~ contained'
execute 'syntax match nltkSign ~\%(\%(^\|[[,]\)\s*\)\@40<=[+-]\%(\d\+\s*[],]\)\@!\ze' . s:feature . '~ contained nextgroup=nltkSigned'
execute 'syntax match nltkSigned ~' . s:feature . '~ contained'
syntax match nltkString /[uU]\?[rR]\?\%('\%([^'\\]\|\\.\)*'\?\|"\%([^"\\]\|\\.\)*"\?\)/ contained
syntax region nltkInnerFeatures matchgroup=nltkBracket start="\[" end="\]" excludenl end="$" contained contains=@nltkInside

syntax region nltkLogic matchgroup=nltkAngle start="<" end="-\@1<!>" excludenl end="$" contained
      \ contains=nltkConstant,nltkQuantifier,nltkLogicVariable,nltkConnective,nltkLogicBreak
execute 'syntax match nltkConstant ~' . s:letter . '\+~ contained'
syntax match nltkQuantifier "\%(all\|forall\|exists\?\|some\|iota\|not\|and\|or\|implies\|iff\)\>" contained
syntax match nltkLogicVariable "[?@]\w\+" contained
syntax match nltkConnective "<\?->\|[-\\!&^|=]" contained
syntax match nltkLogicBreak "\\\s*\n" contained

highlight default link nltkFeature Label
highlight default link nltkSigned nltkFeature
highlight default link nltkValue Constant
highlight default link nltkConstant nltkValue
highlight default link nltkString psgWord
highlight default link nltkInnerName psgCategory
highlight default link nltkVariable Identifier
highlight default link nltkInnerVariable nltkVariable
highlight default link nltkLogicVariable nltkVariable
highlight default link nltkNumber psgNumber
highlight default link nltkTag psgNumber
highlight default link nltkQuantifier Keyword
highlight default link nltkOperator psgOperator
highlight default link nltkSlash psgOperator
highlight default link nltkSign psgOperator
highlight default link nltkAngle psgOperator
highlight default link nltkConnective psgOperator
highlight default link nltkLogicBreak psgOperator
