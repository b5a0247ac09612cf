-- A read-only split beside the grammar.
local Pane = {}
Pane.__index = Pane

local WIDE_ENOUGH_FOR_TWO = 140
local namespace = vim.api.nvim_create_namespace('paratax.pane')

-- Each key is { keys, description, action }. `prepare` is given each new buffer.
function Pane.new(name, keys, prepare)
  return setmetatable({ name = name, keys = keys, prepare = prepare }, Pane)
end

function Pane:window()
  local window = self.buffer and vim.fn.bufwinid(self.buffer) or -1
  return window ~= -1 and window or nil
end

function Pane:create_buffer()
  -- :bdelete leaves the name taken.
  if self.buffer and vim.api.nvim_buf_is_valid(self.buffer) then
    vim.api.nvim_buf_delete(self.buffer, { force = true })
  end
  local buffer = vim.api.nvim_create_buf(false, true)
  self.buffer = buffer
  vim.api.nvim_buf_set_name(buffer, 'paratax://' .. self.name)
  vim.bo[buffer].formatlistpat = [[^\(\u\l\+\|kept\|ruled out\|\s*\d\+\s\+\d\+\)\s\{2,}]]
  vim.bo[buffer].undolevels = -1
  vim.keymap.set('n', 'q', '<Cmd>quit<CR>', { buffer = buffer, desc = 'Close' })
  vim.keymap.set('n', 'g?', '<Cmd>help paratax-' .. self.name .. '<CR>', { buffer = buffer, desc = 'List the keys' })
  for _, key in ipairs(self.keys) do
    vim.keymap.set('n', key[1], key[3], { buffer = buffer, desc = key[2] })
  end
  if self.prepare then
    self.prepare(buffer)
  end
  -- Last, so that the user's own mappings win.
  vim.bo[buffer].filetype = 'paratax-' .. self.name
end

function Pane:open_window()
  local side = vim.api.nvim_win_get_width(0) >= WIDE_ENOUGH_FOR_TWO and 'right' or 'below'
  local options = vim.wo[vim.api.nvim_open_win(self.buffer, false, { split = side })][0]
  options.number, options.relativenumber, options.signcolumn = false, false, 'no'
  options.list, options.spell, options.linebreak, options.foldenable = false, false, true, false
  -- A wrapped view or choice continues after its label or counts.
  options.breakindent, options.breakindentopt = true, 'list:-1'
end

---Opens the split if need be, and leaves the cursor where it is.
---@return integer window
function Pane:open()
  if not (self.buffer and vim.api.nvim_buf_is_loaded(self.buffer)) then
    self:create_buffer()
  end
  if not self:window() then
    self:open_window()
  end
  return self:window()
end

-- A line is a list of { text, highlight } pieces.
function Pane:show(lines)
  self:open()
  local texts, marks = {}, {}
  for row, pieces in ipairs(lines) do
    local parts, column = {}, 0
    for _, piece in ipairs(pieces) do
      local text, highlight = piece[1]:gsub('\n', ' '), piece[2]
      if highlight then
        table.insert(marks, { row - 1, column, { end_col = column + #text, hl_group = highlight, priority = 100 } })
      end
      table.insert(parts, text)
      column = column + #text
    end
    texts[row] = table.concat(parts)
  end
  vim.api.nvim_buf_clear_namespace(self.buffer, -1, 0, -1)
  vim.bo[self.buffer].modifiable = true
  vim.api.nvim_buf_set_lines(self.buffer, 0, -1, true, texts)
  vim.bo[self.buffer].modifiable = false
  for _, mark in ipairs(marks) do
    vim.api.nvim_buf_set_extmark(self.buffer, namespace, unpack(mark))
  end
end

return Pane
