-- Drawing in PDF: the operators of one glyph, and the objects that they need.
local geometry = (...).part("geometry")
local number, numbers = geometry.number, geometry.numbers

---@class colorfont.canvas
---@field operators string[]
---@field resources table<string, table<string, string>> entries by category and name
---@field box colorfont.box?
---@field has_color boolean? whether anything has a colour or an opacity of its own
---@field has_text_color boolean?
local canvas = {}
canvas.__index = canvas

local FILL_COLOR, STROKE_COLOR = { "g", nil, "rg", "k" }, { "G", nil, "RG", "K" }

---@return colorfont.canvas
function canvas.new()
  return setmetatable({ operators = {}, resources = {} }, canvas)
end

---@param ... string
function canvas:add(...)
  self.operators[#self.operators + 1] = table.concat({ ... }, " ")
end

---Returns the name by which operators can use the object.
---@param category string
---@param object integer
---@return string
function canvas:use(category, object)
  local entries = self.resources[category] or {}
  self.resources[category], entries["/R" .. object] = entries, object .. " 0 R"
  return "/R" .. object
end

local written = {}

local function shared_object(text)
  written[text] = written[text] or pdf.immediateobj(text)
  return written[text]
end

local function path_operators(path)
  local parts = {}
  for _, subpath in ipairs(path) do
    for index, step in ipairs(subpath) do
      parts[#parts + 1] = numbers(step) .. (index == 1 and " m" or #step == 6 and " c" or " l")
    end
    parts[#parts + 1] = subpath.closed and "h" or nil
  end
  return table.concat(parts, " ")
end

local function shading_object(gradient)
  local stops, functions, bounds = gradient.stops, {}, {}
  -- The first and last colours reach to the ends.
  for index = 0, #stops do
    local from, to = stops[index] or stops[1], stops[index + 1] or stops[index]
    local start, stop = index > 0 and from.offset or 0, index < #stops and to.offset or 1
    if stop > start then
      bounds[#functions] = functions[1] and start or nil
      functions[#functions + 1] =
        ("<< /FunctionType 2 /Domain [0 1] /N 1 /C0 [%s] /C1 [%s] >>"):format(numbers(from), numbers(to))
    end
  end
  return shared_object(("<< /ShadingType %d /ColorSpace /DeviceRGB /Coords [%s] /Extend [true true] /Function " ..
    "<< /FunctionType 3 /Domain [0 1] /Bounds [%s] /Encode [%s] /Functions [%s] >> >>"):format(
    #gradient.coordinates == 4 and 2 or 3, numbers(gradient.coordinates), numbers(bounds),
    ("0 1"):rep(#functions, " "), table.concat(functions, " ")))
end

---@param paint colorfont.paint
---@param is_stroke boolean?
function canvas:set_paint(paint, is_stroke)
  if paint[1] then
    self.has_color = true
    self:add(numbers(paint), (is_stroke and STROKE_COLOR or FILL_COLOR)[#paint])
  else
    self.has_text_color = true
  end
  if (paint.alpha or 1) < 1 then
    self.has_color = true
    local state = shared_object(("<< /%s %s >>"):format(is_stroke and "CA" or "ca", number(paint.alpha)))
    self:add(self:use("ExtGState", state), "gs")
  end
end

local function add_clips(self, clip)
  if clip then
    add_clips(self, clip.outer)
    self:add(clip.path[1] and path_operators(clip.path) or "0 0 0 0 re", clip.even_odd and "W* n" or "W n")
  end
end

local function add_shape(self, shape)
  local outline, rule, line = path_operators(shape.path), shape.even_odd and "*" or "", shape.line
  local fill, stroke = shape.fill, shape.stroke
  self:add("q")
  add_clips(self, shape.clip)
  if shape.matrix ~= geometry.identity then
    self:add(numbers(shape.matrix), "cm")
  end
  if fill then
    self:set_paint(fill)
  end
  if fill and fill.gradient and geometry.invert(fill.gradient.matrix) then
    self:add("q", outline, "W" .. rule, "n", numbers(fill.gradient.matrix), "cm",
      self:use("Shading", shading_object(fill.gradient)), "sh Q")
    fill = nil
  end
  if stroke then
    self:set_paint(stroke, true)
    self:add(number(line.width), "w", number(line.cap), "J", number(line.join), "j", number(line.miter), "M",
      "[" .. numbers(line.dashes or {}) .. "]", number(line.phase or 0), "d")
  end
  if fill or stroke then
    self:add(outline, fill and (stroke and "B" or "f") .. rule or "S")
  end
  self:add("Q")
end

---@param shapes colorfont.shape[]
function canvas:draw_shapes(shapes)
  for _, shape in ipairs(shapes) do
    if shape.path[1] and geometry.invert(shape.matrix) then
      add_shape(self, shape)
    end
  end
  self.box = geometry.unite(self.box, geometry.bounds_of_shapes(shapes))
end

---Writes a form that fills the path with the colour in force, for glyphs to share.
---@param path colorfont.path
---@param scale number
---@return {object: integer, box: colorfont.box}? # nil for an empty path
function canvas.write_outline(path, scale)
  local box = geometry.bounds(path)
  if box then
    local entries = ("/Subtype /Form /Resources << >> /BBox [%s] /Matrix [%s]"):format(
      numbers({ box[1] - 1, box[2] - 1, box[3] + 1, box[4] + 1 }), numbers({ scale, 0, 0, scale, 0, 0 }))
    return {
      object = pdf.immediateobj("stream", path_operators(path) .. " f", entries),
      box = { box[1] * scale, box[2] * scale, box[3] * scale, box[4] * scale },
    }
  end
end

---@param outline {object: integer, box: colorfont.box}
---@param paint colorfont.paint
function canvas:draw_outline(outline, paint)
  self:add("q")
  self:set_paint(paint)
  self:add(self:use("XObject", outline.object), "Do Q")
  self.box = geometry.unite(self.box, outline.box)
end

---@param pixels table as decode_png gives them
---@return integer object
function canvas.write_image(pixels)
  local common = ("/Subtype /Image /Width %d /Height %d /BitsPerComponent "):format(pixels.width, pixels.height)
  local space = pixels.components == 1 and "/DeviceGray" or "/DeviceRGB"
  if pixels.palette then
    space = ("[/Indexed /DeviceRGB %d <%s>]"):format(#pixels.palette // 3 - 1,
      pixels.palette:gsub(".", function(byte) return ("%02X"):format(byte:byte()) end))
  end
  local entries = ("%s%d /ColorSpace %s"):format(common, pixels.bits, space)
  if pixels.alpha then
    local mask = pdf.immediateobj("stream", pixels.alpha, common .. pixels.alpha_bits .. " /ColorSpace /DeviceGray")
    entries = ("%s /SMask %d 0 R"):format(entries, mask)
  end
  if pixels.samples then
    return pdf.immediateobj("stream", pixels.samples, entries)
  end
  return pdf.obj({
    type = "stream", immediate = true, compresslevel = 0, string = pixels.deflated,
    attr = ("%s /Filter /FlateDecode /DecodeParms << /Predictor 15 /Columns %d /Colors %d /BitsPerComponent %d >>")
      :format(entries, pixels.width, pixels.components, pixels.bits),
  })
end

---@param object integer
---@param box colorfont.box
function canvas:draw_image(object, box)
  self.has_color = true
  self:add("q", numbers({ box[3] - box[1], 0, 0, box[4] - box[2], box[1], box[2] }), "cm",
    self:use("XObject", object), "Do Q")
  self.box = geometry.unite(self.box, box)
end

return canvas
