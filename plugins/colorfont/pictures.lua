-- Between shapes and MetaPost. As in MetaFun and luamplib, the postscript "collect" joins an object's path to the
-- next one's, "evenodd" chooses that rule, and the prescript "tr_transparency" gives an opacity.
local geometry = (...).part("geometry")
local number, numbers = geometry.number, geometry.numbers
local pictures = {}

-- From shapes to MetaPost's text

local function subpath_text(subpath, is_closed)
  local function point(step, at)
    return ("(%s,%s)"):format(number(step[at]), number(step[at + 1]))
  end
  local parts, start = {}, point(subpath[1], 1)
  for index, step in ipairs(subpath) do
    local join = #step == 6 and ("..controls %s and %s.."):format(point(step, 1), point(step, 3)) or "--"
    local target = point(step, #step - 1)
    if is_closed and index > 1 and index == #subpath and target == start then
      return table.concat(parts) .. join .. "cycle"
    end
    parts[index] = index == 1 and target or join .. target
  end
  return table.concat(parts) .. (is_closed and "--cycle" or "")
end

local function paint_text(paint)
  local text = paint[1] and (" withcolor (%s)"):format(numbers(paint, ",")) or ""
  if (paint.alpha or 1) < 1 then
    text = text .. (' withprescript "tr_alternative=1" withprescript "tr_transparency=%s"'):format(number(paint.alpha))
  end
  return text
end

local function line_text(line, m)
  local scale = math.sqrt(math.abs(m[1] * m[4] - m[2] * m[3]))
  local text = (" withpen pencircle colorfont_transformed_(%s)"):format(
    numbers({ m[1] * line.width, m[2] * line.width, m[3] * line.width, m[4] * line.width }, ","))
  if line.dashes then
    local steps = {}
    for index = 1, #line.dashes * (1 + #line.dashes % 2) do
      steps[index] = (index % 2 == 1 and "on " or "off ") .. number(line.dashes[(index - 1) % #line.dashes + 1] * scale)
    end
    text = text .. (" dashed (dashpattern(%s) shifted (%s,0))"):format(table.concat(steps, " "),
      number(-(line.phase or 0) * scale))
  end
  return text
end

-- MetaPost clips to one cycle, so each further one is reached from the first and left the same way.
local function clip_text(path)
  local joined = {}
  for _, subpath in ipairs(path) do
    table.move(subpath, 1, #subpath, #joined + 1, joined)
    table.move({ subpath[1], path[1][1] }, 1, 2, #joined + 1, joined)
  end
  return joined[1] and subpath_text(joined, true) or "(0,0)--cycle"
end

local function shape_text(shape)
  local path, parts, line = geometry.transform(shape.path, shape.matrix), {}, shape.line
  for index, subpath in ipairs(shape.fill and path or {}) do
    local script = index < #path and "collect" or shape.even_odd and "evenodd"
    parts[#parts + 1] = ("addto currentpicture contour %s%s%s;"):format(subpath_text(subpath, true),
      paint_text(shape.fill), script and (' withpostscript "%s"'):format(script) or "")
  end
  for _, subpath in ipairs(shape.stroke and path or {}) do
    parts[#parts + 1] = ("interim linecap:=%d;interim linejoin:=%d;interim miterlimit:=%s;"):format(line.cap,
      line.join, number(line.miter)) .. ("addto currentpicture doublepath %s%s%s;"):format(
      subpath_text(subpath, subpath.closed), line_text(line, shape.matrix), paint_text(shape.stroke))
  end
  local clip = shape.clip
  while clip do
    parts[#parts + 1], clip = ("clip currentpicture to %s;"):format(clip_text(clip.path)), clip.outer
  end
  return shape.clip and ("addto currentpicture also image(%s);"):format(table.concat(parts)) or table.concat(parts)
end

---@param shapes colorfont.shape[]
---@return string # a picture expression
function pictures.text_of(shapes)
  local parts = {}
  for index, shape in ipairs(shapes) do
    parts[index] = shape_text(shape)
  end
  return ("image(%s)"):format(table.concat(parts))
end

-- From mplib's objects to shapes

local function subpath_of(knots)
  local subpath = { closed = knots[1].left_type ~= "endpoint", { knots[1].x_coord, knots[1].y_coord } }
  for index = 1, subpath.closed and #knots or #knots - 1 do
    local from, to = knots[index], knots[index % #knots + 1]
    subpath[index + 1] = { from.right_x, from.right_y, to.left_x, to.left_y, to.x_coord, to.y_coord }
  end
  subpath[2] = subpath[2] or subpath[1] -- a dot
  return subpath
end

local function shape_of(object, path, keeps_color)
  local paint = keeps_color and object.color or {}
  paint.alpha = keeps_color and tonumber((object.prescript or ""):match("tr_transparency=([%d.]+)")) or nil
  local shape = { path = path, matrix = geometry.identity, even_odd = object.postscript == "evenodd" }
  local pen = object.pen
  if pen and pen.type == "elliptical" then
    local info, dash = mplib.pen_info(object), object.dash
    local matrix = { info.sx, info.rx, info.ry, info.sy, info.tx, info.ty }
    local inverse = geometry.invert({ info.sx, info.rx, info.ry, info.sy, 0, 0 })
    if inverse then
      shape.path, shape.matrix = geometry.transform(path, inverse), matrix
    end
    shape.stroke, shape.line = paint, {
      width = info.width, cap = object.linecap or 1, join = object.linejoin, miter = math.max(object.miterlimit, 1),
      dashes = dash and dash.dashes, phase = dash and dash.offset,
    }
  end
  -- With any other pen, mplib gives the stroke's outline.
  shape.fill = (object.type == "fill" or not shape.stroke) and paint or nil
  return shape
end

---@param figure userdata
---@param keeps_color boolean
---@return colorfont.shape[] shapes
---@return string? fault
function pictures.shapes_of(figure, keeps_color)
  local shapes, collected, clip, fault = {}, {}, nil, nil
  for _, object in ipairs(figure:objects()) do
    if object.type == "start_clip" then
      clip = { path = { subpath_of(object.path) }, outer = clip }
    elseif object.type == "stop_clip" then
      clip = clip.outer
    elseif object.type == "text" then
      fault = "a glyph cannot hold text; use MetaPost's glyph operator for its outlines"
    elseif object.type == "fill" or object.type == "outline" then
      collected[#collected + 1] = subpath_of(object.path)
      if object.postscript ~= "collect" then
        for _, path in ipairs({ collected, object.htap and { subpath_of(object.htap) } }) do
          shapes[#shapes + 1] = shape_of(object, path, keeps_color)
          shapes[#shapes].clip = clip
        end
        collected = {}
      end
    end
  end
  return shapes, fault
end

return pictures
