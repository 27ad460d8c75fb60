-- SVG's geometry: numbers, lengths, transforms, path data and the basic shapes.
local geometry = (...).part("geometry")
local svg_paths = {}

local function read_number(text, at)
  local start, stop = text:match("^[%s,]*()[-+]?%d*%.?%d*()", at)
  stop = text:match("^[eE][-+]?%d+()", stop) or stop
  local value = tonumber(text:sub(start, stop - 1))
  return value and value + 0.0, stop
end

---@param text string?
---@return number[]
function svg_paths.numbers(text)
  local values = {}
  local value, at = read_number(text or "", 1)
  while value do
    values[#values + 1] = value
    value, at = read_number(text, text:match("^%a*()", at))
  end
  return values
end

local pixels_in = { pt = 4 / 3, pc = 16, mm = 96 / 25.4, cm = 96 / 2.54, ["in"] = 96, em = 16, ex = 8 }

---@param text string?
---@param whole number what a percentage is of
---@return number?
function svg_paths.length(text, whole)
  local value, at = read_number(text or "", 1)
  local unit = value and text:match("^[%a%%]*", at)
  return value and value * (unit == "%" and whole / 100 or pixels_in[unit] or 1)
end

local transforms = {
  matrix = function(...)
    return select("#", ...) == 6 and { ... }
  end,
  translate = function(x, y)
    return { 1, 0, 0, 1, x, y or 0 }
  end,
  scale = function(x, y)
    return { x, 0, 0, y or x, 0, 0 }
  end,
  rotate = function(angle, x, y)
    local cos, sin = math.cos(math.rad(angle)), math.sin(math.rad(angle))
    x, y = x or 0, y or 0
    return { cos, sin, -sin, cos, x - x * cos + y * sin, y - x * sin - y * cos }
  end,
  skewX = function(angle)
    return { 1, 0, math.tan(math.rad(angle)), 1, 0, 0 }
  end,
  skewY = function(angle)
    return { 1, math.tan(math.rad(angle)), 0, 1, 0, 0 }
  end,
}

---What does the list of transforms and then `outer`.
---@param text string?
---@param outer colorfont.matrix
---@return colorfont.matrix
function svg_paths.transform(text, outer)
  for name, arguments in (text or ""):gmatch("(%a+)%s*%(([^()]*)%)") do
    local values = svg_paths.numbers(arguments)
    local step = transforms[name] and values[1] and #values <= 6 and transforms[name](table.unpack(values))
    outer = step and geometry.multiply(step, outer) or outer
  end
  return outer
end

-- Adds the arc from (x, y) as curves of at most a quarter turn. `v` holds the seven numbers of the command.
local function add_arc(subpath, x, y, v)
  local rx, ry, to_x, to_y = math.abs(v[1]), math.abs(v[2]), v[6], v[7]
  local cos, sin = math.cos(math.rad(v[3])), math.sin(math.rad(v[3]))
  -- Half of the chord, in the frame where the ellipse is the unit circle.
  local hx = (cos * (x - to_x) + sin * (y - to_y)) / 2 / rx
  local hy = (cos * (y - to_y) - sin * (x - to_x)) / 2 / ry
  local half = math.sqrt(hx * hx + hy * hy)
  local is_curved = half > 0 and half < math.huge
  if not is_curved then
    subpath[#subpath + 1] = { to_x, to_y }
    return
  elseif half > 1 then
    rx, ry, hx, hy, half = rx * half, ry * half, hx / half, hy / half, 1
  end
  local offset = math.sqrt(1 - half * half) / half * (v[4] == v[5] and -1 or 1)
  local cx, cy = offset * hy, -offset * hx
  local start = math.atan(hy - cy, hx - cx)
  local sweep = (math.atan(-hy - cy, -hx - cx) - start) % (2 * math.pi) - (v[5] == 0 and 2 * math.pi or 0)
  local count = math.max(1, math.ceil(math.abs(sweep) / (math.pi / 2) - 1e-6))
  local handle, curves = 4 / 3 * math.tan(sweep / count / 4), {}
  for index = 1, count do
    local from, to = start + sweep * (index - 1) / count, start + sweep * index / count
    local x0, y0, x1, y1 = math.cos(from), math.sin(from), math.cos(to), math.sin(to)
    curves[index] = { x0 - handle * y0, y0 + handle * x0, x1 + handle * y1, y1 - handle * x1, x1, y1 }
  end
  local frame = geometry.multiply({ 1, 0, 0, 1, cx, cy },
    { rx * cos, rx * sin, -ry * sin, ry * cos, (x + to_x) / 2, (y + to_y) / 2 })
  table.move(geometry.transform({ curves }, frame)[1], 1, count, #subpath + 1, subpath)
end

-- What each argument is: x and y are coordinates, n is another number, f is a flag.
local argument_kinds = {
  M = "xy", L = "xy", H = "x", V = "y", C = "xyxyxy", S = "xyxy", Q = "xyxy", T = "xy", A = "nnnffxy", Z = "",
}

local function read_arguments(text, at, kinds, origin)
  local values = {}
  for kind in kinds:gmatch(".") do
    local value
    if kind == "f" then
      value, at = text:match("^[%s,]*([01])()", at)
    else
      value, at = read_number(text, at)
    end
    if not value then
      return
    end
    values[#values + 1] = tonumber(value) + (origin[kind] or 0)
  end
  return values, at
end

-- `pen` has the current point, and the last control point under "cubic" or "quadratic".
local function add_segment(subpath, pen, command, v)
  local x, y = pen.x, pen.y
  local smoothed = command == "S" and pen.cubic or command == "T" and pen.quadratic or { x, y }
  if command == "S" or command == "T" then
    v = { 2 * x - smoothed[1], 2 * y - smoothed[2], table.unpack(v) }
  end
  v = command == "H" and { v[1], y } or command == "V" and { x, v[1] } or v
  pen.cubic, pen.quadratic = #v == 6 and { v[3], v[4] }, #v == 4 and { v[1], v[2] }
  pen.x, pen.y = v[#v - 1], v[#v]
  if command == "A" then
    add_arc(subpath, x, y, v)
  elseif pen.quadratic then
    subpath[#subpath + 1] =
      { (x + 2 * v[1]) / 3, (y + 2 * v[2]) / 3, (v[3] + 2 * v[1]) / 3, (v[4] + 2 * v[2]) / 3, v[3], v[4] }
  else
    subpath[#subpath + 1] = v
  end
end

---As SVG asks, faulty data gives the path up to the fault.
---@param text string
---@return colorfont.path
function svg_paths.parse(text)
  local path, pen, at, letter = {}, { x = 0, y = 0 }, 1, nil
  while true do
    local given, after = text:match("^[%s,]*(%a)()", at)
    letter, at = given or letter == "M" and "L" or letter == "m" and "l" or letter, after or at
    local command, values = letter and letter:upper(), nil
    if argument_kinds[command] and (given or command ~= "Z") and (path[1] or command == "M") then
      values, at = read_arguments(text, at, argument_kinds[command], letter == command and {} or pen)
    end
    if not values then
      return path
    end
    local subpath = path[#path]
    if command == "Z" then
      subpath.closed, pen = true, { x = subpath[1][1], y = subpath[1][2] }
    else
      if command == "M" or subpath.closed then
        subpath = command == "M" and {} or { { pen.x, pen.y } }
        path[#path + 1] = subpath
      end
      add_segment(subpath, pen, command, values)
    end
  end
end

local function rounded_rectangle(x, y, width, height, rx, ry)
  if width <= 0 or height <= 0 then
    return {}
  elseif rx <= 0 or ry <= 0 then
    return geometry.rectangle(x, y, x + width, y + height)
  end
  rx, ry = math.min(rx, width / 2), math.min(ry, height / 2)
  local right, bottom = x + width, y + height
  local subpath = { closed = true, { right, bottom - ry } }
  for _, corner in ipairs({
    { right, bottom - ry, right - rx, bottom }, { x + rx, bottom, x, bottom - ry },
    { x, y + ry, x + rx, y }, { right - rx, y, right, y + ry },
  }) do
    local last = subpath[#subpath]
    if math.abs(last[#last - 1] - corner[1]) + math.abs(last[#last] - corner[2]) > 1e-9 then
      subpath[#subpath + 1] = { corner[1], corner[2] }
    end
    add_arc(subpath, corner[1], corner[2], { rx, ry, 0, 0, 1, corner[3], corner[4] })
  end
  return { subpath }
end

---The outline of a path or a basic shape; nil for any other element.
---@param element table
---@param viewport number[] its width and height, for percentages
---@return colorfont.path?
function svg_paths.of_element(element, viewport)
  local tag, given = element.tag, element.attributes
  local function length(name, axis)
    return svg_paths.length(given[name], viewport[axis])
  end
  local function point(x, y)
    return length(x, 1) or 0, length(y, 2) or 0
  end
  local rx = length("r", 1) or length("rx", 1) or length("ry", 2) or 0
  local ry = length("ry", 2) or rx
  if tag == "path" then
    return svg_paths.parse(given.d or "")
  elseif tag == "polygon" or tag == "polyline" then
    local path = svg_paths.parse("M" .. (given.points or ""))
    if path[1] then
      path[1].closed = tag == "polygon"
    end
    return path
  elseif tag == "line" then
    return { { { point("x1", "y1") }, { point("x2", "y2") } } }
  elseif tag == "rect" then
    local x, y = point("x", "y")
    local width, height = point("width", "height")
    return rounded_rectangle(x, y, width, height, rx, ry)
  elseif tag == "circle" or tag == "ellipse" then
    local x, y = point("cx", "cy")
    return rounded_rectangle(x - rx, y - ry, 2 * rx, 2 * ry, rx, ry)
  end
end

return svg_paths
