-- What a buffer gets once the server is attached to it.
local lenses = require('paratax.lenses')

return function(buffer)
  vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
  lenses.attach(buffer)
  -- The server's tokens would take away the colour that sets off a rule's left side.
  for _, kind in ipairs({ 'type', 'enumMember' }) do
    local name = ('@lsp.typemod.%s.definition.%s'):format(kind, vim.bo[buffer].filetype)
    vim.api.nvim_set_hl(0, name, { link = 'Function', default = true })
  end
  vim.api.nvim_buf_call(buffer, function()
    if vim.fn.maparg('grx', 'n') == '' then
      vim.keymap.set('n', 'grx', vim.lsp.codelens.run, { buffer = buffer, desc = 'Run the code lens' })
    end
  end)
  local group = vim.api.nvim_create_augroup('paratax.attach', { clear = false })
  vim.api.nvim_clear_autocmds({ group = group, buffer = buffer })
  -- The server publishes after every change that matters: to the buffer, an import or a setting.
  vim.api.nvim_create_autocmd('DiagnosticChanged', {
    group = group,
    buffer = buffer,
    callback = function()
      lenses.refresh(buffer)
      require('paratax.readings').refresh(buffer)
    end,
  })
end
