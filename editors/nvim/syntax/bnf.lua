-- Written by editors/generate.mts from editors/languages.json.
vim.cmd.source(vim.fn.fnameescape(require('paratax.clone').path('syntax/bnf.vim')))
