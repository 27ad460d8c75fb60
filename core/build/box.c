#include "core/build/box.h"

#include "core/build/control.h"
#include "core/build/handlers.h"
#include "core/build/modifiers.h"
#include "core/build/paragraphs.h"
#include "core/expand/scan.h"
#include "core/math/build.h"
#include "core/page/page.h"
#include "core/page/split.h"
#include "core/paragraph/text_passes.h"
#include "core/registry/callbacks.h"
#include "core/report/error.h"
#include "core/report/print.h"
#include "core/report/show_node.h"
#include "core/state/arithmetic.h"
#include "core/state/parameters.h"

/* Where a box waits for scan_and_build_box, between its end and the end of local control. */
static node_ref box_for_caller;

static node_ref run_pack_filter(pack_filter *filter, node_ref list, const pack_request *request,
                                group_code context, node_ref attributes)
{
    if (!filter || !list)
        return list;
    return filter(list, &(pack_filter_request){.group = context,
                                               .size = request->size,
                                               .exactly = request->mode == PACK_EXACTLY,
                                               .max_depth = request->max_depth,
                                               .direction = request->direction,
                                               .attributes = attributes});
}

node_ref filter_horizontal_list(node_ref list, const pack_request *request, group_code context,
                                node_ref attributes)
{
    return run_pack_filter(callbacks.hpack_filter, list, request, context, attributes);
}

/* `head` is a dummy before the text, and `tail` its last node. */
static node_ref hpack_text(node_ref head, node_ref tail, const pack_request *request, group_code context,
                           node_ref attributes)
{
    if (next_of(head)) {
        run_hyphenation(head, tail);
        run_ligaturing_and_kerning(head, tail);
    }
    return hpack_with(filter_horizontal_list(split_list_after(head), request, context, attributes), request);
}

node_ref filtered_hpack(node_ref list, const pack_request *request, group_code context, node_ref attributes)
{
    const node_ref head = new_list_head();
    link_nodes(head, list);
    const node_ref box = hpack_text(head, last_node_of(head), request, context, attributes);
    free_node(head);
    return box;
}

node_ref hpack_current_list(const pack_request *request, group_code context, node_ref attributes)
{
    const node_ref tail = current_list->tail;
    const node_ref head = new_list_head();
    const node_ref list = take_current_list();
    link_nodes(head, list);
    const node_ref box = hpack_text(head, list ? tail : head, request, context, attributes);
    free_node(head);
    return box;
}

node_ref filtered_vpack(node_ref list, const pack_request *request, group_code context, node_ref attributes)
{
    pack_filter *filter = context == GROUP_OUTPUT ? callbacks.pre_output_filter : callbacks.vpack_filter;
    return vpack_with(run_pack_filter(filter, list, request, context, attributes), request);
}

void discard_box_with_report(node_ref box)
{
    begin_diagnostic();
    print_on_new_line("The following box has been deleted:");
    show_box(box);
    end_diagnostic(true);
    free_list(box);
}

static void append_box(node_ref box, migrating_material *migrating)
{
    if (base_mode() == MODE_MATH) {
        append_box_to_math(box);
    } else if (base_mode() != MODE_VERTICAL) {
        current_list->space_factor = NORMAL_SPACE_FACTOR;
        append_node(box);
    } else {
        append_list(migrating->before.first);
        append_to_vlist(box, "box");
        append_list(migrating->after.first);
        if (!mode_is_inner())
            contribute_to_page("box");
    }
}

static void append_leaders(node_ref leader, glue_subtype kind)
{
    const command read = next_non_blank_non_relax();
    if (read.code != (base_mode() == MODE_VERTICAL ? CMD_VSKIP : CMD_HSKIP)) {
        back_input(read.token);
        report_error("Leaders are a box or a rule and then \\hskip, or \\vskip in vertical mode.\n"
                     "With no such glue here, they are dropped.",
                     "Leaders not followed by proper glue");
        free_node(leader);
        return;
    }
    append_glue(read);
    set_subtype(current_list->tail, kind);
    as_glue(current_list->tail)->leader = leader;
}

/* `box` may be NO_NODE. */
static void deliver_box(node_ref box, box_context context, migrating_material *migrating)
{
    if (context.purpose == BOX_TO_REGISTER || context.purpose == BOX_TO_GLOBAL_REGISTER) {
        assign_box(SLOT_BOXES + context.value, box, context.purpose == BOX_TO_GLOBAL_REGISTER);
    } else if (context.purpose == BOX_TO_CALLER) {
        box_for_caller = box;
    } else if (!box) {
        return;
    } else if (context.purpose == BOX_TO_LIST) {
        as_box(box)->shift = context.value;
        append_box(box, migrating);
    } else if (context.purpose == BOX_TO_LEADERS) {
        append_leaders(box, (glue_subtype)context.value);
    } else {
        ship_page(box);
    }
}

static node_ref take_last_box(command read)
{
    if (base_mode() == MODE_MATH || (current_list->mode == MODE_VERTICAL && current_list_is_empty())) {
        begin_cannot_use_error(read);
        print_format(" in %s", mode_name(current_list->mode));
        finish_error("A box cannot be taken back from a formula or from the current page.\n"
                     "The result is void.");
        return NO_NODE;
    }
    if (current_list_is_empty() || !is_box(current_list->tail))
        return NO_NODE;
    const node_ref box = remove_last_node();
    as_box(box)->shift = 0;
    return box;
}

static node_ref scan_split(void)
{
    const int32_t number = scan_register_number();
    const pack_mode mode = scan_keyword("upto") ? PACK_ADDITIONAL : PACK_EXACTLY;
    if (mode == PACK_EXACTLY && !scan_keyword("to"))
        report_error("The form is \\vsplit<register> to <height>. The height is read next.",
                     "Missing `to' inserted");
    return split_box_register(number, scan_dimension(), mode);
}

box_spec scan_box_size(void)
{
    box_spec spec = {.mode = PACK_ADDITIONAL, .direction = UNSET_DIRECTION};
    if (scan_keyword("to")) {
        spec.mode = PACK_EXACTLY;
        spec.size = scan_dimension();
    } else if (scan_keyword("spread")) {
        spec.size = scan_dimension();
    }
    return spec;
}

void print_box_size(box_spec spec)
{
    if (spec.size == 0)
        return;
    print_text(spec.mode == PACK_EXACTLY ? " to" : " spread");
    print_scaled(spec.size);
    print_text("pt");
}

/* Returns `attributes`, whose reference it takes over, with the attribute that is scanned set. */
static node_ref scan_attribute_into(node_ref attributes)
{
    const int32_t number = scan_register_number();
    scan_optional_equals();
    const int32_t value = scan_integer();
    const node_ref carrier = new_node_with(NODE_PENALTY, 0, attributes);
    drop_attributes(attributes);
    set_node_attribute(carrier, number, value);
    attributes = keep_attributes(attributes_of(carrier));
    free_node(carrier);
    return attributes;
}

static int surrounding_direction(void)
{
    const list_mode mode = base_mode();
    return integer_parameter(mode == MODE_VERTICAL ? INT_BODY_DIRECTION
                             : mode == MODE_MATH   ? INT_MATH_DIRECTION
                                                   : INT_TEXT_DIRECTION);
}

/* Most boxes have no keyword, and one look at the next token shows that. */
static bool left_brace_is_next(void)
{
    const command read = next_non_blank();
    back_input(read.token);
    return read.code == CMD_LEFT_BRACE;
}

static box_spec scan_box_spec(void)
{
    box_spec spec = {.mode = PACK_ADDITIONAL};
    int direction = surrounding_direction();
    node_ref attributes = keep_attributes(current_attributes());
    while (!left_brace_is_next()) {
        if (scan_keyword("attr")) {
            attributes = scan_attribute_into(attributes);
        } else if (scan_keyword("bdir")) {
            direction = scan_direction_number();
        } else if (scan_keyword("dir")) {
            direction = scan_direction();
        } else {
            spec = scan_box_size();
            break;
        }
    }
    spec.direction = direction;
    spec.attributes = attributes;
    return spec;
}

static group_code group_for_box(int32_t kind, box_context context)
{
    if (kind == MAKE_VBOX || kind == MAKE_VPACK)
        return GROUP_VBOX;
    if (kind == MAKE_VTOP || kind == MAKE_TPACK)
        return GROUP_VTOP;
    return context.purpose == BOX_TO_LIST && base_mode() == MODE_VERTICAL ? GROUP_ADJUSTED_HBOX : GROUP_HBOX;
}

static void open_box(int32_t kind, box_context context)
{
    const group_code code = group_for_box(kind, context);
    const bool vertical = code == GROUP_VBOX || code == GROUP_VTOP;
    const box_spec spec = scan_box_spec();
    begin_direction_scope((text_direction)spec.direction);
    begin_group(code);
    *current_frame() = (group_frame){.box = {context, spec, kind >= MAKE_TPACK && kind <= MAKE_HPACK}};
    scan_left_brace();
    assign_word(INT_BODY_DIRECTION, spec.direction, false);
    assign_word(INT_PAR_DIRECTION, spec.direction, false);
    assign_word(INT_TEXT_DIRECTION, spec.direction, false);
    if (vertical)
        reset_paragraph_shape();
    assign_word(INT_NO_LOCAL_DIRS, 0, false);
    push_nest(vertical ? -MODE_VERTICAL : -MODE_HORIZONTAL);
    if (vertical) {
        current_list->prev_depth = IGNORE_DEPTH;
        push_tokens_if_any(tokens_parameter(TOKS_EVERY_VBOX), LEVEL_EVERY_VBOX);
    } else {
        current_list->space_factor = NORMAL_SPACE_FACTOR;
        push_tokens_if_any(tokens_parameter(TOKS_EVERY_HBOX), LEVEL_EVERY_HBOX);
    }
}

static void begin_box(command read, box_context context)
{
    node_ref box = NO_NODE;
    switch (read.modifier) {
    case MAKE_BOX:
        box = exchange_box_register(scan_register_number(), NO_NODE);
        break;
    case MAKE_COPY:
        box = copy_node(box_register(scan_register_number()));
        break;
    case MAKE_LAST_BOX:
        box = take_last_box(read);
        break;
    case MAKE_VSPLIT:
        box = scan_split();
        break;
    default:
        open_box(read.modifier, context);
        return;
    }
    deliver_box(box, context, &(migrating_material){0});
}

void scan_box(box_context context)
{
    const command read = next_non_blank_non_relax();
    if (read.code == CMD_MAKE_BOX) {
        begin_box(read, context);
    } else if (context.purpose == BOX_TO_LEADERS && read.code >= CMD_VRULE && read.code <= CMD_NOHRULE) {
        append_leaders(scan_rule(read), (glue_subtype)context.value);
    } else {
        back_input(read.token);
        report_error("\\hbox, \\vbox, \\box, \\copy or another box command must come next.\n"
                     "The command that wanted the box is ignored.",
                     "A <box> was supposed to be here");
    }
}

void begin_plain_box(command read)
{
    begin_box(read, (box_context){BOX_TO_LIST, 0});
}

void begin_shifted_box(command read)
{
    const scaled shift = scan_dimension();
    scan_box((box_context){BOX_TO_LIST, read.modifier == MOVE_FORWARD ? shift : wrapping_negate(shift)});
}

void begin_leaders_or_ship_out(command read)
{
    scan_box((box_context){read.modifier < SKIP_LEADERS ? BOX_TO_OUTPUT : BOX_TO_LEADERS, read.modifier});
}

/* A \vtop's baseline is that of its first item, if that is a box or a rule. */
static void raise_baseline_to_top(box_fields *box)
{
    const node_ref first = box->list;
    const scaled height = is_box(first)                 ? as_box(first)->height
                          : type_of(first) == NODE_RULE ? as_rule(first)->height
                                                        : 0;
    box->depth = (scaled)((int64_t)box->depth + box->height - height);
    box->height = height;
}

static node_ref pack_box_contents(group_code code, const group_frame *frame, const pack_request *request)
{
    const node_ref attributes = frame->box.spec.attributes;
    node_ref box = NO_NODE;
    if (code == GROUP_HBOX || code == GROUP_ADJUSTED_HBOX) {
        box = frame->box.unfiltered ? hpack_with(take_current_list(), request)
                                    : hpack_current_list(request, code, attributes);
        set_subtype(box, LIST_BOX);
    } else {
        box = frame->box.unfiltered ? vpack_with(take_current_list(), request)
                                    : filtered_vpack(take_current_list(), request, code, attributes);
        if (code == GROUP_VTOP)
            raise_baseline_to_top(as_box(box));
    }
    set_attributes(box, attributes);
    drop_attributes(attributes);
    return box;
}

void finish_box(void)
{
    const group_code code = current_group();
    const group_frame frame = *current_frame();
    if (code == GROUP_VBOX || code == GROUP_VTOP)
        end_paragraph(code);
    else if (integer_parameter(INT_FIXUP_BOXES_MODE) && integer_parameter(INT_NO_LOCAL_DIRS))
        append_node(new_dir((text_direction)integer_parameter(INT_TEXT_DIRECTION), DIR_CANCEL));
    migrating_material migrating = {0};
    const pack_request request = {.size = frame.box.spec.size,
                                  .mode = frame.box.spec.mode,
                                  .direction = frame.box.spec.direction,
                                  .max_depth = dimension_parameter(DIMEN_BOX_MAX_DEPTH),
                                  .migrating = code == GROUP_ADJUSTED_HBOX ? &migrating : NULL};
    end_group();
    const node_ref box = pack_box_contents(code, &frame, &request);
    end_direction_scope();
    free_list(pop_nest());
    deliver_box(box, frame.box.context, &migrating);
    if (frame.box.context.purpose == BOX_TO_CALLER)
        end_local_control();
}

node_ref scan_and_build_box(void)
{
    check_stack_depth();
    list_state *const list = current_list;
    const int32_t outer_mode = list->mode;
    const uint32_t outer_level = groups.level;
    list->mode = -MODE_HORIZONTAL;
    scan_box((box_context){BOX_TO_CALLER, 0});
    if (groups.level > outer_level) {
        trace_local_control("entering at end of box scanning");
        run_nested_control();
    }
    list->mode = outer_mode;
    return take_list(&box_for_caller);
}
