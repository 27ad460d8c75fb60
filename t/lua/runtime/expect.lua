-- Checks for the tests of the Lua runtime. Each test here also passes under texlua, which is how its
-- expected values were confirmed; checks of what Quoin does differently on purpose are skipped there.
local expect = {}
local count, failures = 0, 0

local function show(value)
  if type(value) == "string" then
    return '"' .. value:gsub("[%c\\]", function(c) return "\\" .. c:byte() end) .. '"'
  elseif type(value) ~= "table" then
    return tostring(value)
  end
  local items = {}
  for i = 1, value.n or #value do items[i] = show(value[i]) end
  return "{" .. table.concat(items, ", ") .. "}"
end

local function report(passed, got, wanted)
  count = count + 1
  print(("%s %d - line %d"):format(passed and "ok" or "not ok", count, debug.getinfo(3, "l").currentline))
  if not passed then
    failures = failures + 1
    print("# got    " .. got .. "\n# wanted " .. wanted)
  end
end

--- expect.values(f())(1, "a") checks all of f's results, telling integers from floats.
---@return fun(...)
function expect.values(...)
  local got = show(table.pack(...))
  return function(...)
    local wanted = show(table.pack(...))
    report(got == wanted, got, wanted)
  end
end

--- Checks that a call raises an error whose message holds `text`.
---@param text string
---@param action function
function expect.error(text, action, ...)
  local succeeded, message = pcall(action, ...)
  report(not succeeded and tostring(message):find(text, 1, true) ~= nil, show(message), text)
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
expect.interpreter = os.selfdir .. (expect.in_quoin and "/quoinlua" or "/texlua")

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

local folder = assert(os.tmpdir((os.getenv("TMPDIR") or "/tmp") .. "/quoin-test.XXXXXX"))
assert(lfs.chdir(folder))

--- Ends the test, removing the scratch folder in which it ran.
function expect.done()
  lfs.chdir("/")
  os.spawn({ "rm", "-rf", folder })
  print("1.." .. count)
  os.exit(failures == 0)
end

return expect
