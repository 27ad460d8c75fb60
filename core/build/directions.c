/* Writing directions: their parameters, and the stack of text directions that a new paragraph reopens. */
#include "core/build/handlers.h"
#include "core/build/paragraphs.h"
#include "core/expand/scan.h"
#include "core/registry/primitives.h"
#include "core/state/arithmetic.h"
#include "core/state/parameters.h"

typedef struct {
    text_direction direction;
    uint32_t group_level;
    uint32_t outer_base; /* of the first entry of a scope: where the scope around it starts */
} open_direction;

static struct {
    open_direction *stack;
    uint32_t top, capacity;
    uint32_t base; /* the first entry of the innermost box or formula */
} directions;

static void push_direction(text_direction direction)
{
    if (++directions.top == directions.capacity) {
        directions.capacity *= 2;
        directions.stack = reallocate(directions.stack, directions.capacity * sizeof(open_direction));
    }
    directions.stack[directions.top] = (open_direction){direction, groups.level, directions.base};
}

void begin_direction_scope(text_direction direction)
{
    push_direction(direction);
    directions.base = directions.top;
}

void end_direction_scope(void)
{
    if (directions.base == 0)
        return;
    directions.top = directions.base - 1;
    directions.base = directions.stack[directions.base].outer_base;
}

void drop_group_direction(void)
{
    if (directions.top > directions.base && directions.stack[directions.top].group_level == groups.level)
        directions.top--;
}

void append_open_directions(void)
{
    const int32_t of_paragraph = integer_parameter(INT_PAR_DIRECTION);
    for (uint32_t at = directions.base; at <= directions.top; at++) {
        const text_direction direction = directions.stack[at].direction;
        if (at > directions.base || (int32_t)direction != of_paragraph)
            append_node(new_dir(direction, DIR_BEGIN));
    }
}

/* \linedir leaves a space that ends the text outside the direction. */
static void close_text_direction(bool before_space)
{
    const node_ref space =
        before_space && type_of(current_list->tail) == NODE_GLUE ? remove_last_node() : NO_NODE;
    append_node(new_dir((text_direction)integer_parameter(INT_TEXT_DIRECTION), DIR_CANCEL));
    append_list(space);
}

static void change_text_direction(text_direction direction, bool before_space)
{
    const int32_t changes = integer_parameter(INT_NO_LOCAL_DIRS);
    if (base_mode() == MODE_HORIZONTAL) {
        if (changes > 0)
            close_text_direction(before_space);
        append_node(new_dir(direction, DIR_BEGIN));
    }
    if (directions.stack[directions.top].group_level == groups.level)
        directions.stack[directions.top].direction = direction;
    else
        push_direction(direction);
    assign_word(INT_TEXT_DIRECTION, direction, false);
    assign_word(INT_NO_LOCAL_DIRS, wrapping_add(changes, 1), false);
}

void assign_direction(uint32_t which, text_direction direction, bool global)
{
    (void)global;
    if (which == INT_TEXT_DIRECTION || which == INT_LINE_DIRECTION)
        change_text_direction(direction, which == INT_LINE_DIRECTION);
    else
        assign_word(which, direction, false);
}

text_direction scan_direction_number(void)
{
    const int32_t number = scan_integer();
    return number >= DIRECTION_TLT && number <= DIRECTION_RTT ? (text_direction)number : DIRECTION_TLT;
}

static void assign_scanned_direction(command read, bool global)
{
    scan_optional_equals();
    assign_direction((uint32_t)read.modifier,
                     read.code == CMD_ASSIGN_DIR ? scan_direction() : scan_direction_number(), global);
}

static quantity fetch_direction(command read)
{
    const slot_id which = read.modifier == INT_LINE_DIRECTION ? INT_TEXT_DIRECTION : (slot_id)read.modifier;
    return (quantity){.kind = read.code == CMD_ASSIGN_DIR ? QUANTITY_DIRECTION : QUANTITY_INTEGER,
                      .number = integer_parameter(which)};
}

#define DIRECTION .assign = assign_scanned_direction, .fetch = fetch_direction

static const primitive direction_primitives[] = {
    {"pagedir", SET_LUATEX, CMD_ASSIGN_DIR, INT_PAGE_DIRECTION, DIRECTION},
    {"bodydir", SET_LUATEX, CMD_ASSIGN_DIR, INT_BODY_DIRECTION, DIRECTION},
    {"pardir", SET_LUATEX, CMD_ASSIGN_DIR, INT_PAR_DIRECTION, DIRECTION},
    {"textdir", SET_LUATEX, CMD_ASSIGN_DIR, INT_TEXT_DIRECTION, DIRECTION},
    {"mathdir", SET_LUATEX, CMD_ASSIGN_DIR, INT_MATH_DIRECTION, DIRECTION},
    {"linedir", SET_LUATEX, CMD_ASSIGN_DIR, INT_LINE_DIRECTION, DIRECTION},
    {"pagedirection", SET_LUATEX, CMD_ASSIGN_DIRECTION, INT_PAGE_DIRECTION, DIRECTION},
    {"bodydirection", SET_LUATEX, CMD_ASSIGN_DIRECTION, INT_BODY_DIRECTION, DIRECTION},
    {"pardirection", SET_LUATEX, CMD_ASSIGN_DIRECTION, INT_PAR_DIRECTION, DIRECTION},
    {"textdirection", SET_LUATEX, CMD_ASSIGN_DIRECTION, INT_TEXT_DIRECTION, DIRECTION},
    {"mathdirection", SET_LUATEX, CMD_ASSIGN_DIRECTION, INT_MATH_DIRECTION, DIRECTION},
    {"linedirection", SET_LUATEX, CMD_ASSIGN_DIRECTION, INT_LINE_DIRECTION, DIRECTION},
};

void setup_directions(void)
{
    directions.capacity = 64;
    directions.stack = allocate_zeroed(directions.capacity, sizeof(open_direction));
    REGISTER_PRIMITIVES(direction_primitives);
}
