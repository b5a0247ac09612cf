-- Lays out the server's answer to a parse as lines. A line is a list of { text, highlight } pieces.
local choices = require('paratax.choices')
local pieces = require('paratax.pieces')
local views = require('paratax.views')

local M = {}

local KEYS = ']] [[ reading   <Tab> view   <CR> production   s sample   g? more'

local function given(value)
  return value ~= nil and value ~= vim.NIL
end

local function add_text(lines, text, highlight)
  for line in vim.gsplit(text, '\n', { trimempty = true }) do
    table.insert(lines, { { line, highlight } })
  end
end

local function sentence_line(answer)
  local position = given(answer.failure) and answer.failure.position
  local line = {}
  for index, word in ipairs(answer.words) do
    table.insert(line, { word, index == position and 'DiagnosticUnderlineError' or 'Title' })
    table.insert(line, { ' ' })
  end
  table.remove(line)
  return #line > 0 and line or { { '(no words)', 'Title' } }
end

local function summary(answer, is_narrowed)
  local counts = { ['0'] = 'No reading', ['1'] = '1 reading', infinite = 'Infinitely many readings' }
  local text = counts[answer.count] or (answer.count .. ' readings')
  if is_narrowed and not given(answer.failure) then
    return text .. (answer.count == '1' and ' left: s keeps it as a sample' or ' left')
  elseif answer.guided then
    return text .. ' (transducer, guided by the chart)'
  elseif answer.model then
    return ('%s (%s model)'):format(text, answer.model)
  end
  return ('%s (%s)'):format(text, answer.engine == 'chart' and 'chart parser' or answer.engine)
end

local function reading_line(number, reading)
  local facts = {}
  if given(reading.probability) then
    facts = { ('probability %.3g'):format(reading.probability) }
  end
  for _, degree in ipairs({ 'center', 'zigzag', 'depth', 'coordination' }) do
    if given(reading[degree]) then
      table.insert(facts, ('%s %d'):format(degree, reading[degree]))
    end
  end
  return { { 'Reading ' .. number, 'Title' }, { '  ' .. table.concat(facts, ', '), 'Comment' } }
end

local function view_line(shown, reading)
  local offered = vim.tbl_filter(function(view)
    return view == shown or views.is_offered(view, reading)
  end, views.all)
  return vim.tbl_map(function(view)
    -- The brackets tell the view where there is no colour.
    return view == shown and { '[' .. view.name .. ']', 'ParataxView' } or { ' ' .. view.name .. ' ', 'Comment' }
  end, offered)
end

local function width(line)
  return vim.iter(line):fold(0, function(sum, piece)
    return sum + vim.api.nvim_strwidth(piece[1])
  end)
end

-- Returns the `lines` and the `rows` of the choices; and for a tree or a table, its `first_row` from 0 and its `width`.
function M.lay_out(answer, wanted, window_width)
  local lines = {}
  local view = views.all[wanted.view]
  local number = wanted.number
  if answer.waiting or given(answer.error) then
    add_text(lines, answer.sentence, 'Title')
    add_text(lines, answer.error or 'Parsing…', answer.error and 'DiagnosticError' or 'Comment')
    return { lines = lines, rows = choices.add_lines(lines, answer, wanted), width = 0 }
  end
  table.insert(lines, sentence_line(answer))
  add_text(lines, summary(answer, #wanted.decisions > 0))
  add_text(lines, answer.note or '', 'Comment')
  if given(answer.failure) then
    add_text(lines, answer.failure.message, 'DiagnosticError')
    if answer.failure.clash then
      add_text(lines, ('<CR> goes to the rule, on line %d.'):format(answer.failure.clash.line), 'Comment')
    end
    local drawn = pieces.lines(answer.failure.pieces or {}, answer.words, window_width)
    if #drawn > 0 then
      vim.list_extend(lines, { {}, { { 'The fewest phrases that cover the words:', 'Comment' } } })
      vim.list_extend(lines, drawn)
    end
  end
  local rows = choices.add_lines(lines, answer, wanted)
  if not answer.readings[number] then
    return { lines = lines, rows = rows, width = 0 }
  end
  local reading = answer.readings[number]
  vim.list_extend(lines, { {}, reading_line(number, reading) })
  add_text(lines, reading.difference or '', 'ParataxDifference')
  vim.list_extend(lines, { view_line(view, reading), {} })
  local figure, texts = views.lines(view, answer.readings, number)
  local page = { lines = lines, rows = rows, first_row = #lines }
  page.width = vim.iter(figure):map(width):fold(0, math.max)
  for _, block in ipairs({ figure, texts }) do
    if #block > 0 then
      table.insert(vim.list_extend(lines, block), {})
    end
  end
  add_text(lines, KEYS, 'Comment')
  return page
end

return M
