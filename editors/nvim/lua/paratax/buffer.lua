local M = {}

-- Gives the current buffer what every dialect needs.
---@param comment string What starts a comment.
function M.set_up(comment)
  if vim.b.did_ftplugin then
    return
  end
  vim.b.did_ftplugin = 1
  vim.b.paratax_was_grammar = true
  vim.bo.commentstring = comment .. ' %s'
  vim.bo.comments = ':' .. comment
  -- A rule or a sample that is wrapped while it is typed becomes a syntax error.
  vim.opt_local.formatoptions:remove('t')
  vim.b.undo_ftplugin = 'setlocal commentstring< comments< formatoptions<'
  require('paratax.server').warn_if_missing()
end

return M
