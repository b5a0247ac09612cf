-- The ways to show one reading. A line is a list of { text, highlight } pieces.
local M = {}

-- One long cell must not pad every other row.
local MAX_COLUMN_WIDTH = 60
-- JSON objects lose their order in Lua. Any other column follows these, by name.
local COLUMN_ORDER = { 'rule', 'from', 'to', 'read', 'write', 'state' }

-- `fields` is what to ask the server for, and `texts` the one-line forms that go under a picture.
-- A view with `only_with` is offered only for a reading that has that field.
M.all = {
  { name = 'Tree', fields = { view = { 'tree' } }, texts = { 'meaning', 'phrasing' } },
  { name = 'Featured', fields = {}, texts = { 'featured', 'meaning' }, only_with = 'featured' },
  { name = 'Affixed', fields = {}, texts = { 'affixed', 'tree', 'tape', 'meaning' } },
  { name = 'Readjusted', fields = { view = { 'tree' }, draw = 'readjusted' }, texts = { 'phrasing' } },
  { name = 'Coordinate', fields = { view = { 'tree' }, draw = 'coordinate' }, texts = {} },
  { name = 'Trace', fields = { trace = true }, texts = {} },
}

---@param view table One of `M.all`.
---@param reading table?
---@return boolean
function M.is_offered(view, reading)
  return not view.only_with or (reading or {})[view.only_with] ~= nil
end

local function identity(node)
  return ('%d %d %s %s'):format(node.from, node.to, node.label, node.features and vim.inspect(node.features) or '')
end

-- Returns a test for the phrases that some of the readings lack.
local function differences(readings)
  local counts = {}
  for _, reading in ipairs(readings) do
    local seen = {}
    for _, node in ipairs(reading.nodes or {}) do
      local key = identity(node)
      counts[key] = (counts[key] or 0) + (seen[key] and 0 or 1)
      seen[key] = true
    end
  end
  return function(node)
    return counts[identity(node)] < #readings
  end
end

-- Branches are the box-drawing characters, U+2500 to U+253F.
local function add_branches_and_words(pieces, text)
  local from = 1
  for start, branch in text:gmatch('()(\226\148[\128-\191])') do
    vim.list_extend(pieces, { { text:sub(from, start - 1), 'ParataxWord' }, { branch, 'ParataxBranch' } })
    from = start + #branch
  end
  table.insert(pieces, { text:sub(from), 'ParataxWord' })
end

local function drawing_lines(reading, differs)
  local by_row, lines = {}, {}
  for _, node in ipairs(reading.nodes) do
    by_row[node.cell.row + 1] = by_row[node.cell.row + 1] or {}
    table.insert(by_row[node.cell.row + 1], node)
  end
  for row, text in ipairs(vim.split(reading.drawing, '\n')) do
    local pieces, done = {}, 0
    for _, node in ipairs(by_row[row] or {}) do
      add_branches_and_words(pieces, text:sub(done + 1, node.cell.start))
      table.insert(pieces, { node.label, differs(node) and 'ParataxDifference' or 'ParataxPhrase' })
      done = node.cell['end']
    end
    add_branches_and_words(pieces, text:sub(done + 1))
    lines[row] = pieces
  end
  return lines
end

local function column_names(row)
  local names = vim.tbl_filter(function(name)
    return row[name] ~= nil
  end, COLUMN_ORDER)
  return vim.list_extend(names, vim.tbl_filter(function(name)
    return not vim.list_contains(COLUMN_ORDER, name)
  end, vim.fn.sort(vim.tbl_keys(row))))
end

local function cell_text(cell)
  return type(cell) == 'table' and table.concat(cell, ' | ') or cell or ''
end

local function table_lines(rows)
  local names, widths, heading = column_names(rows[1]), {}, {}
  for _, name in ipairs(names) do
    heading[name], widths[name] = name, #name
    for _, row in ipairs(rows) do
      widths[name] = math.max(widths[name], math.min(vim.api.nvim_strwidth(cell_text(row[name])), MAX_COLUMN_WIDTH))
    end
  end
  local function line(row, highlight)
    local cells = vim.tbl_map(function(name)
      local cell = cell_text(row[name])
      return cell .. (' '):rep(widths[name] - vim.api.nvim_strwidth(cell))
    end, names)
    return { { (table.concat(cells, '  '):gsub(' +$', '')), highlight } }
  end
  return vim.list_extend({ line(heading, 'Title') }, vim.tbl_map(line, rows))
end

-- Returns the lines that must not be wrapped, and the ones that follow them.
function M.lines(view, readings, number)
  local reading, figure, texts = readings[number], {}, {}
  if reading.drawing then
    figure = drawing_lines(reading, differences(readings))
  elseif reading.trace then
    figure = table_lines(reading.trace)
  end
  for _, name in ipairs(view.texts) do
    if type(reading[name]) == 'string' then
      table.insert(texts, { { ('%-10s'):format((name:gsub('^%l', string.upper))), 'Comment' }, { reading[name] } })
    end
  end
  if #figure + #texts == 0 then
    texts = { { { 'This reading has no such view.', 'Comment' } } }
  end
  return figure, texts
end

return M
