-- The phrase under the cursor, in a drawn tree or among the choices.
local request = require('paratax.request')

local M = {}

local namespace = vim.api.nvim_create_namespace('paratax.phrase')

-- The nearest label in the cursor's row, or else in the closest row above it that has one.
function M.at_cursor(nodes, first_row)
  local best, least = nil, math.huge
  local row, column = vim.fn.line('.') - 1, vim.fn.virtcol('.')
  local last = vim.iter(nodes):fold(-1, function(latest, node)
    return first_row + node.cell.row <= row and math.max(latest, node.cell.row) or latest
  end)
  for _, node in ipairs(nodes) do
    if node.cell.row == last then
      local function screen_column(byte)
        return vim.fn.virtcol({ first_row + last + 1, byte })
      end
      local distance = math.max(screen_column(node.cell.start + 1) - column, column - screen_column(node.cell['end']))
      if distance < least then
        best, least = node, distance
      end
    end
  end
  return best
end

-- Marks the phrase's words in the heading. In a tree it also marks the label, and names its production.
function M.mark(node, words, first_row)
  vim.api.nvim_buf_clear_namespace(0, namespace, 0, -1)
  if not node then
    return
  end
  if node.cell then
    vim.api.nvim_buf_set_extmark(0, namespace, first_row + node.cell.row, node.cell.start, {
      end_col = node.cell['end'],
      hl_group = 'ParataxCurrent',
      virt_text = { { '  ' .. (node.production or ''), 'Comment' } },
    })
  end
  if node.to > node.from then
    local start = node.from > 0 and #table.concat(words, ' ', 1, node.from) + 1 or 0
    local options = { end_col = #table.concat(words, ' ', 1, node.to), hl_group = 'ParataxCurrent' }
    vim.api.nvim_buf_set_extmark(0, namespace, 0, start, options)
  end
end

-- Goes to the production, in a window other than the readings'.
function M.jump(node, grammar, encoding)
  if not node then
    return request.warn('put the cursor on a phrase of a drawn tree.')
  elseif not node.uri then
    return request.warn(('no production has the daughters of this %s.'):format(node.label))
  end
  local window = vim.fn.bufwinid(vim.uri_to_bufnr(node.uri))
  window = window ~= -1 and window or vim.fn.bufwinid(grammar)
  if window == -1 then
    vim.cmd('aboveleft sbuffer ' .. grammar)
  else
    vim.api.nvim_set_current_win(window)
  end
  vim.lsp.util.show_document({ uri = node.uri, range = node.range }, encoding, { focus = true })
end

return M
