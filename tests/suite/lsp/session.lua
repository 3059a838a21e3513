-- Edits main.m as a user would, and prints what Neovim makes of the server's answers.

local function say(...)
  io.stdout:write(table.concat({ ... }, " "), "\n")
end

local function diagnostics(count)
  assert(vim.wait(100000, function() return #vim.diagnostic.get(0) == count end), "no diagnostics")
  for _, found in ipairs(vim.diagnostic.get(0)) do
    say("diagnostic", vim.fn.getline(found.lnum + 1):sub(found.col + 1, found.end_col))
  end
end

-- Asks with the cursor on the first match of `pattern`.
local function ask(method, pattern)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search(pattern) > 0, pattern)
  local params = vim.lsp.util.make_position_params(0, "utf-16")
  local _, answer = next(vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, 100000))
  return answer.result
end

local function session()
  vim.cmd("set hidden | edit main.m")
  diagnostics(1)
  vim.cmd([[silent %s/lenght/length/]])
  diagnostics(0)

  say("hover", ask("hover", "(\\zsdouble").contents.value)
  say("completion", ask("completion", "(dou\\zsble").items[1].label)
  say("symbol", ask("documentSymbol", "main")[1].name)
  vim.lsp.util.apply_text_edits(ask("formatting", "main"), vim.fn.bufnr(), "utf-16")
  say("formatted", table.concat(vim.fn.getline(1, "$"), "|"))
  vim.lsp.util.jump_to_location(ask("definition", "(\\zsdouble"), "utf-16")
  say("definition", vim.fn.expand("%:t"), vim.fn.expand("<cword>"))

  for _, name in ipairs({ "other.pf", "other.vc" }) do
    vim.cmd("edit " .. name)
    diagnostics(1)
  end
end

local ok, why = pcall(session)
if not ok then
  say(why)
end
vim.cmd(ok and "qall!" or "cquit!")
