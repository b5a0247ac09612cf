-- Tells a grammar from the many other files that end in .cfg, .gram, .pcfg or .bnf.
local foreign = require('paratax.foreign')

local M = {}

local function is_rule(line)
  local rest = line:gsub('→', '->'):gsub('⟶', '->')
  return rest:find("^[%w_/$\128-\255][%w_/^<>$\128-\255-]*'*%s*%-%-?>") ~= nil
end

-- Whether the first line that is not blank or a comment is a rule or %start.
local function is_nltk(buffer)
  for number = 1, vim.api.nvim_buf_line_count(buffer) do
    local text = vim.api.nvim_buf_get_lines(buffer, number - 1, number, true)[1]
    local line = vim.trim((text:gsub('\194\160', ' ')))
    if line ~= '' and not vim.startswith(line, '#') then
      return is_rule(line) or line:find('^%%%s*start%f[%s%z]') ~= nil
    end
  end
  return false
end

local function is_jsgf(buffer)
  return vim.api.nvim_buf_call(buffer, function()
    return vim.fn.getline(vim.fn.nextnonblank(1)):find('^%s*#JSGF') ~= nil
  end)
end

-- The file type of such a file if it holds a grammar that Paratax reads, or nil. With no buffer, only the name tells.
function M.filetype(path, buffer)
  local ending = path:match('[^.]*$')
  local usual = ({ bnf = 'bnf', pcfg = 'nltk' })[ending]
  if not (buffer and vim.api.nvim_buf_is_valid(buffer)) then
    return usual
  elseif ending == 'gram' then
    return is_jsgf(buffer) and 'jsgf' or nil
  end
  local filetype = usual or is_nltk(buffer) and 'nltk'
  local head = filetype and vim.api.nvim_buf_get_lines(buffer, 0, foreign.HEAD_LINES, false)
  return filetype and not foreign.is_foreign(head) and filetype or nil
end

return M
