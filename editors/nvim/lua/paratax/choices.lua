-- The phrases that tell readings apart, and the author's decisions on them.
local M = {}

---@class paratax.Phrase
---@field label string
---@field from integer It holds the words from here, counted from 0,
---@field to integer up to here.

---@class paratax.Decision: paratax.Phrase
---@field keep boolean False if the phrase is ruled out.
---@field words string[] The sentence that the positions count in.

---@alias paratax.Line { [1]: string, [2]: string? }[]

-- More rows would push the tree out of view.
local FEW_CHOICES, FEW_DECISIONS = 5, 3
local MAX_WORDS = 9

---Whether the server can narrow a parse with these options.
---@param grammar integer
---@param options table<string, any>
---@return boolean
function M.are_offered(grammar, options)
  local is_pidgin = vim.api.nvim_buf_is_loaded(grammar) and vim.bo[grammar].filetype == 'pidgin'
  return not (is_pidgin or options.model or options.from or options.engine == 'transducer')
end

---@param phrase paratax.Phrase
---@return string
local function name(phrase)
  return ('%s:%d-%d'):format(phrase.label, phrase.from, phrase.to)
end

---The fields of paratax.parse that ask for choices among the readings left.
---@param decisions paratax.Decision[]
---@return table<string, any>
function M.fields(decisions)
  local fields = { choices = true }
  for _, decision in ipairs(decisions) do
    local field = decision.keep and 'with' or 'without'
    fields[field] = fields[field] or {}
    table.insert(fields[field], name(decision))
  end
  return fields
end

---Whether the grammar now splits the sentence into other words, so that the positions mean something else.
---@param decisions paratax.Decision[]
---@param answer table
---@return boolean
function M.are_outdated(decisions, answer)
  local is_parsed = answer.words and type(answer.failure) ~= 'table'
  return is_parsed and #decisions > 0 and not vim.deep_equal(decisions[1].words, answer.words) or false
end

---Subtracts digit by digit, since a count can be too large for a Lua number.
---@param larger string
---@param smaller string
---@return string
function M.difference(larger, smaller)
  local digits, borrowed = {}, 0
  for place = 1, #larger do
    local digit = tonumber(larger:sub(-place, -place)) - (tonumber(smaller:sub(-place, -place)) or 0) - borrowed
    borrowed = digit < 0 and 1 or 0
    digits[place] = digit % 10
  end
  return (table.concat(digits):reverse():gsub('^0+(%d)', '%1'))
end

---The phrase in brackets, between the words on either side of it.
---@param phrase paratax.Phrase
---@param words string[]
---@return paratax.Line
local function in_context(phrase, words)
  local inside = vim.list_slice(words, phrase.from + 1, phrase.to)
  if #inside > MAX_WORDS then
    local half = math.floor(MAX_WORDS / 2)
    inside = { table.concat(inside, ' ', 1, half), '…', table.concat(inside, ' ', #inside - half + 1) }
  end
  return {
    { phrase.from > 0 and words[phrase.from] .. ' ' or '', 'Comment' },
    { '[' .. phrase.label .. ' ', 'ParataxPhrase' },
    { #inside > 0 and table.concat(inside, ' ') or 'ε', 'ParataxWord' },
    { ']', 'ParataxPhrase' },
    { words[phrase.to + 1] and ' ' .. words[phrase.to + 1] or '', 'Comment' },
  }
end

---@class paratax.ChoiceRows
---@field choices table<integer, paratax.Phrase> By line number.
---@field decisions table<integer, paratax.Decision> By line number.
---@field first integer? The line of the best choice.

---@param lines paratax.Line[]
---@param rows paratax.ChoiceRows
---@param answer table
---@param most integer
local function add_choices(lines, rows, answer, most)
  local offered = answer.choices or {}
  if #offered == 0 then
    return
  end
  local function counts(kept, ruled_out)
    local function padded(text, heading)
      return (' '):rep(math.max(#answer.count, #heading) - #text) .. text .. '  '
    end
    return padded(kept, '+ keep') .. padded(ruled_out, '- rule out')
  end
  vim.list_extend(lines, { {}, { { counts('+ keep', '- rule out') .. '(the readings that each leaves)', 'Comment' } } })
  rows.first = #lines + 1
  for _, choice in ipairs(vim.list_slice(offered, 1, most)) do
    local left = { counts(choice.count, M.difference(answer.count, choice.count)), 'Number' }
    table.insert(lines, vim.list_extend({ left }, in_context(choice, answer.words)))
    rows.choices[#lines] = choice
  end
  if #offered > most then
    table.insert(lines, { { counts('', '') .. ('%d more (press a)'):format(#offered - most), 'Comment' } })
  end
end

---@param lines paratax.Line[]
---@param rows paratax.ChoiceRows
---@param decisions paratax.Decision[]
---@param most integer
local function add_decisions(lines, rows, decisions, most)
  if #decisions == 0 then
    return
  end
  local hidden = math.max(#decisions - most, 0)
  local earlier = hidden > 0 and ('   %d earlier (press a)'):format(hidden) or ''
  vim.list_extend(lines, { {}, { { 'Chosen', 'Title' }, { '  u undo   U undo all' .. earlier, 'Comment' } } })
  for _, decision in ipairs(vim.list_slice(decisions, hidden + 1)) do
    local verdict = decision.keep and { 'kept       ', 'ParataxKept' } or { 'ruled out  ', 'ParataxRuledOut' }
    table.insert(lines, vim.list_extend({ verdict }, in_context(decision, decision.words)))
    rows.decisions[#lines] = decision
  end
end

---Adds the choices and the decisions to the lines, and tells which line has which.
---@param lines paratax.Line[]
---@param answer table
---@param wanted { decisions: paratax.Decision[], shows_all: boolean? }
---@return paratax.ChoiceRows
function M.add_lines(lines, answer, wanted)
  local rows = { choices = {}, decisions = {} }
  add_choices(lines, rows, answer, wanted.shows_all and #(answer.choices or {}) or FEW_CHOICES)
  add_decisions(lines, rows, wanted.decisions, wanted.shows_all and #wanted.decisions or FEW_DECISIONS)
  return rows
end

return M
