-- Checks that print TAP. A test ends with tap.done().
local tap = {}

-- Inside a job the terminal is the engine's, so the results go to a file.
local out = os.getenv("TAP_FILE") and assert(io.open(os.getenv("TAP_FILE"), "w")) or io.stdout
local count = 0

local function show(value)
  if type(value) == "string" then
    return (("%q"):format(value):gsub("\\\n", "\\n"))
  elseif type(value) ~= "table" then
    return tostring(value)
  end
  local parts = {}
  for key, item in pairs(value) do
    parts[#parts + 1] = ("[%s] = %s"):format(show(key), show(item))
  end
  table.sort(parts)
  return "{" .. table.concat(parts, ", ") .. "}"
end

---@param passed any
---@param name string
---@param detail string? shown if the check fails
---@return boolean
function tap.ok(passed, name, detail)
  count = count + 1
  out:write(passed and "ok " or "not ok ", count, " - ", name, "\n")
  if not passed and detail then
    out:write("# ", (detail:gsub("\n", "\n# ")), "\n")
  end
  out:flush()
  return not not passed
end

---Tables are compared by content, and an integer differs from the float of the same value.
---@param name string
---@return boolean
function tap.is(found, wanted, name)
  return tap.ok(show(found) == show(wanted), name, ("found  %s\nwanted %s"):format(show(found), show(wanted)))
end

---@param pattern string
---@param name string
---@return boolean
function tap.like(found, pattern, name)
  return tap.ok(type(found) == "string" and found:find(pattern), name, ("%s lacks %s"):format(show(found), pattern))
end

---Checks that `action` raises an error whose message matches `pattern`.
---@param action function
---@param pattern string
---@param name string
---@return boolean
function tap.fails(action, pattern, name)
  local succeeded, message = pcall(action)
  return tap.like(not succeeded and tostring(message), pattern, name)
end

function tap.done()
  out:write("1..", count, "\n")
  out:flush()
end

return tap
