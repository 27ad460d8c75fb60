-- Returns a function that runs a file in an instance that has read plain.mp, and looks at all its figures.
local function find_file(name, mode, kind)
  return mode == "w" and name or kpse.find_file(name, kind == "mp" and "mp" or "tex")
end

local instances = {}
for number, mode in ipairs({ "scaled", "double" }) do
  instances[number] = mplib.new({ math_mode = mode, find_file = find_file })
  assert(instances[number]:execute("input plain;").status == 0)
end

return function(path)
  local text = assert(io.open(path, "rb")):read("a")
  local instance = instances[#text % #instances + 1]
  for _, figure in ipairs(instance:execute(text).fig or {}) do
    figure:boundingbox()
    for _, object in ipairs(figure:objects()) do
      for _, field in ipairs(mplib.fields(object)) do
        tostring(object[field])
      end
    end
  end
  instance:finish()
end
