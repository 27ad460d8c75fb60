/* What each type of node holds. Every node is one cache line, so any handle in range is the start of a
 * node, and no access through it can reach a neighbour. A node owns the lists and values that it names. */
#ifndef QUOIN_NODE_LAYOUT_H
#define QUOIN_NODE_LAYOUT_H

#include "core/format/image.h"
#include "core/node/kinds.h"

/* The contents of a whatsit: see core/node/value.h. */
typedef enum {
    VALUE_NONE,
    VALUE_NUMBER,
    VALUE_TOKENS,
    VALUE_STRING,
    VALUE_NODES,
    VALUE_ATTRIBUTES,
    VALUE_SCRIPT, /* any Lua value: a reference in Lua's registry */
} value_kind;

typedef struct {
    value_kind kind;
    union {
        int32_t number, script;
        token_list tokens;
        image_ref string;
        node_ref nodes; /* VALUE_NODES and VALUE_ATTRIBUTES */
    };
} node_value;

/* Also of unset nodes, whose subtype counts the extra columns that they span, whose `glue_order` is the
 * order of `stretch`, and whose `glue_sign` is the order of `shrink`. */
typedef struct {
    scaled width, depth, height, shift;
    node_ref list;
    uint8_t glue_order, glue_sign;
    int8_t direction;
    double glue_set; /* rounded to a float, as in LuaTeX, where logs show it */
    scaled stretch, shrink;
} box_fields;

typedef struct {
    scaled width, depth, height;
    scaled left, right;
    int32_t index, transform;
    int8_t direction;
} rule_fields;

/* The subtype is the insertion class. */
typedef struct {
    glue_spec split_top_skip;
    node_ref list;
    int32_t cost;
    scaled depth, height;
} insert_fields;

typedef struct {
    int32_t class;
    token_list tokens;
} mark_fields;

/* Of adjust, sub_box and sub_mlist nodes. */
typedef struct {
    node_ref list;
} sublist_fields;

typedef struct {
    int32_t value;
} boundary_fields;

/* Plain lists: the first node of each has no `prev`. */
typedef struct {
    node_ref pre, post, replace;
    int32_t penalty;
    /* Compared, never followed: what began `pre` and `replace` when hyphenation or a script filled them. */
    node_ref unkerned_pre, unkerned_replace;
} disc_fields;

typedef struct {
    int32_t inter_line_penalty, broken_penalty;
    node_ref left_box, right_box;
    scaled left_width, right_width;
    int8_t direction;
} local_par_fields;

typedef struct {
    int32_t level;
    int8_t direction;
} dir_fields;

/* Also of glue_spec nodes. */
typedef struct {
    glue_spec spec;
    node_ref leader;
} glue_fields;

typedef struct {
    glue_spec spec;
    scaled surround;
} math_fields;

typedef struct {
    scaled width;
    scaled expansion; /* what font expansion adds to the width */
} kern_fields;

typedef struct {
    scaled width;
    node_ref glyph;
} margin_kern_fields;

typedef struct {
    int32_t amount;
} penalty_fields;

typedef struct {
    int32_t character;
    font_id font;
    node_ref components;
    scaled x_offset, y_offset;
    int32_t expansion; /* millionths */
    int32_t data;
    uint16_t language;
    uint8_t left_min, right_min;
    uint8_t uc_hyph;
} glyph_fields;

/* A style node has no fields: its subtype is the style. */
typedef struct {
    node_ref display, text, script, script_script;
} choice_fields;

/* Of noad, radical and accent nodes. `converted` and `options` are in the same place in fractions and
 * fences. `converted` is the math converter's scratch field; it is neither copied nor freed. */
typedef struct {
    node_ref converted;
    int32_t options;
    node_ref nucleus, sub, sup;
    union {
        struct {
            node_ref delimiter, degree;
            scaled width;
        }; /* radical */
        struct {
            node_ref top_accent, bottom_accent, overlay_accent;
            int32_t fraction;
        }; /* accent */
    };
} noad_fields;

typedef struct {
    node_ref converted;
    int32_t options;
    node_ref numerator, denominator;
    node_ref left, right, middle;
    scaled thickness;
    int32_t family; /* -1 for none */
} fraction_fields;

typedef struct {
    node_ref converted;
    int32_t options;
    node_ref delimiter;
    scaled italic, height, depth;
    int32_t class; /* -1 for none */
} fence_fields;

/* Also of math_text_char nodes. */
typedef struct {
    int32_t family, character;
} math_char_fields;

typedef struct {
    int32_t small_family, small_character, large_family, large_character;
} delimiter_fields;

/* The page builder's record of an insertion class, as Lua sees it. The links are not owned. */
typedef struct {
    glue_spec spec;
    scaled height;
    node_ref last_insert, best_insert, broken_at, broken_insert;
} page_insert_fields;

/* See core/node/attributes.h. */
typedef struct {
    uint32_t references, count;
    image_ref pairs;
} attribute_list_fields;

typedef struct {
    int32_t number, value;
    node_ref owner;
} attribute_fields;

/* Of open, write and close whatsits. */
typedef struct {
    int32_t stream;
    node_value data; /* write */
    node_value name, area, extension;
} file_fields;

/* Of special, pdf_literal and pdf_setmatrix whatsits. */
typedef struct {
    node_value data;
    int32_t mode;
    bool is_from_script; /* displays then show a reference, not the text */
} literal_fields;

/* `data` is code, a Lua function, or the number of an entry in Lua's table of functions. */
typedef struct {
    node_value data, name;
    int32_t name_index;
} late_lua_fields;

typedef struct {
    node_value value;
    int32_t user_id, type;
} user_fields;

/* Of pdf_refobj, pdf_annot, pdf_start_link, pdf_dest, pdf_thread and pdf_start_thread whatsits. */
typedef struct {
    scaled width, depth, height;
    int32_t object;
    node_value data; /* an annotation's text; a link's or a thread's attributes */
    node_value id;   /* of a destination or a thread */
    union {
        node_ref action;
        int32_t zoom;
    };
    uint8_t named_id, dest_type;
} annotation_fields;

typedef struct {
    node_value id, file, data, struct_id;
    uint8_t type, named_id, new_window;
} action_fields;

typedef struct {
    node_value data;
    int32_t stack, command;
} color_stack_fields;

typedef struct {
    int32_t value;
} link_state_fields;

typedef struct {
    uint8_t type;        /* a node_type */
    uint8_t former_type; /* of a free node */
    uint16_t subtype;
    node_ref next, prev;
    node_ref attributes;
    union {
        struct {
            int32_t source_file, source_line;
        };
        struct {
            node_ref next_free, former_attributes; /* of a free node */
        };
    };
    union {
        box_fields box;
        rule_fields rule;
        insert_fields insert;
        mark_fields mark;
        sublist_fields sublist;
        boundary_fields boundary;
        disc_fields disc;
        local_par_fields local_par;
        dir_fields dir;
        glue_fields glue;
        math_fields math;
        kern_fields kern;
        margin_kern_fields margin_kern;
        penalty_fields penalty;
        glyph_fields glyph;
        choice_fields choice;
        noad_fields noad;
        fraction_fields fraction;
        fence_fields fence;
        math_char_fields math_char;
        delimiter_fields delimiter;
        page_insert_fields page_insert;
        attribute_list_fields attribute_list;
        attribute_fields attribute;
        file_fields file;
        literal_fields literal;
        late_lua_fields late_lua;
        user_fields user;
        annotation_fields annotation;
        action_fields action;
        color_stack_fields color_stack;
        link_state_fields link_state;
    };
} node_record;

_Static_assert(sizeof(node_record) == 64, "a node is one cache line");

#endif
