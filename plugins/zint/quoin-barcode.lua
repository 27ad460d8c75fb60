-- The commands of the quoin-barcode package: turns zint's shapes into a box.
local arguments = require("quoin-arguments")

local BIG_POINT = 65536 * 72.27 / 72
local USUAL_MODULE = tex.sp("0.33mm") -- that of an EAN-13 at its nominal size
local USUAL_SQUARE = tex.sp("0.5mm")
local USUAL_HEXAGON = tex.sp("0.88mm") -- MaxiCode has one size
local ARC = 0.5523 -- the control points of a quarter circle, as a share of its radius

local own_kinds = { type = "text", module = "length", width = "length", height = "length", font = "tokens" }
local kinds = setmetatable({
  text = "flag", quietzone = "flag", gs1 = "flag", binary = "flag", bind = "flag", box = "flag", dots = "flag",
  border = "number", eci = "number", option1 = "number", option2 = "number", option3 = "number", primary = "text",
}, { __index = own_kinds })

local inks = {
  cyan = "0 1 1", blue = "0 0 1", magenta = "1 0 1", red = "1 0 0", yellow = "1 1 0", green = "0 1 0",
  black = "0 0 0", white = "1 1 1",
}

-- What \barcodesetup has set, each on top of an earlier one. A register names the current one, so it obeys groups.
local setups = { [0] = { type = "qrcode" } }

local function current_settings()
  local settings = {}
  for key, value in pairs(setups[tex.count["quoinbarcode@setup"]]) do
    settings[key] = value
  end
  return settings
end

local function encode(data, settings, height)
  local options = { height = height }
  for key, value in pairs(settings) do
    if not own_kinds[key] then
      options[key] = value
    end
  end
  local symbol, reason = optional.zint.encode(settings.type, data, options)
  return symbol or error(("cannot make the barcode `%s': %s"):format(data:sub(1, 60), reason), 0)
end

---@return table symbol
---@return number module its size in scaled points
local function make_symbol(data, settings)
  local done, reason = optional.zint.initialize()
  if not done then
    error(reason, 0)
  end
  local symbol = encode(data, settings)
  local module = settings.width and settings.width / symbol.width
    or symbol.has_fixed_shape and settings.height and settings.height / symbol.height
    or settings.module
    or symbol.hexagons[1] and USUAL_HEXAGON or symbol.has_fixed_shape and USUAL_SQUARE or USUAL_MODULE
  if module <= 0 or module * math.max(symbol.width, symbol.height) >= 0x3FFFFFFF then
    error("its size must be above zero and below \\maxdimen", 0)
  end
  if settings.height and not symbol.has_fixed_shape then
    symbol = encode(data, settings, settings.height / module)
  end
  return symbol, module
end

local function circle_path(x, y, radius)
  local handle = ARC * radius
  local path = { ("%.3f %.3f m"):format(x + radius, y) }
  for _, turn in ipairs({ { 1, 0 }, { 0, 1 }, { -1, 0 }, { 0, -1 } }) do
    local across, up = turn[1], turn[2]
    path[#path + 1] = ("%.3f %.3f %.3f %.3f %.3f %.3f c"):format(
      x + across * radius - up * handle, y + up * radius + across * handle,
      x - up * radius + across * handle, y + across * radius + up * handle, x - up * radius, y + across * radius)
  end
  return table.concat(path, " ")
end

local function hexagon_path(shape)
  local path = {}
  for corner = 0, 5 do
    local angle = corner * math.pi / 3
    path[#path + 1] = ("%.3f %.3f %s"):format(shape.x + shape.diameter / 2 * math.sin(angle),
      shape.y + shape.diameter / 2 * math.cos(angle), corner == 0 and "m" or "l")
  end
  return table.concat(path, " ") .. " h"
end

-- Neighbours of one ink are filled as one path, or a viewer would show seams between them.
local function drawing(symbol, module)
  local scale = module / BIG_POINT
  local code = { ("q %.6f 0 0 %.6f 0 %.4f cm"):format(scale, -scale, scale * symbol.height) }
  local ink, is_filling = nil, false
  local function fill()
    code[#code + 1] = is_filling and (ink and "f Q" or "f") or nil
    is_filling = false
  end
  local function add(shape, path)
    if shape.color ~= ink then
      fill()
    end
    ink = shape.color
    code[#code + 1] = ink and not is_filling and ("q %s rg %s"):format(inks[ink], path) or path
    is_filling = true
  end
  for _, shape in ipairs(symbol.rectangles) do
    add(shape, ("%g %g %g %g re"):format(shape.x, shape.y, shape.width, shape.height))
  end
  for _, shape in ipairs(symbol.hexagons) do
    add(shape, hexagon_path(shape))
  end
  for _, shape in ipairs(symbol.circles) do
    if shape.width > 0 then
      fill()
      code[#code + 1] = ("%g w %s h S"):format(shape.width, circle_path(shape.x, shape.y, shape.diameter / 2))
    else
      add(shape, circle_path(shape.x, shape.y, shape.diameter / 2))
    end
  end
  fill()
  return table.concat(code, "\n") .. "\nQ"
end

local function write_literal(symbol, module)
  local literal = node.new("whatsit", "pdf_literal")
  literal.mode, literal.data = 0, drawing(symbol, module)
  node.write(literal)
end

-- DVI has only rules.
local function write_rules(symbol, module)
  for _, shape in ipairs(symbol.rectangles) do
    local left, right = tex.round(shape.x * module), tex.round((shape.x + shape.width) * module)
    local forth, rule, back = node.new("kern", 1), node.new("rule"), node.new("kern", 1)
    forth.kern, rule.width, back.kern = left, right - left, -right
    rule.height = tex.round((symbol.height - shape.y) * module)
    rule.depth = -tex.round((symbol.height - shape.y - shape.height) * module)
    node.write(forth)
    node.write(rule)
    node.write(back)
  end
end

local function print_label(label, symbol, module, font)
  tex.sprint(token.create("quoinbarcode@label"))
  for _, length in ipairs({ label.x, symbol.height - label.y, label.size }) do
    tex.sprint(("{%dsp}"):format(tex.round(length * module)))
  end
  tex.sprint("{", label.align, "}{")
  tex.sprint(font or {})
  tex.sprint("}{")
  tex.sprint(-2, label.text)
  tex.sprint("}")
end

local pending -- the drawing of the box that \barcode has begun

arguments.define("quoin-barcode", "barcode", function()
  local options, data = arguments.scan_options(), arguments.scan_verbatim("%#")
  local settings = arguments.apply_options(options, kinds, current_settings())
  local symbol, module = make_symbol(arguments.to_text(data), settings)
  local is_pdf = tex.outputmode > 0
  if not is_pdf and (symbol.hexagons[1] or symbol.circles[1] or symbol.rectangles[1].color) then
    error(("DVI has only black rectangles, which cannot draw this %s"):format(settings.type), 0)
  end
  if symbol.warning then
    texio.write_nl(("Package quoin-barcode Warning: %s on input line %d.\n"):format(symbol.warning, tex.inputlineno))
  end
  pending = function()
    (is_pdf and write_literal or write_rules)(symbol, module)
    for _, label in ipairs(symbol.strings) do
      print_label(label, symbol, module, settings.font)
    end
  end
  tex.sprint(token.create("quoinbarcode@box"))
  tex.sprint(("{%dsp}{%dsp}"):format(tex.round(symbol.width * module), tex.round(symbol.height * module)))
end, true)

arguments.define("quoin-barcode", "quoinbarcode@draw", function()
  pending()
end, true)

arguments.define("quoin-barcode", "barcodesetup", function()
  local settings = arguments.apply_options(arguments.split_options(arguments.scan()), kinds, current_settings())
  setups[#setups + 1] = settings
  tex.setcount("quoinbarcode@setup", #setups)
end, true)
