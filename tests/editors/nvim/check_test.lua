local test = ...
local t = require('support')

test('check gives the verdict with its grounds', function()
  t.open('weighted.cfg')
  vim.cmd('Paratax check')
  t.wait_for(t.notices, 'verdict on weighted.cfg: unambiguous. No sentence has two trees.')
end)

test('check claims nothing of a grammar that was not all read', function()
  t.open('g.psg', "S -> 'a'\nS -> ( 'a'\n")
  vim.cmd('Paratax check')
  t.wait_for(t.notices, 'verdict on g.psg: unknown. ')
end)

test('check reports its progress, and an edit stops it', function()
  t.open('slow.psg')
  vim.lsp.status() -- drops the progress of earlier tests
  vim.cmd('Paratax check')
  local seen = ''
  t.wait_for(function()
    seen = seen .. vim.lsp.status()
    return seen
  end, 'Checking ambiguity')
  t.press('dd')
  t.wait_for(t.notices, 'the grammar was changed')
end)
