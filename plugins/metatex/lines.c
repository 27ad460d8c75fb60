/* \normalizelinemode: giving every line of a paragraph the same parts in the same order. Nothing moves on
 * the page. */
#include "metatex.h"

enum {
    LEVEL_INDENT_GLUE = 2,
    LEVEL_HANG_INSIDE = 3,
    LEVEL_HANG_OUTSIDE = 4,
    LEVEL_CORRECTION = 5,

    INDENT_BOX = 3, /* a subtype of hlist */
    DIRECTION_TLT = 0,
    DIR_BEGIN = 0,
    DIR_CANCEL = 1,
};

typedef struct {
    const quoin_nodes_api *nodes;
    quoin_node box, first;
    quoin_node left_skip, right_skip;
} line_parts;

static struct {
    quoin_variable mode;
    quoin_field list, width, shift, direction;
} names;

static void look_up_names(void)
{
    names.mode = host->scanner->find_parameter("normalizelinemode");
    names.list = host->nodes->find_field("list");
    names.width = host->nodes->find_field("width");
    names.shift = host->nodes->find_field("shift");
    names.direction = host->nodes->find_field("direction");
}

static bool is_a(const line_parts *line, quoin_node node, int type, int subtype)
{
    return line->nodes->type(node) == type && line->nodes->subtype(node) == subtype;
}

static quoin_node insert_before(line_parts *line, quoin_node place, quoin_node added)
{
    if (place == line->first)
        line->first = added;
    else
        line->nodes->link(line->nodes->prev(place), added);
    line->nodes->link(added, place);
    return added;
}

static void insert_after(const line_parts *line, quoin_node place, quoin_node added)
{
    line->nodes->link(added, line->nodes->next(place));
    line->nodes->link(place, added);
}

/* The node is not the first. */
static void remove_node(const line_parts *line, quoin_node node)
{
    line->nodes->link(line->nodes->prev(node), line->nodes->next(node));
    line->nodes->drop(node);
}

static quoin_node new_skip(const line_parts *line, int subtype, int32_t width)
{
    const quoin_node skip = line->nodes->make(QUOIN_NODE_GLUE, subtype);
    line->nodes->set_integer(skip, names.width, width);
    return skip;
}

static quoin_node new_direction(const line_parts *line, int subtype, int32_t direction)
{
    const quoin_node node = line->nodes->make(QUOIN_NODE_DIR, subtype);
    line->nodes->set_integer(node, names.direction, direction);
    return node;
}

static void find_side_skips(line_parts *line)
{
    for (quoin_node node = line->first; node; node = line->nodes->next(node))
        if (is_a(line, node, QUOIN_NODE_GLUE, QUOIN_GLUE_RIGHT_SKIP))
            line->right_skip = node;
    if (line->right_skip)
        line->left_skip = is_a(line, line->first, QUOIN_NODE_GLUE, QUOIN_GLUE_LEFT_SKIP)
                              ? line->first
                              : insert_before(line, line->first, new_skip(line, QUOIN_GLUE_LEFT_SKIP, 0));
}

/* The first one of a paragraph that does not run left to right leaves a pair of direction nodes. */
static void remove_local_pars(line_parts *line)
{
    bool may_open = true;
    for (quoin_node node = line->left_skip, next; node; node = next) {
        next = line->nodes->next(node);
        const int type = line->nodes->type(node);
        if (type == QUOIN_NODE_LOCAL_PAR) {
            const int32_t direction = line->nodes->get_integer(node, names.direction);
            if (may_open && direction != DIRECTION_TLT &&
                direction == line->nodes->get_integer(line->box, names.direction)) {
                insert_before(line, node, new_direction(line, DIR_BEGIN, direction));
                insert_before(line, line->right_skip, new_direction(line, DIR_CANCEL, direction));
            }
            remove_node(line, node);
        }
        may_open = node == line->left_skip || (may_open && type == QUOIN_NODE_MARGIN_KERN);
    }
}

static void turn_indents_into_glue(line_parts *line)
{
    for (quoin_node node = line->left_skip, next; node; node = next) {
        next = line->nodes->next(node);
        if (is_a(line, node, QUOIN_NODE_HLIST, INDENT_BOX) && !line->nodes->get_node(node, names.list)) {
            insert_before(line, node,
                          new_skip(line, QUOIN_GLUE_INDENT, line->nodes->get_integer(node, names.width)));
            remove_node(line, node);
        }
    }
}

static void add_hang_skips(line_parts *line, const quoin_line *shape, bool is_outside)
{
    const quoin_node left = new_skip(line, QUOIN_GLUE_LEFT_HANG, shape->gap_before);
    const quoin_node right = new_skip(line, QUOIN_GLUE_RIGHT_HANG, shape->gap_after);
    if (is_outside) {
        insert_before(line, line->left_skip, left);
        insert_after(line, line->right_skip, right);
    } else {
        insert_after(line, line->left_skip, left);
        insert_before(line, line->right_skip, right);
    }
    const int64_t width = line->nodes->get_integer(line->box, names.width);
    line->nodes->set_integer(line->box, names.width, (int32_t)(width + shape->gap_before + shape->gap_after));
    line->nodes->set_integer(line->box, names.shift, 0);
}

void normalize_line(const quoin_line *shape)
{
    if (!names.list)
        look_up_names();
    const int32_t level = host->scanner->number_of(names.mode);
    line_parts line = {.nodes = host->nodes, .box = shape->box};
    line.first = line.nodes->get_node(line.box, names.list);
    find_side_skips(&line);
    if (!line.right_skip) /* a callback has taken the line apart */
        return;
    remove_local_pars(&line);
    if (level >= LEVEL_INDENT_GLUE)
        turn_indents_into_glue(&line);
    if (level >= LEVEL_HANG_INSIDE)
        add_hang_skips(&line, shape, level >= LEVEL_HANG_OUTSIDE);
    if (level >= LEVEL_CORRECTION && shape->overflow > 0)
        insert_before(&line, line.right_skip, new_skip(&line, QUOIN_GLUE_CORRECTION, -shape->overflow));
    line.nodes->set_node(line.box, names.list, line.first);
}
