-- Tells a file that is plainly in a notation that Paratax does not read: it has that notation's rules and one of its
-- signs, and no rule of ours. In doubt the file is claimed, and the server decides.
local M = {}

-- Each notation shows itself early.
M.HEAD_LINES = 1000

local OWN_RULES = {
  '^<[^<>]+>%s*$',
  '^<[^<>]+>%s*[:=-]',
  '^<[^<>]+>%s*→',
  "^[%w_/'\128-\255-]+%s*%-%-?>.*[^;]$",
  "^[%w_/'\128-\255-]+%s*→",
}
local COLON_RULES = { '^[?!]?[%w_.-]*%s*:$', '^[?!]?[%w_.-]*%s*:[^:=]' }
local COLON_SIGNS = {
  -- yacc
  '^%%[%%{]', '^%%token', '^%%left', '^%%right', '^%%nonassoc', '^%%union', '%$%$ ?=',
  -- ANTLR
  '^grammar [%w_]+%s*;', '^lexer grammar [%w_]+%s*;', '^parser grammar [%w_]+%s*;',
  -- Lark
  '^%%ignore', '^%%declare', '^%%import common', '^[?!][%w_.]+%s*:',
}
local KIT_MODIFIERS = { 'private', 'external', 'meta', 'left', 'inner', 'upper', 'fake' }
local KIT_ATTRIBUTES = {
  'parserClass', 'parserUtilClass', 'psiPackage', 'psiClassPrefix', 'elementTypeHolderClass', 'elementType',
  'generate', 'tokens', 'extends', 'mixin', 'pin', 'recoverWhile',
}

---@param lines string[]
---@param patterns string[]
---@return boolean
local function has(lines, patterns)
  return vim.iter(patterns):any(function(pattern)
    return vim.iter(lines):any(function(line)
      return line:find(pattern) ~= nil
    end)
  end)
end

---@param line string
---@return boolean
local function is_kit_sign(line)
  for attribute in ('{' .. line):gmatch('{%s*(%a+)%s*[=(]') do
    if vim.list_contains(KIT_ATTRIBUTES, attribute) then
      return true
    end
  end
  return vim.list_contains(KIT_MODIFIERS, line:match('^(%l+) [%w_ -]+::='))
end

---Rows such as `1 S NP VP`. With arrows, whole numbers that never repeat only number a list.
---@param lines string[]
---@return boolean
local function is_weight_table(lines)
  local rows, has_weight, previous = 0, false, nil
  for _, line in ipairs(lines) do
    local first, rule = line:match('^([%d.]*%d[%deE-]*)%s+([^%s:]%S*%s+%S.*)')
    local number = tonumber(first)
    if number then
      local has_arrow = has({ rule }, { '%->', '→', '::=' })
      has_weight = has_weight or not has_arrow or number % 1 ~= 0 or number == previous
      rows = rows + 1
      previous = number
    end
  end
  return has_weight and rows > #lines / 2
end

---@param head string[] The file's first lines.
---@return boolean
function M.is_foreign(head)
  local lines = vim.iter(head):map(vim.trim):filter(function(line)
    return line ~= '' and not vim.startswith(line, '#') and not vim.startswith(line, '//')
  end):totable()
  if has(lines, OWN_RULES) then
    return false
  end
  local is_plain_lark = has(lines, { '^start%s*:' }) and not has(lines, { ';$' })
  return has(lines, COLON_RULES) and (has(lines, COLON_SIGNS) or is_plain_lark)
    or has(lines, { '^[%w_ -]+::=' }) and vim.iter(lines):any(is_kit_sign)
    or is_weight_table(lines)
end

return M
