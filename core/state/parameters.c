#include "core/state/parameters.h"

#include <string.h>

#include "core/format/subsystem.h"
#include "core/input/token_list.h"
#include "core/node/node.h"
#include "core/report/error.h"
#include "core/report/print.h"
#include "core/state/assign.h"
#include "core/state/groups.h"
#include "core/state/parts.h"
#include "core/state/save_stack.h"

enum {
    ONE_BIG_POINT = 65781,
    VARIABLE_KINDS = 3
};

slot *slots;
static arena slot_arena;

static struct {
    int32_t attribute_count;
    image_ref variable_names[VARIABLE_KINDS][VARIABLES_OF_A_KIND];
} kept;

static const slot_id first_variable[VARIABLE_KINDS] = {SLOT_INTEGER_VARIABLES, SLOT_DIMENSION_VARIABLES,
                                                       SLOT_TOKENS_VARIABLES};

slot_kind kind_of_slot(slot_id id)
{
    if (id <= SLOT_LAST_DIMENSION)
        return id <= SLOT_LAST_INTEGER ? HOLDS_INTEGER : HOLDS_DIMENSION;
    if (id <= SLOT_LAST_MU_GLUE)
        return id <= SLOT_LAST_GLUE ? HOLDS_GLUE : HOLDS_MU_GLUE;
    return id <= SLOT_LAST_TOKENS ? HOLDS_TOKENS : id <= SLOT_LAST_BOX ? HOLDS_BOX : HOLDS_SHAPE;
}

static bool is_attribute(slot_id id)
{
    return id >= SLOT_ATTRIBUTES && id <= SLOT_LAST_INTEGER;
}

command_code command_for_slot(slot_id id)
{
    static const command_code codes[] = {CMD_ASSIGN_INT,     CMD_ASSIGN_DIMEN, CMD_ASSIGN_GLUE,
                                         CMD_ASSIGN_MU_GLUE, CMD_ASSIGN_TOKS,  CMD_BOX_REF,
                                         CMD_SET_ETEX_SHAPE};
    return is_attribute(id)        ? CMD_ASSIGN_ATTR
           : id == SHAPE_PAR_SHAPE ? CMD_SET_TEX_SHAPE
                                   : codes[kind_of_slot(id)];
}

token slot_token(slot_id id)
{
    return CHARACTER_TOKEN(command_for_slot(id), id);
}

quantity slot_quantity(slot_id id)
{
    switch (kind_of_slot(id)) {
    case HOLDS_INTEGER:
        return integer_quantity(integer_parameter(id));
    case HOLDS_DIMENSION:
        return dimension_quantity(dimension_parameter(id));
    case HOLDS_GLUE:
        return glue_quantity(glue_parameter(id));
    case HOLDS_MU_GLUE:
        return mu_glue_quantity(glue_parameter(id));
    case HOLDS_TOKENS:
        return (quantity){.kind = QUANTITY_TOKENS, .tokens = tokens_parameter(id)};
    default:
        return integer_quantity(0);
    }
}

int32_t highest_attribute(void)
{
    return kept.attribute_count - 1;
}

static void release(slot_id id, int32_t value)
{
    if (id <= SLOT_LAST_DIMENSION || value == 0)
        return;
    const slot_kind kind = kind_of_slot(id);
    if (kind == HOLDS_TOKENS)
        drop_token_list((token_list)value);
    else if (kind == HOLDS_BOX)
        free_list((node_ref)value);
    else
        image_free((image_ref)value);
}

static void change(slot_id id, int32_t value, bool global)
{
    const bool tracing = tracing_assignments();
    if (tracing)
        trace_slot(global ? "globally changing" : "changing", id);
    const slot old = slots[id];
    const uint32_t level = global ? 0 : groups.level;
    slots[id] = (slot){value, level};
    if (level != 0 && level != old.level)
        save_slot(id, old);
    else
        release(id, old.value);
    if (tracing)
        trace_slot("into", id);
}

/* A local assignment of the value that is there already changes and saves nothing. */
static bool is_reassignment(slot_id id, int32_t value, bool global)
{
    if (global || slots[id].value != value)
        return false;
    if (tracing_assignments())
        trace_slot("reassigning", id);
    return true;
}

void assign_word(slot_id id, int32_t value, bool global)
{
    if (is_reassignment(id, value, global))
        return;
    change(id, value, global);
    if (UNLIKELY(is_attribute(id))) {
        if ((int32_t)(id - SLOT_ATTRIBUTES) >= kept.attribute_count)
            kept.attribute_count = (int32_t)(id - SLOT_ATTRIBUTES) + 1;
        attributes_changed();
    }
}

void assign_glue(slot_id id, glue_spec value, bool global)
{
    image_ref stored = 0;
    if (!glue_is_zero(value) || value.stretch_order || value.shrink_order) {
        stored = image_allocate(sizeof value);
        *(glue_spec *)image_at(stored) = value;
    }
    change(id, (int32_t)stored, global);
}

void assign_tokens(slot_id id, token_list value, bool global)
{
    if (is_reassignment(id, (int32_t)value, global))
        drop_token_list(value);
    else
        change(id, (int32_t)value, global);
}

void assign_box(slot_id id, node_ref box, bool global)
{
    if (is_reassignment(id, (int32_t)box, global))
        return;
    if (box == box_parameter(id))
        slots[id].value = NO_NODE;
    change(id, (int32_t)box, global);
}

void assign_shape(slot_id id, int32_t count, const int32_t *values, bool global)
{
    image_ref stored = 0;
    if (count > 0) {
        const size_t size = (size_t)count * (id == SHAPE_PAR_SHAPE ? 2 : 1) * sizeof *values;
        stored = image_allocate(sizeof(shape) + size);
        shape *made = image_at(stored);
        made->count = count;
        memcpy(made->values, values, size);
    }
    if (!is_reassignment(id, (int32_t)stored, global))
        change(id, (int32_t)stored, global);
}

void restore_slot(slot_id id, slot old)
{
    const slot present = slots[id];
    const bool retained = present.level == 0;
    if (!retained)
        slots[id] = old;
    release(id, retained ? old.value : present.value);
    if (UNLIKELY(is_attribute(id)))
        attributes_changed();
    if (tracing_restores())
        trace_slot(retained ? "retaining" : "restoring", id);
}

slot_id define_variable(const char *name, slot_kind kind, bool *is_new)
{
    const size_t row = kind == HOLDS_TOKENS ? 2 : kind == HOLDS_DIMENSION;
    for (size_t at = 0; at < VARIABLES_OF_A_KIND; at++) {
        image_ref *held = &kept.variable_names[row][at];
        *is_new = !*held;
        if (*is_new)
            *held = image_copy_text(name, strlen(name));
        if (strcmp(image_at(*held), name) == 0)
            return (slot_id)(first_variable[row] + at);
    }
    capacity_exceeded("plugin variables", VARIABLES_OF_A_KIND);
}

const char *variable_name(slot_id id)
{
    for (size_t row = 0; row < VARIABLE_KINDS; row++)
        if (id - first_variable[row] < VARIABLES_OF_A_KIND &&
            kept.variable_names[row][id - first_variable[row]])
            return image_at(kept.variable_names[row][id - first_variable[row]]);
    return NULL;
}

static void give_first_values(void)
{
    static const struct {
        slot_id id;
        int32_t value;
    } values[] = {
        {INT_TOLERANCE, 10000},
        {INT_MAG, 1000},
        {INT_HANG_AFTER, 1},
        {INT_MAX_DEAD_CYCLES, 25},
        {INT_ESCAPE_CHAR, '\\'},
        {INT_END_LINE_CHAR, '\r'},
        {INT_EX_HYPHEN_CHAR, '-'},
        {INT_OUTPUT_BOX, 255},
        {INT_SHOW_STREAM, -1},
        {INT_COMPOUND_HYPHEN_MODE, 1},
        {INT_MATH_EQNO_GAP_STEP, 1000},
        {INT_MATH_FLATTEN_MODE, 1},
        {INT_MATH_SCRIPT_BOX_MODE, 1},
        {INT_MATH_SCRIPT_CHAR_MODE, 1},
        {INT_PRE_BIN_OP_PENALTY, 10000},
        {INT_PRE_REL_PENALTY, 10000},
        {INT_PRE_DISPLAY_GAP_FACTOR, 2000},
        {DIMEN_PX_DIMEN, ONE_BIG_POINT},
        {DIMEN_PAGE_LEFT_OFFSET, ONE_INCH},
        {DIMEN_PAGE_TOP_OFFSET, ONE_INCH},
        {DIMEN_PAGE_RIGHT_OFFSET, ONE_INCH},
        {DIMEN_PAGE_BOTTOM_OFFSET, ONE_INCH},
    };
    for (size_t at = 0; at < COUNT_OF(values); at++)
        overwrite_word(values[at].id, values[at].value);
    for (slot_id id = SLOT_ATTRIBUTES; id <= SLOT_LAST_INTEGER; id++)
        overwrite_word(id, UNSET_ATTRIBUTE);
    start_codes_fresh();
}

static void set_up_parameters(void)
{
    arena_reserve(&slot_arena, "registers", SLOT_COUNT * sizeof(slot));
    arena_extend(&slot_arena, SLOT_COUNT * sizeof(slot));
    slots = slot_arena.base;
    format_keep_arena(&slot_arena);
    format_keep_block("parameters", &kept, sizeof kept);
    set_up_codes();
    set_up_code_assignments();
    set_up_assignments();
    set_up_definitions();
    set_up_registers();
    set_up_shapes();
}

const subsystem parameter_subsystem = {.setup = set_up_parameters, .start_fresh = give_first_values};
