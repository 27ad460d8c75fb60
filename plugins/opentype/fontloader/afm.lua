-- Adobe Font Metrics files, for their kerns and ligatures.
local native = ...
local model = native.import("model")

local function add_subtable(font, kind, feature)
  local lookup = model.add_lookup(font, kind)
  model.attach(lookup, feature, "latn", "dflt")
  model.name_lookup(lookup, #font[kind:sub(1, 4)] - 1)
  return model.add_subtable(lookup)
end

--- Returns a list of complaints, which may be empty.
---@param font table
---@param text string
---@return string[]
return function(font, text)
  if not text:find("^%s*StartFontMetrics") then
    return { "This is not an AFM file." }
  end
  local glyphs = model.glyphs_by_name(font)
  local kerning, joining
  for line in text:gmatch("[^\r\n]+") do
    local left, right, amount = line:match("^KPX?%s+(%S+)%s+(%S+)%s+(%S+)")
    if glyphs[left] and glyphs[right] and tonumber(amount) then
      kerning = kerning or add_subtable(font, "gpos_pair", "kern")
      model.add_kern(glyphs[left], kerning, right, math.floor(tonumber(amount) + 0.5))
    end
    local first = line:match("^CH?%s.-;%s*N%s+([^%s;]+)")
    for second, result in line:gmatch(";%s*L%s+(%S+)%s+([^%s;]+)") do
      if glyphs[first] and glyphs[second] and glyphs[result] then
        joining = joining or add_subtable(font, "gsub_ligature", "liga")
        model.add_action(glyphs[result], joining, "ligature", { char = result, components = first .. " " .. second })
      end
    end
  end
  return {}
end
