-- A phrase's features as an attribute-value matrix, in a window that floats over the readings.
local M = {}

---@class paratax.Matrix
---@field name string?
---@field tag integer? Marks a structure that stands in several places. Only the first has its rows.
---@field rows { feature: string, value: string|paratax.Matrix }[]

-- Matrices inside each other.
local MAX_DEPTH = 12
local BORDER = 2

---@type integer?
local float

local width_of = vim.api.nvim_strwidth

---@param lines string[]
---@return integer
local function widest(lines)
  return vim.iter(lines):map(width_of):fold(0, math.max)
end

---@param text string
---@param width integer
---@return string
local function padded(text, width)
  return text .. (' '):rep(width - width_of(text))
end

---@param text string
---@return string
local function printable(text)
  return (text:gsub('%c', ' '))
end

---@param head string What stands before the first line.
---@param lines string[]
---@return string[]
local function hung(head, lines)
  local indent = (' '):rep(width_of(head))
  return vim.iter(ipairs(lines)):map(function(index, line)
    return (index == 1 and head or indent) .. line
  end):totable()
end

---@param lines string[]
---@return string[]
local function bracketed(lines)
  if #lines <= 1 then
    return { '[' .. (lines[1] or ' ') .. ']' }
  end
  local width = widest(lines)
  return vim.iter(ipairs(lines)):map(function(index, line)
    local shape = index == 1 and '⎡%s⎤' or index == #lines and '⎣%s⎦' or '⎢%s⎥'
    return shape:format(padded(line, width))
  end):totable()
end

---@param matrix paratax.Matrix
---@param depth integer? How many matrices lie around it.
---@return string[]
function M.lines(matrix, depth)
  depth = depth or 0
  local head = (matrix.tag and ('(%d)'):format(matrix.tag) or '') .. printable(matrix.name or '')
  if #matrix.rows == 0 and head ~= '' then
    return { head }
  elseif #matrix.rows > 0 and depth == MAX_DEPTH then
    return { head .. '[…]' }
  end
  local features = vim.tbl_map(function(row)
    return printable(row.feature)
  end, matrix.rows)
  local column = widest(features) + 2
  local lines = {}
  for index, row in ipairs(matrix.rows) do
    local value = type(row.value) == 'string' and { printable(row.value) } or M.lines(row.value, depth + 1)
    vim.list_extend(lines, hung(padded(features[index], column), value))
  end
  return hung(head, bracketed(lines))
end

function M.hide()
  if float and vim.api.nvim_win_is_valid(float) then
    vim.api.nvim_win_close(float, true)
  end
  float = nil
end

---Beside the tree if there is room, and else in the corner that is farthest from the cursor's line.
---@param lines string[]
---@param tree_width integer
---@return vim.api.keyset.win_config
local function place(lines, tree_width)
  local columns, rows = vim.api.nvim_win_get_width(0), vim.fn.winheight(0)
  local width = math.max(math.min(widest(lines), columns - BORDER), 1)
  local above, below = vim.fn.winline() - 1, rows - vim.fn.winline()
  local wrapped = vim.iter(lines):fold(0, function(sum, line)
    return sum + math.ceil(width_of(line) / width)
  end)
  local height = math.max(math.min(wrapped, math.max(above, below) - BORDER), 1)
  local last_column = columns - width - BORDER
  local is_beside = tree_width + 2 <= last_column
  local row = below >= above and rows - height - BORDER or 0
  if is_beside then
    row = height + BORDER <= below and above + 1 or above - height - BORDER
  end
  local column = is_beside and tree_width + 2 or last_column
  return { relative = 'win', row = math.max(row, 0), col = column, width = width, height = height }
end

---Shows the phrase's features over the current window, in place of any that were shown.
---@param node { label: string, features: paratax.Matrix? }?
---@param tree_width integer
function M.show(node, tree_width)
  M.hide()
  if not (node and node.features) then
    return
  end
  local lines = hung(node.label .. ' ', M.lines(node.features))
  local config = place(lines, tree_width)
  if #lines > config.height then
    lines = vim.list_extend(vim.list_slice(lines, 1, config.height - 1), { '… (gf draws them in the tree)' })
  end
  local buffer = vim.api.nvim_create_buf(false, true)
  vim.bo[buffer].bufhidden = 'wipe'
  vim.api.nvim_buf_set_lines(buffer, 0, -1, true, lines)
  local look = { style = 'minimal', border = 'rounded', focusable = false, noautocmd = true }
  float = vim.api.nvim_open_win(buffer, false, vim.tbl_extend('error', config, look))
  vim.wo[float][0].wrap = true
  vim.wo[float][0].linebreak = false
end

return M
