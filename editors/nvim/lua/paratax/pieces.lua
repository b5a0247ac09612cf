-- Draws the phrases that cover a sentence with no reading, as brackets under its words.
local M = {}

local strwidth = vim.api.nvim_strwidth

---@class paratax.Stretch The words of a piece that go on one line.
---@field text string
---@field label string? None for a word that has no category.
---@field opens boolean
---@field closes boolean

---@param piece { label: string?, from: integer, to: integer }
---@param words string[]
---@param width integer
---@return paratax.Stretch[]
local function stretches(piece, words, width)
  local label = type(piece.label) == 'string' and piece.label or nil
  local all = { { text = words[piece.from + 1] or '', label = label, opens = true } }
  for index = piece.from + 2, piece.to do
    local longer = all[#all].text .. ' ' .. words[index]
    if strwidth(longer) <= width then
      all[#all].text = longer
    else
      table.insert(all, { text = words[index], label = label })
    end
  end
  all[#all].closes = true
  return all
end

---The bracket is at least as wide as the words.
---@param stretch paratax.Stretch
---@return paratax.Line bracket
---@return integer width
local function bracket(stretch)
  local label = stretch.label or '?'
  local spare = math.max(strwidth(stretch.text) - strwidth(label) - 2, 0)
  local left = math.floor(spare / 2)
  return {
    { (stretch.opens and '└' or '─') .. ('─'):rep(left), 'ParataxBranch' },
    { label, stretch.label and 'ParataxPhrase' or 'DiagnosticError' },
    { ('─'):rep(spare - left) .. (stretch.closes and '┘' or '─'), 'ParataxBranch' },
  }, strwidth(label) + spare + 2
end

---Pairs of lines, words above and brackets below, that fit the width.
---@param pieces table[]
---@param words string[]
---@param width integer
---@return paratax.Line[]
function M.lines(pieces, words, width)
  local lines, used = {}, math.huge
  for _, piece in ipairs(pieces) do
    for _, stretch in ipairs(stretches(piece, words, width)) do
      local drawn, wide = bracket(stretch)
      if used + 1 + wide > width then
        vim.list_extend(lines, { {}, {} })
        used = 0
      else
        table.insert(lines[#lines - 1], { ' ' })
        table.insert(lines[#lines], { ' ' })
        used = used + 1
      end
      local spare = wide - strwidth(stretch.text)
      local left = math.floor(spare / 2)
      table.insert(lines[#lines - 1], { (' '):rep(left) .. stretch.text .. (' '):rep(spare - left), 'ParataxWord' })
      vim.list_extend(lines[#lines], drawn)
      used = used + wide
    end
  end
  return lines
end

return M
