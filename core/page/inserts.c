/* Insertions: the room that each class takes on the page, and filling the classes' boxes. */
#include "core/build/box.h"
#include "core/page/builder.h"
#include "core/page/split.h"
#include "core/registry/callbacks.h"
#include "core/report/error.h"
#include "core/report/print.h"
#include "core/state/arithmetic.h"
#include "core/state/parameters.h"

enum {
    FULL_SCALE = 1000 /* the \count of a class that takes as much room as it is high */
};

#define FOR_EACH_CLASS(record)                                                                               \
    FOR_EACH_NODE (record, next_of(page.inserts_head))                                                       \
        if (type_of(record) == NODE_PAGE_INSERT || type_of(record) == NODE_SPLIT_INSERT)

static node_ref find_class(int32_t class)
{
    FOR_EACH_CLASS(record)
    {
        if ((int32_t)subtype_of(record) == class)
            return record;
    }
    return NO_NODE;
}

scaled page_insert_height(int32_t class)
{
    const node_ref record = find_class(class);
    return record ? as_page_insert(record)->height : 0;
}

/* The room on the page that a height of this class takes. */
static scaled room_for(scaled height, int32_t class)
{
    const int32_t scale = integer_parameter(SLOT_COUNTS + class);
    return scale == FULL_SCALE ? height : (scaled)((int64_t)(height / FULL_SCALE) * scale);
}

static void shorten_page(int64_t amount)
{
    page.so_far[PAGE_GOAL] = (scaled)(page.so_far[PAGE_GOAL] - amount);
}

static scaled total_height(node_ref box)
{
    return box ? wrapping_add(as_box(box)->height, as_box(box)->depth) : 0;
}

static void ensure_vbox(int32_t class)
{
    if (!box_register(class) || type_of(box_register(class)) == NODE_VLIST)
        return;
    report_error("The box of this insertion class holds an hbox, which is dropped.",
                 "Insertions can only be added to a vbox");
    discard_box_with_report(exchange_box_register(class, NO_NODE));
}

static void add_class_skip(int32_t class, int32_t order)
{
    int32_t number = callbacks.build_page_insert ? callbacks.build_page_insert(class, order) : class;
    if (number < 0 || number > MAX_REGISTER)
        number = class;
    const glue_spec skip = glue_parameter(SLOT_SKIPS + number);
    shorten_page(skip.width);
    add_page_glue(skip);
    if (skip.shrink_order == ORDER_NORMAL || skip.shrink == 0)
        return;
    begin_error("Infinite glue shrinkage inserted from ");
    print_escaped("skip");
    print_integer(class);
    finish_error("With such glue anything would fit on the page, so its shrink counts as finite.");
}

/* The first insert of a class on a page brings the class's glue and what its box holds already. */
static void open_class(int32_t class)
{
    node_ref before = page.inserts_head;
    int32_t order = 1;
    FOR_EACH_CLASS(record)
    {
        if ((int32_t)subtype_of(record) > class)
            break;
        before = record;
        order++;
    }
    const node_ref record = new_node(NODE_PAGE_INSERT, (unsigned)class);
    insert_node_after(before, record);
    ensure_vbox(class);
    as_page_insert(record)->height = total_height(box_register(class));
    shorten_page(room_for(total_height(box_register(class)), class));
    add_class_skip(class, order);
}

static int64_t room_left(void)
{
    return (int64_t)page.so_far[PAGE_GOAL] - page.so_far[PAGE_TOTAL] - page.so_far[PAGE_DEPTH];
}

static scaled height_available(int32_t class, scaled used)
{
    const int32_t scale = integer_parameter(SLOT_COUNTS + class);
    const int64_t on_page = scale <= 0            ? MAX_DIMENSION
                            : scale == FULL_SCALE ? room_left()
                                                  : (scaled)(room_left() / scale * FULL_SCALE);
    const int64_t in_class = (int64_t)dimension_parameter(SLOT_DIMENS + class) - used;
    return (scaled)(on_page < in_class ? on_page : in_class);
}

static void trace_split(int32_t class, scaled available, scaled size, int32_t penalty)
{
    begin_diagnostic();
    print_on_new_line("% split");
    print_format("%d to ", class);
    print_scaled(available);
    print_text(",");
    print_scaled(size);
    print_format(" p=%d", penalty);
    end_diagnostic(false);
}

static void split_insert(node_ref record, node_ref insert)
{
    const int32_t class = (int32_t)subtype_of(insert);
    page_insert_fields *fields = as_page_insert(record);
    const scaled available = height_available(class, fields->height);
    const vertical_break best =
        find_vertical_break(as_insert(insert)->list, available, as_insert(insert)->depth);
    const int32_t penalty = !best.place                           ? EJECT_PENALTY
                            : type_of(best.place) == NODE_PENALTY ? as_penalty(best.place)->amount
                                                                  : 0;
    if (integer_parameter(INT_TRACING_PAGES) > 0)
        trace_split(class, available, best.size, penalty);
    fields->height = wrapping_add(fields->height, best.size);
    shorten_page(room_for(best.size, class));
    node_at(record)->type = NODE_SPLIT_INSERT;
    fields->broken_at = best.place;
    fields->broken_insert = insert;
    page.insert_penalties = wrapping_add(page.insert_penalties, penalty);
}

void account_for_insert(node_ref insert)
{
    const int32_t class = (int32_t)subtype_of(insert);
    if (!find_class(class))
        open_class(class);
    const node_ref record = find_class(class);
    if (!record || type_of(insert) != NODE_INSERT)
        return;
    if (type_of(record) == NODE_SPLIT_INSERT) {
        page.insert_penalties = wrapping_add(page.insert_penalties, as_insert(insert)->cost);
        return;
    }
    page_insert_fields *fields = as_page_insert(record);
    fields->last_insert = insert;
    const scaled room = room_for(as_insert(insert)->height, class);
    const int64_t class_height = (int64_t)fields->height + as_insert(insert)->height;
    if ((room <= 0 || room <= room_left() + page.so_far[PAGE_SHRINK]) &&
        class_height <= dimension_parameter(SLOT_DIMENS + class)) {
        shorten_page(room);
        fields->height = (scaled)class_height;
    } else {
        split_insert(record, insert);
    }
}

void mark_best_inserts(void)
{
    FOR_EACH_CLASS(record)
    {
        as_page_insert(record)->best_insert = as_page_insert(record)->last_insert;
    }
}

/* From here until the class's box is packed, `last_insert` is the last node in that box. */
static void open_class_box(node_ref record)
{
    const int32_t class = (int32_t)subtype_of(record);
    ensure_vbox(class);
    if (!box_register(class))
        exchange_box_register(class, new_box(NODE_VLIST, LIST_UNKNOWN));
    as_page_insert(record)->last_insert = last_node_of(as_box(box_register(class))->list);
}

static void pack_class_box(int32_t class)
{
    const node_ref old = exchange_box_register(class, NO_NODE);
    const node_ref list = take_list(&as_box(old)->list);
    free_node(old);
    const node_ref box =
        vpack(list, 0, PACK_ADDITIONAL, MAX_DIMENSION, integer_parameter(INT_BODY_DIRECTION));
    free_node(exchange_box_register(class, box));
}

/* Leaves in `insert` what follows its break, and returns what comes before. */
static node_ref take_part_before_break(node_ref insert, node_ref place)
{
    insert_fields *fields = as_insert(insert);
    node_ref taken = take_list(&fields->list);
    fields->list = prune_top(cut_list_before(&taken, place), fields->split_top_skip, NULL);
    if (fields->list) {
        const node_ref box = vpack_natural(fields->list);
        fields->list = take_list(&as_box(box)->list);
        fields->height = total_height(box);
        free_node(box);
    }
    return taken;
}

/* Moves to the class's box what belongs on this page, and returns whether anything must wait. */
static bool empty_insert(node_ref insert)
{
    const int32_t class = (int32_t)subtype_of(insert);
    const node_ref record = find_class(class);
    if (!record || !as_page_insert(record)->best_insert || !is_box(box_register(class)))
        return true;
    page_insert_fields *fields = as_page_insert(record);
    const bool is_last = fields->best_insert == insert;
    const bool is_split = is_last && type_of(record) == NODE_SPLIT_INSERT &&
                          fields->broken_insert == insert && fields->broken_at;
    box_fields *box = as_box(box_register(class));
    node_list contents = {box->list, fields->last_insert};
    node_list_add_all(&contents, is_split ? take_part_before_break(insert, fields->broken_at)
                                          : take_list(&as_insert(insert)->list));
    box->list = contents.first;
    fields->last_insert = contents.last;
    if (is_last) {
        fields->best_insert = NO_NODE;
        pack_class_box(class);
    }
    return as_insert(insert)->list != NO_NODE;
}

void distribute_inserts(void)
{
    FOR_EACH_CLASS(record)
    {
        if (as_page_insert(record)->best_insert)
            open_class_box(record);
    }
    node_ref last_held = last_node_of(page.held_head);
    uint32_t steps = 0;
    for (node_ref before = page.head; next_of(before);) {
        const node_ref node = next_guarded(before, &steps);
        if (type_of(node) != NODE_INSERT) {
            before = node;
            continue;
        }
        link_nodes(before, next_of(node));
        if (empty_insert(node)) {
            insert_node_after(last_held, node);
            last_held = node;
            page.insert_penalties++;
        } else {
            free_node(node);
        }
    }
}

void forget_insert_classes(void)
{
    free_list(split_list_after(page.inserts_head));
}

static int32_t position_in_class(node_ref insert)
{
    int32_t position = 0;
    FOR_EACH_NODE (node, next_of(page.head)) {
        position += type_of(node) == NODE_INSERT && subtype_of(node) == subtype_of(insert);
        if (node == insert)
            break;
    }
    return position;
}

void show_insert_classes(void)
{
    FOR_EACH_CLASS(record)
    {
        const int32_t class = (int32_t)subtype_of(record);
        print_newline();
        print_escaped("insert");
        print_format("%d adds ", class);
        print_scaled(room_for(as_page_insert(record)->height, class));
        if (type_of(record) == NODE_SPLIT_INSERT)
            print_format(", #%d might split", position_in_class(as_page_insert(record)->broken_insert));
    }
}
