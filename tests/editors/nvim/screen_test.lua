local test = ...
local screen = require('screen')
local t = require('support')

test('the screen shows flags, choices and a tree together', function()
  vim.o.termguicolors = true
  vim.o.lines = 37
  local path = vim.fs.normalize(t.plugin .. '/../../examples/english.psg')
  vim.cmd.edit(vim.fn.fnameescape(vim.fn.fnamemodify(path, ':.')))
  vim.wo.wrap, vim.wo.number = false, true
  t.wait_for(t.flags, 'ambiguous')
  vim.cmd('Paratax parse The girl saw the man with the telescope on the hill.')
  t.wait_for(t.readings, '5 readings')
  t.press('<C-w>w-<C-w>w')
  t.wait_for(t.readings, 'readings left')
  vim.cmd('vertical resize 80')
  t.press('9Gzt20G')
  local _, float = vim.diagnostic.open_float({ header = '', border = 'rounded', max_width = 66, severity = 'WARN' })
  vim.wo[float].linebreak = true
  vim.o.breakat = ' '
  for _, part in ipairs({ 'rule out', 'ruled out', 'postfix', 'is ambiguous', '[Tree]', '┴' }) do
    t.wait_for(screen.text, part)
  end
  -- tests/parts/neovim.sh makes the README's picture from this.
  if vim.env.PARATAX_SCREEN then
    vim.fn.writefile(vim.split(screen.svg(), '\n'), vim.env.PARATAX_SCREEN)
  end
end)
