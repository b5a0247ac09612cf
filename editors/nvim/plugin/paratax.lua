if vim.g.loaded_paratax then
  return
end
vim.g.loaded_paratax = true

if vim.fn.has('nvim-0.11') == 0 then
  vim.notify('Paratax needs Neovim 0.11 or later.', vim.log.levels.WARN)
  return
end

local function detect(path, buffer)
  return require('paratax.detect').filetype(path, buffer)
end

local by_ending, by_pattern, needs_opening = {}, {}, {}
for _, language in ipairs(require('paratax.languages')) do
  for _, ending in ipairs(language.own_endings) do
    by_ending[ending] = language.id
  end
  for ending, evidence in pairs(language.shared_endings) do
    -- A pattern, since an entry for the ending would replace the guess of Neovim or a plug-in for other such files.
    by_pattern['.*%.' .. ending] = detect
    if evidence ~= 'presumed' then
      table.insert(needs_opening, '*.' .. ending)
    end
  end
end
vim.filetype.add({ extension = by_ending, pattern = by_pattern })

local group = vim.api.nvim_create_augroup('paratax', {})

vim.api.nvim_create_autocmd({ 'InsertLeave', 'TextChanged', 'BufWritePost' }, {
  desc = 'Claim a new file with a shared ending once its first line is written',
  group = group,
  pattern = needs_opening,
  nested = true,
  callback = function(event)
    local options, variables = vim.bo[event.buf], vim.b[event.buf]
    -- Only once, so that a later :set filetype=cfg holds.
    local is_unclaimed = options.filetype == (vim.endswith(event.file, '.cfg') and 'cfg' or '')
    local filetype = not variables.paratax_was_grammar and is_unclaimed and detect(event.file, event.buf)
    if filetype then
      options.filetype = filetype
    end
  end,
})

-- Not on_attach, which the user's own would replace.
vim.api.nvim_create_autocmd('LspAttach', {
  desc = 'Turn on hints and lenses in a grammar',
  group = group,
  callback = function(event)
    if vim.lsp.get_client_by_id(event.data.client_id).name == 'paratax' then
      require('paratax.attach')(event.buf)
    end
  end,
})

for name, link in pairs({
  ParataxBranch = 'Comment',
  ParataxCurrent = 'Visual',
  ParataxDifference = 'DiagnosticWarn',
  ParataxKept = 'DiagnosticOk',
  ParataxPhrase = 'Function',
  ParataxRuledOut = 'DiagnosticError',
  ParataxView = 'Title',
  ParataxWord = 'String',
}) do
  vim.api.nvim_set_hl(0, name, { link = link, default = true })
end

vim.api.nvim_create_user_command('Paratax', function(call)
  require('paratax.command').run(call)
end, {
  desc = 'Work with the grammar in this buffer',
  nargs = '+',
  range = true,
  complete = function(...)
    return require('paratax.command').complete(...)
  end,
})

vim.lsp.enable('paratax')
