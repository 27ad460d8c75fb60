-- Names with characters beyond ASCII.
local expect = require("expect")
local values = expect.values

local function run(source)
  return assert(load(source))()
end

values(run([[return { “ = 1, größe = 2 }]]))({ ["“"] = 1, ["größe"] = 2 })
values(run([[local π = 3 été = π + 1 return _G["été"], "été", π]]))(4, "été", 3)
values(run("local é = 'é\\'é' -- it's é\n--[=[ ' ]] ]=] return é, [==[é]]é]==], \"'é\""))("é'é", "é]]é", "'é")
for _, count in ipairs({ 12, 20, 21, 64, 300 }) do
  local name = ("é"):rep(count)
  values(run(("local t = {} t.%s = 5 return t[%q]"):format(name, name)))(5)
end
expect.error("global 'çà'", run, "çà()")
expect.error(":2:", run, "local é = 1\nlocal = 2")

expect.done()
