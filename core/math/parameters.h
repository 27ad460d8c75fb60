/* Math styles, the fonts of the families, and the \Umath parameters. Assignments obey grouping. */
#ifndef QUOIN_MATH_PARAMETERS_H
#define QUOIN_MATH_PARAMETERS_H

#include "core/state/types.h"

typedef enum {
    STYLE_DISPLAY,
    STYLE_CRAMPED_DISPLAY,
    STYLE_TEXT,
    STYLE_CRAMPED_TEXT,
    STYLE_SCRIPT,
    STYLE_CRAMPED_SCRIPT,
    STYLE_SCRIPT_SCRIPT,
    STYLE_CRAMPED_SCRIPT_SCRIPT,
    STYLE_COUNT
} math_style;

typedef enum {
    SIZE_TEXT,
    SIZE_SCRIPT,
    SIZE_SCRIPT_SCRIPT,
    SIZE_COUNT
} math_size;

/* clang-format off */
#define FOR_EACH_MATH_PARAMETER(X) \
    X(QUAD, "quad") X(AXIS, "axis") X(OPERATOR_SIZE, "operatorsize") \
    X(OVERBAR_KERN, "overbarkern") X(OVERBAR_RULE, "overbarrule") X(OVERBAR_VGAP, "overbarvgap") \
    X(UNDERBAR_KERN, "underbarkern") X(UNDERBAR_RULE, "underbarrule") X(UNDERBAR_VGAP, "underbarvgap") \
    X(RADICAL_KERN, "radicalkern") X(RADICAL_RULE, "radicalrule") X(RADICAL_VGAP, "radicalvgap") \
    X(RADICAL_DEGREE_BEFORE, "radicaldegreebefore") X(RADICAL_DEGREE_AFTER, "radicaldegreeafter") \
    X(RADICAL_DEGREE_RAISE, "radicaldegreeraise") \
    X(STACK_VGAP, "stackvgap") X(STACK_NUM_UP, "stacknumup") X(STACK_DENOM_DOWN, "stackdenomdown") \
    X(FRACTION_RULE, "fractionrule") X(FRACTION_NUM_VGAP, "fractionnumvgap") \
    X(FRACTION_NUM_UP, "fractionnumup") X(FRACTION_DENOM_VGAP, "fractiondenomvgap") \
    X(FRACTION_DENOM_DOWN, "fractiondenomdown") X(FRACTION_DEL_SIZE, "fractiondelsize") \
    X(SKEWED_FRACTION_HGAP, "skewedfractionhgap") X(SKEWED_FRACTION_VGAP, "skewedfractionvgap") \
    X(LIMIT_ABOVE_VGAP, "limitabovevgap") X(LIMIT_ABOVE_BGAP, "limitabovebgap") \
    X(LIMIT_ABOVE_KERN, "limitabovekern") X(LIMIT_BELOW_VGAP, "limitbelowvgap") \
    X(LIMIT_BELOW_BGAP, "limitbelowbgap") X(LIMIT_BELOW_KERN, "limitbelowkern") \
    X(NOLIMIT_SUB_FACTOR, "nolimitsubfactor") X(NOLIMIT_SUP_FACTOR, "nolimitsupfactor") \
    X(UNDER_DELIMITER_VGAP, "underdelimitervgap") X(UNDER_DELIMITER_BGAP, "underdelimiterbgap") \
    X(OVER_DELIMITER_VGAP, "overdelimitervgap") X(OVER_DELIMITER_BGAP, "overdelimiterbgap") \
    X(SUB_SHIFT_DROP, "subshiftdrop") X(SUP_SHIFT_DROP, "supshiftdrop") X(SUB_SHIFT_DOWN, "subshiftdown") \
    X(SUB_SUP_SHIFT_DOWN, "subsupshiftdown") X(SUB_TOP_MAX, "subtopmax") X(SUP_SHIFT_UP, "supshiftup") \
    X(SUP_BOTTOM_MIN, "supbottommin") X(SUP_SUB_BOTTOM_MAX, "supsubbottommax") \
    X(SUBSUP_VGAP, "subsupvgap") X(SPACE_AFTER_SCRIPT, "spaceafterscript") \
    X(CONNECTOR_OVERLAP_MIN, "connectoroverlapmin")

typedef enum {
#define MATH_PARAMETER_CODE(code, name) MATH_##code,
    FOR_EACH_MATH_PARAMETER(MATH_PARAMETER_CODE)
#undef MATH_PARAMETER_CODE
    /* Then the glue between atoms, "ordordspacing" to "innerinnerspacing": see spacing_parameter. */
    MATH_FIRST_SPACING,
    MATH_PARAMETER_COUNT = MATH_FIRST_SPACING + 64
} math_parameter;
/* clang-format on */

typedef enum {
    ATOM_ORD,
    ATOM_OP,
    ATOM_BIN,
    ATOM_REL,
    ATOM_OPEN,
    ATOM_CLOSE,
    ATOM_PUNCT,
    ATOM_INNER,
    ATOM_CLASS_COUNT
} atom_class;

enum {
    UNSET_MATH_PARAMETER = MAX_DIMENSION
};

static inline math_parameter spacing_parameter(atom_class left, atom_class right)
{
    return (math_parameter)(MATH_FIRST_SPACING + left * ATOM_CLASS_COUNT + right);
}

/* The names that tex.setmath takes: "axis", "ordbinspacing"; "display", "crampedtext". */
const char *math_parameter_name(math_parameter parameter);
const char *math_style_name(math_style style);

/* For parameters below MATH_FIRST_SPACING. */
scaled math_parameter_value(math_parameter parameter, math_style style);
void assign_math_parameter(math_parameter parameter, math_style style, scaled value, bool global);
/* Gives every style the value, globally and without a trace. */
void settle_math_parameter(math_parameter parameter, scaled value);

/* A spacing is math glue of its own or, until it is assigned, follows \thinmuskip, \medmuskip or
 * \thickmuskip. */
typedef struct {
    bool is_set;
    int32_t follows; /* the slot of that parameter, or 0 */
    glue_spec glue;  /* its present value */
} math_spacing;

math_spacing math_spacing_value(math_parameter parameter, math_style style);
void assign_math_spacing(math_parameter parameter, math_style style, glue_spec glue, bool global);

/* Families run from 0 to 255. */
font_id family_font(int32_t family, math_size size);
/* Also sets the parameters that the font implies. */
void assign_family_font(int32_t family, math_size size, font_id id, bool global);

#endif
