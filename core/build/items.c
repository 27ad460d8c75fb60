/* The items that any list may hold: glue, kerns, penalties, rules, marks and insertions. */
#include "core/build/handlers.h"
#include "core/build/modifiers.h"
#include "core/build/paragraphs.h"
#include "core/expand/scan.h"
#include "core/input/sources.h"
#include "core/node/descriptor.h"
#include "core/page/marks.h"
#include "core/page/page.h"
#include "core/report/error.h"
#include "core/report/print.h"
#include "core/state/arithmetic.h"
#include "core/state/parameters.h"

enum {
    DEFAULT_RULE_SIZE = 26214 /* 0.4 pt */
};

void append_glue(command read)
{
    static const glue_spec fillers[] = {
        [FILLER_FIL] = {.stretch = UNITY, .stretch_order = ORDER_FIL},
        [FILLER_FILL] = {.stretch = UNITY, .stretch_order = ORDER_FILL},
        [FILLER_SS] = {0, UNITY, UNITY, ORDER_FIL, ORDER_FIL},
        [FILLER_FIL_NEG] = {.stretch = -UNITY, .stretch_order = ORDER_FIL},
    };
    if (read.code == CMD_MSKIP)
        append_node(new_glue(scan_mu_glue(), SKIP_MU));
    else if ((uint32_t)read.modifier < COUNT_OF(fillers))
        append_node(new_glue(fillers[read.modifier], SKIP_USER));
    else
        append_node(new_glue(scan_glue(), SKIP_USER));
}

void append_kern(command read)
{
    if (read.code == CMD_MKERN)
        append_node(new_kern(scan_mu_dimension(), KERN_MU));
    else
        append_node(new_kern(scan_dimension(), KERN_USER));
}

void append_penalty(command read)
{
    (void)read;
    append_node(new_penalty(scan_integer(), PENALTY_USER));
    if (current_list->mode == MODE_VERTICAL)
        contribute_to_page("penalty");
}

void remove_last_item(command read)
{
    if (!current_list_is_empty()) {
        if ((int32_t)type_of(current_list->tail) == read.modifier)
            free_node(remove_last_node());
    } else if (current_list->mode == MODE_VERTICAL && (read.modifier != NODE_GLUE || page.last.is_glue)) {
        begin_cannot_use_error(read);
        print_format(" in %s", mode_name(current_list->mode));
        finish_error("What has moved to the current page cannot be taken back.");
    }
}

void scan_rule_keywords(node_ref rule)
{
    rule_fields *fields = as_rule(rule);
    for (;;) {
        if (scan_keyword("width"))
            fields->width = scan_dimension();
        else if (scan_keyword("height"))
            fields->height = scan_dimension();
        else if (scan_keyword("depth"))
            fields->depth = scan_dimension();
        else
            return;
    }
}

node_ref scan_rule(command read)
{
    const node_ref rule =
        new_rule(read.code == CMD_NOVRULE || read.code == CMD_NOHRULE ? RULE_EMPTY : RULE_NORMAL);
    rule_fields *fields = as_rule(rule);
    if (read.code == CMD_VRULE || read.code == CMD_NOVRULE) {
        fields->width = DEFAULT_RULE_SIZE;
        fields->direction = (int8_t)integer_parameter(INT_BODY_DIRECTION);
    } else {
        fields->height = DEFAULT_RULE_SIZE;
        fields->depth = 0;
        fields->direction = (int8_t)integer_parameter(INT_TEXT_DIRECTION);
    }
    scan_rule_keywords(rule);
    return rule;
}

void append_rule(node_ref rule)
{
    append_node(rule);
    if (base_mode() == MODE_VERTICAL)
        current_list->prev_depth = IGNORE_DEPTH;
    else if (base_mode() == MODE_HORIZONTAL)
        current_list->space_factor = NORMAL_SPACE_FACTOR;
}

void append_scanned_rule(command read)
{
    append_rule(scan_rule(read));
}

void append_printed_node(command read)
{
    const node_ref first = integer_parameter(INT_LUA_COPY_INPUT_NODES) ? copy_list(peek_printed_node(read))
                                                                       : take_printed_node(read);
    FOR_EACH_NODE (node, first) {
        if (!attributes_of(node) && descriptor_of(node)->has_attributes)
            set_attributes(node, current_attributes());
    }
    append_list(first);
}

void append_mark(command read)
{
    const int32_t class = read.modifier == MARK_PLAIN ? 0 : scan_mark_class();
    if (read.modifier == MARK_CLEAR) {
        clear_marks(class);
        return;
    }
    const token_list tokens = scan_expanded_tokens(command_cs(read));
    *as_mark(append_node(new_node(NODE_MARK, 0))) = (mark_fields){class, tokens};
}

static int32_t scan_insert_class(void)
{
    const int32_t class = scan_register_number();
    if (class != integer_parameter(INT_OUTPUT_BOX))
        return class;
    begin_error("You can't ");
    print_escaped("insert");
    print_integer(class);
    finish_error("That box receives the page itself, so class 0 is used instead.");
    return 0;
}

void begin_insert(command read)
{
    const int32_t class = read.code == CMD_INSERT ? scan_insert_class()
                          : scan_keyword("pre")   ? ADJUST_BEFORE
                                                  : ADJUST_AFTER;
    begin_group(GROUP_INSERT);
    current_frame()->insert_class = class;
    scan_left_brace();
    reset_paragraph_shape();
    push_nest(-MODE_VERTICAL);
    current_list->prev_depth = IGNORE_DEPTH;
}

void finish_insert(void)
{
    end_paragraph(GROUP_INSERT);
    const int32_t class = current_frame()->insert_class;
    insert_fields fields = {.split_top_skip = glue_parameter(GLUE_SPLIT_TOP_SKIP),
                            .depth = dimension_parameter(DIMEN_SPLIT_MAX_DEPTH),
                            .cost = integer_parameter(INT_FLOATING_PENALTY)};
    end_group();
    const node_ref box = vpack_natural(pop_nest());
    fields.list = take_list(&as_box(box)->list);
    fields.height = wrapping_add(as_box(box)->height, as_box(box)->depth);
    free_node(box);
    if (class >= 0)
        *as_insert(append_node(new_node(NODE_INSERT, (unsigned)class))) = fields;
    else
        as_sublist(append_node(new_node(NODE_ADJUST, class == ADJUST_BEFORE ? ADJUST_PRE : ADJUST_NORMAL)))
            ->list = fields.list;
    if (nest_depth() == 0)
        contribute_to_page("insert");
}
