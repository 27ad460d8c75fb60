/* Filling the current page and choosing where it breaks. */
#include "core/page/builder.h"

#include "core/build/nest.h"
#include "core/page/marks.h"
#include "core/page/split.h"
#include "core/registry/callbacks.h"
#include "core/report/error.h"
#include "core/report/print.h"
#include "core/report/show_node.h"
#include "core/state/arithmetic.h"
#include "core/state/parameters.h"

page_state page;

/* What to do with the node at the front of the main vertical list. */
typedef enum {
    STEP_MOVE,    /* to the page */
    STEP_DISCARD, /* it cannot start a page */
    STEP_RETRY,   /* the list's front has changed */
    STEP_WAIT,    /* for more material */
} page_step;

static void add_to(page_dimension which, scaled amount)
{
    page.so_far[which] = wrapping_add(page.so_far[which], amount);
}

void add_page_glue(glue_spec glue)
{
    /* The page has no total for fi, which counts as fil. */
    static const page_dimension totals[ORDER_COUNT] = {PAGE_STRETCH, PAGE_FIL_STRETCH, PAGE_FIL_STRETCH,
                                                       PAGE_FILL_STRETCH, PAGE_FILLL_STRETCH};
    add_to(totals[glue.stretch_order % ORDER_COUNT], glue.stretch);
    add_to(PAGE_SHRINK, glue.shrink);
}

static void print_total(const char *before, page_dimension which, const char *after)
{
    if (page.so_far[which] == 0)
        return;
    print_text(before);
    print_scaled(page.so_far[which]);
    print_text(after);
}

void print_page_totals(void)
{
    print_scaled(page.so_far[PAGE_TOTAL]);
    print_total(" plus ", PAGE_STRETCH, "");
    print_total(" plus ", PAGE_FIL_STRETCH, "fil");
    print_total(" plus ", PAGE_FILL_STRETCH, "fill");
    print_total(" plus ", PAGE_FILLL_STRETCH, "filll");
    print_total(" minus ", PAGE_SHRINK, "");
}

void start_new_page(void)
{
    page.contents = PAGE_EMPTY;
    page.tail = page.head;
    set_next(page.head, NO_NODE);
    page.last = (last_contribution){.node_type = -1};
    page.so_far[PAGE_DEPTH] = page.max_depth = 0;
}

/* The first box or insert fixes the page's goal. */
static void freeze_page_size(void)
{
    for (size_t which = 0; which < PAGE_DIMENSION_COUNT; which++)
        page.so_far[which] = 0;
    page.so_far[PAGE_GOAL] = dimension_parameter(DIMEN_VSIZE);
    page.max_depth = dimension_parameter(DIMEN_MAX_DEPTH);
    page.least_cost = AWFUL_COST;
    if (integer_parameter(INT_TRACING_PAGES) <= 0)
        return;
    begin_diagnostic();
    print_on_new_line("%% goal height=");
    print_scaled(page.so_far[PAGE_GOAL]);
    print_text(", max depth=");
    print_scaled(page.max_depth);
    end_diagnostic(false);
}

static void print_cost(const char *label, int32_t cost)
{
    print_text(label);
    if (cost == AWFUL_COST)
        print_text("*");
    else
        print_integer(cost);
}

static void trace_break(int32_t page_badness, int32_t penalty, int32_t cost)
{
    begin_diagnostic();
    print_on_new_line("% t=");
    print_page_totals();
    print_text(" g=");
    print_scaled(page.so_far[PAGE_GOAL]);
    print_cost(" b=", page_badness);
    print_format(" p=%d", penalty);
    print_cost(" c=", cost);
    if (cost <= page.least_cost)
        print_text("#");
    end_diagnostic(false);
}

/* Weighs a break before `place`, and returns whether the page has been made up. */
static bool try_break(node_ref place, int32_t penalty)
{
    if (penalty >= INFINITE_PENALTY)
        return false;
    const scaled *so_far = page.so_far;
    const bool infinite = so_far[PAGE_FIL_STRETCH] || so_far[PAGE_FILL_STRETCH] || so_far[PAGE_FILLL_STRETCH];
    const int32_t page_badness = vertical_badness((int64_t)so_far[PAGE_GOAL] - so_far[PAGE_TOTAL], infinite,
                                                  so_far[PAGE_STRETCH], so_far[PAGE_SHRINK]);
    const int32_t cost = page.insert_penalties >= INFINITE_PENALTY
                             ? AWFUL_COST
                             : vertical_break_cost(page_badness, penalty, page.insert_penalties);
    if (integer_parameter(INT_TRACING_PAGES) > 0)
        trace_break(page_badness, penalty, cost);
    if (cost <= page.least_cost) {
        page.best_break = place;
        page.best_size = so_far[PAGE_GOAL];
        page.least_cost = cost;
        mark_best_inserts();
    }
    if (cost != AWFUL_COST && penalty > EJECT_PENALTY)
        return false;
    make_up_page(place);
    return true;
}

static page_step add_box(scaled height, scaled depth)
{
    if (page.contents == PAGE_HAS_BOX) {
        add_to(PAGE_TOTAL, wrapping_add(page.so_far[PAGE_DEPTH], height));
        page.so_far[PAGE_DEPTH] = depth;
        return STEP_MOVE;
    }
    if (page.contents == PAGE_EMPTY)
        freeze_page_size();
    page.contents = PAGE_HAS_BOX;
    insert_node_after(nest[0].head, new_top_glue(glue_parameter(GLUE_TOP_SKIP), SKIP_TOP, height));
    return STEP_RETRY;
}

static page_step add_space(scaled amount)
{
    add_to(PAGE_TOTAL, wrapping_add(page.so_far[PAGE_DEPTH], amount));
    page.so_far[PAGE_DEPTH] = 0;
    return STEP_MOVE;
}

static page_step add_glue(node_ref glue)
{
    if (precedes_break(page.tail) && try_break(glue, 0))
        return STEP_RETRY;
    add_page_glue(as_glue(glue)->spec);
    if (make_shrink_finite(glue, "on current page"))
        as_glue(glue)->spec = (glue_spec){0}; /* as in LuaTeX, though its give still counts for the page */
    return add_space(as_glue(glue)->spec.width);
}

static page_step add_kern(node_ref kern)
{
    if (!next_of(kern))
        return STEP_WAIT;
    if (type_of(next_of(kern)) == NODE_GLUE && try_break(kern, 0))
        return STEP_RETRY;
    return add_space(as_kern(kern)->width);
}

static page_step weigh_contribution(node_ref node)
{
    const bool at_top = page.contents != PAGE_HAS_BOX;
    switch (type_of(node)) {
    case NODE_HLIST:
    case NODE_VLIST:
        return add_box(as_box(node)->height, as_box(node)->depth);
    case NODE_RULE:
        return add_box(as_rule(node)->height, as_rule(node)->depth);
    case NODE_GLUE:
        return at_top ? STEP_DISCARD : add_glue(node);
    case NODE_KERN:
        return at_top ? STEP_DISCARD : add_kern(node);
    case NODE_PENALTY:
        return at_top ? STEP_DISCARD : try_break(node, as_penalty(node)->amount) ? STEP_RETRY : STEP_MOVE;
    case NODE_INSERT:
        if (page.contents == PAGE_EMPTY) {
            freeze_page_size();
            page.contents = PAGE_HAS_INSERTS;
        }
        account_for_insert(node);
        return STEP_MOVE;
    case NODE_MARK:
    case NODE_WHATSIT:
    case NODE_BOUNDARY:
        return STEP_MOVE;
    default:
        fatal_report("pagebuilder", "invalid node of type %d in vertical mode", type_of(node));
    }
}

static void note_last_contribution(node_ref node)
{
    const node_type type = type_of(node);
    page.last = (last_contribution){.node_type = (int32_t)type + 1,
                                    .is_glue = type == NODE_GLUE,
                                    .penalty = type == NODE_PENALTY ? as_penalty(node)->amount : 0,
                                    .kern = type == NODE_KERN ? as_kern(node)->width : 0};
    if (type == NODE_GLUE)
        page.last.glue = as_glue(node)->spec;
}

static void move_to_page(node_ref node)
{
    if (page.so_far[PAGE_DEPTH] > page.max_depth) {
        add_to(PAGE_TOTAL, wrapping_add(page.so_far[PAGE_DEPTH], wrapping_negate(page.max_depth)));
        page.so_far[PAGE_DEPTH] = page.max_depth;
    }
    link_nodes(page.tail, node);
    page.tail = node;
}

static void take_contribution(node_ref node, page_step step)
{
    link_nodes(nest[0].head, next_of(node));
    set_next(node, NO_NODE);
    if (!next_of(nest[0].head))
        nest[0].tail = nest[0].head;
    if (step == STEP_MOVE)
        move_to_page(node);
    else if (integer_parameter(INT_SAVING_VDISCARDS) > 0)
        node_list_add(&page.discards, node);
    else
        free_node(node);
}

void build_page(void)
{
    uint32_t steps = 0;
    while (!page.output_active && next_of(nest[0].head)) {
        const node_ref node = next_of(nest[0].head);
        note_last_contribution(node);
        const page_step step = weigh_contribution(node);
        if (step == STEP_WAIT)
            return;
        if (step == STEP_RETRY)
            steps = 0;
        else if (walked_in_circle(&steps))
            report_circular_list();
        /* A callback on the way may have changed the list. */
        if (step != STEP_RETRY && next_of(nest[0].head) == node)
            take_contribution(node, step);
    }
    if (!next_of(nest[0].head))
        nest[0].tail = nest[0].head;
}

void contribute_to_page(const char *reason)
{
    if (callbacks.buildpage_filter && !page.output_active) {
        callbacks.buildpage_filter(reason);
        nest[0].tail = repair_list(nest[0].head);
    }
    build_page();
}

void show_current_page(void)
{
    if (!next_of(page.head))
        return;
    print_on_new_line("### current page:");
    if (page.output_active)
        print_text(" (held over for next output)");
    show_box(next_of(page.head));
    if (page.contents == PAGE_EMPTY)
        return;
    print_on_new_line("total height ");
    print_page_totals();
    print_on_new_line(" goal height ");
    print_scaled(page.so_far[PAGE_GOAL]);
    show_insert_classes();
}

static void setup(void)
{
    setup_marks();
    setup_page_quantities();
}

static void start(void)
{
    page.head = new_list_head();
    page.inserts_head = new_list_head();
    page.held_head = new_list_head();
    start_new_page();
}

const subsystem page_subsystem = {.setup = setup, .start_fresh = start, .after_load = start};
