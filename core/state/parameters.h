/* Parameters and registers. Each is a slot in one array; assignments obey grouping and are traced. */
#ifndef QUOIN_STATE_PARAMETERS_H
#define QUOIN_STATE_PARAMETERS_H

#include "core/expand/quantity.h"
#include "core/format/image.h"
#include "core/state/commands.h"
#include "core/state/parameter_list.h"

enum {
    REGISTER_COUNT = MAX_REGISTER + 1,
    VARIABLES_OF_A_KIND = 256, /* room for define_variable */
};

/* clang-format off */
#define PARAMETER_SLOT(slot, name, set) slot,
typedef enum {
    FOR_EACH_INTEGER_PARAMETER(PARAMETER_SLOT)
    /* Integers that no plain primitive assigns. */
    INT_PAGE_DIRECTION, INT_BODY_DIRECTION, INT_PAR_DIRECTION, INT_TEXT_DIRECTION, INT_MATH_DIRECTION,
    INT_LINE_DIRECTION,
    INT_NO_LOCAL_WHATSITS, /* how many local paragraph changes the current group made */
    INT_NO_LOCAL_DIRS,     /* how many direction changes the current group made */
    INT_MATH_OLD,          /* \mathoption old */
    INT_CURRENT_FONT,
    SLOT_INTEGER_VARIABLES,
    SLOT_COUNTS = SLOT_INTEGER_VARIABLES + VARIABLES_OF_A_KIND,
    SLOT_ATTRIBUTES = SLOT_COUNTS + REGISTER_COUNT,
    SLOT_LAST_INTEGER = SLOT_ATTRIBUTES + MAX_REGISTER,

    FOR_EACH_DIMENSION_PARAMETER(PARAMETER_SLOT)
    SLOT_DIMENSION_VARIABLES,
    SLOT_DIMENS = SLOT_DIMENSION_VARIABLES + VARIABLES_OF_A_KIND,
    SLOT_LAST_DIMENSION = SLOT_DIMENS + MAX_REGISTER,

    FOR_EACH_GLUE_PARAMETER(PARAMETER_SLOT)
    SLOT_SKIPS,
    SLOT_LAST_GLUE = SLOT_SKIPS + MAX_REGISTER,

    FOR_EACH_MU_GLUE_PARAMETER(PARAMETER_SLOT)
    SLOT_MU_SKIPS,
    SLOT_LAST_MU_GLUE = SLOT_MU_SKIPS + MAX_REGISTER,

    FOR_EACH_TOKENS_PARAMETER(PARAMETER_SLOT)
    SLOT_TOKENS_VARIABLES,
    SLOT_TOKS = SLOT_TOKENS_VARIABLES + VARIABLES_OF_A_KIND,
    SLOT_LAST_TOKENS = SLOT_TOKS + MAX_REGISTER,

    BOX_LOCAL_LEFT, BOX_LOCAL_RIGHT,
    SLOT_BOXES,
    SLOT_LAST_BOX = SLOT_BOXES + MAX_REGISTER,

    SHAPE_PAR_SHAPE, SHAPE_INTER_LINE_PENALTIES, SHAPE_CLUB_PENALTIES, SHAPE_WIDOW_PENALTIES,
    SHAPE_DISPLAY_WIDOW_PENALTIES,
    SLOT_COUNT
} slot_id;
#undef PARAMETER_SLOT
/* clang-format on */

typedef enum {
    HOLDS_INTEGER,
    HOLDS_DIMENSION,
    HOLDS_GLUE,
    HOLDS_MU_GLUE,
    HOLDS_TOKENS,
    HOLDS_BOX,
    HOLDS_SHAPE,
} slot_kind;

typedef struct {
    int32_t value;
    uint32_t level; /* the group level of the assignment; 0 is global */
} slot;

/* \parshape holds `count` pairs of indent and length; a penalty array holds `count` penalties. */
typedef struct {
    int32_t count;
    int32_t values[];
} shape;

extern slot *slots;

slot_kind kind_of_slot(slot_id id);
/* The code of the command that stands for a slot, with the slot as its modifier. */
command_code command_for_slot(slot_id id);
quantity slot_quantity(slot_id id);

/* Reading. A register is its base plus its number: integer_parameter(SLOT_COUNTS + 10). */
static inline int32_t integer_parameter(slot_id id)
{
    return slots[id].value;
}

static inline scaled dimension_parameter(slot_id id)
{
    return slots[id].value;
}

/* For glue and math glue alike. */
static inline glue_spec glue_parameter(slot_id id)
{
    const image_ref glue = (image_ref)slots[id].value;
    return glue ? *(const glue_spec *)image_at(glue) : (glue_spec){0};
}

/* The slot keeps its reference. */
static inline token_list tokens_parameter(slot_id id)
{
    return (token_list)slots[id].value;
}

static inline node_ref box_parameter(slot_id id)
{
    return (node_ref)slots[id].value;
}

/* NULL when unset. */
static inline const shape *shape_parameter(slot_id id)
{
    return slots[id].value ? image_at((image_ref)slots[id].value) : NULL;
}

static inline node_ref box_register(int32_t number)
{
    return box_parameter(SLOT_BOXES + number);
}

static inline int32_t attribute_register(int32_t number)
{
    return slots[SLOT_ATTRIBUTES + number].value;
}

static inline font_id current_font(void)
{
    return slots[INT_CURRENT_FONT].value;
}

/* The highest attribute that was ever assigned, or -1. */
int32_t highest_attribute(void);

/* Assigning. These ignore \globaldefs; callers that obey it ask assignment_is_global (assign.h). */

/* For integers, attributes, dimensions, directions and the current font. */
void assign_word(slot_id id, int32_t value, bool global);
void assign_glue(slot_id id, glue_spec value, bool global);
/* Takes over the caller's reference. */
void assign_tokens(slot_id id, token_list value, bool global);
/* Takes over the box and frees the one that it replaces. */
void assign_box(slot_id id, node_ref box, bool global);
/* Copies the values; a count of 0 unsets the shape. */
void assign_shape(slot_id id, int32_t count, const int32_t *values, bool global);

/* Changes a word at its present level, with no trace and nothing saved. */
static inline void overwrite_word(slot_id id, int32_t value)
{
    slots[id].value = value;
}

/* Changes a box register at its present level, and hands the old box to the caller. */
static inline node_ref exchange_box_register(int32_t number, node_ref box)
{
    const node_ref old = box_register(number);
    slots[SLOT_BOXES + number].value = (int32_t)box;
    return old;
}

/* The slot of a plugin's integer, dimension or tokens variable. Formats keep it by name: `*is_new` says
 * whether it still needs its first value. `name` is also what \meaning and traces print. */
slot_id define_variable(const char *name, slot_kind kind, bool *is_new);
/* A token that acts as the slot's parameter wherever it is put in the input. */
token slot_token(slot_id id);

/* Prints "\hsize", "\count12" or a variable's name. */
void print_slot_name(slot_id id);

#endif
