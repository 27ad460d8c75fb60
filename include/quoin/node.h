/* Nodes as a plugin sees them: integer handles, and fields that are looked up once by name.
 *
 * Types, subtypes and field names are those of Lua's `node` library. Every call checks its handles: with
 * a handle that is not a node in use, or a field that the node lacks, a getter gives 0 or NULL and a
 * setter gives false. */
#ifndef QUOIN_NODE_H
#define QUOIN_NODE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef uint32_t quoin_node;  /* 0 is no node */
typedef uint32_t quoin_field; /* 0 is no field; good for one run */

/* clang-format off */
enum {
    QUOIN_NODE_HLIST = 0, QUOIN_NODE_VLIST = 1, QUOIN_NODE_RULE = 2, QUOIN_NODE_DISC = 7,
    QUOIN_NODE_WHATSIT = 8, QUOIN_NODE_LOCAL_PAR = 9, QUOIN_NODE_DIR = 10, QUOIN_NODE_MATH = 11, QUOIN_NODE_GLUE = 12,
    QUOIN_NODE_KERN = 13, QUOIN_NODE_PENALTY = 14, QUOIN_NODE_MARGIN_KERN = 28, QUOIN_NODE_GLYPH = 29
};

enum {
    QUOIN_WHATSIT_SPECIAL = 3, QUOIN_WHATSIT_SAVE_POS = 6, QUOIN_WHATSIT_LATE_LUA, QUOIN_WHATSIT_USER_DEFINED,
    QUOIN_WHATSIT_PDF_LITERAL = 16, QUOIN_WHATSIT_PDF_REFOBJ, QUOIN_WHATSIT_PDF_ANNOT,
    QUOIN_WHATSIT_PDF_START_LINK, QUOIN_WHATSIT_PDF_END_LINK, QUOIN_WHATSIT_PDF_DEST,
    QUOIN_WHATSIT_PDF_ACTION, QUOIN_WHATSIT_PDF_THREAD, QUOIN_WHATSIT_PDF_START_THREAD,
    QUOIN_WHATSIT_PDF_END_THREAD,
    QUOIN_WHATSIT_PDF_COLORSTACK = 28, QUOIN_WHATSIT_PDF_SETMATRIX, QUOIN_WHATSIT_PDF_SAVE,
    QUOIN_WHATSIT_PDF_RESTORE, QUOIN_WHATSIT_PDF_LINK_STATE
};

enum {
    QUOIN_RULE_NORMAL, QUOIN_RULE_BOX, QUOIN_RULE_IMAGE, QUOIN_RULE_EMPTY, QUOIN_RULE_USER,
    QUOIN_RULE_OUTLINE = 9
};

/* Kinds of glue. TeX makes none of the last four; they are for filters that normalize lines. */
enum {
    QUOIN_GLUE_LEFT_SKIP = 8, QUOIN_GLUE_RIGHT_SKIP,
    QUOIN_GLUE_INDENT = 90, QUOIN_GLUE_LEFT_HANG, QUOIN_GLUE_RIGHT_HANG, QUOIN_GLUE_CORRECTION
};
/* clang-format on */

enum {
    QUOIN_RUNNING_DIMENSION = -0x40000000,
    QUOIN_UNSET_ATTRIBUTE = -0x7FFFFFFF
};

/* What a field holds now. A field such as "dest_id" may hold a number or text. */
typedef enum {
    QUOIN_HOLDS_NOTHING,
    QUOIN_HOLDS_INTEGER,
    QUOIN_HOLDS_TEXT,
    QUOIN_HOLDS_NODE,
    QUOIN_HOLDS_OTHER
} quoin_field_content;

enum {
    QUOIN_TEXT_NODE_LISTS = 3
};

/* What shaping needs of a glyph, a discretionary or a kern, in one call. Fields that a node lacks are 0. */
typedef struct {
    int32_t type, subtype;
    quoin_node next;
    quoin_node attributes;                   /* equal for two nodes that share their attributes */
    quoin_node lists[QUOIN_TEXT_NODE_LISTS]; /* pre, post and replace; or a glyph's components */
    int32_t font, character, x_offset, y_offset, data;
    int32_t width; /* of a kern */
    int32_t expansion;
    uint32_t language;
    uint32_t hyphenation; /* a glyph's left, right and uchyph, a byte each */
} quoin_text_node;

typedef struct quoin_nodes_api {
    size_t size;

    /* -1 for a handle that is not a node in use. */
    int (*type)(quoin_node node);
    int (*subtype)(quoin_node node);
    quoin_node (*next)(quoin_node node);
    quoin_node (*prev)(quoin_node node);

    /* One id serves every type of node that has a field of this name. */
    quoin_field (*find_field)(const char *name);
    quoin_field_content (*content)(quoin_node node, quoin_field field);
    /* Lengths are in scaled points; a direction is 0 to 3. */
    int32_t (*get_integer)(quoin_node node, quoin_field field);
    bool (*set_integer)(quoin_node node, quoin_field field, int32_t value);
    /* Setting hands `value` to the node, and what the field held to the caller. */
    quoin_node (*get_node)(quoin_node node, quoin_field field);
    bool (*set_node)(quoin_node node, quoin_field field, quoin_node value);
    /* The text has a NUL after it and is good until the next get_text. `length` may be NULL. */
    const char *(*get_text)(quoin_node node, quoin_field field, size_t *length);
    /* Copies the text. */
    bool (*set_text)(quoin_node node, quoin_field field, const char *text, size_t length);

    int32_t (*get_attribute)(quoin_node node, int32_t number);
    bool (*set_attribute)(quoin_node node, int32_t number, int32_t value);

    /* With the current attributes; 0 for an unknown type or whatsit. The caller owns the node. */
    quoin_node (*make)(int type, int subtype);
    /* Deep copies. */
    quoin_node (*copy)(quoin_node node);
    quoin_node (*copy_list)(quoin_node first);
    void (*drop)(quoin_node node);
    void (*drop_list)(quoin_node first);
    /* Makes `second` follow `first`. Either may be 0. */
    bool (*link)(quoin_node first, quoin_node second);
    /* Hands a node, and those that follow it, to the list that TeX is building. */
    bool (*append)(quoin_node first);

    /* A box register's box, which the register keeps; or the box itself, leaving the register void. */
    quoin_node (*peek_box)(int32_t number);
    quoin_node (*take_box)(int32_t number);

    /* Reads any node; of other types than those three it gives the first four fields. */
    bool (*read_text_node)(quoin_node node, quoin_text_node *fields);
    /* Sets the subtype, lists, character, offsets and width of a node of the type given. The lists that
     * the node held become the caller's. */
    bool (*write_text_node)(quoin_node node, const quoin_text_node *fields);
} quoin_nodes_api;

#endif
