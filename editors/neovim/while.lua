-- WHILE for Neovim 0.11 or later. Copy this file to ~/.config/nvim/plugin/while.lua.
-- `while-lsp` must be on PATH.

vim.filetype.add({ extension = { ['while'] = 'while' } })

vim.lsp.config('while_lsp', {
  cmd = { 'while-lsp' },
  filetypes = { 'while' },
  -- For example { liveAtExit = 'none', inlayHints = { analyses = { 'rd' } } }.
  settings = { ['while'] = vim.empty_dict() },
  on_attach = function(_, buffer)
    vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
  end,
})
vim.lsp.enable('while_lsp')

vim.api.nvim_create_autocmd('FileType', {
  pattern = 'while',
  callback = function()
    vim.bo.commentstring = '// %s'
    -- Layout says where a body ends, and the language's tab stops are every 4.
    vim.bo.tabstop = 4
    vim.bo.shiftwidth = 2
    vim.bo.expandtab = true
  end,
})
