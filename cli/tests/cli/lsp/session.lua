-- Edits Use.curry without saving it, and prints what Neovim then holds.
local PATIENCE = 300000

local function say(text) io.stdout:write(text, "\n") end

local function wait_for(what, condition)
  assert(vim.wait(PATIENCE, condition, 20), "waited in vain for " .. what)
end

local function errors()
  return vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR })
end

local function request(method, params)
  params.textDocument = vim.lsp.util.make_text_document_params()
  local _, response = next(vim.lsp.buf_request_sync(0, method, params, PATIENCE))
  return response.result
end

local function session()
  -- The call stands after a character of four bytes and two UTF-16 units.
  local line = "use n = {- 𝒞 -} down (n - 1)"
  vim.api.nvim_buf_set_lines(0, 3, 4, true, { line })
  wait_for("a counterexample", function() return #errors() > 0 end)
  local found = errors()[1]
  say("marked: " .. line:sub(found.col + 1, found.end_col))
  say(found.message)

  local at = { line = 3, character = 17 }
  say("hover: " .. request("textDocument/hover", { position = at }).contents.value)

  local where = { range = { start = at, ["end"] = at }, context = { diagnostics = {} } }
  vim.lsp.util.apply_workspace_edit(request("textDocument/codeAction", where)[1].edit, "utf-16")
  say("line 3: " .. vim.fn.getline(3))
  wait_for("a proof", function() return #vim.diagnostic.get(0) == 0 end)
  say("diagnostics at the end: " .. #vim.diagnostic.get(0))
end

local ok, cause = pcall(session)
if not ok then say(cause) end
vim.cmd(ok and "qall!" or "cquit!")
