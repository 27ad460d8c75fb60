/* The groups of a formula: subformulas, \mathchoice and \vcenter. */
#include "core/math/builder.h"

#include "core/build/paragraphs.h"
#include "core/expand/scan.h"
#include "core/report/print.h"
#include "core/state/parameters.h"

enum {
    CHOICE_COUNT = 4
};

/* Indexed by group level. */
static struct {
    math_group *at_level;
    size_t capacity;
} open_groups;

math_group *current_math_group(void)
{
    if (groups.level >= open_groups.capacity) {
        const size_t capacity = 2 * (size_t)groups.level + 16;
        open_groups.at_level = reallocate(open_groups.at_level, capacity * sizeof(math_group));
        while (open_groups.capacity < capacity)
            open_groups.at_level[open_groups.capacity++] = (math_group){0};
    }
    return &open_groups.at_level[groups.level];
}

static math_group *fresh_math_group(void)
{
    math_group *record = current_math_group();
    *record = (math_group){0};
    return record;
}

math_group *begin_math_group(group_code code, math_style style)
{
    const int32_t direction = integer_parameter(INT_MATH_DIRECTION);
    if (direction != integer_parameter(INT_TEXT_DIRECTION))
        current_list->math_direction_differs = true;
    push_nest(-MODE_MATH);
    current_list->incomplete_fraction = current_list->last_fence = NO_NODE;
    current_list->math_style = style;
    begin_direction_scope(direction);
    begin_group(code);
    assign_word(INT_BODY_DIRECTION, direction, false);
    assign_word(INT_PAR_DIRECTION, direction, false);
    assign_word(INT_TEXT_DIRECTION, direction, false);
    return fresh_math_group();
}

void end_math_group(void)
{
    end_group();
    end_direction_scope();
}

node_ref new_sublist(node_type type, node_ref list)
{
    const node_ref field = new_node(type, 0);
    as_sublist(field)->list = list;
    return field;
}

/* Between fences, the numerator has taken in everything up to the last fence: that part goes back. */
static node_ref release_fences(node_ref fraction, node_ref last_fence)
{
    const node_ref numerator = as_fraction(fraction)->numerator;
    if (type_of(numerator) != NODE_SUB_MLIST || type_of(last_fence) != NODE_FENCE)
        return fraction;
    const node_ref first = as_sublist(numerator)->list;
    as_sublist(numerator)->list = split_list_after(last_fence);
    link_nodes(last_fence, fraction);
    return first;
}

node_ref finish_math_list(node_ref fence)
{
    const node_ref fraction = take_list(&current_list->incomplete_fraction);
    if (type_of(fraction) != NODE_FRACTION) {
        if (fence)
            append_node(fence);
        return pop_nest();
    }
    const node_ref last_fence = current_list->last_fence;
    as_fraction(fraction)->denominator = new_sublist(NODE_SUB_MLIST, pop_nest());
    link_nodes(fraction, fence);
    return fence ? release_fences(fraction, last_fence) : fraction;
}

void discard_current_math(void)
{
    free_list(take_current_list());
    free_list(take_list(&current_list->incomplete_fraction));
}

void begin_math_field(node_ref *field, math_style style)
{
    const node_ref receiver = *field = new_node(NODE_MATH_CHAR, 0); /* as \showlists shows it meanwhile */
    begin_math_group(GROUP_MATH, style)->field = receiver;
}

/* \mathflattenmode has a bit for each class of atom that braces do not hide. */
static bool is_flattened(node_ref noad)
{
    static const uint8_t bits[] = {
        [NOAD_ORD] = 1, [NOAD_BIN] = 2, [NOAD_REL] = 4, [NOAD_PUNCT] = 8, [NOAD_INNER] = 16};
    const noad_fields *parts = as_noad(noad);
    return type_of(noad) == NODE_NOAD && parts->nucleus && !parts->sub && !parts->sup &&
           subtype_of(noad) < COUNT_OF(bits) &&
           (integer_parameter(INT_MATH_FLATTEN_MODE) & bits[subtype_of(noad)]);
}

static void take_over_nucleus(node_ref field, node_ref noad)
{
    const node_ref nucleus = as_noad(noad)->nucleus;
    const node_type type = type_of(nucleus);
    if (type == NODE_MATH_CHAR || type == NODE_MATH_TEXT_CHAR)
        *as_math_char(field) = *as_math_char(nucleus);
    else if (type == NODE_SUB_BOX || type == NODE_SUB_MLIST)
        as_sublist(field)->list = take_list(&as_sublist(nucleus)->list);
    else
        return;
    node_at(field)->type = (uint8_t)type;
    copy_attributes(field, nucleus);
}

static bool is_nucleus_of_last_ord(node_ref field)
{
    const node_ref last = current_list->tail;
    return type_of(last) == NODE_NOAD && subtype_of(last) == NOAD_ORD && as_noad(last)->nucleus == field;
}

/* Braces around one plain atom, or around one accent, leave no trace. */
static void fill_field(node_ref field, node_ref list)
{
    const bool is_single = list && !next_of(list);
    if (type_of(field) != NODE_MATH_CHAR) {
        free_list(list);
        return;
    }
    node_at(field)->type = NODE_SUB_MLIST;
    as_sublist(field)->list = NO_NODE;
    if (is_single && is_flattened(list)) {
        take_over_nucleus(field, list);
        free_node(list);
    } else if (is_single && type_of(list) == NODE_ACCENT && is_nucleus_of_last_ord(field)) {
        copy_attributes(list, current_list->tail);
        free_node(remove_last_node());
        append_node(list);
    } else {
        as_sublist(field)->list = list;
    }
}

static void finish_subformula(void)
{
    const math_group record = *current_math_group();
    end_math_group();
    fill_field(record.field, finish_math_list(NO_NODE));
    if (type_of(record.root) == NODE_RADICAL)
        scan_radicand(record.root);
}

static void begin_choice(int32_t index)
{
    begin_math_group(GROUP_MATH_CHOICE, 2 * index)->choice = index;
    scan_left_brace();
}

void begin_choices(command read)
{
    if (read.modifier == MODIFIER_STACK) {
        const node_ref noad = append_noad(NOAD_ORD);
        scan_left_brace();
        begin_math_field(&as_noad(noad)->nucleus, numerator_style(current_math_style()));
        return;
    }
    append_node(new_node(NODE_CHOICE, 0));
    begin_choice(0);
}

static void finish_choice(void)
{
    const int32_t index = current_math_group()->choice;
    end_math_group();
    const node_ref list = finish_math_list(NO_NODE);
    choice_fields *lists = as_choice(current_list->tail);
    node_ref *const fields[CHOICE_COUNT] = {&lists->display, &lists->text, &lists->script,
                                            &lists->script_script};
    if (type_of(current_list->tail) == NODE_CHOICE)
        *fields[index] = list;
    else
        free_list(list);
    if (index + 1 < CHOICE_COUNT)
        begin_choice(index + 1);
}

void begin_vcenter(command read)
{
    (void)read;
    const box_spec size = scan_box_size();
    begin_group(GROUP_VCENTER);
    fresh_math_group()->size = size;
    scan_left_brace();
    reset_paragraph_shape();
    push_nest(-MODE_VERTICAL);
    current_list->prev_depth = IGNORE_DEPTH;
    push_tokens_if_any(tokens_parameter(TOKS_EVERY_VBOX), LEVEL_EVERY_VBOX);
}

static void finish_vcenter(void)
{
    end_paragraph(GROUP_VCENTER);
    const box_spec size = current_math_group()->size;
    end_group();
    const node_ref box = vpack(pop_nest(), size.size, size.mode, MAX_DIMENSION, UNSET_DIRECTION);
    drop_attributes(size.attributes);
    as_noad(append_noad(NOAD_VCENTER))->nucleus = new_sublist(NODE_SUB_BOX, box);
}

void finish_math_group(group_code code)
{
    if (code == GROUP_MATH)
        finish_subformula();
    else if (code == GROUP_MATH_CHOICE)
        finish_choice();
    else
        finish_vcenter();
}

void print_math_group_opening(uint32_t level)
{
    const math_group record = level < open_groups.capacity ? open_groups.at_level[level] : (math_group){0};
    switch (groups.stack[level].code) {
    case GROUP_MATH_SHIFT:
        if (record.number != NO_NUMBER)
            print_escaped(record.number == NUMBER_LEFT ? "leqno" : "eqno");
        else
            print_text(record.is_display ? "$$" : "$");
        return;
    case GROUP_MATH_LEFT:
        print_escaped(record.is_middle ? "middle" : "left");
        return;
    case GROUP_MATH_CHOICE:
        print_escaped("mathchoice");
        for (int32_t i = 0; i < record.choice; i++)
            print_text("{}");
        break;
    case GROUP_VCENTER:
        print_escaped("vcenter");
        print_box_size(record.size);
        break;
    default:
        break;
    }
    print_text("{");
}
