-- What the MetaPost tests share.
local mp = {}

kpse.set_program_name("mpost")
if not kpse.find_file("plain.mp", "mp") then
  print("ok 1 # SKIP plain.mp is not installed\n1..1")
  os.exit(0)
end

local formats = { pfb = "type1 fonts", enc = "enc files" }

local function find_file(name, mode, kind)
  return mode == "w" and name or kpse.find_file(name, math.type(kind) and "mp" or formats[kind] or kind)
end

--- An instance that has read plain.mp.
function mp.new(options)
  options = options or {}
  options.find_file = options.find_file or find_file
  options.random_seed = 1
  local instance = mplib.new(options)
  assert(instance:execute("input plain; tracingonline := 1;").status == 0)
  return instance
end

local function numbers(...)
  local words = {}
  for i, number in ipairs { ... } do words[i] = ("%.9g"):format(number + 0.0) end
  return table.concat(words, " ")
end

local function describe_object(object, lines)
  local words = { object.type }
  for _, field in ipairs(mplib.fields(object)) do
    local value = object[field]
    if field == "color" or field == "transform" then
      words[#words + 1] = ("%s(%s)"):format(field, numbers(table.unpack(value)))
    elseif field == "dash" and value then
      words[#words + 1] = ("dash(%s)"):format(numbers(value.offset, table.unpack(value.dashes)))
    elseif field == "pen" and value and value.type == "elliptical" then
      local pen = mplib.pen_info(object)
      words[#words + 1] = ("pen(%s)"):format(numbers(pen.width, pen.sx, pen.rx, pen.ry, pen.sy, pen.tx, pen.ty))
    elseif field ~= "type" and type(value) == "string" then
      words[#words + 1] = ("%s=%q"):format(field, value)
    end
  end
  lines[#lines + 1] = table.concat(words, " ")
  for _, field in ipairs { "path", "htap" } do
    for _, k in ipairs(object[field] or {}) do
      local points = numbers(k.left_x, k.left_y, k.x_coord, k.y_coord, k.right_x, k.right_y)
      lines[#lines + 1] = ("  %s %s"):format(field, points)
    end
  end
end

--- A result as lines: the terminal's, less help texts and the names of files read, then every object.
function mp.describe(result)
  local lines, lines_before_help = {}, nil
  local shown = result.term or ""
  for _, noise in ipairs { "{[%w-]+%.%a%a%a}", "<[%w-]+%.pfb>", "%(/%S+%.mp%)?", " ?%[0%]" } do
    shown = shown:gsub(noise, "")
  end
  for line in shown:gmatch("([^\n]*)\n") do
    if line == "" then
      lines_before_help = nil
    elseif lines_before_help ~= 0 then
      lines[#lines + 1] = line:match("%S") and line:gsub("%s+$", "") or nil
      lines_before_help = lines_before_help and 0 or (line:find("^<%*> ") or line:find("^l%.%d")) and 1 or nil
    end
  end
  for _, figure in ipairs(result.fig or {}) do
    lines[#lines + 1] = "figure " .. numbers(figure:charcode(), table.unpack(figure:boundingbox()))
    for _, object in ipairs(figure:objects()) do describe_object(object, lines) end
  end
  return table.concat(lines, "\n")
end

return mp
