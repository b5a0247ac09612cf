local test = ...
local t = require('support')

test('a category is renamed', function()
  t.open('g.psg', "S -> '😀' NP\nNP -> 'NP' | NP NP\n")
  t.wait_for(t.flags, 'recursion')
  t.press('$')
  vim.lsp.buf.rename('Noun')
  t.equal(t.wait_for(t.text, 'Noun'), "S -> '😀' Noun\nNoun -> 'NP' | Noun Noun")
end)

-- Opens a grammar whose import has these bytes, with the cursor on its Nn. Returns the import's path.
local function open_importer(bytes)
  local path = t.write('main.psg', "%import 'words.psg'\nS -> NP Nn Missing\n")
  local import = vim.fs.dirname(path) .. '/words.psg'
  local file = assert(io.open(import, 'wb'))
  file:write(bytes)
  file:close()
  vim.cmd.edit(vim.fn.fnameescape(path))
  t.wait_for(t.flags, 'undefined')
  t.press('2G0fNfN')
  return import
end

local function rename_and_save()
  vim.lsp.buf.rename('Noun')
  t.wait_for(t.text, 'Noun')
  vim.cmd('silent wall')
end

for encoding, bytes in pairs({
  ['Windows-1252'] = "NP -> 'l\146' Nn\nNn -> 'owl'\n",
  ['Shift-JIS'] = "NP -> '\148\076\130\204' Nn\nNn -> 'owl'\n",
}) do
  test(('a rename that Neovim could misplace in a %s import waits until that is open'):format(encoding), function()
    local import = open_importer(bytes)
    local client = vim.lsp.get_clients({ bufnr = 0 })[1]
    local params = vim.lsp.util.make_position_params(0, client.offset_encoding)
    params.newName = 'Noun'
    local refusal = assert(client:request_sync('textDocument/rename', params, 60000, 0).err)
    assert(refusal.message:find('words.psg', 1, true), refusal.message)
    vim.cmd.split(vim.fn.fnameescape(import))
    t.wait_for(t.virtual_text, 'fix')
    vim.cmd.wincmd('p')
    rename_and_save()
    t.equal(t.read(import), (bytes:gsub('Nn', 'Noun')))
  end)
end

test('a rename edits a closed Windows-1252 import where its columns are certain', function()
  local import = open_importer("NP -> Nn 'l\146'\nNn -> 'owl\146s'\n")
  rename_and_save()
  t.equal(t.read(import), "NP -> Noun 'l\146'\nNoun -> 'owl\146s'\n")
end)

test('the rules are aligned, and CTRL-] goes to one', function()
  t.open('g.psg', "S  ->  Noun   Missing\nNoun -> 'owl'\n")
  t.wait_for(t.flags, 'undefined')
  vim.lsp.buf.format({ timeout_ms = 60000 })
  t.equal(t.text(), "S    -> Noun Missing\nNoun -> 'owl'")
  t.press('ggfN<C-]>')
  t.equal(vim.fn.line('.'), 2)
end)

test('a quick fix mends a misspelt category', function()
  t.open('g.psg', "S -> '😀' Nuon\nNoun -> 'owl'\n")
  t.wait_for(t.flags, ';1:undefined;')
  t.press('$')
  vim.lsp.buf.code_action({
    apply = true,
    filter = function(action)
      return action.title:find('Noun') ~= nil
    end,
  })
  t.wait_for(t.text, "S -> '😀' Noun\n")
  t.wait_for_no(t.flags, 'undefined')
end)

test('a sample turns red on an unsaved edit, and its lens follows', function()
  local text = "S -> 'owls' 'hoot'\n%ok owls hoot\n"
  local path = t.open('g.psg', text)
  t.wait_for(t.virtual_text, ';2:▸ 1 reading')
  t.press('$hcwx<Esc>')
  t.wait_for(t.flags, ';2:sample-failed;')
  t.equal(vim.diagnostic.get(0, { lnum = 1 })[1].severity, vim.diagnostic.severity.ERROR)
  t.wait_for_no(t.virtual_text, ';2:▸ 1 reading')
  t.equal(t.read(path), text)
  t.press('u')
  t.wait_for(t.virtual_text, ';2:▸ 1 reading')
  t.wait_for_no(t.flags, 'sample-failed')
end)

test('grx runs a lens, which stays', function()
  t.open('flags.psg')
  t.wait_for(t.virtual_text, ';17:▸ 2 readings')
  t.press('Ggrx')
  t.wait_for(t.readings, '2 readings')
  t.wait_for(t.virtual_text, ';17:▸ 2 readings')
end)

test('a code action gives examples, and so does a lens once it is asked for', function()
  t.open('flags.psg')
  assert(not t.wait_for(t.virtual_text, ';17:▸ 2 readings'):find('Examples'))
  t.press('9G')
  vim.lsp.buf.code_action({
    apply = true,
    filter = function(action)
      return action.title:lower():find('examples') ~= nil
    end,
  })
  t.wait_for(t.sentences, 'in the boy')
  t.with_settings({ exampleLenses = true }, { exampleLenses = false }, function()
    t.wait_for(t.virtual_text, ';4:▸ Examples')
    t.press('4Ggrx')
    t.wait_for(t.sentences, 'that the boy')
  end)
end)

-- The tests' Neovim is 0.11, so this stands in for the functions that 0.12 changed.
test('where Neovim can enable lenses, it is left to keep them', function()
  local codelens = vim.lsp.codelens
  local calls = {}
  vim.lsp.codelens = {
    run = codelens.run,
    enable = function(enable, filter)
      table.insert(calls, { enable, filter })
    end,
    on_codelens = function()
      table.insert(calls, 'on_codelens')
    end,
  }
  local ran, failure = pcall(function()
    t.open('flags.psg')
    vim.cmd('Paratax parse the boy')
    t.wait_for(t.flags, 'ambiguous')
    t.press("Go%ok the boy<Esc>")
    t.wait_for(t.flags, 'sample-failed')
    require('paratax').configure({ lenses = false })
    require('paratax').configure({ lenses = true })
  end)
  vim.lsp.codelens = codelens
  assert(ran, failure)
  local filter = { bufnr = vim.api.nvim_get_current_buf() }
  t.equal(calls, { { true, filter }, { false, filter }, { true, filter } })
end)

test('hints and lenses are on, and settings take effect at once', function()
  local function hints()
    return ('<%d hints>'):format(#vim.lsp.inlay_hint.get({ bufnr = 0 }))
  end
  t.open('flags.psg')
  t.wait_for(t.flags, 'left-recursion')
  t.wait_for_no(hints, '<0 hints>')
  t.wait_for(t.virtual_text, '2 readings')
  local off = { hints = false, lenses = false, severity = { ['left-recursion'] = 'off' } }
  local on = { hints = true, lenses = true, severity = { ['left-recursion'] = 'information' } }
  t.with_settings(off, on, function()
    t.wait_for_no(t.flags, 'left-recursion')
    t.wait_for(hints, '<0 hints>')
    t.wait_for_no(t.virtual_text, '2 readings')
  end)
  t.wait_for(t.flags, 'left-recursion')
  t.wait_for(t.virtual_text, '2 readings')
end)
