local test = ...
local t = require('support')

local HINT = vim.diagnostic.severity.HINT

---The highlights of the buffer's signs, virtual text and underlines.
---@return string
local function highlights()
  return vim.inspect(vim.api.nvim_buf_get_extmarks(0, -1, 0, -1, { details = true }))
end

local function hints()
  return ('<%d hints>'):format(#vim.diagnostic.get(0, { severity = HINT }))
end

local function open_english()
  t.open('english.psg', t.read(t.plugin .. '/../../examples/english.psg'))
  t.wait_for(t.flags, 'ambiguous')
end

test('a flag that is not a finding is only underlined, unless the user says otherwise', function()
  open_english()
  vim.diagnostic.config({ virtual_text = true })
  local quiet = highlights()
  vim.diagnostic.config({ virtual_text = { severity = { min = HINT } } })
  local asked_for = highlights()
  vim.diagnostic.config({ virtual_text = false })
  for group, is_shown in pairs({
    DiagnosticSignWarn = true,
    DiagnosticVirtualTextWarn = true,
    DiagnosticUnderlineHint = true,
    DiagnosticSignHint = false,
    DiagnosticVirtualTextHint = false,
  }) do
    t.equal(quiet:find(group) ~= nil, is_shown, group)
  end
  assert(asked_for:find('DiagnosticVirtualTextHint'))
  assert(not highlights():find('DiagnosticVirtualText'))
end)

test('showAll gives every flag its own severity', function()
  open_english()
  t.wait_for_no(hints, '<0 hints>')
  t.with_settings({ showAll = true }, { showAll = false }, function()
    t.wait_for(hints, '<0 hints>')
  end)
end)
