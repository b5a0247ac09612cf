-- Tells a grammar from the many other files that share an ending with it, such as setup.cfg.
local foreign = require('paratax.foreign')
local languages = require('paratax.languages')

local M = {}

local function is_rule(line)
  local rest = line:gsub('→', '->'):gsub('⟶', '->')
  return rest:find("^[%w_/$\128-\255][%w_/^<>$\128-\255-]*'*%s*%-%-?>") ~= nil
end

local FEATURE_OPENINGS = { '^[+-][%a\128-\255]', '^[%a\128-\255][%w_\128-\255]*%s*=', '^%]' }

---Whether the left side has features, which may go on in the next line, or a variable for a gap.
---@param line string
---@return boolean
local function is_feature_rule(line)
  local inside = line:match('^[%w_/\128-\255-]+%[%s*(.*)')
  if not inside then
    return line:find('^[%w_/\128-\255-]+/%?[%w_]+%s*%->') ~= nil
  end
  local has_feature = vim.iter(FEATURE_OPENINGS):any(function(opening)
    return inside:find(opening) ~= nil
  end)
  return has_feature and (inside:find('->', 1, true) ~= nil or vim.endswith(inside, '\\'))
end

-- Whether the first line that is not blank or a comment is a rule or %start.
local function opens_with_rule(buffer)
  for number = 1, vim.api.nvim_buf_line_count(buffer) do
    local text = vim.api.nvim_buf_get_lines(buffer, number - 1, number, true)[1]
    local line = vim.trim((text:gsub('\194\160', ' ')))
    if line ~= '' and not vim.startswith(line, '#') then
      return is_rule(line) or is_feature_rule(line) or line:find('^%%%s*start%f[%s%z]') ~= nil
    end
  end
  return false
end

---@param buffer integer
---@param header string
---@return boolean
local function opens_with(buffer, header)
  return vim.api.nvim_buf_call(buffer, function()
    return vim.startswith(vim.trim(vim.fn.getline(vim.fn.nextnonblank(1))), header)
  end)
end

---@param buffer integer|nil With none, only the name tells.
---@param evidence 'header'|'rule'|'presumed'
---@param header string|nil
---@return boolean
local function holds(buffer, evidence, header)
  if not (buffer and vim.api.nvim_buf_is_valid(buffer)) then
    return evidence == 'presumed'
  elseif evidence == 'header' then
    return opens_with(buffer, assert(header))
  end
  return (evidence == 'presumed' or opens_with_rule(buffer))
    and not foreign.is_foreign(vim.api.nvim_buf_get_lines(buffer, 0, foreign.HEAD_LINES, false))
end

---The file type of such a file, if it holds a grammar that Paratax reads.
---@param path string
---@param buffer integer|nil
---@return string|nil
function M.filetype(path, buffer)
  local ending = path:match('[^.]*$')
  for _, language in ipairs(languages) do
    local evidence = language.shared_endings[ending]
    if evidence and holds(buffer, evidence, language.header) then
      return language.id
    end
  end
end

return M
