/* How slots and meanings appear in \tracingassigns and \tracingrestores, and what slots are called. */
#include "core/expand/scan.h"
#include "core/font/font.h"
#include "core/registry/primitives.h"
#include "core/report/print.h"
#include "core/report/print_tokens.h"
#include "core/report/show_node.h"
#include "core/state/parts.h"
#include "core/state/save_stack.h"

enum {
    TRACED_TOKENS_LIMIT = 32
};

static bool is_direction(slot_id id)
{
    return id >= INT_PAGE_DIRECTION && id <= INT_LINE_DIRECTION;
}

static const char *unassignable_name(slot_id id)
{
    static const char *const integers[] = {"pagedir",         "bodydir",     "pardir",
                                           "textdir",         "mathdir",     "linedir",
                                           "nolocalwhatsits", "nolocaldirs", "mathoption"};
    if (id >= INT_PAGE_DIRECTION && id <= INT_MATH_OLD)
        return integers[id - INT_PAGE_DIRECTION];
    return id == BOX_LOCAL_LEFT ? "localleftbox" : id == BOX_LOCAL_RIGHT ? "localrightbox" : NULL;
}

void print_slot_name(slot_id id)
{
    static const struct {
        slot_id first;
        const char *name;
    } registers[] = {{SLOT_COUNTS, "count"}, {SLOT_ATTRIBUTES, "attribute"}, {SLOT_DIMENS, "dimen"},
                     {SLOT_SKIPS, "skip"},   {SLOT_MU_SKIPS, "muskip"},      {SLOT_TOKS, "toks"},
                     {SLOT_BOXES, "box"}};
    for (size_t at = 0; at < COUNT_OF(registers); at++) {
        if (id - registers[at].first < REGISTER_COUNT) {
            print_escaped(registers[at].name);
            print_integer(id - registers[at].first);
            return;
        }
    }
    const primitive *named = find_primitive(command_for_slot(id), (int32_t)id);
    if (named || unassignable_name(id))
        print_escaped(named ? named->name : unassignable_name(id));
    else
        print_text(id == INT_CURRENT_FONT ? "current font"
                   : variable_name(id)    ? variable_name(id)
                                          : "[unknown parameter]");
}

static void print_shape(slot_id id)
{
    const shape *shown = shape_parameter(id);
    print_integer(shown ? shown->count : 0);
    if (!shown || id == SHAPE_PAR_SHAPE)
        return;
    print_format(" %d", shown->values[0]);
    if (shown->count > 1)
        print_escaped("ETC.");
}

static void print_slot_value(slot_id id)
{
    const slot_kind kind = kind_of_slot(id);
    if (id == INT_CURRENT_FONT)
        print_cs_name(font_identifier(current_font()));
    else if (is_direction(id))
        print_text(direction_name((text_direction)integer_parameter(id)));
    else if (kind == HOLDS_INTEGER)
        print_integer(integer_parameter(id));
    else if (kind == HOLDS_DIMENSION)
        print_glue_amount(dimension_parameter(id), ORDER_NORMAL, "pt");
    else if (kind == HOLDS_GLUE || kind == HOLDS_MU_GLUE)
        print_glue(glue_parameter(id), kind == HOLDS_GLUE ? "pt" : "mu");
    else if (kind == HOLDS_TOKENS)
        print_token_list(tokens_parameter(id), TRACED_TOKENS_LIMIT);
    else if (kind == HOLDS_SHAPE)
        print_shape(id);
    else if (box_parameter(id))
        show_node_list(box_parameter(id), 0, 1);
    else
        print_text("void");
}

static void begin_trace(const char *event)
{
    begin_diagnostic();
    print_format("{%s ", event);
}

static void end_trace(void)
{
    print_character('}');
    end_diagnostic(false);
}

void trace_slot(const char *event, slot_id id)
{
    begin_trace(event);
    print_slot_name(id);
    print_character(is_direction(id) ? ' ' : '=');
    print_slot_value(id);
    end_trace();
}

void trace_meaning(const char *event, cs_id cs)
{
    const command meant = command_of_token(cs_token(cs));
    begin_trace(event);
    print_cs_name(cs);
    print_character('=');
    print_command_with_prefixes(meant);
    if (is_macro_code(meant.code)) {
        print_character(':');
        print_token_list((token_list)meant.modifier, TRACED_TOKENS_LIMIT);
    }
    end_trace();
}
