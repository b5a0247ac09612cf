-- Written by editors/generate.mts from editors/languages.json.
return {
  { id = 'psg', own_endings = { 'psg' }, shared_endings = {} },
  { id = 'nltk', own_endings = { 'fcfg' }, shared_endings = { cfg = 'rule', pcfg = 'presumed' } },
  { id = 'jsgf', own_endings = { 'jsgf' }, shared_endings = { gram = 'header' }, header = '#JSGF' },
  { id = 'bnf', own_endings = {}, shared_endings = { bnf = 'presumed' } },
  { id = 'pidgin', own_endings = { 'pidgin' }, shared_endings = {} },
}
