-- Paths and matrices, and the shapes that SVG, MetaPost and PDF are translated through.
local geometry = {}

---@alias colorfont.matrix number[] a b c d e f, as in PDF
---Subpaths. Each is a point {x, y} and then lines {x, y} and curves {x1, y1, x2, y2, x, y}; it may be `closed`.
---@alias colorfont.path table[]
---@alias colorfont.box number[] left, bottom, right and top

---One, three or four components; with none it is the colour of the text.
---@class colorfont.paint
---@field alpha number?
---@field gradient table? then the components are its mean colour

---@class colorfont.shape
---@field path colorfont.path
---@field matrix colorfont.matrix
---@field fill colorfont.paint?
---@field stroke colorfont.paint?
---@field even_odd boolean?
---@field line {width: number, cap: integer, join: integer, miter: number, dashes: number[]?, phase: number?}?
---@field clip {path: colorfont.path, even_odd: boolean?, outer: table?}? its path needs no matrix

geometry.identity = { 1, 0, 0, 1, 0, 0 }

local LARGEST = 1e9

---As PDF and MetaPost both read it.
---@param value number
---@return string
function geometry.number(value)
  value = value == value and math.max(-LARGEST, math.min(LARGEST, value)) or 0
  local text = (math.abs(value) < 10 and "%.6f" or "%.3f"):format(value):gsub("%.?0*$", "", 1)
  return text == "-0" and "0" or text
end

---@param values number[]
---@param separator string?
---@return string
function geometry.numbers(values, separator)
  local texts = {}
  for index, value in ipairs(values) do
    texts[index] = geometry.number(value)
  end
  return table.concat(texts, separator or " ")
end

---What does `m` and then `n`.
---@param m colorfont.matrix
---@param n colorfont.matrix
---@return colorfont.matrix
function geometry.multiply(m, n)
  return {
    m[1] * n[1] + m[2] * n[3], m[1] * n[2] + m[2] * n[4],
    m[3] * n[1] + m[4] * n[3], m[3] * n[2] + m[4] * n[4],
    m[5] * n[1] + m[6] * n[3] + n[5], m[5] * n[2] + m[6] * n[4] + n[6],
  }
end

---@param m colorfont.matrix
---@return colorfont.matrix?
function geometry.invert(m)
  local d = m[1] * m[4] - m[2] * m[3]
  if math.abs(d) > 1e-12 then
    return {
      m[4] / d, -m[2] / d, -m[3] / d, m[1] / d, (m[3] * m[6] - m[4] * m[5]) / d, (m[2] * m[5] - m[1] * m[6]) / d,
    }
  end
end

---@param path colorfont.path
---@param m colorfont.matrix
---@return colorfont.path
function geometry.transform(path, m)
  local result = {}
  for index, subpath in ipairs(path) do
    local moved = { closed = subpath.closed }
    for step, numbers in ipairs(subpath) do
      local points = {}
      for at = 1, #numbers, 2 do
        local x, y = numbers[at], numbers[at + 1]
        points[at], points[at + 1] = x * m[1] + y * m[3] + m[5], x * m[2] + y * m[4] + m[6]
      end
      moved[step] = points
    end
    result[index] = moved
  end
  return result
end

---@param box colorfont.box?
---@param other colorfont.box?
---@return colorfont.box?
function geometry.unite(box, other)
  if not (box and other) then
    return box or other
  end
  local min, max = math.min, math.max
  return { min(box[1], other[1]), min(box[2], other[2]), max(box[3], other[3]), max(box[4], other[4]) }
end

---The box of its points, control points included.
---@param path colorfont.path
---@return colorfont.box?
function geometry.bounds(path)
  local left, bottom, right, top = math.huge, math.huge, -math.huge, -math.huge
  for _, subpath in ipairs(path) do
    for _, numbers in ipairs(subpath) do
      for at = 1, #numbers, 2 do
        left, right = math.min(left, numbers[at]), math.max(right, numbers[at])
        bottom, top = math.min(bottom, numbers[at + 1]), math.max(top, numbers[at + 1])
      end
    end
  end
  return left <= right and { left, bottom, right, top } or nil
end

---@param left number
---@param bottom number
---@param right number
---@param top number
---@return colorfont.path
function geometry.rectangle(left, bottom, right, top)
  return { { closed = true, { left, bottom }, { right, bottom }, { right, top }, { left, top } } }
end

---A box that holds all that the shapes paint.
---@param shapes colorfont.shape[]
---@return colorfont.box?
function geometry.bounds_of_shapes(shapes)
  local whole
  for _, shape in ipairs(shapes) do
    local box, line = geometry.bounds(shape.path), shape.stroke and shape.line
    if box then
      local reach = line and line.width / 2 * (line.join == 0 and math.max(line.miter, 1.5) or 1.5) or 0
      local outline = geometry.rectangle(box[1] - reach, box[2] - reach, box[3] + reach, box[4] + reach)
      whole = geometry.unite(whole, geometry.bounds(geometry.transform(outline, shape.matrix)))
    end
  end
  return whole
end

return geometry
