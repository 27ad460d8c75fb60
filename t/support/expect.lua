-- Terse checks for the Lua runtime's tests, named by their line, and what those tests share.
local tap = require("tap")
local expect = { done = tap.done }

local function place()
  return "line " .. debug.getinfo(3, "l").currentline
end

--- expect.values(f())(1, "a") checks all of f's results.
---@return fun(...)
function expect.values(...)
  local found = table.pack(...)
  return function(...) tap.is(found, table.pack(...), place()) end
end

--- Checks that a call raises an error whose message holds `text`.
---@param text string
---@param action function
function expect.error(text, action, ...)
  local succeeded, message = pcall(action, ...)
  tap.like(not succeeded and tostring(message), (text:gsub("%p", "%%%0")), place())
end

--- The values that an iterator yields, all in one list.
---@return any[]
function expect.yields(...)
  local all = {}
  for first, second in ... do
    all[#all + 1] = first
    all[#all + 1] = second
  end
  return all
end

--- Whether this is Quoin, not texlua.
expect.in_quoin = coroutine.close ~= nil

--- The interpreter that runs the test.
expect.interpreter = os.getenv("LUA")

---@param path string
---@param text string
function expect.write_file(path, text)
  local file = assert(io.open(path, "wb"))
  file:write(text)
  file:close()
end

--- Runs a shell command, and returns all that it prints and its exit status.
---@param command string
---@return string, integer
function expect.run(command)
  local pipe = assert(io.popen("(" .. command .. ") 2>&1"))
  local output = pipe:read("a")
  return output, select(3, pipe:close())
end

return expect
