/* One description of each type of node and each whatsit: its name, its fields and what they own. Copying,
 * freeing, and access by name from Lua and from plugins all derive from it. */
#ifndef QUOIN_NODE_DESCRIPTOR_H
#define QUOIN_NODE_DESCRIPTOR_H

#include "core/node/store.h"

/* clang-format off */
#define FOR_EACH_FIELD_NAME(X) \
    X(next) X(prev) X(id) X(subtype) X(attr) X(accent) X(action) X(action_id) X(action_type) X(area) \
    X(best_ins_ptr) X(bot_accent) X(box_left) X(box_left_width) X(box_right) X(box_right_width) \
    X(broken_ins) X(broken_ptr) X(char) X(class) X(cmd) X(command) X(components) X(cost) X(count) X(data) \
    X(degree) X(delim) X(denom) X(depth) X(dest_id) X(dest_type) X(dir) X(direction) X(display) \
    X(expansion_factor) X(ext) X(fam) X(file) X(font) X(fraction) X(glue_order) X(glue_set) X(glue_sign) \
    X(glyph) X(head) X(height) X(index) X(italic) X(kern) X(lang) X(large_char) X(large_fam) \
    X(last_ins_ptr) X(leader) X(left) X(level) X(link_attr) X(list) X(mark) X(middle) X(mode) X(name) \
    X(named_id) X(new_window) X(nucleus) X(num) X(number) X(objnum) X(options) X(overlay_accent) \
    X(pen_broken) X(pen_inter) X(penalty) X(post) X(pre) X(reg) X(replace) X(right) X(script) \
    X(scriptscript) X(shift) X(shrink) X(shrink_order) X(small_char) X(small_fam) X(span) X(spec) X(stack) \
    X(stream) X(stretch) X(stretch_order) X(string) X(struct_id) X(style) X(sub) X(sup) X(surround) X(text) \
    X(thread_attr) X(thread_id) X(token) X(top_accent) X(transform) X(type) X(uchyph) X(user_id) X(value) \
    X(width) X(xoffset) X(xyz_zoom) X(yoffset)

typedef enum {
    NO_FIELD,
#define FIELD_CONSTANT(name) FIELD_##name,
    FOR_EACH_FIELD_NAME(FIELD_CONSTANT)
#undef FIELD_CONSTANT
    FIELD_NAME_COUNT
} field_name;
/* clang-format on */

typedef enum {
    /* Integers, up to KIND_LAST_INTEGER. */
    KIND_INTEGER,
    KIND_SCALED, /* Lua's fractions are rounded */
    KIND_SHORT,
    KIND_BYTE,
    KIND_ORDER,      /* a glue order in 16 bits */
    KIND_BYTE_ORDER, /* and in 8 */
    KIND_DIRECTION,
    KIND_DIRECTION_NAME, /* Lua sees "TLT" */
    KIND_DIR_NAME,       /* Lua sees "+TLT" */
    KIND_STYLE_NAME,     /* Lua sees "display" */
    KIND_ID,
    KIND_SUBTYPE,
    KIND_USER_TYPE,
    KIND_GLYPH_SIZE,  /* from the font */
    KIND_FAMILY_FONT, /* from the family */
    KIND_LAST_INTEGER = KIND_FAMILY_FONT,

    KIND_RATIO,
    KIND_LINK,  /* a node that is not owned */
    KIND_NODES, /* an owned list */
    KIND_ATTRIBUTES,
    KIND_MARK, /* a token_list */

    /* Each of these is a node_value. They differ in what Lua may store. */
    KIND_TOKENS,
    KIND_STRING,
    KIND_CODE,       /* a string or a function */
    KIND_IDENTIFIER, /* a number or a name */
    KIND_USER_VALUE,

    KIND_ABSENT, /* LuaTeX lists it, but it holds nothing */
} field_kind;

typedef struct {
    uint8_t name; /* a field_name */
    uint8_t kind; /* a field_kind */
    uint8_t offset;
    bool is_unlisted; /* node.fields leaves it out */
} field_descriptor;

enum {
    MAX_OWNED_LISTS = 7,
    MAX_OWNED_VALUES = 4,
    DESCRIPTOR_COUNT = NODE_TYPE_COUNT + WHATSIT_COUNT + 1, /* the last is for all that is unknown */
};

typedef struct {
    const char *name;
    const field_descriptor *fields; /* in the order of node.fields, ending with NO_FIELD */

    /* The rest derives from `fields`. */
    bool has_attributes, has_mark;
    uint8_t list_count, value_count;
    uint8_t lists[MAX_OWNED_LISTS], values[MAX_OWNED_VALUES]; /* offsets */
    uint8_t places[FIELD_NAME_COUNT];                         /* one more than the place in `fields`, or 0 */
} node_descriptor;

extern node_descriptor node_descriptors[DESCRIPTOR_COUNT];
extern const char *const field_names[FIELD_NAME_COUNT];

void derive_descriptors(void);

/* Any numbers are safe; unknown ones give a descriptor with no name and only the common fields. */
static inline const node_descriptor *descriptor_for(unsigned type, unsigned subtype)
{
    if (LIKELY(type != NODE_WHATSIT))
        return &node_descriptors[type < NODE_TYPE_COUNT ? type : DESCRIPTOR_COUNT - 1];
    return &node_descriptors[NODE_TYPE_COUNT + (subtype < WHATSIT_COUNT ? subtype : WHATSIT_COUNT)];
}

static inline const node_descriptor *descriptor_of(node_ref node)
{
    return descriptor_for(type_of(node), subtype_of(node));
}

/* NULL when the node has no such field. */
static inline const field_descriptor *field_of(node_ref node, field_name name)
{
    const node_descriptor *descriptor = descriptor_of(node);
    const unsigned place = descriptor->places[name];
    return place ? &descriptor->fields[place - 1] : NULL;
}

static inline void *field_address(node_ref node, unsigned offset)
{
    return (char *)node_at(node) + offset;
}

static inline bool field_holds_value(const field_descriptor *field)
{
    return field->kind >= KIND_TOKENS && field->kind <= KIND_USER_VALUE;
}

/* NO_FIELD for an unknown name. */
field_name find_field_name(const char *name);
/* "whatsit" for any whatsit. NULL for a number that is no type. */
const char *node_type_name(int64_t type);
const char *whatsit_name(int64_t kind);

/* For fields up to KIND_LAST_INTEGER. Setting gives false for a value that the field may not hold. A new
 * subtype empties a whatsit, since its fields change with it. */
int32_t get_integer_field(node_ref node, const field_descriptor *field);
bool set_integer_field(node_ref node, const field_descriptor *field, int32_t value);

#endif
