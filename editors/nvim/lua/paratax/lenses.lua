-- Shows code lenses. Neovim 0.12 keeps them up to date once they are enabled; 0.11 leaves that to plug-ins.
local M = {}

local is_enabled = true

M.refresh = require('paratax.debounce')(function(buffer)
  local filter = { name = 'paratax', bufnr = buffer, method = 'textDocument/codeLens' }
  local is_wanted = is_enabled and not vim.lsp.codelens.enable
  local client = is_wanted and vim.api.nvim_buf_is_loaded(buffer) and vim.lsp.get_clients(filter)[1]
  if not client then
    return
  end
  -- vim.lsp.codelens.refresh() would drop this request while one for an older text is under way.
  local version = vim.b[buffer].changedtick
  local params = { textDocument = vim.lsp.util.make_text_document_params(buffer) }
  client:request('textDocument/codeLens', params, function(failure, lenses, context)
    if is_enabled and not failure and vim.api.nvim_buf_is_loaded(buffer) and vim.b[buffer].changedtick == version then
      -- A lens follows the line's hint, in the same colour.
      for _, lens in ipairs(lenses or {}) do
        lens.command.title = '▸ ' .. lens.command.title
      end
      vim.lsp.codelens.on_codelens(nil, lenses or {}, context)
    end
  end, buffer)
end)

---@param buffer integer
function M.attach(buffer)
  if vim.lsp.codelens.enable then
    vim.lsp.codelens.enable(is_enabled, { bufnr = buffer })
  else
    M.refresh(buffer)
  end
end

function M.enable(enable)
  is_enabled = enable
  for _, client in ipairs(vim.lsp.get_clients({ name = 'paratax' })) do
    if not vim.lsp.codelens.enable then
      vim.lsp.codelens.clear(client.id)
    end
    vim.iter(vim.tbl_keys(client.attached_buffers)):each(M.attach)
  end
end

return M
