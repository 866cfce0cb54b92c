-- Drives Neovim through a definition, a rename across files, a diagnostic and its fix, in fixtures/shop.

local function wait_for(what, condition)
  assert(vim.wait(60000, condition, 10), 'gave up waiting for ' .. what)
end

local function attached()
  local clients = vim.lsp.get_clients and vim.lsp.get_clients({ bufnr = 0 }) or vim.lsp.buf_get_clients(0)
  local _, client = next(clients)
  return client ~= nil and client.initialized
end

local function go_to(file, text)
  vim.cmd('edit ' .. file)
  wait_for('the server', attached)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search(text) > 0, text)
end

local function holds(file, text)
  local buffer = vim.fn.bufnr(file)
  return buffer > 0 and table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, false), '\n'):find(text, 1, true) ~= nil
end

local function errors(buffer)
  return vim.diagnostic.get(buffer, { severity = vim.diagnostic.severity.ERROR })
end

local function run()
  vim.o.hidden = true
  vim.ui.select = function(items, _, choose) choose(items[1], 1) end

  go_to('cart/deployment.yaml', 'cart-settings')
  vim.lsp.buf.definition()
  wait_for('the definition', function() return vim.fn.expand('%:.') == 'cart/config.yaml' end)
  assert(vim.fn.line('.') == 4 and vim.fn.col('.') == 9, vim.inspect(vim.fn.getpos('.')))

  wait_for('the server', attached)
  vim.lsp.buf.rename('basket-settings')
  wait_for('the rename', function() return holds('frontend/deployment.yaml', 'basket-settings') end)

  go_to('cart/deployment.yaml', 'containerPort: 7070')
  vim.cmd('substitute/7070/7171/')
  wait_for('three errors, two of them in closed files', function() return #errors(nil) == 3 end)

  go_to('cart/service.yaml', 'targetPort')
  wait_for('the error here', function() return #errors(0) == 1 end)
  assert(errors(0)[1].code == 'kubernetes/service-target-port', vim.inspect(errors(0)))
  vim.lsp.buf.code_action()
  wait_for('the fix', function() return holds('cart/service.yaml', 'targetPort: 7171') end)
  wait_for('the errors to go', function() return #errors(nil) == 0 end)
  vim.cmd('wall')
end

local worked, problem = pcall(run)
if not worked then
  io.stderr:write(tostring(problem) .. '\n')
end
vim.cmd(worked and 'qall' or 'cquit')
