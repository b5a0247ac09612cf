-- A code lens's command, which Neovim 0.11 hides when it runs.
local function lens(show)
  return function(command, context)
    show(context.bufnr, command.arguments[1])
    require('paratax.lenses').refresh(context.bufnr)
  end
end

-- No root is named, so one server sees every open grammar, and the unsaved text of their imports.
return {
  cmd = { require('paratax.server').find(), 'lsp' },
  filetypes = vim.tbl_map(function(language)
    return language.id
  end, require('paratax.languages')),
  commands = {
    ['paratax.showReadings'] = lens(function(buffer, argument)
      require('paratax.readings').show(buffer, argument.sentence)
    end),
    ['paratax.showExamples'] = lens(function(buffer, argument)
      require('paratax.generate').show(buffer, { start = argument.start })
    end),
  },
  on_init = function(client)
    require('paratax.diagnostics').configure(client)
  end,
}
