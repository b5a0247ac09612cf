local test = ...
local t = require('support')

---Parses with the feature grammar, and goes to the split.
---@param sentence string
---@param expected string
local function parse(sentence, expected)
  t.open('agreement.fcfg')
  vim.cmd('Paratax parse ' .. sentence)
  t.wait_for(t.readings, expected)
  t.press('<C-w>w')
end

---@param pattern string
local function move_to(pattern)
  assert(vim.fn.search(pattern, 'w') > 0, t.readings())
  vim.cmd.doautocmd('CursorMoved')
end

test('a matrix has brackets, tags and names', function()
  local agreement = { tag = 1, rows = { { feature = '数', value = 'pl' }, { feature = 'PER', value = '3' } } }
  t.equal(require('paratax.matrix').lines({
    rows = {
      { feature = 'A', value = agreement },
      { feature = 'B', value = { tag = 1, rows = {} } },
      { feature = 'C', value = { rows = {} } },
      { feature = '/', value = { name = 'NP', rows = { { feature = 'F', value = 'a\nb' } } } },
    },
  }), {
    '⎡A  (1)⎡数   pl⎤⎤',
    '⎢      ⎣PER  3 ⎦⎥',
    '⎢B  (1)         ⎥',
    '⎢C  [ ]         ⎥',
    '⎣/  NP[F  a b]  ⎦',
  })
end)

test('the phrase at the cursor shows its features, until the split is left or closed', function()
  parse('owls hoot', 'Meaning   hoot(owls)')
  move_to([[\<NP\>]])
  t.equal(t.hover(), 'NP ⎡AGR  ⎡NUM  pl⎤⎤\n   ⎢     ⎣PER  3 ⎦⎥\n   ⎣SEM  owls     ⎦')
  t.press('<C-w>w')
  t.equal(t.hover(), '')
  t.press('<C-w>w')
  move_to([[\<VP\>]])
  t.wait_for(t.hover, [[\x.hoot(x)]])
  t.press('q')
  t.equal(#vim.api.nvim_list_wins(), 1)
end)

test('all features are drawn on request, and a view has the full labels', function()
  parse('owls hoot', 'Reading 1')
  t.press('gf')
  t.wait_for(t.readings, 'AGR=[NUM=pl, PER=3]')
  t.press('gf')
  t.wait_for_no(t.readings, 'AGR=')
  t.press('<Tab>')
  t.wait_for(t.readings, 'Featured  (S[SEM=<hoot(owls)>] (NP[')
  t.press('"agb')
  t.wait_for(function()
    return vim.fn.getreg('a')
  end, '(S[SEM=<hoot(owls)>] (NP[')
end)

test('readings that differ only in features say so, and can be chosen', function()
  parse('sheep slept', '2 readings')
  assert(vim.list_contains(t.highlighted('ParataxDifference'), 'N'), t.readings())
  move_to([[^\s.*\<NP\>\s\+VP]])
  local first = t.hover()
  t.press(']]')
  assert(t.wait_for(t.readings, 'Reading 2'):find('Reading 2[^\n]*\n[^\n]*NUM'), t.readings())
  assert(t.hover() ~= first, first)
  move_to([=[\[NP\?\[.*NUM=sg]=])
  t.press('+')
  assert(t.wait_for(t.readings, '1 reading left'):find('\nkept [^\n]*NUM=sg'), t.readings())
end)

test('a clash leads to its rule', function()
  parse('owls hoots', '<CR> goes to the rule, on line 2.')
  t.press('<CR>')
  t.equal({ vim.bo.filetype, vim.fn.line('.') }, { 'nltk', 2 })
end)
