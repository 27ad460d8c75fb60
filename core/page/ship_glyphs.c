/* Characters at ship-out: real ones gather in runs, virtual ones have their commands carried out. */
#include "core/expand/expand.h"
#include "core/font/font.h"
#include "core/node/node.h"
#include "core/page/ship.h"
#include "core/page/ship_walk.h"
#include "core/report/error.h"
#include "core/state/arithmetic.h"

enum {
    MILLION = 1000000,
    MAX_VIRTUAL_NESTING = 100,
    MAX_VIRTUAL_PUSHES = 100
};

/* Virtual commands always move rightwards and downwards. */
struct virtual_frame {
    ship_walk *walk;
    font_id font;
    int32_t character, expansion, level;
    quoin_point at;
    quoin_point pushed[MAX_VIRTUAL_PUSHES];
    size_t pushed_count;
};

static void place_character(ship_walk *walk, font_id id, int32_t character, int32_t expansion, quoin_point at,
                            quoin_flow flow);

void deliver_glyphs(ship_walk *walk)
{
    const quoin_glyph_run run = walk->run;
    walk->run.count = 0;
    if (walk->backend->glyphs)
        walk->backend->glyphs(&run);
}

static void add_to_run(ship_walk *walk, font_id id, int32_t expansion, quoin_flow flow,
                       quoin_placed_glyph glyph)
{
    quoin_glyph_run *run = &walk->run;
    if (run->font != id || run->expansion != expansion || run->flow != flow ||
        run->count == GLYPH_RUN_LIMIT) {
        flush_glyphs(walk);
        run->font = id;
        run->expansion = expansion;
        run->flow = flow;
    }
    walk->glyphs[run->count++] = glyph;
}

/* A virtual character's moves widen with it, in whole thousandths. */
static scaled expanded(const virtual_frame *frame, scaled width)
{
    return frame->expansion ? (scaled)scale_rounded(width, 1000 + frame->expansion / 1000, 1000) : width;
}

static void move(virtual_frame *frame, int64_t right, int64_t down)
{
    frame->at = quoin_point_from(frame->at, QUOIN_FLOW_TLT, right, down);
}

/* The innermost virtual character, with the walk's place made its own; NULL outside one. */
static virtual_frame *publish_frame(void)
{
    virtual_frame *frame = active_walk ? active_walk->virtual : NULL;
    if (frame) {
        flush_glyphs(frame->walk);
        frame->walk->place.at = frame->at;
        frame->walk->place.flow = QUOIN_FLOW_TLT;
    }
    return frame;
}

static void set_character(virtual_frame *frame, font_id id, int32_t character)
{
    const glyph_info *glyph = find_glyph(id, character);
    if (!glyph) {
        report_missing_character(id, character);
        return;
    }
    const scaled width = glyph->width;
    place_character(frame->walk, id, character, frame->expansion, frame->at, QUOIN_FLOW_TLT);
    move(frame, expanded(frame, width), 0);
}

bool virtual_set_character(font_id id, int32_t character)
{
    virtual_frame *frame = publish_frame();
    if (frame)
        set_character(frame, id, character);
    return publish_frame() != NULL;
}

bool virtual_move(scaled right, scaled down)
{
    virtual_frame *frame = publish_frame();
    if (frame)
        move(frame, right, down);
    return publish_frame() != NULL;
}

bool virtual_push(void)
{
    virtual_frame *frame = publish_frame();
    if (!frame)
        return false;
    if (frame->pushed_count == MAX_VIRTUAL_PUSHES)
        capacity_exceeded("pushes in a virtual character", MAX_VIRTUAL_PUSHES);
    frame->pushed[frame->pushed_count++] = frame->at;
    return true;
}

bool virtual_pop(void)
{
    virtual_frame *frame = publish_frame();
    if (frame && frame->pushed_count)
        frame->at = frame->pushed[--frame->pushed_count];
    else if (frame)
        report_error("The pop is left out.", "Character %d of the virtual font %s pops more than it pushes",
                     frame->character, font_name(frame->font));
    return publish_frame() != NULL;
}

bool virtual_rule(scaled width, scaled height)
{
    virtual_frame *frame = publish_frame();
    if (!frame)
        return false;
    const quoin_placed_rule rule = {.corner = frame->at, .width = expanded(frame, width), .height = height};
    if (rule.width > 0 && rule.height > 0)
        ship_rule(frame->walk, &rule);
    return virtual_move(rule.width, 0);
}

bool virtual_special(const char *text, size_t length)
{
    virtual_frame *frame = publish_frame();
    if (frame)
        ship_special(frame->walk, text, length);
    return frame != NULL;
}

bool virtual_literal(quoin_literal_mode mode, const char *text, size_t length)
{
    const virtual_frame *frame = publish_frame();
    if (frame && frame->walk->backend->literal)
        frame->walk->backend->literal(mode, text, length, &frame->walk->place);
    return frame != NULL;
}

bool virtual_box(node_ref box)
{
    virtual_frame *frame = publish_frame();
    if (!frame || !node_is_live(box) || !is_box(box))
        return frame != NULL;
    const scaled width = as_box(box)->width;
    walk_box(frame->walk, box, frame->at);
    return virtual_move(width, 0);
}

bool virtual_image(int32_t index)
{
    virtual_frame *frame = publish_frame();
    if (!frame)
        return false;
    const quoin_backend *backend = frame->walk->backend;
    quoin_resource image;
    if (!backend->resource_at || !backend->resource_at(QUOIN_DRAW_IMAGE, index, &image))
        return true;
    const quoin_placed_rule rule = {
        .kind = QUOIN_DRAW_IMAGE,
        .corner = quoin_point_from(frame->at, QUOIN_FLOW_TLT, 0, image.extent.depth),
        .width = image.extent.width,
        .height = wrapping_add(image.extent.height, image.extent.depth),
        .index = image.index,
        .transform = image.transform,
    };
    ship_rule(frame->walk, &rule);
    return virtual_move(rule.width, 0);
}

static quoin_literal_mode literal_mode_of(virtual_mode mode)
{
    switch (mode) {
    case VIRTUAL_MODE_PAGE:
        return QUOIN_LITERAL_PAGE;
    case VIRTUAL_MODE_DIRECT:
        return QUOIN_LITERAL_DIRECT;
    case VIRTUAL_MODE_RAW:
        return QUOIN_LITERAL_RAW;
    case VIRTUAL_MODE_TEXT:
        return QUOIN_LITERAL_TEXT;
    case VIRTUAL_MODE_FONT:
        return QUOIN_LITERAL_FONT;
    default:
        return QUOIN_LITERAL_ORIGIN;
    }
}

static void run_virtual_command(virtual_frame *frame, virtual_command step)
{
    switch (step.kind) {
    case VIRTUAL_CHARACTER:
        set_character(frame, step.font, step.character);
        break;
    case VIRTUAL_PUSH:
        virtual_push();
        break;
    case VIRTUAL_POP:
        virtual_pop();
        break;
    case VIRTUAL_RIGHT:
        move(frame, expanded(frame, step.amount), 0);
        break;
    case VIRTUAL_DOWN:
        move(frame, 0, step.amount);
        break;
    case VIRTUAL_RULE:
        virtual_rule(step.width, step.height);
        break;
    case VIRTUAL_SPECIAL:
        virtual_special(step.text ? font_text(step.text) : "", font_text_length(step.text));
        break;
    case VIRTUAL_LITERAL:
        virtual_literal(literal_mode_of(step.mode), font_text(step.text), font_text_length(step.text));
        break;
    case VIRTUAL_LITERAL_MODE:
        virtual_literal(literal_mode_of(step.mode), NULL, 0);
        break;
    case VIRTUAL_NODE:
        virtual_box(step.box);
        break;
    case VIRTUAL_LUA:
        if (font_hooks.run_virtual_function && publish_frame())
            font_hooks.run_virtual_function(step.function, frame->font, frame->character);
        break;
    }
}

static void run_virtual_character(ship_walk *walk, font_id id, int32_t character, int32_t expansion,
                                  quoin_point at)
{
    virtual_frame *const outer = walk->virtual;
    virtual_frame frame = {
        walk, id, character, expansion, outer ? outer->level + 1 : 0, at, .pushed_count = 0};
    if (frame.level == MAX_VIRTUAL_NESTING)
        fatal_report("vf", "character %d of the font %s is made of itself, or nested more than %d deep",
                     character, font_name(id), MAX_VIRTUAL_NESTING);
    check_stack_depth();
    walk->virtual = &frame;
    for (size_t i = 0;; i++) {
        /* Lua code may have replaced the commands. */
        const glyph_info *glyph = glyph_metrics(id, character);
        size_t count = 0;
        const virtual_command *steps = glyph->commands ? virtual_commands(glyph, &count) : NULL;
        if (i >= count)
            break;
        run_virtual_command(&frame, steps[i]);
    }
    walk->virtual = outer;
}

/* The character exists. Where a virtual one names itself, the real glyph is meant. */
static void place_character(ship_walk *walk, font_id id, int32_t character, int32_t expansion, quoin_point at,
                            quoin_flow flow)
{
    font *owner = font_at(id);
    glyph_info *glyph = glyph_in(owner, character);
    const virtual_frame *outer = walk->virtual;
    if (UNLIKELY(glyph->commands) && !(outer && outer->font == id && outer->character == character)) {
        run_virtual_character(walk, id, character, expansion, at);
        return;
    }
    /* Not stored each time, so that a format's pages stay shared. */
    if (UNLIKELY(!glyph->used || !owner->used))
        glyph->used = owner->used = true;
    add_to_run(walk, id, expansion, flow, (quoin_placed_glyph){at, character, glyph->index, glyph->width});
}

scaled ship_glyph(ship_walk *walk, node_ref glyph, quoin_point at, quoin_flow flow)
{
    const glyph_fields *fields = as_glyph(glyph);
    const glyph_info *metrics = find_glyph(fields->font, fields->character);
    if (UNLIKELY(!metrics)) {
        flush_glyphs(walk);
        report_missing_character(fields->font, fields->character);
        return 0;
    }
    scaled advance = metrics->width;
    if (fields->expansion)
        advance = (scaled)scale_rounded(advance, wrapping_add(MILLION, fields->expansion), MILLION);
    if (flow == QUOIN_FLOW_TRT) {
        at = quoin_point_from(at, flow, advance, 0);
    } else if (flow != QUOIN_FLOW_TLT) {
        const scaled left = flow == QUOIN_FLOW_RTT ? advance / 2 : advance;
        at = quoin_point_from(at, QUOIN_FLOW_TRT, left, metrics->height);
        advance = wrapping_add(metrics->height, metrics->depth);
    }
    place_character(walk, fields->font, fields->character, fields->expansion, at, flow);
    return advance;
}
