/* Reading internal quantities, and the read-only ones that belong to no other part of the engine. */
#include "core/expand/conditionals.h"
#include "core/expand/parts.h"
#include "core/expand/scan.h"
#include "core/expand/scan_number.h"
#include "core/font/font.h"
#include "core/registry/primitives.h"
#include "core/report/error.h"
#include "core/report/print.h"
#include "core/state/groups.h"
#include "core/state/parameters.h"
#include "core/state/random.h"

enum {
    LUATEX_VERSION = 115,
    ETEX_VERSION = 2,
    ETEX_MINOR_VERSION = 2
};

static bool gives_tokens_or_font(uint32_t code)
{
    return code == CMD_TOKS_REGISTER || code == CMD_ASSIGN_TOKS || code == CMD_DEF_FAMILY ||
           code == CMD_SET_FONT || code == CMD_DEF_FONT;
}

static quantity fetch_font(command first)
{
    back_input(first.token);
    return (quantity){.kind = QUANTITY_FONT, .number = scan_font_identifier()};
}

static quantity report_no_quantity(command first, quantity_kind wanted)
{
    begin_cannot_use_error(first);
    print_text(" after \\the");
    finish_error("That has no value; 0 is used instead.");
    return wanted == QUANTITY_TOKENS ? integer_quantity(0) : dimension_quantity(0);
}

static quantity fetch(command first, quantity_kind wanted)
{
    if (gives_tokens_or_font(first.code) && wanted != QUANTITY_TOKENS) {
        report_missing_number(first.token);
        return dimension_quantity(0);
    }
    switch (first.code) {
    case CMD_CHAR_GIVEN:
    case CMD_MATH_STYLE:
    case CMD_MATH_GIVEN:
    case CMD_XMATH_GIVEN:
        return integer_quantity(first.modifier);
    case CMD_ASSIGN_TOKS:
    case CMD_ASSIGN_INT:
    case CMD_ASSIGN_ATTR:
    case CMD_ASSIGN_DIMEN:
    case CMD_ASSIGN_GLUE:
    case CMD_ASSIGN_MU_GLUE:
        return slot_quantity((slot_id)first.modifier);
    case CMD_DEF_FAMILY:
    case CMD_SET_FONT:
    case CMD_DEF_FONT:
        return fetch_font(first);
    default:
        break;
    }
    const primitive *found = is_internal_quantity(first) ? primitive_of(first) : NULL;
    check_stack_depth();
    return found && found->fetch ? found->fetch(first) : report_no_quantity(first, wanted);
}

quantity scan_internal(command first, quantity_kind wanted)
{
    quantity value = fetch(first, wanted);
    if (LIKELY(value.kind <= wanted))
        return value;
    if (value.kind == QUANTITY_TOKENS && first.code == CMD_PLUGIN_VALUE && !note_faulty_number())
        report_error("Only \\the can give this value, as text; 0 is used instead.",
                     "Value is neither an integer nor a dimension");
    if (value.kind >= QUANTITY_DIRECTION)
        return integer_quantity(value.kind == QUANTITY_TOKENS ? 0 : value.number);
    if (value.kind == QUANTITY_MU_GLUE)
        report_mixed_glue_units();
    if (value.kind >= QUANTITY_GLUE && wanted < QUANTITY_GLUE)
        return (quantity){.kind = wanted, .number = value.glue.width};
    value.kind = wanted;
    return value;
}

static int32_t conditional_type(void)
{
    const conditional *open = &conditionals.stack[conditionals.depth];
    return conditionals.depth == 0 ? 0 : open->negated ? -(open->test + 1) : open->test + 1;
}

static int32_t conditional_branch(void)
{
    const branch_code accepts = conditionals.stack[conditionals.depth].accepts;
    return accepts >= BRANCH_ELSE ? 1 : accepts == BRANCH_FI ? -1 : 0;
}

/* e-TeX has no "fi" order. */
static int32_t etex_order(int32_t order)
{
    return order == ORDER_NORMAL ? 0 : order == ORDER_FI ? -1 : order - 1;
}

/* Each quantity is its name, its set, and the expression that gives it. */
/* clang-format off */
#define FOR_EACH_QUANTITY(X) \
    X(inputlineno, SET_TEX, integer_quantity(current_line())) \
    X(randomseed, SET_LUATEX, integer_quantity(random_seed())) \
    X(luatexversion, SET_LUATEX, integer_quantity(LUATEX_VERSION)) \
    X(eTeXversion, SET_ETEX, integer_quantity(ETEX_VERSION)) \
    X(eTeXminorversion, SET_ETEX, integer_quantity(ETEX_MINOR_VERSION)) \
    X(currentgrouplevel, SET_ETEX, integer_quantity((int32_t)groups.level)) \
    X(currentgrouptype, SET_ETEX, integer_quantity((int32_t)current_group())) \
    X(currentiflevel, SET_ETEX, integer_quantity((int32_t)conditionals.depth)) \
    X(currentiftype, SET_ETEX, integer_quantity(conditional_type())) \
    X(currentifbranch, SET_ETEX, integer_quantity(conditional_branch())) \
    X(gluestretchorder, SET_ETEX, integer_quantity(scan_glue().stretch_order)) \
    X(glueshrinkorder, SET_ETEX, integer_quantity(scan_glue().shrink_order)) \
    X(eTeXgluestretchorder, SET_LUATEX, integer_quantity(etex_order(scan_glue().stretch_order))) \
    X(eTeXglueshrinkorder, SET_LUATEX, integer_quantity(etex_order(scan_glue().shrink_order))) \
    X(gluestretch, SET_ETEX, dimension_quantity(scan_glue().stretch)) \
    X(glueshrink, SET_ETEX, dimension_quantity(scan_glue().shrink)) \
    X(mutoglue, SET_ETEX, glue_quantity(scan_mu_glue())) \
    X(gluetomu, SET_ETEX, mu_glue_quantity(scan_glue())) \
    X(numexpr, SET_ETEX, scan_expression(QUANTITY_INTEGER)) \
    X(dimexpr, SET_ETEX, scan_expression(QUANTITY_DIMENSION)) \
    X(glueexpr, SET_ETEX, scan_expression(QUANTITY_GLUE)) \
    X(muexpr, SET_ETEX, scan_expression(QUANTITY_MU_GLUE))

#define DEFINE_FETCH(name, set, value) static quantity fetch_##name(command self) { (void)self; return value; }
#define DESCRIBE(name, set, value) {#name, set, CMD_LAST_ITEM, ANY_MODIFIER, .fetch = fetch_##name},

FOR_EACH_QUANTITY(DEFINE_FETCH)
static const primitive primitives[] = {FOR_EACH_QUANTITY(DESCRIBE)};
/* clang-format on */

void set_up_quantities(void)
{
    REGISTER_PRIMITIVES(primitives);
}
