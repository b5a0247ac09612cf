local M = {}

local PATIENCE_MS = 60000
local here = vim.fs.dirname(vim.fs.abspath(debug.getinfo(1, 'S').source:sub(2)))

M.plugin = vim.fs.normalize(here .. '/../../../editors/nvim')

function M.read(path)
  local file = assert(io.open(path, 'rb'))
  local text = file:read('*a')
  file:close()
  return text
end

function M.fixture(name)
  return M.read(here .. '/../fixtures/' .. name)
end

function M.cases(name)
  return vim.json.decode(M.fixture(name), { luanil = { object = true } })
end

-- Writes a file, by default a copy of the fixture of that name, in a new folder.
function M.write(name, text)
  local folder = vim.fn.tempname() .. ' é'
  vim.fn.mkdir(folder)
  local path = folder .. '/' .. name
  local file = assert(io.open(path, 'wb'))
  file:write(text or M.fixture(name))
  file:close()
  return path
end

function M.open(name, text)
  local path = M.write(name, text)
  vim.cmd.edit(vim.fn.fnameescape(path))
  return path
end

function M.press(keys)
  vim.api.nvim_feedkeys(vim.keycode(keys), 'mtx', false)
end

function M.equal(actual, expected, about)
  if not vim.deep_equal(actual, expected) then
    error(('%s\nexpected %s\nbut got %s'):format(about or '', vim.inspect(expected), vim.inspect(actual)), 2)
  end
end

-- Waits until the text that `look` returns has the part, and returns that text.
function M.wait_for(look, part)
  local found = vim.wait(PATIENCE_MS, function()
    return look():find(part, 1, true) ~= nil
  end, 20)
  assert(found, ('never saw "%s" in:\n%s'):format(part, look()))
  return look()
end

-- Waits until the text that `look` returns no longer has the part.
function M.wait_for_no(look, part)
  local gone = vim.wait(PATIENCE_MS, function()
    return not look():find(part, 1, true)
  end, 20)
  assert(gone, ('still saw "%s" in:\n%s'):format(part, look()))
end

-- One `line:code` for each diagnostic, between semicolons.
function M.flags()
  local flags = vim.tbl_map(function(diagnostic)
    return ('%d:%s'):format(diagnostic.lnum + 1, diagnostic.code)
  end, vim.diagnostic.get(0))
  return ';' .. table.concat(flags, ';') .. ';'
end

local function text_of_window(wanted)
  local window = vim.iter(vim.api.nvim_list_wins()):find(wanted)
  local lines = window and vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(window), 0, -1, true)
  return table.concat(lines or {}, '\n')
end

function M.hover()
  return text_of_window(function(window)
    return vim.api.nvim_win_get_config(window).relative ~= ''
  end)
end

local function pane(name)
  return text_of_window(function(window)
    return vim.bo[vim.api.nvim_win_get_buf(window)].filetype == 'paratax-' .. name
  end)
end

function M.readings()
  return pane('readings')
end

function M.sentences()
  return pane('sentences')
end

function M.text()
  return table.concat(vim.fn.getline(1, '$'), '\n')
end

-- The lenses and hints in the current buffer, one `line:text` after each semicolon.
function M.virtual_text()
  vim.cmd('redraw!') -- hints are placed as they are drawn
  local texts = {}
  for _, mark in ipairs(vim.api.nvim_buf_get_extmarks(0, -1, 0, -1, { details = true, type = 'virt_text' })) do
    for _, chunk in ipairs(mark[4].virt_text) do
      table.insert(texts, (';%d:%s'):format(mark[2] + 1, chunk[1]))
    end
  end
  return table.concat(texts)
end

-- The pieces of the current buffer that have a highlight.
function M.highlighted(group)
  local marks = vim.api.nvim_buf_get_extmarks(0, -1, 0, -1, { details = true })
  return vim.iter(marks):map(function(mark)
    if mark[4].hl_group == group then
      return vim.api.nvim_buf_get_text(0, mark[2], mark[3], mark[2], mark[4].end_col, {})[1]
    end
  end):totable()
end

---Runs the body under some settings, and then puts the usual ones back.
---@param settings table
---@param usual table
---@param body fun()
function M.with_settings(settings, usual, body)
  require('paratax').configure(settings)
  local ran, failure = xpcall(body, debug.traceback)
  require('paratax').configure(usual)
  assert(ran, failure)
end

local notices = {}
function vim.notify(message)
  table.insert(notices, message)
end

function M.notices()
  return table.concat(notices, '\n')
end

function M.reset()
  M.press('<Esc>')
  vim.cmd('silent %bwipeout!')
  notices = {}
end

return M
