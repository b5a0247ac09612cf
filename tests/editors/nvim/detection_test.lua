local test = ...
local t = require('support')

test('each ending gets its file type', function()
  for name, filetype in pairs({ ['g.psg'] = 'psg', ['g.pcfg'] = 'nltk', ['g.fcfg'] = 'nltk' }) do
    t.open(name, '')
    t.equal({ vim.bo.filetype, vim.b.current_syntax, vim.bo.commentstring }, { filetype, filetype, '# %s' })
  end
end)

test('a .cfg file is claimed only when it starts as a grammar', function()
  local cases = t.cases('detection.json')
  for filetype, texts in pairs({ nltk = cases.grammars, cfg = cases.others }) do
    for _, text in ipairs(texts) do
      t.open('g.cfg', text)
      t.equal(vim.bo.filetype, filetype, text)
    end
  end
end)

test('a file in a notation that Paratax does not read is left alone', function()
  local cases = t.cases('notations.json')
  for _, case in ipairs(cases.foreign) do
    t.open(case.name, case.text)
    assert(not vim.list_contains(vim.lsp.config.paratax.filetypes, vim.bo.filetype), case.name)
  end
  for _, case in ipairs(cases.ours) do
    t.open(case.name, case.text)
    t.equal(vim.bo.filetype, case.language, case.name)
  end
  t.equal(vim.filetype.match({ filename = 'unopened.bnf' }), 'bnf')
end)

test('setup.cfg is left alone', function()
  t.open('setup.cfg')
  vim.cmd('silent write')
  vim.cmd('Paratax parse hello')
  t.equal(t.notices(), 'Paratax: this buffer is not a grammar.')
  t.equal(vim.bo.filetype, 'dosini', "Neovim's own choice")
  t.equal(vim.lsp.get_clients({ bufnr = 0, _uninitialized = true }), {})
end)

test('a new .cfg file is claimed at its first rule, and the user can undo that', function()
  t.open('new.cfg', '')
  t.press('iS -> Missing<Esc>')
  t.equal(vim.bo.filetype, 'nltk')
  t.wait_for(t.flags, ';1:undefined;')
  vim.bo.filetype = 'cfg'
  t.press('A Other<Esc>')
  t.equal(vim.bo.filetype, 'cfg')
end)

test('JSGF and BNF are served, and a .gram file only with its header', function()
  t.open('python.gram', 'start: rule')
  t.equal(vim.bo.filetype, '')
  t.open('orders.gram', '#JSGF V1.0;\ngrammar orders;\npublic <c> = <missing>;')
  t.equal({ vim.bo.filetype, vim.bo.commentstring }, { 'jsgf', '// %s' })
  t.wait_for(t.flags, ';3:undefined;')
  t.open('list.bnf', '<list> ::= <missing>')
  t.wait_for(t.flags, ';1:undefined;')
  t.open('new.gram', '')
  t.press('i#JSGF V1.0;<Esc>')
  t.equal(vim.bo.filetype, 'jsgf')
end)
