-- Edits the workspace through Neovim's own commands, once the set-up in editors.md has run.

local function await(what, holds)
  assert(vim.wait(120000, holds, 10), "waiting in vain for " .. what)
end

local function text(name)
  return table.concat(vim.api.nvim_buf_get_lines(vim.fn.bufnr(name or "%"), 0, -1, false), "\n")
end

local function has(whole, part) return whole:find(part, 1, true) ~= nil end

local function open(name)
  vim.cmd("silent edit " .. name)
  await("a server for " .. name, function()
    local _, client = next(vim.lsp.get_clients and vim.lsp.get_clients({ bufnr = 0 }) or vim.lsp.buf_get_clients(0))
    return client and client.initialized
  end)
end

-- go puts the cursor at a pattern.
local function go(pattern)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search(pattern, "c") > 0, "there is no " .. pattern)
end

local function at(name, rest)
  await(name .. " at " .. rest, function()
    return vim.fn.expand("%:t") == name and vim.startswith(vim.fn.getline("."):sub(vim.fn.col(".")), rest)
  end)
end

-- fault waits for one diagnostic, at this text.
local function fault(message, start)
  await("the diagnostic " .. message, function()
    local all = vim.diagnostic.get(0)
    return #all == 1 and has(all[1].message, message) and vim.startswith(vim.fn.getline(all[1].lnum + 1):sub(all[1].col + 1), start)
  end)
end

local function sound() await("no diagnostics", function() return #vim.diagnostic.get(0) == 0 end) end

local function hover(words)
  vim.lsp.buf.hover()
  await("a hover with " .. words, function()
    for _, window in ipairs(vim.api.nvim_list_wins()) do
      local lines = vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(window), 0, -1, false)
      if vim.api.nvim_win_get_config(window).relative ~= "" and has(table.concat(lines, "\n"), words) then
        vim.api.nvim_win_close(window, true)
        return true
      end
    end
  end)
end

-- listed waits for a command to fill the quickfix or location list with n entries.
local function listed(command, n)
  local window = vim.api.nvim_get_current_win()
  vim.fn.setqflist({})
  vim.fn.setloclist(0, {})
  command()
  await(n .. " entries", function() return #vim.fn.getqflist() + #vim.fn.getloclist(window) == n end)
  vim.cmd("cclose | lclose")
end

local function offers(word)
  local params = vim.lsp.util.make_position_params(0, "utf-8")
  if vim.fn.has("nvim-0.11") == 0 then params = vim.lsp.util.make_position_params() end
  local _, answer = next(vim.lsp.buf_request_sync(0, "textDocument/completion", params, 120000))
  assert(#vim.tbl_filter(function(item) return item.label == word end, answer.result.items) == 1, word .. " is not offered")
end

vim.ui.select = function(items, _, choose) choose(items[1], 1) end

local function grammar()
  open("g.go")
  vim.cmd("%s/@Sum/@Summ/")
  fault("did you mean Sum", "Summ")
  go("Summ")
  offers("Atom")
  vim.lsp.buf.code_action()
  await("the fix", function() return has(text(), "'🙂' @Sum }") end)
  sound()

  go("left:\\zsAtom")
  hover("operand")
  listed(vim.lsp.buf.references, 3)
  listed(vim.lsp.buf.document_symbol, 3)
  go("left:")
  vim.lsp.buf.rename("first")
  await("the new label", function() return has(text(), "first:Atom") and has(text(), "(first, right int) int { return first +") end)
  go("@\\zsSum")
  vim.lsp.buf.rename("Total")
  await("the new rule", function() return has(text(), "'🙂' @Total }") and has(text(), "rule Total =") end)
  go("right:\\zsAtom")
  vim.lsp.buf.definition()
  at("atom.go", "Atom = ")

  open("list.atg")
  vim.cmd("set fileformat=dos | %s/Item }/Iten }/")
  fault("did you mean Item", "Iten")
  vim.cmd("undo")
  sound()
  vim.cmd("silent wall")
  local out = vim.fn.system({ "cocotag", "-strict" })
  assert(vim.v.shell_error == 0, out)
end

local function language()
  open("a.conf")
  vim.cmd([[%s/, &web/ \&web/]])
  fault("expected", "&web")
  vim.cmd("undo")
  sound()
  go("&\\zsweb")
  offers("store")
  hover("The shop front")
  listed(vim.lsp.buf.references, 3)
  go("&\\zsweb")
  vim.lsp.buf.rename("front")
  await("the new name", function() return has(text(), '"🙂", &front,') and has(text("b.conf"), "&front") end)
  go("&\\zsstore")
  vim.lsp.buf.definition()
  at("b.conf", "store {")
end

vim.schedule(function()
  vim.o.hidden = true
  local ok, why = xpcall(function() grammar() language() end, debug.traceback)
  io.stderr:write(ok and "\nall steps passed\n" or "\n" .. why .. "\n" .. text() .. "\n" .. vim.inspect(vim.diagnostic.get(0)))
  vim.cmd(ok and "qall!" or "cquit")
end)
