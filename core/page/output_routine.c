/* Making up a finished page, and the start and end of the output routine. */
#include "core/build/box.h"
#include "core/build/nest.h"
#include "core/build/paragraphs.h"
#include "core/expand/scan.h"
#include "core/page/builder.h"
#include "core/page/marks.h"
#include "core/page/ship.h"
#include "core/page/split.h"
#include "core/report/error.h"
#include "core/report/print.h"
#include "core/state/arithmetic.h"
#include "core/state/parameters.h"

static int32_t output_box_number(void)
{
    const int32_t number = integer_parameter(INT_OUTPUT_BOX);
    return number >= 0 && number <= MAX_REGISTER ? number : 0;
}

void ship_page(node_ref box)
{
    ship_out(box);
    page.dead_cycles = 0;
}

static void return_to_contributions(node_ref first)
{
    if (!first)
        return;
    const node_ref last = last_node_of(first);
    if (!next_of(nest[0].head))
        nest[0].tail = last;
    link_nodes(last, next_of(nest[0].head));
    link_nodes(nest[0].head, first);
}

static void drop_page_discards(void)
{
    free_list(page.discards.first);
    page.discards = (node_list){0};
}

static void ensure_output_box_is_void(const char *before, const char *after, const char *help)
{
    const int32_t number = output_box_number();
    if (!box_register(number))
        return;
    begin_error("%s", before);
    print_escaped("box");
    print_format("%d%s", number, after);
    finish_error(help);
    discard_box_with_report(exchange_box_register(number, NO_NODE));
}

/* The penalty at the break goes to \outputpenalty, and cannot cause a second break. */
static void take_output_penalty(node_ref place)
{
    int32_t penalty = INFINITE_PENALTY;
    if (type_of(place) == NODE_PENALTY) {
        penalty = as_penalty(place)->amount;
        as_penalty(place)->amount = INFINITE_PENALTY;
    }
    assign_word(INT_OUTPUT_PENALTY, penalty, true);
}

/* A page is never reported as underfull or overfull. */
static void pack_page(node_ref list)
{
    const int32_t badness_limit = integer_parameter(INT_VBADNESS);
    const scaled fuzz = dimension_parameter(DIMEN_VFUZZ);
    overwrite_word(INT_VBADNESS, INFINITE_BADNESS);
    overwrite_word(DIMEN_VFUZZ, MAX_DIMENSION);
    const pack_request request = {.size = page.best_size,
                                  .mode = PACK_EXACTLY,
                                  .direction = integer_parameter(INT_BODY_DIRECTION),
                                  .max_depth = page.max_depth};
    const node_ref box = filtered_vpack(list, &request, GROUP_OUTPUT, NO_NODE);
    free_node(exchange_box_register(output_box_number(), box));
    overwrite_word(INT_VBADNESS, badness_limit);
    overwrite_word(DIMEN_VFUZZ, fuzz);
}

static void begin_output_routine(void)
{
    page.output_active = true;
    page.dead_cycles++;
    push_nest(-MODE_VERTICAL);
    current_list->prev_depth = IGNORE_DEPTH;
    current_list->line = -current_line();
    push_token_list(keep_token_list(tokens_parameter(TOKS_OUTPUT)), LEVEL_OUTPUT);
    begin_group(GROUP_OUTPUT);
    reset_paragraph_shape();
    scan_left_brace();
}

static node_ref take_held_inserts(void)
{
    page.tail = page.head;
    return split_list_after(page.head);
}

static void hand_over_page(void)
{
    if (token_list_length(tokens_parameter(TOKS_OUTPUT)) > 0) {
        if (page.dead_cycles < integer_parameter(INT_MAX_DEAD_CYCLES)) {
            begin_output_routine();
            return;
        }
        report_error("The output routine has run \\maxdeadcycles times with no \\shipout,\n"
                     "so the page is shipped out as it stands.",
                     "Output loop---%d consecutive dead cycles", page.dead_cycles);
    }
    return_to_contributions(take_held_inserts());
    drop_page_discards();
    const node_ref box = exchange_box_register(output_box_number(), NO_NODE);
    if (box)
        ship_page(box);
}

void make_up_page(node_ref trigger)
{
    const node_ref place = page.best_break;
    take_output_penalty(place);
    begin_page_marks();
    ensure_output_box_is_void("", " is not void", "The page goes into this box, so what it held is dropped.");
    node_ref list = split_list_after(page.head);
    if (place != trigger)
        return_to_contributions(cut_list_before(&list, place));
    link_nodes(page.head, list);
    FOR_EACH_NODE (node, list) {
        if (type_of(node) == NODE_MARK)
            note_page_mark(node);
    }
    page.insert_penalties = 0;
    if (integer_parameter(INT_HOLDING_INSERTS) <= 0)
        distribute_inserts();
    page.best_break = NO_NODE;
    page.tail = page.head;
    pack_page(split_list_after(page.head));
    start_new_page();
    link_nodes(page.head, split_list_after(page.held_head));
    page.tail = last_node_of(page.head);
    forget_insert_classes();
    finish_page_marks();
    hand_over_page();
}

/* The brace that ends the routine must be the last of its tokens. */
static void leave_output_tokens(void)
{
    const level_kind kind = input.top->kind;
    if (!input_level_is_finished(input.top) || (kind != LEVEL_OUTPUT && kind != LEVEL_BACKED_UP)) {
        report_error("The output routine's braces do not balance, so the rest of it is skipped.",
                     "Unbalanced output routine");
        do
            next_command();
        while (input.top->kind != LEVEL_TEXT && !input_level_is_finished(input.top));
    }
    if (input.top->kind != LEVEL_TEXT)
        pop_token_list();
}

void finish_output_routine(void)
{
    leave_output_tokens();
    end_paragraph(GROUP_BOTTOM);
    drop_group_direction();
    end_group();
    page.output_active = false;
    page.insert_penalties = 0;
    ensure_output_box_is_void("Output routine didn't use all of ", "",
                              "The output routine must leave this box void, as \\shipout\\box does.\n"
                              "What is left in it is dropped.");
    return_to_contributions(pop_nest());
    return_to_contributions(take_held_inserts());
    drop_page_discards();
    contribute_to_page("after_output");
}
