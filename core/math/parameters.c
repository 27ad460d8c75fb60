#include "core/math/parameters.h"

#include <string.h>

#include "core/expand/scan.h"
#include "core/font/font.h"
#include "core/format/subsystem.h"
#include "core/math/font_defaults.h"
#include "core/registry/primitives.h"
#include "core/report/error.h"
#include "core/report/print.h"
#include "core/report/print_tokens.h"
#include "core/state/codes.h"
#include "core/state/parameters.h"

/* Where the kinds of entry lie in the one table. A length is stored so that 0 means unset. */
enum {
    FAMILY_COUNT = MAX_MATH_FAMILY + 1,
    FIRST_FAMILY_KEY = MATH_PARAMETER_COUNT * STYLE_COUNT,
};

/* A stored spacing is one of these, or SPACING_OWN plus a place in `glues`. */
enum {
    SPACING_DEFAULT,
    SPACING_NONE,
    SPACING_THIN,
    SPACING_MEDIUM,
    SPACING_THICK,
    SPACING_OWN
};

enum {
    SHARED_GLUE_WINDOW = 256 /* how far back an equal spacing is looked for */
};

static struct {
    grouped_table table;
    image_ref glues; /* glue_spec */
    uint32_t glue_count;
} math_values;

/* clang-format off */
#define FOR_EACH_RIGHT_CLASS(X, left) \
    X(left "ord") X(left "op") X(left "bin") X(left "rel") \
    X(left "open") X(left "close") X(left "punct") X(left "inner")
#define FOR_EACH_CLASS_PAIR(X) \
    FOR_EACH_RIGHT_CLASS(X, "ord") FOR_EACH_RIGHT_CLASS(X, "op") FOR_EACH_RIGHT_CLASS(X, "bin") \
    FOR_EACH_RIGHT_CLASS(X, "rel") FOR_EACH_RIGHT_CLASS(X, "open") FOR_EACH_RIGHT_CLASS(X, "close") \
    FOR_EACH_RIGHT_CLASS(X, "punct") FOR_EACH_RIGHT_CLASS(X, "inner")
#define LENGTH_NAME(code, name) "Umath" name,
#define SPACING_NAME(pair) "Umath" pair "spacing",
static const char *const primitive_names[MATH_PARAMETER_COUNT] = {
    FOR_EACH_MATH_PARAMETER(LENGTH_NAME) FOR_EACH_CLASS_PAIR(SPACING_NAME)
};

/* A row for each class on the left: thin, medium and wide spaces. Capitals hold in script styles too. */
static const char default_spacings[ATOM_CLASS_COUNT][ATOM_CLASS_COUNT + 1] = {
    [ATOM_ORD]   = ".Tmw...t",
    [ATOM_OP]    = "TT.w...t",
    [ATOM_BIN]   = "mm..m..m",
    [ATOM_REL]   = "ww..w..w",
    [ATOM_OPEN]  = "........",
    [ATOM_CLOSE] = ".Tmw...t",
    [ATOM_PUNCT] = "tt.ttttt",
    [ATOM_INNER] = "tTmwt.tt",
};
/* clang-format on */

static const char *const family_names[SIZE_COUNT] = {"textfont", "scriptfont", "scriptscriptfont"};

const char *math_parameter_name(math_parameter parameter)
{
    return primitive_names[parameter] + strlen("Umath");
}

const char *math_style_name(math_style style)
{
    static const char *const names[STYLE_COUNT] = {
        "display", "crampeddisplay", "text",         "crampedtext",
        "script",  "crampedscript",  "scriptscript", "crampedscriptscript"};
    return names[style];
}

static uint32_t key_of(math_parameter parameter, math_style style)
{
    return (uint32_t)parameter * STYLE_COUNT + style;
}

static void trace_entry(const char *event, uint32_t key, uint64_t value)
{
    const bool is_restoring = event[0] == 'r';
    if (integer_parameter(is_restoring ? INT_TRACING_RESTORES : INT_TRACING_ASSIGNS) < 2)
        return;
    begin_diagnostic();
    print_format("{%s ", event);
    if (key >= FIRST_FAMILY_KEY) {
        print_escaped(family_names[(key - FIRST_FAMILY_KEY) / FAMILY_COUNT]);
        print_format("%u=", (key - FIRST_FAMILY_KEY) % FAMILY_COUNT);
        print_font_identifier((font_id)value);
    } else {
        print_escaped(primitive_names[key / STYLE_COUNT]);
        print_escaped(math_style_name(key % STYLE_COUNT));
        print_text("style=");
        if (key < key_of(MATH_FIRST_SPACING, 0))
            print_integer((int32_t)value ^ UNSET_MATH_PARAMETER);
        else
            print_integer((int64_t)value);
    }
    print_text("}");
    end_diagnostic(false);
}

static void store(uint32_t key, uint32_t value, bool global)
{
    grouped_set(math_values.table, key, value, global, trace_entry);
}

scaled math_parameter_value(math_parameter parameter, math_style style)
{
    return (scaled)grouped_get(math_values.table, key_of(parameter, style)) ^ UNSET_MATH_PARAMETER;
}

void assign_math_parameter(math_parameter parameter, math_style style, scaled value, bool global)
{
    store(key_of(parameter, style), (uint32_t)(value ^ UNSET_MATH_PARAMETER), global);
}

void settle_math_parameter(math_parameter parameter, scaled value)
{
    for (math_style style = 0; style < STYLE_COUNT; style++)
        grouped_set(math_values.table, key_of(parameter, style), (uint32_t)(value ^ UNSET_MATH_PARAMETER),
                    true, NULL);
}

static uint32_t default_spacing(math_parameter parameter, math_style style)
{
    const uint32_t pair = parameter - MATH_FIRST_SPACING;
    const char letter = default_spacings[pair / ATOM_CLASS_COUNT][pair % ATOM_CLASS_COUNT];
    if (letter == 'T')
        return SPACING_THIN;
    if (letter == '.' || style >= STYLE_SCRIPT)
        return SPACING_NONE;
    return letter == 't' ? SPACING_THIN : letter == 'm' ? SPACING_MEDIUM : SPACING_THICK;
}

math_spacing math_spacing_value(math_parameter parameter, math_style style)
{
    uint32_t stored = (uint32_t)grouped_get(math_values.table, key_of(parameter, style));
    if (stored == SPACING_DEFAULT)
        stored = default_spacing(parameter, style);
    if (stored == SPACING_NONE)
        return (math_spacing){0};
    if (stored >= SPACING_OWN)
        return (math_spacing){true, 0,
                              ((const glue_spec *)image_at(math_values.glues))[stored - SPACING_OWN]};
    const slot_id follows = GLUE_THIN_MU_SKIP + (stored - SPACING_THIN);
    return (math_spacing){true, follows, glue_parameter(follows)};
}

/* Spacings are never freed, since the save stack may hold them; equal ones are shared instead. */
static uint32_t place_of_glue(glue_spec glue)
{
    const uint32_t count = math_values.glue_count;
    const glue_spec *known = image_at(math_values.glues);
    for (uint32_t back = 1; back <= count && back <= SHARED_GLUE_WINDOW; back++)
        if (memcmp(&known[count - back], &glue, sizeof glue) == 0)
            return count - back;
    if (count == 0 || image_size(math_values.glues) == count * sizeof glue)
        math_values.glues = image_resize(math_values.glues, (2 * (size_t)count + 8) * sizeof glue);
    ((glue_spec *)image_at(math_values.glues))[count] = glue;
    return math_values.glue_count++;
}

void assign_math_spacing(math_parameter parameter, math_style style, glue_spec glue, bool global)
{
    store(key_of(parameter, style), SPACING_OWN + place_of_glue(glue), global);
}

static uint32_t family_key(int32_t family, math_size size)
{
    return FIRST_FAMILY_KEY + size * FAMILY_COUNT + (uint8_t)family;
}

font_id family_font(int32_t family, math_size size)
{
    return (font_id)grouped_get(math_values.table, family_key(family, size));
}

void assign_family_font(int32_t family, math_size size, font_id id, bool global)
{
    assign_parameters_from_font(family, size, id, global);
    store(family_key(family, size), (uint32_t)id, global);
}

static void assign_family(command self, bool global)
{
    const int32_t family = scan_math_family_number();
    scan_optional_equals();
    assign_family_font(family, self.modifier, scan_font_identifier(), global);
}

static quantity fetch_family(command self)
{
    return (quantity){.kind = QUANTITY_FONT, .number = family_font(scan_math_family_number(), self.modifier)};
}

static math_style scan_style(void)
{
    const command read = next_command();
    if (read.code == CMD_MATH_STYLE)
        return read.modifier;
    begin_error("Missing math style, treated as \\displaystyle");
    back_input(read.token);
    finish_error("A math parameter has a value for each style, so a style must follow its name.");
    return STYLE_DISPLAY;
}

static bool is_percentage(math_parameter parameter)
{
    return parameter == MATH_RADICAL_DEGREE_RAISE;
}

static void assign_parameter(command self, bool global)
{
    const math_parameter parameter = self.modifier;
    const math_style style = scan_style();
    scan_optional_equals();
    if (parameter >= MATH_FIRST_SPACING)
        assign_math_spacing(parameter, style, scan_mu_glue(), global);
    else
        assign_math_parameter(parameter, style, is_percentage(parameter) ? scan_integer() : scan_dimension(),
                              global);
}

static quantity fetch_parameter(command self)
{
    const math_parameter parameter = self.modifier;
    const math_style style = scan_style();
    if (parameter >= MATH_FIRST_SPACING)
        return mu_glue_quantity(math_spacing_value(parameter, style).glue);
    const scaled value = math_parameter_value(parameter, style);
    return is_percentage(parameter) ? integer_quantity(value) : dimension_quantity(value);
}

static void set_up_math_parameters(void)
{
    static primitive table[SIZE_COUNT + MATH_PARAMETER_COUNT];
    primitive *entry = table;
    for (int32_t size = 0; size < SIZE_COUNT; size++)
        *entry++ =
            (primitive){family_names[size], SET_TEX, CMD_DEF_FAMILY, size, NULL, assign_family, fetch_family};
    for (int32_t code = 0; code < MATH_PARAMETER_COUNT; code++)
        *entry++ = (primitive){primitive_names[code], SET_LUATEX,     CMD_SET_MATH_PARAM, code, NULL,
                               assign_parameter,      fetch_parameter};
    REGISTER_PRIMITIVES(table);
    format_keep_block("math values", &math_values, sizeof math_values);
}

static void start_math_parameters(void)
{
    math_values.table = new_grouped_table();
}

const subsystem math_parameter_subsystem = {.setup = set_up_math_parameters,
                                            .start_fresh = start_math_parameters};
