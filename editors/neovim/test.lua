-- Drives while.lua in a real Neovim, with Neovim's own keys. editors/test/run.sh runs it.

local here = vim.fs.dirname(vim.fs.abspath(arg[0]))
dofile(here .. '/while.lua')

local function expect(what, condition)
  assert(vim.wait(60000, condition, 20), 'timed out waiting until ' .. what)
  io.write('ok: ', what, '\n')
end

local function press(keys)
  vim.api.nvim_feedkeys(keys, 'x', false)
end

local function dead_assignments()
  return vim.tbl_filter(function(diagnostic)
    return diagnostic.code == 'dead-assignment'
  end, vim.diagnostic.get(0))
end

local function hints_on(line)
  local texts = {}
  for _, item in ipairs(vim.lsp.inlay_hint.get({ bufnr = 0 })) do
    local hint = item.inlay_hint
    if hint.position.line == line then
      local parts = type(hint.label) == 'string' and { { value = hint.label } } or hint.label
      for _, part in ipairs(parts) do
        table.insert(texts, part.value)
      end
    end
  end
  return table.concat(texts, ' ')
end

local function hover_text()
  local window = vim.b.lsp_floating_preview
  local lines = window and vim.api.nvim_buf_get_lines(vim.fn.winbufnr(window), 0, -1, false)
  return table.concat(lines or {}, '\n')
end

local file = vim.fn.tempname() .. '.while'
-- The comment puts the finding at different columns in bytes and in UTF-16.
vim.fn.writefile({ '/* ¬😀 */ x := 1;', 'x := a + b;', 'print x' }, file)
vim.cmd.edit(file)

expect('the first assignment is marked as dead', function()
  local found = dead_assignments()
  return #found == 1 and found[1].lnum == 0 and found[1].col == #'/* ¬😀 */ '
end)

expect('a hint shows that a + b is available after line 2', function()
  return hints_on(1):find('a ?%+ ?b') ~= nil
end)

press('2G0wK')
expect('K shows the sets of the block', function()
  return hover_text():find('{a, b}', 1, true) ~= nil
end)
vim.api.nvim_win_close(vim.b.lsp_floating_preview, true)

-- The menu would wait for a person to choose.
vim.ui.select = function(items, options, choose)
  choose(vim.iter(items):find(function(item)
    return options.format_item(item) == 'Remove dead assignment'
  end))
end
press('1G0gra')
expect('gra at the start of its line removes the dead assignment', function()
  return #dead_assignments() == 0
end)
vim.cmd('silent write')
local saved = table.concat(vim.fn.readfile(file), '\n')
assert(saved:match('^/%* ¬😀 %*/%s*x := a %+ b;\nprint x$'), 'the file holds: ' .. saved)

local client = vim.lsp.get_clients({ name = 'while_lsp' })[1]
client.settings = { ['while'] = { inlayHints = { analyses = { 'rd' } } } }
client:notify('workspace/didChangeConfiguration', { settings = client.settings })
expect('the hints follow a changed setting', function()
  return hints_on(vim.fn.line('$') - 1):find('(x,1)', 1, true) ~= nil
end)

vim.api.nvim_buf_set_lines(0, 0, -1, false, { 'while x > 0 do', '\tx := x - 1' })
assert(vim.fn.indent(2) == 4, 'a tab is not shown 4 wide')
vim.lsp.buf.format({ timeout_ms = 60000 })
expect('formatting indents by two spaces', function()
  return vim.fn.getline(2) == '  x := x - 1'
end)
