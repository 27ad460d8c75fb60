/* The plugins' view of nodes. */
#include <quoin/node.h>

#include "core/build/nest.h"
#include "core/node/descriptor.h"
#include "core/registry/host.h"
#include "core/state/parameters.h"

static bool is_node_or_none(quoin_node node)
{
    return node == NO_NODE || (node_is_live(node) && type_of(node) != NODE_ATTRIBUTE_LIST);
}

static quoin_node live_or_none(quoin_node node)
{
    return node_is_live(node) ? node : NO_NODE;
}

static int get_type(quoin_node node)
{
    return node_is_live(node) ? (int)type_of(node) : -1;
}

static int get_subtype(quoin_node node)
{
    return node_is_live(node) ? (int)subtype_of(node) : -1;
}

static quoin_node get_next(quoin_node node)
{
    return next_of(live_or_none(node));
}

static quoin_node get_prev(quoin_node node)
{
    return prev_of(live_or_none(node));
}

static quoin_field find_field(const char *name)
{
    return name ? find_field_name(name) : NO_FIELD;
}

static const field_descriptor *checked_field(quoin_node node, quoin_field name)
{
    return node_is_live(node) && name < FIELD_NAME_COUNT ? field_of(node, name) : NULL;
}

/* Any field's contents, seen as a value that stays the node's. */
static node_value read_field(quoin_node node, quoin_field name)
{
    const field_descriptor *field = checked_field(node, name);
    if (!field)
        return (node_value){0};
    const void *address = field_address(node, field->offset);
    if (field->kind <= KIND_LAST_INTEGER)
        return number_value(get_integer_field(node, field));
    if (field->kind == KIND_LINK || field->kind == KIND_NODES)
        return (node_value){.kind = VALUE_NODES, .nodes = *(const node_ref *)address};
    if (field->kind == KIND_MARK)
        return tokens_value(*(const token_list *)address);
    return field_holds_value(field) ? *(const node_value *)address : (node_value){0};
}

static quoin_field_content get_content(quoin_node node, quoin_field name)
{
    const node_value value = read_field(node, name);
    switch (value.kind) {
    case VALUE_NONE:
        return QUOIN_HOLDS_NOTHING;
    case VALUE_NUMBER:
        return QUOIN_HOLDS_INTEGER;
    case VALUE_TOKENS:
    case VALUE_STRING:
        return QUOIN_HOLDS_TEXT;
    case VALUE_NODES:
        return value.nodes ? QUOIN_HOLDS_NODE : QUOIN_HOLDS_NOTHING;
    default:
        return QUOIN_HOLDS_OTHER;
    }
}

static int32_t get_integer(quoin_node node, quoin_field name)
{
    const node_value value = read_field(node, name);
    return value.kind == VALUE_NUMBER ? value.number : 0;
}

static bool set_integer(quoin_node node, quoin_field name, int32_t value)
{
    const field_descriptor *field = checked_field(node, name);
    if (field && (field->kind == KIND_IDENTIFIER || field->kind == KIND_USER_VALUE)) {
        replace_value(field_address(node, field->offset), number_value(value));
        return true;
    }
    return field && field->kind <= KIND_LAST_INTEGER && set_integer_field(node, field, value);
}

static quoin_node get_node(quoin_node node, quoin_field name)
{
    const node_value value = read_field(node, name);
    return value.kind == VALUE_NODES ? value.nodes : NO_NODE;
}

static bool set_node(quoin_node node, quoin_field name, quoin_node value)
{
    const field_descriptor *field = checked_field(node, name);
    if (!field || (field->kind != KIND_NODES && field->kind != KIND_LINK) || !is_node_or_none(value))
        return false;
    *(node_ref *)field_address(node, field->offset) = value;
    return true;
}

static const char *get_text(quoin_node node, quoin_field name, size_t *length)
{
    static text_buffer text;
    const node_value value = read_field(node, name);
    const bool is_text = value.kind == VALUE_TOKENS || value.kind == VALUE_STRING;
    text.length = 0;
    if (is_text)
        value_to_text(value, &text);
    if (length)
        *length = text.length;
    return is_text ? text_buffer_string(&text) : NULL;
}

/* Kept as a string, so that any bytes come back as they were. */
static bool set_text(quoin_node node, quoin_field name, const char *text, size_t length)
{
    const field_descriptor *field = checked_field(node, name);
    if (!field || !field_holds_value(field) || !text)
        return false;
    replace_value(field_address(node, field->offset), string_value(text, length));
    return true;
}

static int32_t get_attribute(quoin_node node, int32_t number)
{
    return node_attribute(live_or_none(node), number);
}

static bool set_attribute(quoin_node node, int32_t number, int32_t value)
{
    if (!node_is_live(node) || !descriptor_of(node)->has_attributes || number < 0 || number > MAX_REGISTER)
        return false;
    set_node_attribute(node, number, value);
    return true;
}

static quoin_node make(int type, int subtype)
{
    const bool is_known = type >= 0 && type <= NODE_GLYPH && subtype >= 0 && subtype <= UINT16_MAX &&
                          (type != NODE_WHATSIT || whatsit_name(subtype));
    return is_known ? new_node((node_type)type, (unsigned)subtype) : NO_NODE;
}

static quoin_node copy(quoin_node node)
{
    return copy_node(live_or_none(node));
}

static quoin_node copy_all(quoin_node first)
{
    return copy_list(live_or_none(first));
}

static void drop(quoin_node node)
{
    free_node(live_or_none(node));
}

static void drop_all(quoin_node first)
{
    free_list(live_or_none(first));
}

static bool join(quoin_node first, quoin_node second)
{
    if (!is_node_or_none(first) || !is_node_or_none(second))
        return false;
    link_nodes(first, second);
    return true;
}

static bool append(quoin_node first)
{
    if (!first || !is_node_or_none(first))
        return false;
    append_list(first);
    return true;
}

static quoin_node peek_box(int32_t number)
{
    return number >= 0 && number <= MAX_REGISTER ? box_register(number) : NO_NODE;
}

static quoin_node take_box(int32_t number)
{
    return peek_box(number) ? exchange_box_register(number, NO_NODE) : NO_NODE;
}

static void read_glyph(const glyph_fields *glyph, quoin_text_node *fields)
{
    fields->lists[0] = glyph->components;
    fields->font = glyph->font;
    fields->character = glyph->character;
    fields->x_offset = glyph->x_offset;
    fields->y_offset = glyph->y_offset;
    fields->data = glyph->data;
    fields->expansion = glyph->expansion;
    fields->language = glyph->language;
    fields->hyphenation = glyph->left_min | (uint32_t)glyph->right_min << 8 | (uint32_t)glyph->uc_hyph << 16;
}

static bool read_text_node(quoin_node node, quoin_text_node *fields)
{
    if (!node_is_live(node))
        return false;
    *fields = (quoin_text_node){.type = (int32_t)type_of(node),
                                .subtype = (int32_t)subtype_of(node),
                                .next = next_of(node),
                                .attributes = node_at(node)->attributes};
    if (type_of(node) == NODE_GLYPH) {
        read_glyph(as_glyph(node), fields);
    } else if (type_of(node) == NODE_DISC) {
        fields->lists[0] = as_disc(node)->pre;
        fields->lists[1] = as_disc(node)->post;
        fields->lists[2] = as_disc(node)->replace;
    } else if (type_of(node) == NODE_KERN) {
        fields->width = as_kern(node)->width;
        fields->expansion = as_kern(node)->expansion;
    }
    return true;
}

static bool write_text_node(quoin_node node, const quoin_text_node *fields)
{
    if (!node_is_live(node) || (int32_t)type_of(node) != fields->type || !is_node_or_none(fields->lists[0]) ||
        !is_node_or_none(fields->lists[1]) || !is_node_or_none(fields->lists[2]))
        return false;
    if (type_of(node) == NODE_GLYPH) {
        as_glyph(node)->components = fields->lists[0];
        as_glyph(node)->character = fields->character;
        as_glyph(node)->x_offset = fields->x_offset;
        as_glyph(node)->y_offset = fields->y_offset;
    } else if (type_of(node) == NODE_DISC) {
        as_disc(node)->pre = fields->lists[0];
        as_disc(node)->post = fields->lists[1];
        as_disc(node)->replace = fields->lists[2];
    } else if (type_of(node) == NODE_KERN) {
        as_kern(node)->width = fields->width;
    } else {
        return false;
    }
    set_subtype(node, (unsigned)fields->subtype);
    return true;
}

const quoin_nodes_api host_nodes_api = {
    .size = sizeof(quoin_nodes_api),
    .type = get_type,
    .subtype = get_subtype,
    .next = get_next,
    .prev = get_prev,
    .find_field = find_field,
    .content = get_content,
    .get_integer = get_integer,
    .set_integer = set_integer,
    .get_node = get_node,
    .set_node = set_node,
    .get_text = get_text,
    .set_text = set_text,
    .get_attribute = get_attribute,
    .set_attribute = set_attribute,
    .make = make,
    .copy = copy,
    .copy_list = copy_all,
    .drop = drop,
    .drop_list = drop_all,
    .link = join,
    .append = append,
    .peek_box = peek_box,
    .take_box = take_box,
    .read_text_node = read_text_node,
    .write_text_node = write_text_node,
};
