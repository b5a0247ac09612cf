local test = ...
local t = require('support')

test('a sample line gives its sentence', function()
  for _, case in ipairs(t.cases('samples.json')) do
    local lines = vim.split(case.line, '\n')
    for row in ipairs(lines) do
      t.equal(require('paratax.sentence').of_sample_at(lines, row), case.sentence, case.line)
    end
  end
end)

test('the sample under the cursor is parsed, and its trees are drawn', function()
  t.open('flags.psg')
  t.press('G')
  vim.cmd('Paratax parse')
  local shown = t.wait_for(t.readings, 'the boy knows the girl in the park on the hill\n2 readings (transducer)')
  assert(shown:find('Reading 1.*%[Tree%].*─.*Phrasing'), shown)
  t.equal(vim.bo.filetype, 'psg', 'the cursor stays in the grammar')
end)

test('the selection is parsed, from the command line or a mapping', function()
  t.open('flags.psg')
  vim.keymap.set('x', '<F5>', '<Cmd>Paratax parse<CR>', { buffer = true })
  t.press('G0ftv5e:Paratax parse<CR>')
  t.wait_for(t.readings, 'the boy knows the girl\n1 reading')
  t.press('G0ftv8e<F5>')
  t.wait_for(t.readings, 'the boy knows the girl in the park\n1 reading')
  t.equal(#vim.api.nvim_list_wins(), 2, 'the split is used again')
end)

test('elsewhere a prompt asks for the sentence', function()
  t.open('weighted.cfg')
  t.wait_for(t.flags, ';6:unreachable;')
  t.press(':Paratax parse<CR><C-u>Hello world!<CR>')
  assert(t.wait_for(t.readings, 'hello world\n1 reading'):find('probability 0.75', 1, true))
end)

test('a sentence with no reading is marked where it fails', function()
  t.open('flags.psg')
  vim.cmd('Paratax parse the boy the girl')
  assert(t.wait_for(t.readings, 'No reading'):find('knows'), 'what was expected is listed')
  local marks = vim.api.nvim_buf_get_extmarks(vim.fn.bufnr('paratax://'), -1, 0, -1, { details = true })
  local mark = vim.iter(marks):find(function(candidate)
    return candidate[4].hl_group == 'DiagnosticUnderlineError'
  end)
  t.equal({ mark[3], mark[4].end_col }, { #'the boy ', #'the boy the' })
end)

test('the split says when the chart guided the transducer', function()
  t.open('tangled.psg')
  vim.cmd('Paratax parse a b')
  t.wait_for(t.readings, '1 reading (transducer, guided by the chart)')
end)

test('the fewest phrases that cover a failed sentence are drawn under its words', function()
  t.open('flags.psg')
  vim.cmd('Paratax parse the boy knows the girl 猫 in the park')
  t.wait_for(t.readings, table.concat({
    'the boy knows the girl 猫  in the park',
    '└─────────S──────────┘ └?┘ └───PP────┘',
  }, '\n'))
end)

test('pieces are folded to the width of the split', function()
  local pieces = { { label = 'NP', from = 0, to = 3 }, { label = 'Verb', from = 3, to = 4 } }
  local lines = require('paratax.pieces').lines(pieces, { 'very', 'grey', 'owls', 'go' }, 11)
  local texts = vim.tbl_map(function(line)
    return vim.iter(line):map(function(part)
      return part[1]
    end):join('')
  end, lines)
  t.equal(texts, { 'very grey', '└──NP────', 'owls   go  ', '─NP┘ └Verb┘' })
end)

test('the readings open again after they were closed or deleted', function()
  t.open('flags.psg')
  for _, keys in ipairs({ '<C-w>wq', '<C-w>w:bdelete<CR>', '<C-w>w:bwipeout<CR>', '<C-w>o' }) do
    vim.cmd('Paratax parse the boy knows the girl')
    t.wait_for(t.readings, '1 reading')
    t.press(keys)
    t.equal(t.readings(), '', keys)
  end
end)

test('a slow parse says so, and only the latest sentence is shown', function()
  t.open('flags.psg')
  t.wait_for(t.flags, 'ambiguous')
  local server = assert(vim.api.nvim_get_proc_children(vim.fn.getpid())[1])
  vim.uv.kill(server, 'sigstop')
  local said_so = pcall(function()
    vim.cmd('Paratax parse the boy knows the girl')
    vim.cmd('Paratax parse the girl')
    t.wait_for(t.readings, 'the girl\nParsing…')
  end)
  vim.uv.kill(server, 'sigcont')
  assert(said_so, t.readings())
  t.wait_for(t.readings, 'the girl\nNo reading')
end)

test('parsing starts a server that has stopped', function()
  t.open('flags.psg')
  t.wait_for(t.flags, 'ambiguous')
  vim.lsp.stop_client(vim.lsp.get_clients())
  t.wait_for(function()
    return ('<%d clients>'):format(#vim.lsp.get_clients())
  end, '<0 clients>')
  vim.cmd('Paratax parse the boy knows the girl')
  t.wait_for(t.readings, '1 reading')
end)
