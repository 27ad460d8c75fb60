/* Back ends: what turns shipped boxes into a file. The core walks each box and reports what it finds, in
 * order and with its place; a back end never walks a list itself. \outputmode picks the back end named
 * "pdf" or "dvi". While \synctex is not 0, the one named "synctex" observes: it is told the same things.
 *
 * Lengths are scaled points. Nodes and fonts are the handles of <quoin/node.h> and <quoin/font.h>. */
#ifndef QUOIN_BACKEND_H
#define QUOIN_BACKEND_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* From the lower left corner of the page or form, rightwards and upwards. */
typedef struct {
    int32_t h, v;
} quoin_point;

typedef struct {
    int32_t width, height, depth;
} quoin_extent;

/* A member of an extent that was not given. */
enum {
    QUOIN_RUNNING = -0x40000000
};

typedef enum {
    QUOIN_FLOW_TLT,
    QUOIN_FLOW_TRT,
    QUOIN_FLOW_LTL,
    QUOIN_FLOW_RTT
} quoin_flow;

/* The point that lies `along` the lines of that flow from `start`, and `across` them towards later lines. */
static inline quoin_point quoin_point_from(quoin_point start, quoin_flow flow, int64_t along, int64_t across)
{
    const bool is_vertical = flow >= QUOIN_FLOW_LTL;
    const int64_t right = is_vertical ? across : along, down = is_vertical ? along : across;
    const bool leftwards = flow == QUOIN_FLOW_TRT || flow == QUOIN_FLOW_RTT;
    return (quoin_point){(int32_t)(start.h + (leftwards ? -right : right)), (int32_t)(start.v - down)};
}

typedef struct {
    int32_t number; /* counts shipped pages from 1 */
    int32_t width, height;
    int32_t counts[10]; /* \count0 to \count9 */
    uint32_t box;
} quoin_page;

/* Where the walk stands. */
typedef struct {
    quoin_point at;
    quoin_flow flow;
    int32_t level; /* of the innermost box; the shipped box has 0 */
    bool in_leaders;
    /* The innermost box. */
    uint32_t box;
    bool vertical;
    quoin_point box_origin; /* the start of its baseline */
    quoin_extent box_extent;
} quoin_place;

typedef struct {
    quoin_point at;
    int32_t character;
    int32_t index; /* in the font program */
    int32_t width; /* in the font, before expansion */
} quoin_placed_glyph;

/* Real characters of one font; virtual ones have been taken apart. */
typedef struct {
    int32_t font;
    int32_t expansion; /* millionths of the width */
    quoin_flow flow;
    size_t count;
    const quoin_placed_glyph *glyphs;
} quoin_glyph_run;

typedef enum {
    QUOIN_DRAW_SOLID,
    QUOIN_DRAW_BOX, /* a box resource */
    QUOIN_DRAW_IMAGE,
    QUOIN_DRAW_OUTLINE,
    QUOIN_DRAW_USER /* the process_rule callback draws it */
} quoin_rule_kind;

typedef struct {
    quoin_rule_kind kind;
    quoin_point corner; /* the lower left one */
    int32_t width, height;
    int32_t index;     /* of a resource */
    int32_t transform; /* of an image: 0 to 7. Of an outline: the width of its line */
    uint32_t node;     /* 0 for a virtual font's rule */
} quoin_placed_rule;

/* The numbers are those of a literal node's `mode`. */
typedef enum {
    QUOIN_LITERAL_ORIGIN,
    QUOIN_LITERAL_PAGE,
    QUOIN_LITERAL_DIRECT,
    QUOIN_LITERAL_RAW,
    QUOIN_LITERAL_TEXT,
    QUOIN_LITERAL_FONT
} quoin_literal_mode;

/* What \saveboxresource asks for. The texts may be NULL. */
typedef struct {
    uint32_t box; /* the back end takes it over */
    const char *attributes, *resources;
    int32_t type;
    int32_t margin; /* or QUOIN_RUNNING */
    bool immediate;
} quoin_box_request;

typedef struct {
    int32_t number;      /* what \useboxresource or \useimageresource takes */
    int32_t index;       /* what a rule node holds */
    quoin_extent extent; /* what it takes up in a list */
    int32_t transform, pages;
    uint32_t box;   /* of a box resource, until it is written */
    int32_t margin; /* of a box resource */
} quoin_resource;

/* Where a node was made; 0 for unknown. Nodes have origins only while \synctex asks for them. */
typedef struct {
    int32_t file, line;
} quoin_origin;

/* What a plugin provides as QUOIN_BACKEND. Any function may be NULL. */
typedef struct {
    uint32_t size;

    /* How far the page's reference point lies from its left and top edges; one inch without this. */
    quoin_point (*page_origin)(void);
    void (*begin_page)(const quoin_page *page);
    void (*end_page)(const quoin_page *page);
    /* The job is over. After a fatal error, `complete` is false and no Lua or TeX code may run. */
    void (*finish)(bool complete);

    void (*enter_box)(const quoin_place *place);
    void (*leave_box)(const quoin_place *place);
    void (*glyphs)(const quoin_glyph_run *run);
    void (*rule)(const quoin_placed_rule *rule);
    void (*special)(const char *text, size_t length, const quoin_place *place);
    /* From a virtual font. `text` is NULL when only the mode is wanted. */
    void (*literal)(quoin_literal_mode mode, const char *text, size_t length, const quoin_place *place);
    /* A whatsit that the core does not carry out itself. */
    void (*whatsit)(uint32_t node, int32_t subtype, const quoin_place *place);
    /* Observers only: a glyph, kern, glue or math node of a horizontal list, before it moves the place. */
    void (*item)(uint32_t node, const quoin_place *place);

    /* \NAMEextension, \NAMEvariable and \NAMEfeedback: each scans what follows with <quoin/scanner.h>. */
    void (*extension)(bool immediate);
    void (*variable)(void);
    void (*feedback)(void);

    /* Each returns false, having said why, if it saved nothing. save_image scans what follows
     * \saveimageresource. */
    bool (*save_box)(const quoin_box_request *request, quoin_resource *saved);
    bool (*save_image)(bool immediate, quoin_resource *saved);
    /* Looks a resource up by its number. `wanted` holds the dimensions that were asked for. */
    bool (*find_resource)(quoin_rule_kind kind, int32_t number, quoin_extent wanted, quoin_resource *found);
    /* The same by its index, at its own size. */
    bool (*resource_at)(quoin_rule_kind kind, int32_t index, quoin_resource *found);

    /* A counter of Lua's `status`, such as "pdf_gone"; 0 for a name that the back end does not know. */
    int64_t (*count)(const char *name);
    /* \useimageresource has said `keepopen` of the image with this number. */
    void (*keep_image_open)(int32_t number);
} quoin_backend;

typedef struct quoin_backends_api {
    uint32_t size;

    /* Whether \outputmode picks this back end. */
    bool (*is_selected)(const quoin_backend *backend);
    /* Fixes \outputmode for the rest of the job; call it before writing anything. */
    void (*commit)(void);

    /* Reports the contents of a box resource to the selected back end, with the left end of the box's
     * baseline at `origin`. The box stays the caller's. */
    void (*walk_box)(uint32_t box, quoin_point origin);
    /* NULL outside a walk. */
    const quoin_place *(*place)(void);
    int32_t (*pages_shipped)(void);

    /* A new rule node that shows the resource. */
    uint32_t (*new_resource_rule)(quoin_rule_kind kind, const quoin_resource *resource);

    /* These run the callbacks of the same names, and do nothing where none is registered. */
    void (*finish_pdfpage)(bool is_page);
    void (*finish_pdffile)(void);
    int32_t (*page_order_index)(int32_t page); /* 0 without a callback */
    void (*process_rule)(const quoin_placed_rule *rule);
    /* Returns a new string for `free`, or NULL to keep the content. */
    char *(*process_pdf_image_content)(const char *content, size_t *length);

    /* Says "Output written on ...", unless the stop_run callback takes its place. */
    void (*report_output)(const char *file_name, int32_t pages, uint64_t bytes);

    quoin_origin (*origin_of)(uint32_t node);
    /* The path of the file that an origin names; they count from 1. NULL beyond those opened so far. */
    const char *(*input_path)(int32_t file);
} quoin_backends_api;

#endif
