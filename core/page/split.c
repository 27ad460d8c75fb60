#include "core/page/split.h"

#include "core/build/box.h"
#include "core/page/marks.h"
#include "core/page/page.h"
#include "core/report/error.h"
#include "core/report/print.h"
#include "core/state/arithmetic.h"
#include "core/state/parameters.h"

int32_t vertical_badness(int64_t shortfall, bool stretches_infinitely, scaled stretch, scaled shrink)
{
    if (shortfall > 0)
        return stretches_infinitely
                   ? 0
                   : badness(shortfall > MAX_INTEGER ? MAX_INTEGER : (scaled)shortfall, stretch);
    return -shortfall > shrink ? AWFUL_COST : badness((scaled)-shortfall, shrink);
}

int32_t vertical_break_cost(int32_t list_badness, int32_t penalty, int32_t surcharge)
{
    if (list_badness == AWFUL_COST)
        return AWFUL_COST;
    if (penalty <= EJECT_PENALTY)
        return penalty;
    return list_badness < INFINITE_BADNESS ? wrapping_add(list_badness + penalty, surcharge)
                                           : DEPLORABLE_COST;
}

bool make_shrink_finite(node_ref glue, const char *where)
{
    glue_spec *spec = &as_glue(glue)->spec;
    if (spec->shrink_order == ORDER_NORMAL || spec->shrink == 0)
        return false;
    spec->shrink_order = ORDER_NORMAL;
    report_error("With glue such as \\vss anything would fit, so its shrink is made finite.",
                 "Infinite glue shrinkage found %s", where);
    return true;
}

node_ref new_top_glue(glue_spec skip, glue_subtype subtype, scaled height)
{
    skip.width = skip.width > height ? (scaled)((int64_t)skip.width - height) : 0;
    return new_glue(skip, subtype);
}

node_ref cut_list_before(node_ref *first, node_ref place)
{
    if (*first == place)
        return take_list(first);
    FOR_EACH_NODE (node, *first) {
        if (next_of(node) == place)
            return split_list_after(node);
    }
    return NO_NODE;
}

typedef struct {
    scaled goal, max_depth;
    int64_t height;
    scaled depth;
    scaled stretch[ORDER_COUNT], shrink;
    int32_t least_cost;
    vertical_break best;
} break_search;

/* Weighs a break before `place`, and returns whether the search is over. */
static bool try_break(break_search *search, node_ref place, int32_t penalty)
{
    if (penalty >= INFINITE_PENALTY)
        return false;
    const int32_t list_badness =
        vertical_badness(search->goal - search->height, highest_order(search->stretch) != ORDER_NORMAL,
                         search->stretch[ORDER_NORMAL], search->shrink);
    const int32_t cost = vertical_break_cost(list_badness, penalty, 0);
    if (cost <= search->least_cost) {
        search->least_cost = cost;
        search->best = (vertical_break){place, (scaled)(search->height + search->depth)};
    }
    return cost == AWFUL_COST || penalty <= EJECT_PENALTY;
}

/* INFINITE_PENALTY where the list cannot break. */
static int32_t penalty_before(node_ref node, node_ref previous)
{
    switch (type_of(node)) {
    case NODE_GLUE:
        return precedes_break(previous) ? 0 : INFINITE_PENALTY;
    case NODE_KERN:
        return type_of(next_of(node)) == NODE_GLUE ? 0 : INFINITE_PENALTY;
    case NODE_PENALTY:
        return as_penalty(node)->amount;
    default:
        return INFINITE_PENALTY;
    }
}

static void advance(break_search *search, scaled height, scaled depth)
{
    search->height += (int64_t)search->depth + height;
    search->depth = depth;
}

static void pass_node(break_search *search, node_ref node)
{
    if (is_box(node)) {
        advance(search, as_box(node)->height, as_box(node)->depth);
    } else if (type_of(node) == NODE_RULE) {
        advance(search, as_rule(node)->height, as_rule(node)->depth);
    } else if (type_of(node) == NODE_KERN) {
        advance(search, as_kern(node)->width, 0);
    } else if (type_of(node) == NODE_GLUE) {
        const glue_spec glue = as_glue(node)->spec;
        scaled *stretch = &search->stretch[glue.stretch_order % ORDER_COUNT];
        *stretch = wrapping_add(*stretch, glue.stretch);
        search->shrink = wrapping_add(search->shrink, glue.shrink);
        make_shrink_finite(node, "in box being split");
        advance(search, glue.width, 0);
    }
    if (search->depth > search->max_depth) {
        search->height += (int64_t)search->depth - search->max_depth;
        search->depth = search->max_depth;
    }
}

vertical_break find_vertical_break(node_ref first, scaled height, scaled max_depth)
{
    break_search search = {.goal = height, .max_depth = max_depth, .least_cost = AWFUL_COST};
    node_ref previous = first;
    FOR_EACH_NODE (node, first) {
        if (try_break(&search, node, penalty_before(node, previous)))
            return search.best;
        pass_node(&search, node);
        previous = node;
    }
    try_break(&search, NO_NODE, EJECT_PENALTY);
    return search.best;
}

node_ref prune_top(node_ref first, glue_spec top_skip, node_list *discards)
{
    node_list kept = {0};
    node_ref node = first;
    for (uint32_t steps = 0; node && !is_box(node) && type_of(node) != NODE_RULE;) {
        const node_ref next = next_guarded(node, &steps);
        if (type_of(node) < NODE_GLUE || type_of(node) > NODE_PENALTY)
            node_list_add(&kept, node);
        else if (discards)
            node_list_add(discards, node);
        else
            free_node(node);
        node = next;
    }
    if (node) {
        const scaled height = is_box(node) ? as_box(node)->height : as_rule(node)->height;
        node_list_add(&kept, new_top_glue(top_skip, SKIP_SPLIT_TOP, height));
        link_nodes(kept.last, node);
    }
    return kept.first;
}

static node_ref prune_remainder(node_ref rest)
{
    node_list discards = {0};
    rest = prune_top(rest, glue_parameter(GLUE_SPLIT_TOP_SKIP),
                     integer_parameter(INT_SAVING_VDISCARDS) > 0 ? &discards : NULL);
    page.split_discards = discards.first;
    return rest;
}

static void report_split_of_hbox(void)
{
    begin_error("%s", "");
    print_escaped("vsplit");
    print_text(" needs a ");
    print_escaped("vbox");
    finish_error("The register holds an hbox, which is left as it is.");
}

node_ref split_box_register(int32_t number, scaled height, pack_mode mode)
{
    free_list(take_list(&page.split_discards));
    begin_split_marks();
    if (type_of(box_register(number)) != NODE_VLIST) {
        if (box_register(number))
            report_split_of_hbox();
        return NO_NODE;
    }
    const node_ref box = exchange_box_register(number, NO_NODE);
    const pack_request natural = {.mode = PACK_ADDITIONAL,
                                  .direction = as_box(box)->direction,
                                  .max_depth = dimension_parameter(DIMEN_MAX_DEPTH)};
    const pack_request exact = {.size = height,
                                .mode = PACK_EXACTLY,
                                .direction = natural.direction,
                                .max_depth = dimension_parameter(DIMEN_SPLIT_MAX_DEPTH)};
    node_ref top = take_list(&as_box(box)->list);
    free_node(box);
    const node_ref place = find_vertical_break(top, height, exact.max_depth).place;
    const node_ref rest = prune_remainder(cut_list_before(&top, place));
    FOR_EACH_NODE (node, top) {
        if (type_of(node) == NODE_MARK)
            note_split_mark(node);
    }
    if (rest)
        free_node(exchange_box_register(number, filtered_vpack(rest, &natural, GROUP_SPLIT_KEEP, NO_NODE)));
    return filtered_vpack(top, mode == PACK_EXACTLY ? &exact : &natural, GROUP_SPLIT_OFF, NO_NODE);
}
