/* Box registers: setting them, measuring them and unpacking them. */
#include "core/build/handlers.h"
#include "core/build/modifiers.h"
#include "core/expand/scan.h"
#include "core/page/page.h"
#include "core/registry/primitives.h"
#include "core/report/error.h"
#include "core/report/print.h"
#include "core/state/assign.h"

/* Modifiers of CMD_SET_BOX_DIMEN. */
enum {
    BOX_WIDTH = 2,
    BOX_DEPTH,
    BOX_HEIGHT
};

static void assign_box_register(command read, bool global)
{
    (void)read;
    const int32_t number = scan_register_number();
    scan_optional_equals();
    if (set_box_is_allowed()) {
        scan_box((box_context){global ? BOX_TO_GLOBAL_REGISTER : BOX_TO_REGISTER, number});
        return;
    }
    begin_error("Improper ");
    print_escaped("setbox");
    finish_error("\\setbox cannot stand between \\accent and its character,\n"
                 "nor after an alignment in a display.");
}

static scaled *dimension_of(node_ref box, int32_t which)
{
    box_fields *fields = as_box(box);
    return which == BOX_WIDTH ? &fields->width : which == BOX_DEPTH ? &fields->depth : &fields->height;
}

static quantity fetch_box_dimension(command read)
{
    const node_ref box = box_register(scan_register_number());
    return dimension_quantity(is_box(box) ? *dimension_of(box, read.modifier) : 0);
}

static void assign_box_dimension(command read, bool global)
{
    (void)global;
    const int32_t number = scan_register_number();
    scan_optional_equals();
    const scaled value = scan_dimension();
    if (is_box(box_register(number)))
        *dimension_of(box_register(number), read.modifier) = value;
}

static quantity fetch_box_direction(command read)
{
    (void)read;
    const node_ref box = box_register(scan_register_number());
    const int direction = is_box(box) ? as_box(box)->direction : UNSET_DIRECTION;
    return (quantity){.kind = read.code == CMD_ASSIGN_BOX_DIR ? QUANTITY_DIRECTION : QUANTITY_INTEGER,
                      .number = direction < 0 ? DIRECTION_TLT : direction};
}

static void assign_box_direction(command read, bool global)
{
    (void)global;
    const int32_t number = scan_register_number();
    scan_optional_equals();
    const text_direction direction =
        read.code == CMD_ASSIGN_BOX_DIR ? scan_direction() : scan_direction_number();
    if (is_box(box_register(number)))
        as_box(box_register(number))->direction = (int8_t)direction;
}

static node_ref take_box_contents(bool copy)
{
    const int32_t number = scan_register_number();
    const node_ref box = box_register(number);
    if (!box)
        return NO_NODE;
    if (base_mode() == MODE_MATH ||
        type_of(box) != (base_mode() == MODE_VERTICAL ? NODE_VLIST : NODE_HLIST)) {
        report_error("An hbox unpacks only in horizontal mode, a vbox only in vertical mode,\n"
                     "and neither in a formula. The register is left as it is.",
                     "Incompatible list can't be unboxed");
        return NO_NODE;
    }
    if (copy)
        return copy_list(as_box(box)->list);
    const node_ref list = take_list(&as_box(box)->list);
    free_node(exchange_box_register(number, NO_NODE));
    return list;
}

void unpack_box(command read)
{
    node_ref node = NO_NODE;
    if (read.modifier == UNPACK_PAGE_DISCARDS) {
        node = page.discards.first;
        page.discards = (node_list){0};
    } else if (read.modifier == UNPACK_SPLIT_DISCARDS) {
        node = take_list(&page.split_discards);
    } else {
        node = take_box_contents(read.modifier == UNPACK_COPY);
    }
    /* Margin kerns belong to the edges of a line, which are gone now. */
    for (uint32_t steps = 0; node;) {
        const node_ref next = next_guarded(node, &steps);
        if (type_of(node) == NODE_MARGIN_KERN)
            free_node(node);
        else
            append_node(node);
        node = next;
    }
    set_next(current_list->tail, NO_NODE);
}

#define BOX_DIMENSION .assign = assign_box_dimension, .fetch = fetch_box_dimension
#define BOX_DIRECTION .assign = assign_box_direction, .fetch = fetch_box_direction

static const primitive box_primitives[] = {
    {"setbox", SET_TEX, CMD_SET_BOX, 0, .assign = assign_box_register},
    {"wd", SET_TEX, CMD_SET_BOX_DIMEN, BOX_WIDTH, BOX_DIMENSION},
    {"dp", SET_TEX, CMD_SET_BOX_DIMEN, BOX_DEPTH, BOX_DIMENSION},
    {"ht", SET_TEX, CMD_SET_BOX_DIMEN, BOX_HEIGHT, BOX_DIMENSION},
    {"boxdir", SET_LUATEX, CMD_ASSIGN_BOX_DIR, 0, BOX_DIRECTION},
    {"boxdirection", SET_LUATEX, CMD_ASSIGN_BOX_DIRECTION, 0, BOX_DIRECTION},
};

void setup_box_registers(void)
{
    REGISTER_PRIMITIVES(box_primitives);
}
