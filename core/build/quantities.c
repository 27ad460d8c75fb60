/* What a document can ask of the lists being built, and the little that it can set in them. */
#include "core/build/control.h"
#include "core/build/handlers.h"
#include "core/expand/scan.h"
#include "core/page/page.h"
#include "core/registry/primitives.h"
#include "core/report/error.h"
#include "core/report/print.h"
#include "core/report/print_tokens.h"

/* Modifiers of CMD_LAST_ITEM. */
enum {
    LAST_PENALTY = 0,
    LAST_KERN = 2,
    LAST_SKIP,
    LAST_NODE_TYPE,
    LAST_BADNESS = 6
};

enum {
    MAX_SPACE_FACTOR = 32767,
    NO_VISIBLE_TYPE = -1
};

/* The main vertical list is empty when its last node has gone to the page builder. */
static bool last_item_is_on_page(void)
{
    return current_list->mode == MODE_VERTICAL && current_list_is_empty();
}

static node_ref last_item_if(node_type type)
{
    const node_ref last = current_list->tail;
    return current_list->mode != MODE_NONE && type_of(last) == type ? last : NO_NODE;
}

static quantity fetch_last_penalty(command read)
{
    (void)read;
    const node_ref penalty = last_item_if(NODE_PENALTY);
    return integer_quantity(penalty                  ? as_penalty(penalty)->amount
                            : last_item_is_on_page() ? page.last.penalty
                                                     : 0);
}

static quantity fetch_last_kern(command read)
{
    (void)read;
    const node_ref kern = last_item_if(NODE_KERN);
    return dimension_quantity(kern ? as_kern(kern)->width : last_item_is_on_page() ? page.last.kern : 0);
}

static quantity fetch_last_skip(command read)
{
    (void)read;
    const node_ref glue = last_item_if(NODE_GLUE);
    if (glue)
        return (subtype_of(glue) == SKIP_MU ? mu_glue_quantity : glue_quantity)(as_glue(glue)->spec);
    return glue_quantity(last_item_is_on_page() && page.last.is_glue ? page.last.glue : (glue_spec){0});
}

/* The numbers are e-TeX's, which has none for LuaTeX's own nodes. */
static int32_t visible_type(node_ref node)
{
    enum {
        CHARACTER = 0,
        LIGATURE = 7,
        MATH_LIST_ITEM = 15
    };
    static const int8_t numbers[] = {
        [NODE_HLIST] = 1,   [NODE_VLIST] = 2,      [NODE_RULE] = 3,      [NODE_INSERT] = 4,
        [NODE_MARK] = 5,    [NODE_ADJUST] = 6,     [NODE_BOUNDARY] = -1, [NODE_DISC] = 8,
        [NODE_WHATSIT] = 9, [NODE_LOCAL_PAR] = -1, [NODE_DIR] = -1,      [NODE_MATH] = 10,
        [NODE_GLUE] = 11,   [NODE_KERN] = 12,      [NODE_PENALTY] = 13,  [NODE_UNSET] = 14};
    const node_type type = type_of(node);
    if (type < COUNT_OF(numbers))
        return numbers[type];
    if (type == NODE_GLYPH)
        return subtype_of(node) & GLYPH_LIGATURE ? LIGATURE : CHARACTER;
    return type <= NODE_DELIMITER ? MATH_LIST_ITEM : NO_VISIBLE_TYPE;
}

static quantity fetch_last_node_type(command read)
{
    (void)read;
    if (last_item_is_on_page())
        return integer_quantity(page.last.node_type);
    if (current_list->mode == MODE_NONE || current_list_is_empty())
        return integer_quantity(NO_VISIBLE_TYPE);
    return integer_quantity(visible_type(current_list->tail));
}

static quantity fetch_badness(command read)
{
    (void)read;
    return integer_quantity(packing.last_badness);
}

/* The modifier of \prevdepth and \spacefactor is the mode that each belongs to. */
static quantity fetch_mode_value(command read)
{
    if ((int32_t)base_mode() == read.modifier)
        return read.modifier == MODE_VERTICAL ? dimension_quantity(current_list->prev_depth)
                                              : integer_quantity(current_list->space_factor);
    begin_error("Improper ");
    print_command(read.code, read.modifier);
    finish_error("\\spacefactor exists only in horizontal mode and \\prevdepth only in vertical mode;\n"
                 "neither does while a \\write expands. Zero is used.");
    return current_list->mode == MODE_NONE ? integer_quantity(0) : dimension_quantity(0);
}

static void assign_mode_value(command read, bool global)
{
    (void)global;
    if ((int32_t)base_mode() != read.modifier) {
        report_illegal_command(read);
        return;
    }
    scan_optional_equals();
    const int32_t value = read.modifier == MODE_VERTICAL ? scan_dimension() : scan_integer();
    if (read.modifier == MODE_VERTICAL)
        current_list->prev_depth = value;
    else if (value > 0 && value <= MAX_SPACE_FACTOR)
        current_list->space_factor = value;
    else
        report_error("A space factor runs from 1 to 32767.", "Bad space factor (%d)", value);
}

static quantity fetch_prev_graf(command read)
{
    (void)read;
    return integer_quantity(current_list->mode == MODE_NONE ? 0 : enclosing_vertical_list()->prev_graf);
}

static void assign_prev_graf(command read, bool global)
{
    (void)global;
    scan_optional_equals();
    const int32_t lines = scan_integer();
    if (lines >= 0) {
        enclosing_vertical_list()->prev_graf = lines;
        return;
    }
    begin_error("Bad ");
    print_command(read.code, read.modifier);
    print_format(" (%d)", lines);
    finish_error("A number of lines cannot be negative.");
}

static const primitive list_quantities[] = {
    {"lastpenalty", SET_TEX, CMD_LAST_ITEM, LAST_PENALTY, .fetch = fetch_last_penalty},
    {"lastkern", SET_TEX, CMD_LAST_ITEM, LAST_KERN, .fetch = fetch_last_kern},
    {"lastskip", SET_TEX, CMD_LAST_ITEM, LAST_SKIP, .fetch = fetch_last_skip},
    {"lastnodetype", SET_ETEX, CMD_LAST_ITEM, LAST_NODE_TYPE, .fetch = fetch_last_node_type},
    {"badness", SET_TEX, CMD_LAST_ITEM, LAST_BADNESS, .fetch = fetch_badness},
    {"prevdepth", SET_TEX, CMD_SET_AUX, MODE_VERTICAL, .assign = assign_mode_value,
     .fetch = fetch_mode_value},
    {"spacefactor", SET_TEX, CMD_SET_AUX, MODE_HORIZONTAL, .assign = assign_mode_value,
     .fetch = fetch_mode_value},
    {"prevgraf", SET_TEX, CMD_SET_PREV_GRAF, 0, .assign = assign_prev_graf, .fetch = fetch_prev_graf},
};

void setup_list_quantities(void)
{
    REGISTER_PRIMITIVES(list_quantities);
}
