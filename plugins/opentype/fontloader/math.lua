-- The MATH table.
local native = ...
local model = native.import("model")

-- The first four and the last are bare numbers; the others have a link to a device table after them.
local CONSTANTS = {
  "ScriptPercentScaleDown", "ScriptScriptPercentScaleDown", "DelimitedSubFormulaMinHeight",
  "DisplayOperatorMinHeight", "MathLeading", "AxisHeight", "AccentBaseHeight", "FlattenedAccentBaseHeight",
  "SubscriptShiftDown", "SubscriptTopMax", "SubscriptBaselineDropMin", "SuperscriptShiftUp",
  "SuperscriptShiftUpCramped", "SuperscriptBottomMin", "SuperscriptBaselineDropMax", "SubSuperscriptGapMin",
  "SuperscriptBottomMaxWithSubscript", "SpaceAfterScript", "UpperLimitGapMin", "UpperLimitBaselineRiseMin",
  "LowerLimitGapMin", "LowerLimitBaselineDropMin", "StackTopShiftUp", "StackTopDisplayStyleShiftUp",
  "StackBottomShiftDown", "StackBottomDisplayStyleShiftDown", "StackGapMin", "StackDisplayStyleGapMin",
  "StretchStackTopShiftUp", "StretchStackBottomShiftDown", "StretchStackGapAboveMin", "StretchStackGapBelowMin",
  "FractionNumeratorShiftUp", "FractionNumeratorDisplayStyleShiftUp", "FractionDenominatorShiftDown",
  "FractionDenominatorDisplayStyleShiftDown", "FractionNumeratorGapMin", "FractionNumeratorDisplayStyleGapMin",
  "FractionRuleThickness", "FractionDenominatorGapMin", "FractionDenominatorDisplayStyleGapMin",
  "SkewedFractionHorizontalGap", "SkewedFractionVerticalGap", "OverbarVerticalGap", "OverbarRuleThickness",
  "OverbarExtraAscender", "UnderbarVerticalGap", "UnderbarRuleThickness", "UnderbarExtraDescender",
  "RadicalVerticalGap", "RadicalDisplayStyleVerticalGap", "RadicalRuleThickness", "RadicalExtraAscender",
  "RadicalKernBeforeDegree", "RadicalKernAfterDegree", "RadicalDegreeBottomRaisePercent",
}
local CORNERS = { "top_right", "top_left", "bottom_right", "bottom_left" }

local function read_constants(view)
  local constants, offset = {}, 0
  for i, name in ipairs(CONSTANTS) do
    constants[name] = view:short(offset)
    offset = offset + (i <= 4 and 2 or 4)
  end
  return constants
end

local function read_glyph_values(job, view, key)
  for i, index in ipairs(view and view:coverage(0) or {}) do
    job.glyphs[index][key] = view:short(4 * i)
  end
end

-- The last kern holds above the last height, and is given the glyph's own.
local function read_steps(view, glyph)
  local steps, count = {}, view:word(0)
  for i = 0, count do
    local height = i < count and view:short(2 + 4 * i) or glyph.boundingbox[4]
    steps[i + 1] = { height = height, kern = view:short(2 + 4 * (count + i)) }
  end
  return steps
end

local function read_glyph_info(job, view)
  read_glyph_values(job, view:link(0), "italic_correction")
  read_glyph_values(job, view:link(2), "top_accent")
  for _, index in ipairs(view:coverage(4)) do
    job.glyphs[index].is_extended_shape = 1
  end
  local kerns = view:link(6)
  for i, index in ipairs(kerns and kerns:coverage(0) or {}) do
    for place, corner in ipairs(CORNERS) do
      local steps, glyph = kerns:link(8 * i + 2 * place - 6), job.glyphs[index]
      model.field(glyph, "mathkern")[corner] = steps and read_steps(steps, glyph)
    end
  end
end

local function read_construction(job, view)
  local result, sizes, assembly = { italic_correction = 0 }, {}, view:link(0)
  for i, record in view:records(2, 4) do
    sizes[i] = view:word(record)
  end
  result.variants = sizes[1] and model.names(job.glyphs, sizes)
  if assembly then
    result.italic_correction, result.parts = assembly:short(0), {}
    for i, record in assembly:records(4, 10) do
      local index, start, finish, advance, flags = assembly:unpack(">I2I2I2I2I2", record)
      result.parts[i] =
        { component = job.glyphs[index].name, start = start, ["end"] = finish, advance = advance, extender = flags & 1 }
    end
  end
  return result
end

local function read_variants(job, view)
  job.font.math.MinConnectorOverlap = view:word(0)
  for i, index in ipairs(view:coverage(2)) do
    job.glyphs[index].vert_variants = read_construction(job, view:link(8 + 2 * i))
  end
  for i, index in ipairs(view:coverage(4)) do
    job.glyphs[index].horiz_variants = read_construction(job, view:link(8 + 2 * (view:word(6) + i)))
  end
end

---@param job table
---@param view View
return function(job, view)
  job.font.math = view:link(4) and read_constants(view:link(4)) or {}
  if view:link(6) then
    read_glyph_info(job, view:link(6))
  end
  if view:link(8) then
    read_variants(job, view:link(8))
  end
end
