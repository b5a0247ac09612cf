local test = ...
local t = require('support')

local AMBIGUOUS = 'the boy knows the girl in the park on the hill'

-- Parses, and goes to the split.
local function parse(sentence, expected)
  vim.cmd('Paratax parse ' .. sentence)
  t.wait_for(t.readings, expected or 'Reading 1')
  t.press('<C-w>w')
end

local function text_at_cursor()
  return vim.fn.getline('.'):sub(vim.fn.col('.'))
end

test('keys step through the readings, and the phrases that differ are marked', function()
  t.open('flags.psg')
  parse(AMBIGUOUS)
  local first = t.readings():match('%[Tree%].*')
  t.equal(#t.highlighted('ParataxDifference'), 2)
  t.press(']]')
  assert(t.wait_for(t.readings, 'Reading 2'):match('%[Tree%].*') ~= first)
  t.press(']]')
  t.equal(t.wait_for(t.readings, 'Reading 1'):match('%[Tree%].*'), first)
  t.press('[[')
  t.wait_for(t.readings, 'Reading 2')
end)

test('readings past the first ten are fetched, up to the last', function()
  t.open('g.psg', "S -> S S | 'a'")
  parse('a a a a a', '14 readings')
  t.press('11]]')
  t.wait_for(t.readings, 'Reading 12')
  t.press('99]]')
  t.wait_for(t.readings, 'Reading 14')
end)

test('Tab steps through the views', function()
  t.open('flags.psg')
  parse('the boy knows that the girl knows that the boy knows the hill')
  for _, view in ipairs({
    { 'Affixed', '\nAffixed .*\nTree +%(S %(NP' },
    { 'Readjusted', '─.*Phrasing +the boy knows | that' },
    { 'Coordinate', 'S^1.*S/S.*τ' },
    { 'Trace', '\nread +write +state\n.*\nboy ' },
    { 'Tree', '─' },
  }) do
    t.press('<Tab>')
    assert(t.wait_for(t.readings, '[' .. view[1] .. ']'):find(view[2]), t.readings())
  end
  t.press('<S-Tab>')
  t.wait_for(t.readings, '[Trace]')
  vim.cmd('wincmd w | Paratax parse --model augmented the boy knows the girl')
  assert(t.wait_for(t.readings, 'augmented model'):find('\nread +state +store\n'), t.readings())
end)

test('the incremental interpreter shows a meaning and its stack, and no tree', function()
  t.open('main.psg', "S -> NP VP ; VP(NP)\nVP -> V NP ; V(NP)\nNP -> 'joe' | 'mary'\nV -> 'fed'\n")
  parse('--model incremental joe fed mary')
  assert(t.readings():find('\nMeaning +fed%(mary%)%(joe%)\n'), t.readings())
  t.press('<S-Tab>')
  local trace = t.wait_for(t.readings, '[Trace]')
  assert(trace:find('\nop +stack\n.*\nshift +{S, VP, \\vp%. vp%(joe%)} | {V, nil, fed}\n'), trace)
end)

test('Enter goes to the production, after wide characters and in an import', function()
  local path = t.open('main.psg', "%import 'words.psg'\nS -> '😀' | 名詞 V̄\n")
  vim.fn.writefile({ "名詞 -> '猫'", "V̄ -> '😀' | '寝る'" }, vim.fs.dirname(path) .. '/words.psg')
  vim.cmd.edit()
  parse('猫 寝る')
  vim.fn.search('^ *\\zsS$')
  t.press('<CR>')
  t.equal({ vim.fn.expand('%:t'), text_at_cursor() }, { 'main.psg', '名詞 V̄' })
  t.press('<C-w>wjj$')
  vim.api.nvim_exec_autocmds('CursorMoved', { buffer = 0 })
  t.equal(t.highlighted('ParataxCurrent'), { '寝る', 'V̄' })
  t.wait_for(t.virtual_text, "V̄ -> '寝る'")
  t.press('<CR>')
  t.equal({ vim.fn.expand('%:t'), text_at_cursor() }, { 'words.psg', "'寝る'" })
  t.wait_for(t.readings, 'Reading 1')
end)

test('the split follows unsaved edits, and stays closed once it is closed', function()
  t.open('g.psg', "S -> 'a'\n")
  vim.cmd('Paratax parse a b')
  t.wait_for(t.readings, 'No reading')
  t.press("A 'b'<Esc>")
  t.wait_for(t.readings, '1 reading')
  t.press('<C-w>wqA Missing<Esc>')
  t.wait_for(t.flags, 'undefined')
  t.press('o%ok a b<Esc>')
  t.wait_for(t.virtual_text, '▸')
  t.equal(t.readings(), '')
end)

test('a reading is copied as brackets, LaTeX and SVG', function()
  t.open('weighted.cfg')
  parse('hello <b>&amp;</b>')
  for keys, part in pairs({
    gb = '(S (Greeting hello) (Name <b>&amp;</b>))',
    gl = '\\textless{}b\\textgreater{}\\&amp;',
    gs = '&lt;b&gt;&amp;amp;',
  }) do
    t.press('"a' .. keys)
    t.wait_for(function()
      return vim.fn.getreg('a')
    end, part)
  end
end)

test('s keeps the reading as a sample, and i edits the sentence', function()
  t.open('g.psg', "S -> 'a' S | 'b'\n")
  parse('b')
  t.press('i<C-b>a <CR>')
  t.wait_for(t.readings, 'a b\n1 reading')
  t.press('s<C-w>w')
  t.wait_for(t.text, '%tree (S a (S b))')
end)

test('the keys say so when the grammar has been closed', function()
  t.open('flags.psg')
  local grammar = vim.api.nvim_get_current_buf()
  parse(AMBIGUOUS)
  vim.cmd.bwipeout(grammar)
  t.press('10G<CR><Tab>')
  t.equal(t.notices(), 'Paratax: the grammar has been closed.\nParatax: the grammar has been closed.')
end)
