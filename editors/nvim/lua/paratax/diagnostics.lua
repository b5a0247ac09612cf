-- How the server's diagnostics are shown, wherever the user has not said.
local M = {}

---The user's setting of a display, less the hints. It is read at each use, so that later changes hold.
---@param display string
---@return fun(namespace: integer, buffer: integer): table|false
local function findings_only(display)
  return function(namespace, buffer)
    local setting = vim.diagnostic.config()[display]
    if type(setting) == 'function' then
      setting = setting(namespace, buffer)
    end
    local findings = { severity = { min = vim.diagnostic.severity.INFO } }
    return setting and vim.tbl_extend('keep', setting == true and {} or setting, findings) or false
  end
end

---A flag that is not a finding comes as a hint, and is only underlined.
---@param client vim.lsp.Client
function M.configure(client)
  local options = {}
  for _, display in ipairs({ 'signs', 'virtual_text', 'virtual_lines' }) do
    options[display] = findings_only(display)
  end
  -- A rule often has several flags, and unsorted, a note on recursion hides the sign of a warning.
  if not vim.diagnostic.config().severity_sort then
    options.severity_sort = true
  end
  vim.diagnostic.config(options, vim.lsp.diagnostic.get_namespace(client.id))
end

return M
