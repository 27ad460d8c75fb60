-- Defines \large and \small, two sizes of an invented OpenType math font in which no two constants are alike.
local CONSTANTS = [[AxisHeight AccentBaseHeight SubscriptShiftDown SubscriptTopMax SubscriptBaselineDropMin
  SuperscriptShiftUp SuperscriptShiftUpCramped SuperscriptBottomMin SuperscriptBaselineDropMax
  SubSuperscriptGapMin SuperscriptBottomMaxWithSubscript SpaceAfterScript UpperLimitGapMin
  UpperLimitBaselineRiseMin LowerLimitGapMin LowerLimitBaselineDropMin StackTopShiftUp
  StackTopDisplayStyleShiftUp StackBottomShiftDown StackBottomDisplayStyleShiftDown StackGapMin
  StackDisplayStyleGapMin StretchStackTopShiftUp StretchStackBottomShiftDown StretchStackGapAboveMin
  StretchStackGapBelowMin FractionNumeratorShiftUp FractionNumeratorDisplayStyleShiftUp
  FractionDenominatorShiftDown FractionDenominatorDisplayStyleShiftDown FractionNumeratorGapMin
  FractionNumeratorDisplayStyleGapMin FractionRuleThickness FractionDenominatorGapMin
  FractionDenominatorDisplayStyleGapMin SkewedFractionHorizontalGap SkewedFractionVerticalGap
  OverbarVerticalGap OverbarRuleThickness OverbarExtraAscender UnderbarVerticalGap UnderbarRuleThickness
  UnderbarExtraDescender RadicalVerticalGap RadicalDisplayStyleVerticalGap RadicalRuleThickness
  RadicalExtraAscender RadicalKernBeforeDegree RadicalKernAfterDegree MinConnectorOverlap
  FractionDelimiterSize FractionDelimiterDisplayStyleSize]]

local function make_constants(unit)
  local constants, value = { RadicalDegreeBottomRaisePercent = 60, DisplayOperatorMinHeight = 14 * unit }, 4 * unit
  for name in CONSTANTS:gmatch("%a+") do
    constants[name] = value
    value = value - unit // 16
  end
  return constants
end

local function make_characters(unit)
  local function glyph(width, height, depth, extras)
    extras = extras or {}
    extras.width, extras.height, extras.depth = width * unit, height * unit, depth * unit
    return extras
  end
  local function part(extender)
    return { glyph = 300, extender = extender, start = 2 * unit, ["end"] = 2 * unit, advance = 12 * unit }
  end
  local steps = { { height = unit, kern = -unit }, { height = 5 * unit, kern = unit // 2 } }
  local characters = { [300] = glyph(12, 12, 0) }
  for code = 33, 126 do
    characters[code] = glyph(5, 5, 0)
  end
  characters[("f"):byte()] = glyph(4, 7, 2, { italic = unit, top_accent = 3 * unit, mathkern = { top_left = steps } })
  characters[("T"):byte()] = glyph(6, 7, 0, { italic = unit, mathkern = { top_right = steps, bottom_right = steps } })
  characters[("I"):byte()] = glyph(6, 8, 2, { italic = 2 * unit, next = 301 })
  characters[301] = glyph(9, 12, 5, { italic = 3 * unit })
  characters[("("):byte()] = glyph(3, 7, 3, { next = 302 })
  characters[302] = glyph(4, 12, 6, { vert_variants = { part(0), part(1), part(0) } })
  characters[(">"):byte()] = glyph(4, 7, 0, { top_accent = unit, next = 303 })
  characters[303] = glyph(9, 7, 0, { horiz_variants = { part(1), part(0) } })
  return characters
end

for name, unit in pairs({ large = 65536, small = 49152 }) do
  local characters, constants = make_characters(unit), make_constants(unit)
  local data = { name = name, size = 10 * unit, characters = characters, MathConstants = constants }
  tex.definefont(name, font.define(data))
end
