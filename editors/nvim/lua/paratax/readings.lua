-- The split that shows one reading of a sentence, and keeps up with the grammar.
local Pane = require('paratax.pane')
local choices = require('paratax.choices')
local matrix = require('paratax.matrix')
local phrase = require('paratax.phrase')
local report = require('paratax.report')
local request = require('paratax.request')
local views = require('paratax.views')

local M = {}

local NOTICEABLE_MS = 300
local BATCH = 10
-- Every reading up to the wanted one is fetched.
local MAX_READINGS = 1000

local send_parse, send_copy = request.sender('parse'), request.sender('parse')
local send_sample = request.sender('addSample')
local pane
-- What the user asked for: { grammar, sentence, options, view, number, decisions, shows_all, shows_features }.
local wanted
-- What the split holds: { grammar, answer, encoding, number, first_row, width, rows, decisions }.
local shown
-- Tells the last request from those that it cancelled.
local latest

local function is_served(grammar)
  return vim.api.nvim_buf_is_loaded(grammar) and vim.lsp.get_clients({ name = 'paratax', bufnr = grammar })[1]
end

local function reading()
  return (shown.answer.readings or {})[shown.number]
end

local function node_at_cursor()
  local nodes = reading() and reading().nodes
  return nodes and phrase.at_cursor(nodes, shown.first_row)
end

local function follow_cursor()
  local node = shown.rows.choices[vim.fn.line('.')] or node_at_cursor()
  phrase.mark(node, shown.answer.words, shown.first_row)
  matrix.show(node, shown.width)
end

local function render(answer, client)
  local window = pane:open()
  local window_width = vim.api.nvim_win_get_width(window)
  if answer.readings and #answer.readings > 0 then
    wanted.number = math.min(wanted.number, #answer.readings)
  end
  local page = report.lay_out(answer, wanted, window_width)
  shown = { grammar = wanted.grammar, answer = answer, number = wanted.number, first_row = page.first_row }
  shown.rows = page.rows
  shown.width = page.width
  shown.decisions = wanted.decisions
  shown.encoding = client and client.offset_encoding
  pane:show(page.lines)
  -- Wrapping would tear a wide tree apart.
  vim.wo[window][0].wrap = page.width <= window_width
  if window == vim.api.nvim_get_current_win() then
    follow_cursor()
  end
end

local function fields(more)
  local most = math.ceil(wanted.number / BATCH) * BATCH
  local narrowing = choices.are_offered(wanted.grammar, wanted.options) and choices.fields(wanted.decisions) or {}
  local own = { sentence = wanted.sentence, max_readings = most, features = wanted.shows_features }
  return vim.tbl_extend('force', wanted.options, narrowing, more, own)
end

-- Only a new sentence may open the split, and only once: the user can close it while the server works.
local function fetch(may_open)
  local asked = wanted
  local function show(answer, client)
    if wanted == asked and choices.are_outdated(asked.decisions, answer) then
      asked.decisions = {}
      request.say('the sentence now has other words, so your choices were undone.')
      return fetch(may_open)
    elseif wanted == asked and (may_open or pane:window()) then
      render(answer, client)
      if may_open then
        vim.api.nvim_win_set_cursor(pane:window(), { 1, 0 })
      end
    end
    may_open = false
  end
  local sent = send_parse(wanted.grammar, fields(views.all[wanted.view].fields), show, function(failure)
    if failure.code == vim.lsp.protocol.ErrorCodes.ContentModified and is_served(asked.grammar) then
      return fetch(may_open)
    end
    show({ sentence = asked.sentence, error = failure.message })
  end)
  vim.defer_fn(function()
    if sent and may_open and latest == show then
      show({ sentence = asked.sentence, waiting = true })
    end
  end, NOTICEABLE_MS)
  latest = show
  return sent
end

local function step_reading(direction)
  local count = shown.answer.count
  local last = math.min(count == 'infinite' and math.huge or tonumber(count or 0), MAX_READINGS)
  if last > 0 then
    local number = wanted.number + direction * vim.v.count1
    -- To wrap round a long list would fetch all of it.
    wanted.number = last <= BATCH and (number - 1) % last + 1 or math.max(1, math.min(number, last))
    fetch()
  end
end

local function step_view(direction)
  for _ = 1, vim.v.count1 do
    repeat
      wanted.view = (wanted.view - 1 + direction) % #views.all + 1
    until views.is_offered(views.all[wanted.view], reading())
  end
  fetch()
end

-- Keeps or rules out the choice at the cursor, or else the best one.
local function decide(is_kept)
  local rows = shown.rows
  local choice = rows.choices[vim.fn.line('.')] or rows.choices[rows.first]
  if not choices.are_offered(wanted.grammar, wanted.options) then
    request.warn('only the chart parser can narrow readings. Parse without --engine, --model or --from.')
  elseif not choice then
    request.warn('there is no phrase to choose.')
  elseif shown.decisions == wanted.decisions then -- or the key came before the answer to the last one
    local decision = vim.tbl_extend('error', choice, { keep = is_kept, words = shown.answer.words })
    wanted.decisions = vim.list_extend(vim.list_slice(wanted.decisions), { decision })
    wanted.number = 1
    vim.api.nvim_win_set_cursor(0, { rows.first, 0 })
    fetch()
  end
end

-- Takes back the decision at the cursor, or else the last one.
local function undo(is_all)
  if #wanted.decisions == 0 then
    return request.warn('there is no choice to undo.')
  end
  local undone = shown.rows.decisions[vim.fn.line('.')] or wanted.decisions[#wanted.decisions]
  wanted.decisions = vim.tbl_filter(function(decision)
    return not is_all and decision ~= undone
  end, wanted.decisions)
  wanted.number = 1
  -- Left in place, the cursor could land on another decision as the lines move.
  vim.api.nvim_win_set_cursor(0, { shown.rows.first or 1, 0 })
  fetch()
end

local function toggle_all()
  wanted.shows_all = not wanted.shows_all
  fetch()
end

local function toggle_features()
  wanted.shows_features = not wanted.shows_features or nil
  fetch()
end

local function jump()
  if vim.api.nvim_buf_is_valid(shown.grammar) then
    local clash = vim.tbl_get(shown.answer, 'failure', 'clash')
    phrase.jump(clash or node_at_cursor(), shown.grammar, shown.encoding)
  else
    request.warn('the grammar has been closed.')
  end
end

local function copy(field, name)
  local register = vim.v.register
  local view = views.all[wanted.view]
  local more = { view = { field }, draw = view.fields.draw }
  local number = wanted.number
  send_copy(wanted.grammar, fields(more), function(answer)
    -- In brackets, a tree other than the reading's own has its own field.
    local text = vim.tbl_get(answer, 'readings', number, field == 'tree' and (more.draw or view.only_with) or field)
    if type(text) ~= 'string' then
      return request.warn('there is no tree to copy.')
    end
    vim.fn.setreg(register, text, 'l')
    request.say(('copied reading %d as %s.'):format(number, name))
  end)
end

local function keep()
  local tree = reading() and reading().tree
  if type(tree) ~= 'string' then
    return request.warn('there is no tree to keep.')
  end
  send_sample(shown.grammar, { tree = tree }, function(edit, client)
    vim.lsp.util.apply_workspace_edit(edit, client.offset_encoding)
    request.say('added this reading as a %tree sample.')
  end)
end

local function ask_again()
  M.ask(wanted.grammar, wanted.options)
end

local function with(action, ...)
  local arguments = { ... }
  return function()
    action(unpack(arguments))
  end
end

pane = Pane.new('readings', {
  { ']]', 'Next reading', with(step_reading, 1) },
  { '[[', 'Previous reading', with(step_reading, -1) },
  { '<Tab>', 'Next view', with(step_view, 1) },
  { '<S-Tab>', 'Previous view', with(step_view, -1) },
  { '<CR>', 'Go to the production', jump },
  { '+', 'Keep the phrase', with(decide, true) },
  { '-', 'Rule out the phrase', with(decide, false) },
  { 'u', 'Undo a choice', with(undo, false) },
  { 'U', 'Undo all choices', with(undo, true) },
  { 'a', 'Show all choices, or a few', toggle_all },
  { 'gf', 'Draw all features in the tree, or none', toggle_features },
  { 'i', 'Edit the sentence', ask_again },
  { 's', 'Keep this reading as a sample', keep },
  { 'gb', 'Copy as brackets', with(copy, 'tree', 'brackets') },
  { 'gl', 'Copy as LaTeX', with(copy, 'latex', 'LaTeX') },
  { 'gs', 'Copy as SVG', with(copy, 'svg', 'SVG') },
}, function(buffer)
  vim.api.nvim_create_autocmd('CursorMoved', { buffer = buffer, callback = follow_cursor })
  vim.api.nvim_create_autocmd({ 'WinLeave', 'BufLeave' }, { buffer = buffer, callback = matrix.hide })
end)

-- Parses a sentence, and leaves the cursor where it is. While the split is open the view stays, and so do the
-- decisions on the same sentence.
function M.show(grammar, sentence, options)
  local before = wanted
  local open = pane:window() and before or {}
  wanted = { grammar = grammar, sentence = sentence, options = options or {}, view = open.view or 1, number = 1 }
  wanted.shows_features = open.shows_features
  local is_same = open.grammar == grammar and open.sentence == sentence and vim.deep_equal(open.options, wanted.options)
  wanted.decisions = is_same and open.decisions or {}
  if not fetch(true) then
    wanted = before
  end
end

function M.ask(grammar, options)
  vim.ui.input({ prompt = 'Sentence to parse: ', default = wanted and wanted.sentence }, function(typed)
    if typed and typed:find('%S') then
      M.show(grammar, typed, options)
    end
  end)
end

M.refresh = require('paratax.debounce')(function(grammar)
  if wanted and wanted.grammar == grammar and pane:window() and is_served(grammar) then
    fetch()
  end
end)

return M
