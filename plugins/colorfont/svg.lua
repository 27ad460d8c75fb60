-- An SVG document as a list of shapes: its structure, styles and paints.
local helpers = ...
local geometry, colors, svg_paths = helpers.part("geometry"), helpers.part("colors"), helpers.part("svg_paths")
local svg = {}

-- <use> can multiply a small document without end.
local MAX_DEPTH, MAX_VISITS, MAX_STEPS = 150, 200000, 1000000
local CAPS, JOINS = { round = 1, square = 2 }, { round = 1, bevel = 2 }
local GROUPS = { svg = true, g = true, a = true }
local UNSUPPORTED_ELEMENTS = { text = true, image = true, foreignObject = true, switch = true }
local UNSUPPORTED_PROPERTIES = { "mask", "filter", "marker-start", "marker-mid", "marker-end" }
local INHERITED = {
  "color", "fill", "fill-opacity", "fill-rule", "clip-rule", "stroke", "stroke-opacity", "stroke-width", "visibility",
  "stroke-linecap", "stroke-linejoin", "stroke-miterlimit", "stroke-dasharray", "stroke-dashoffset",
}

local function add_declarations(properties, text)
  for declaration in (text or ""):gmatch("[^;]+") do
    local name, value = declaration:match("^%s*([%w-]+)%s*:%s*(.*%S)")
    if name then
      properties[name] = value
    end
  end
end

-- Only selectors that are one tag, class or id can match.
local function add_style_sheet(rules, text)
  for rule in text:gsub("/%*.-%*/", ""):gmatch("[^}]+") do
    local selectors, body = rule:match("^([^{]*){(.*)")
    for selector in (selectors or ""):gmatch("[^,]+") do
      selector = selector:match("^%s*(.*%S)") or ""
      rules[selector] = (rules[selector] or "") .. ";" .. body
    end
  end
end

local function index_element(document, element)
  local id = element.attributes.id
  if id and not document.by_id[id] then
    document.by_id[id] = element
  end
  local texts = {}
  for _, child in ipairs(element) do
    if type(child) == "string" then
      texts[#texts + 1] = child
    else
      index_element(document, child)
    end
  end
  add_style_sheet(document.rules, table.concat(texts))
end

---@param text string
---@return table? document
---@return string? fault
function svg.parse(text)
  local root, fault = helpers.parse_xml(text)
  if not root or root.tag ~= "svg" then
    return nil, fault or "its root is not an svg element"
  end
  local document = { root = root, by_id = {}, rules = {} }
  index_element(document, root)
  return document
end

local function properties_of(document, element)
  if not element.properties then
    local given, rules = element.attributes, document.rules
    local properties = setmetatable({}, { __index = given })
    add_declarations(properties, rules[element.tag])
    for class in (given.class or ""):gmatch("%S+") do
      add_declarations(properties, rules["." .. class])
    end
    add_declarations(properties, given.id and rules["#" .. given.id])
    add_declarations(properties, given.style)
    element.properties = properties
  end
  return element.properties
end

local function linked(document, reference)
  return document.by_id[(reference or ""):match("#([^)'\"%s]+)")]
end

local function fraction(text)
  return math.max(0, math.min(1, svg_paths.length(text, 1) or 1))
end

-- Paints

local function color_of(drawing, text, style)
  local entry, fallback = text:match("^var%(%s*%-%-color(%d+)%s*,?%s*(.*)%)")
  if entry then
    return drawing.palette[tonumber(entry) + 1] or colors.parse(fallback)
  elseif text:lower() == "currentcolor" or text == "context-fill" or text == "context-stroke" then
    return style.color and colors.parse(style.color) or {}
  end
  return colors.parse(text)
end

-- A gradient inherits attributes and stops through href.
local function gradient_parts(drawing, element, style)
  local given, stops = {}, {}
  for _ = 1, MAX_DEPTH do
    for name, value in pairs(element.attributes) do
      given[name] = given[name] or value
    end
    for _, child in ipairs(stops[1] and {} or element) do
      if child.tag == "stop" then
        local properties = properties_of(drawing.document, child)
        local color = color_of(drawing, properties["stop-color"] or "black", style) or {}
        stops[#stops + 1] = {
          color[1] or 0, color[2] or 0, color[3] or 0,
          alpha = (color.alpha or 1) * fraction(properties["stop-opacity"]),
          offset = math.max(fraction(properties.offset or "0"), stops[1] and stops[#stops].offset or 0),
        }
      end
    end
    element = linked(drawing.document, element.attributes.href)
    if not element then
      break
    end
  end
  return given, stops
end

local function gradient_paint(drawing, element, style, path)
  local given, stops = gradient_parts(drawing, element, style)
  local box = geometry.bounds(path)
  if not (stops[2] and box) then
    return stops[1]
  end
  local paint = { 0, 0, 0, alpha = 0 }
  for _, stop in ipairs(stops) do
    for _, key in ipairs({ 1, 2, 3, "alpha" }) do
      paint[key] = paint[key] + stop[key] / #stops
    end
  end
  local is_absolute = given.gradientUnits == "userSpaceOnUse"
  local function length(name, axis, default)
    return svg_paths.length(given[name] or default, is_absolute and drawing.viewport[axis] or 1) or 0
  end
  paint.gradient = {
    stops = stops,
    matrix = svg_paths.transform(given.gradientTransform,
      is_absolute and geometry.identity or { box[3] - box[1], 0, 0, box[4] - box[2], box[1], box[2] }),
    coordinates = element.tag == "linearGradient"
      and { length("x1", 1), length("y1", 2), length("x2", 1, "100%"), length("y2", 2) }
      or { length("fx", 1, given.cx or "50%"), length("fy", 2, given.cy or "50%"), 0,
        length("cx", 1, "50%"), length("cy", 2, "50%"), math.abs(length("r", 1, "50%")) },
  }
  return paint
end

local function paint_of(drawing, kind, style, path)
  local text, paint = style[kind] or "none", nil
  local server = text:find("^url") and linked(drawing.document, text)
  if server and server.tag:find("Gradient$") then
    paint = gradient_paint(drawing, server, style, path)
  elseif server then
    drawing.omitted[server.tag] = true
  else
    paint = color_of(drawing, text, style)
  end
  local alpha = paint and (paint.alpha or 1) * fraction(style[kind .. "-opacity"]) * style.opacity
  return paint and alpha > 0 and { paint[1], paint[2], paint[3], alpha = alpha, gradient = paint.gradient } or nil
end

local function line_of(drawing, style)
  local dashes, total = svg_paths.numbers(style["stroke-dasharray"]), 0
  for _, dash in ipairs(dashes) do
    total = dash < 0 and -math.huge or total + dash
  end
  return {
    width = svg_paths.length(style["stroke-width"], drawing.viewport[1]) or 1,
    cap = CAPS[style["stroke-linecap"]] or 0,
    join = JOINS[style["stroke-linejoin"]] or 0,
    miter = math.max(1, svg_paths.length(style["stroke-miterlimit"], 1) or 4),
    dashes = total > 0 and dashes or nil,
    phase = svg_paths.length(style["stroke-dashoffset"], 1) or 0,
  }
end

-- Structure

-- Maps the element's viewBox into a viewport of that size, which becomes the base of percentages.
local function fit_view_box(element, width, height)
  local box = svg_paths.numbers(element.attributes.viewBox)
  if not (box[4] and box[3] > 0 and box[4] > 0) then
    return geometry.identity, { width, height }
  end
  local manner, sx, sy = element.attributes.preserveAspectRatio or "", width / box[3], height / box[4]
  if not manner:find("none") then
    sx = manner:find("slice") and math.max(sx, sy) or math.min(sx, sy)
    sy = sx
  end
  local share = { Min = 0, Max = 1 }
  local x = (width - box[3] * sx) * (share[manner:match("x(M%l%l)")] or 0.5) - box[1] * sx
  local y = (height - box[4] * sy) * (share[manner:match("Y(M%l%l)")] or 0.5) - box[2] * sy
  return { sx, 0, 0, sy, x, y }, { box[3], box[4] }
end

local draw

local function new_style(matrix)
  return { fill = "black", opacity = 1, depth = 0, matrix = matrix }
end

local function clip_of(drawing, element, style)
  local inner = setmetatable({ shapes = {}, is_clip = true }, { __index = drawing })
  local start = new_style(style.matrix)
  start.depth = style.depth
  if element.attributes.clipPathUnits == "objectBoundingBox" then
    drawing.omitted.clipPathUnits = true
    return style.clip
  end
  draw(inner, element, start, element)
  local clip = { path = {}, outer = style.clip }
  for _, shape in ipairs(inner.shapes) do
    table.move(geometry.transform(shape.path, shape.matrix), 1, #shape.path, #clip.path + 1, clip.path)
    clip.even_odd = shape.even_odd
  end
  return clip
end

local function style_within(drawing, properties, outer)
  local style = {
    opacity = outer.opacity * fraction(properties.opacity),
    matrix = svg_paths.transform(properties.transform, outer.matrix),
    depth = outer.depth + 1,
    clip = outer.clip,
  }
  for _, name in ipairs(INHERITED) do
    style[name] = properties[name] ~= "inherit" and properties[name] or outer[name]
  end
  for _, name in ipairs(UNSUPPORTED_PROPERTIES) do
    drawing.omitted[name] = drawing.omitted[name] or properties[name] and properties[name] ~= "none" or nil
  end
  local clip = linked(drawing.document, properties["clip-path"])
  style.clip = clip and clip_of(drawing, clip, style) or style.clip
  return style
end

local function add_shape(drawing, path, style)
  for _, subpath in ipairs(path) do
    drawing.used.steps = drawing.used.steps + #subpath
  end
  local line = line_of(drawing, style)
  local shape = {
    path = path, matrix = style.matrix, clip = style.clip, line = line,
    even_odd = style[drawing.is_clip and "clip-rule" or "fill-rule"] == "evenodd",
    fill = paint_of(drawing, "fill", style, path),
    stroke = line.width > 0 and paint_of(drawing, "stroke", style, path) or nil,
  }
  if path[1] and (shape.fill or shape.stroke or drawing.is_clip) and (style.visibility or "visible") == "visible" then
    drawing.shapes[#drawing.shapes + 1] = shape
  end
end

-- `user` is the element that refers to this one, if it is not drawn in its own place.
function draw(drawing, element, outer, user)
  local used = drawing.used
  used.visits = used.visits + 1
  if outer.depth > MAX_DEPTH or used.visits > MAX_VISITS or used.steps > MAX_STEPS then
    error("it refers to itself, or has too many shapes", 0)
  end
  local tag, properties = element.tag, properties_of(drawing.document, element)
  if properties.display == "none" then
    return
  end
  local style = style_within(drawing, properties, outer)
  local function length(holder, name, axis, default)
    return svg_paths.length(holder.attributes[name] or default, drawing.viewport[axis]) or 0
  end
  local is_inner_viewport = tag == "symbol" and user or tag == "svg" and element ~= drawing.document.root
  if tag == "use" or is_inner_viewport then
    style.matrix = geometry.multiply({ 1, 0, 0, 1, length(element, "x", 1), length(element, "y", 2) }, style.matrix)
  end
  if is_inner_viewport then
    local sized = user and user.attributes.width and user or element
    local fit = fit_view_box(element, length(sized, "width", 1, "100%"), length(sized, "height", 2, "100%"))
    style.matrix = geometry.multiply(fit, style.matrix)
  end
  local path = svg_paths.of_element(element, drawing.viewport)
  local target = tag == "use" and linked(drawing.document, properties.href)
  if path then
    add_shape(drawing, path, style)
  elseif target then
    draw(drawing, target, style, element)
  elseif GROUPS[tag] or user and (tag == "symbol" or tag == "clipPath") then
    for _, child in ipairs(element) do
      draw(drawing, child, style)
    end
  elseif UNSUPPORTED_ELEMENTS[tag] then
    drawing.omitted[tag] = true
  end
end

local function shapes_of(document, element, size, matrix, palette)
  local fit, viewport = fit_view_box(document.root, size[1], size[2])
  local drawing = {
    document = document, viewport = viewport, palette = palette, shapes = {}, omitted = {},
    used = { visits = 0, steps = 0 },
  }
  local succeeded, fault = pcall(function()
    local style = new_style(geometry.multiply(fit, matrix))
    if element ~= document.root then
      style = style_within(drawing, properties_of(document, document.root), style)
    end
    draw(drawing, element, style)
  end)
  if not succeeded then
    return nil, fault
  end
  local omitted = {}
  for name in pairs(drawing.omitted) do
    omitted[#omitted + 1] = name
  end
  table.sort(omitted)
  return drawing.shapes, omitted[1] and ("SVG's %s cannot be drawn"):format(table.concat(omitted, ", "))
end

---In big points, with the viewport's lower left corner at the origin and a pixel taken as 1bp.
---@param document table
---@return colorfont.shape[]? shapes
---@return string? fault which may come with the shapes that could be drawn
function svg.picture(document)
  local given = document.root.attributes
  local box = svg_paths.numbers(given.viewBox)
  local width = svg_paths.length(given.width, box[3] or 100) or box[3] or 100
  local height = svg_paths.length(given.height, box[4] or 100) or box[4] or 100
  return shapes_of(document, document.root, { width, height }, { 1, 0, 0, -1, 0, height }, {})
end

---A glyph of an OpenType font's SVG table, scaled so that an em is `size`.
---@param document table
---@param glyph integer
---@param units integer the font's, in an em
---@param size number
---@param palette colorfont.paint[]
---@return colorfont.shape[]? shapes
---@return string? fault
function svg.glyph(document, glyph, units, size, palette)
  local element = document.by_id["glyph" .. glyph]
  if not element then
    return nil, "its SVG document has no element glyph" .. glyph
  end
  return shapes_of(document, element, { units, units }, { size / units, 0, 0, -size / units, 0, 0 }, palette)
end

return svg
