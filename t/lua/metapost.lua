-- The MetaPost language. A case in t/support/metapost is a line "# NAME", lines "$ PROGRAM", and what LuaTeX's
-- mplib gives for that program. A file's name starts with its number system.
local tap = require("tap")
local mp = require("mp")

local folder = os.getenv("TOP") .. "/t/support/metapost/"

local names = { "scaled-language", "scaled-geometry", "scaled-pictures", "scaled-errors", "double", "decimal" }

for _, name in ipairs(names) do
  local system = name:match("%a+")
  local file = assert(io.open(folder .. name .. ".txt"))
  local cases = file:read("a")
  file:close()
  if system == "decimal" and not pcall(mplib.new, { math_mode = system }) then
    tap.ok(true, "decimal # SKIP the mpdecimal plugin is not built")
    cases = ""
  end
  for title, body in (cases .. "\n"):gmatch("# ([^\n]*)(.-)\n\n") do
    local program = {}
    local wanted = body:gsub("\n%$ ([^\n]*)", function(line)
      program[#program + 1] = line
      return ""
    end)
    local instance = mp.new { math_mode = system }
    local found = mp.describe(instance:execute(table.concat(program, "\n")))
    tap.ok("\n" .. found == wanted, system .. ": " .. title, ("found\n%s\nwanted%s"):format(found, wanted))
    instance:finish()
  end
end

tap.done()
