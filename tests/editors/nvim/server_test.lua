local test = ...
local t = require('support')

local function hover_on_arrow(line)
  t.wait_for(t.flags, 'ambiguous')
  t.press(line .. 'Gf-K')
end

test('recursion and ambiguity are flagged on their rules', function()
  t.open('flags.psg')
  for _, flag in ipairs({ '3:center-embedding', '8:left-recursion', '6:right-recursion', '8:ambiguous' }) do
    t.wait_for(t.flags, ';' .. flag .. ';')
  end
end)

test('K explains an affix', function()
  t.open('flags.psg')
  hover_on_arrow(8)
  t.wait_for(t.hover, 'postfix')
end)

test('K explains a readjustment', function()
  t.open('flags.psg')
  hover_on_arrow(6)
  t.wait_for(t.hover, 'embedded-sentence')
end)

test('an unsaved edit is checked and parsed with', function()
  local path = t.open('flags.psg')
  t.wait_for(t.flags, 'ambiguous')
  t.press("GoN -> '😀' Missing<Esc>")
  t.wait_for(t.flags, ';18:undefined;')
  local flag = vim.diagnostic.get(0, { lnum = 17, severity = vim.diagnostic.severity.ERROR })[1]
  t.equal(vim.api.nvim_buf_get_text(0, 17, flag.col, 17, flag.end_col, {}), { 'Missing' })

  t.press('$daw')
  vim.cmd('Paratax parse the 😀 knows the boy')
  t.wait_for(t.readings, 'the 😀 knows the boy\n1 reading')
  t.wait_for(function()
    return t.flags():find('undefined') and t.flags() or 'mended'
  end, 'mended')
  t.equal(t.read(path), t.fixture('flags.psg'))
end)

test('a missing server gets one message that says how to install it', function()
  local grammar = vim.fn.fnameescape(t.write('flags.psg'))
  local output = vim.system({
    vim.v.progpath, '--clean', '--headless', '-n',
    '--cmd', ('lua vim.opt.runtimepath:prepend(%q)'):format(t.plugin),
    '--cmd', 'lua vim.lsp.config("paratax", { cmd = { "no-such-paratax", "lsp" } })',
    '-c', 'edit ' .. grammar, '-c', 'edit other.psg', '-c', 'lua vim.schedule(vim.cmd.qall)',
  }):wait().stderr
  local install = 'cargo install --path ' .. vim.fs.normalize(t.plugin .. '/../../server')
  t.equal(vim.trim(output), 'Paratax: the server "no-such-paratax" was not found. Install it with: ' .. install)
end)
