local client
vim.api.nvim_create_autocmd({ "BufReadPost", "BufNewFile" }, {
  pattern = { "*.m", "*.pf", "*.vc" },
  callback = function(event)
    client = client or vim.lsp.start_client({ name = "m2c", cmd = { "m2c", "lsp" } })
    vim.lsp.buf_attach_client(event.buf, client)
    vim.bo[event.buf].omnifunc = "v:lua.vim.lsp.omnifunc"
  end,
})
