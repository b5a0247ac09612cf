local test = ...
local t = require('support')

local KINDS = {
  Function = 'rule',
  Label = 'feature',
  Type = 'category',
  String = 'word',
  SpecialChar = 'escape',
  Constant = 'constant',
  Operator = 'operator',
  Number = 'number',
  Keyword = 'keyword',
  Identifier = 'meaning',
  Comment = 'comment',
}

local function kind(group)
  while group and not KINDS[group] do
    group = vim.api.nvim_get_hl(0, { name = group }).link
  end
  return KINDS[group]
end

local function tokens(row)
  local line, found, start = vim.fn.getline(row), {}, 1
  for column = 1, #line do
    local id = vim.fn.synID(row, column, true)
    if column == #line or vim.fn.synID(row, column + 1, true) ~= id then
      local name = id ~= 0 and kind(vim.fn.synIDattr(id, 'name'))
      if name then
        table.insert(found, name .. ' ' .. vim.trim(line:sub(start, column)))
      end
      start = column + 1
    end
  end
  return found
end

for dialect, name in pairs({ psg = 'g.psg', nltk = 'g.pcfg', jsgf = 'g.jsgf', bnf = 'g.bnf', pidgin = 'g.pidgin' }) do
  test('highlighting of ' .. dialect, function()
    local cases = vim.tbl_filter(function(case)
      return vim.list_contains(case.dialects, dialect)
    end, t.cases('highlighting.json'))
    t.open(name, '')
    for row, case in ipairs(cases) do
      vim.fn.setline(row, case.line)
      t.equal(tokens(row), case.tokens, case.line)
    end
  end)
end
