/* The MathConstants of an OpenType math font: the MATH table's, in its order, then LuaTeX's additions. */
#ifndef QUOIN_FONT_MATH_CONSTANTS_H
#define QUOIN_FONT_MATH_CONSTANTS_H

/* clang-format off */
#define FOR_EACH_MATH_CONSTANT(X) \
    X(SCRIPT_PERCENT_SCALE_DOWN, "ScriptPercentScaleDown") \
    X(SCRIPT_SCRIPT_PERCENT_SCALE_DOWN, "ScriptScriptPercentScaleDown") \
    X(DELIMITED_SUB_FORMULA_MIN_HEIGHT, "DelimitedSubFormulaMinHeight") \
    X(DISPLAY_OPERATOR_MIN_HEIGHT, "DisplayOperatorMinHeight") \
    X(MATH_LEADING, "MathLeading") \
    X(AXIS_HEIGHT, "AxisHeight") \
    X(ACCENT_BASE_HEIGHT, "AccentBaseHeight") \
    X(FLATTENED_ACCENT_BASE_HEIGHT, "FlattenedAccentBaseHeight") \
    X(SUBSCRIPT_SHIFT_DOWN, "SubscriptShiftDown") \
    X(SUBSCRIPT_TOP_MAX, "SubscriptTopMax") \
    X(SUBSCRIPT_BASELINE_DROP_MIN, "SubscriptBaselineDropMin") \
    X(SUPERSCRIPT_SHIFT_UP, "SuperscriptShiftUp") \
    X(SUPERSCRIPT_SHIFT_UP_CRAMPED, "SuperscriptShiftUpCramped") \
    X(SUPERSCRIPT_BOTTOM_MIN, "SuperscriptBottomMin") \
    X(SUPERSCRIPT_BASELINE_DROP_MAX, "SuperscriptBaselineDropMax") \
    X(SUB_SUPERSCRIPT_GAP_MIN, "SubSuperscriptGapMin") \
    X(SUPERSCRIPT_BOTTOM_MAX_WITH_SUBSCRIPT, "SuperscriptBottomMaxWithSubscript") \
    X(SPACE_AFTER_SCRIPT, "SpaceAfterScript") \
    X(UPPER_LIMIT_GAP_MIN, "UpperLimitGapMin") \
    X(UPPER_LIMIT_BASELINE_RISE_MIN, "UpperLimitBaselineRiseMin") \
    X(LOWER_LIMIT_GAP_MIN, "LowerLimitGapMin") \
    X(LOWER_LIMIT_BASELINE_DROP_MIN, "LowerLimitBaselineDropMin") \
    X(STACK_TOP_SHIFT_UP, "StackTopShiftUp") \
    X(STACK_TOP_DISPLAY_STYLE_SHIFT_UP, "StackTopDisplayStyleShiftUp") \
    X(STACK_BOTTOM_SHIFT_DOWN, "StackBottomShiftDown") \
    X(STACK_BOTTOM_DISPLAY_STYLE_SHIFT_DOWN, "StackBottomDisplayStyleShiftDown") \
    X(STACK_GAP_MIN, "StackGapMin") \
    X(STACK_DISPLAY_STYLE_GAP_MIN, "StackDisplayStyleGapMin") \
    X(STRETCH_STACK_TOP_SHIFT_UP, "StretchStackTopShiftUp") \
    X(STRETCH_STACK_BOTTOM_SHIFT_DOWN, "StretchStackBottomShiftDown") \
    X(STRETCH_STACK_GAP_ABOVE_MIN, "StretchStackGapAboveMin") \
    X(STRETCH_STACK_GAP_BELOW_MIN, "StretchStackGapBelowMin") \
    X(FRACTION_NUMERATOR_SHIFT_UP, "FractionNumeratorShiftUp") \
    X(FRACTION_NUMERATOR_DISPLAY_STYLE_SHIFT_UP, "FractionNumeratorDisplayStyleShiftUp") \
    X(FRACTION_DENOMINATOR_SHIFT_DOWN, "FractionDenominatorShiftDown") \
    X(FRACTION_DENOMINATOR_DISPLAY_STYLE_SHIFT_DOWN, "FractionDenominatorDisplayStyleShiftDown") \
    X(FRACTION_NUMERATOR_GAP_MIN, "FractionNumeratorGapMin") \
    X(FRACTION_NUMERATOR_DISPLAY_STYLE_GAP_MIN, "FractionNumeratorDisplayStyleGapMin") \
    X(FRACTION_RULE_THICKNESS, "FractionRuleThickness") \
    X(FRACTION_DENOMINATOR_GAP_MIN, "FractionDenominatorGapMin") \
    X(FRACTION_DENOMINATOR_DISPLAY_STYLE_GAP_MIN, "FractionDenominatorDisplayStyleGapMin") \
    X(SKEWED_FRACTION_HORIZONTAL_GAP, "SkewedFractionHorizontalGap") \
    X(SKEWED_FRACTION_VERTICAL_GAP, "SkewedFractionVerticalGap") \
    X(OVERBAR_VERTICAL_GAP, "OverbarVerticalGap") \
    X(OVERBAR_RULE_THICKNESS, "OverbarRuleThickness") \
    X(OVERBAR_EXTRA_ASCENDER, "OverbarExtraAscender") \
    X(UNDERBAR_VERTICAL_GAP, "UnderbarVerticalGap") \
    X(UNDERBAR_RULE_THICKNESS, "UnderbarRuleThickness") \
    X(UNDERBAR_EXTRA_DESCENDER, "UnderbarExtraDescender") \
    X(RADICAL_VERTICAL_GAP, "RadicalVerticalGap") \
    X(RADICAL_DISPLAY_STYLE_VERTICAL_GAP, "RadicalDisplayStyleVerticalGap") \
    X(RADICAL_RULE_THICKNESS, "RadicalRuleThickness") \
    X(RADICAL_EXTRA_ASCENDER, "RadicalExtraAscender") \
    X(RADICAL_KERN_BEFORE_DEGREE, "RadicalKernBeforeDegree") \
    X(RADICAL_KERN_AFTER_DEGREE, "RadicalKernAfterDegree") \
    X(RADICAL_DEGREE_BOTTOM_RAISE_PERCENT, "RadicalDegreeBottomRaisePercent") \
    X(MIN_CONNECTOR_OVERLAP, "MinConnectorOverlap") \
    X(SUBSCRIPT_SHIFT_DOWN_WITH_SUPERSCRIPT, "SubscriptShiftDownWithSuperscript") \
    X(FRACTION_DELIMITER_SIZE, "FractionDelimiterSize") \
    X(FRACTION_DELIMITER_DISPLAY_STYLE_SIZE, "FractionDelimiterDisplayStyleSize") \
    X(NO_LIMIT_SUB_FACTOR, "NoLimitSubFactor") \
    X(NO_LIMIT_SUP_FACTOR, "NoLimitSupFactor")

#define MATH_CONSTANT_ID(id, name) CONSTANT_##id,
typedef enum {
    CONSTANT_NONE,
    FOR_EACH_MATH_CONSTANT(MATH_CONSTANT_ID)
    CONSTANT_LIMIT
} math_constant;
#undef MATH_CONSTANT_ID
/* clang-format on */

/* The value of a constant that the font does not give. */
enum {
    UNDEFINED_MATH_CONSTANT = 0x3FFFFFFF
};

#endif
