-- Running TeX code from a test inside a job.
local tap = require("tap")
local typeset = {}

---Carries out the code, a line at a time.
---@param code string
function typeset.run(code)
  tex.runtoks(function()
    for line in code:gmatch("([^\n]*)\n?") do
      tex.print(line)
    end
  end)
end

local function text_of(list)
  local parts = {}
  for item in node.traverse(list) do
    local kind = node.type(item.id)
    parts[#parts + 1] = kind == "glyph" and utf8.char(item.char) or kind == "disc" and text_of(item.replace)
      or kind == "glue" and " " or ""
  end
  return table.concat(parts)
end

---The characters that the code typesets, with a space for each run of glue between them.
---@param code string
---@return string
function typeset.text(code)
  typeset.run("\\global\\setbox1\\hbox{\\tt " .. code .. "}")
  return (text_of(tex.box[1].list):gsub(" +", " "):match("^ ?(.-) ?$"))
end

---@param name string
---@param code string
---@param wanted string
function typeset.gives(name, code, wanted)
  tap.is(typeset.text(code), wanted, name)
end

return typeset
