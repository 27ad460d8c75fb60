/* The table of fonts and the life of each. */
#include <string.h>

#include "core/font/define.h"
#include "core/font/glyphs.h"
#include "core/font/primitives.h"
#include "core/report/error.h"
#include "core/state/meanings.h"

enum {
    MAX_FONTS = 1 << 17
};

arena font_table;
font_hook_table font_hooks;

static struct {
    font_id first_hole; /* no lower number is free */
} kept;

font_id next_font_id(void)
{
    while (font_exists(kept.first_hole))
        kept.first_hole++;
    return kept.first_hole;
}

font_id highest_font_id(void)
{
    font_id id = font_limit() - 1;
    while (!font_exists(id))
        id--;
    return id;
}

static void initialize_font(font *fresh)
{
    *fresh = (font){
        .exists = true,
        .identifier = fresh->identifier,
        .first_character = 1,
        .hyphen_character = '-',
        .skew_character = -1,
        .extend = UNSCALED,
        .squeeze = UNSCALED,
    };
    extend_font_parameters(fresh, PLAIN_PARAMETER_COUNT);
}

font_id new_font(void)
{
    const font_id id = next_font_id();
    if (id >= MAX_FONTS)
        capacity_exceeded("number of fonts", MAX_FONTS);
    if (id == font_limit())
        arena_extend(&font_table, sizeof(font));
    initialize_font(font_at(id));
    return id;
}

static void release_font(font_id id)
{
    font *gone = font_at(id);
    if (font_hooks.forget_font)
        font_hooks.forget_font(id);
    free_glyphs(gone);
    free_font_block(gone->parameters.items);
    free_font_block(gone->math_constants.items);
    for (size_t i = 0; i < FONT_STRING_COUNT; i++)
        free_font_block(gone->strings[i]);
    *gone = (font){0};
}

void clear_font(font_id id)
{
    const cs_id identifier = font_at(id)->identifier;
    release_font(id);
    font_at(id)->identifier = identifier;
    initialize_font(font_at(id));
}

void delete_font(font_id id)
{
    if (id == NULL_FONT || !font_exists(id))
        return;
    release_font(id);
    if (id < kept.first_hole)
        kept.first_hole = id;
}

font_id copy_font(font_id original)
{
    const font_id id = new_font();
    const font *source = font_at(original);
    font *copy = font_at(id);
    free_font_block(copy->parameters.items);
    *copy = *source;
    copy->identifier = NO_CS;
    copy->used = copy->touched = false;
    copy->parameters.items = copy_font_block(source->parameters.items);
    copy->math_constants.items = copy_font_block(source->math_constants.items);
    for (size_t i = 0; i < FONT_STRING_COUNT; i++)
        copy->strings[i] = copy_font_block(source->strings[i]);
    unshare_glyphs(copy);
    return id;
}

void set_font_string(font *owner, font_string_id which, const char *text)
{
    const image_ref old = owner->strings[which];
    owner->strings[which] = text ? image_copy_text(text, strlen(text)) : 0;
    free_font_block(old);
}

void extend_font_parameters(font *owner, uint32_t count)
{
    font_array *parameters = &owner->parameters;
    if (count <= parameters->count)
        return;
    /* Packages use \fontdimen as an array and fill it one by one, so leave room to grow. */
    const size_t room = parameters->items ? image_size(parameters->items) / sizeof(scaled) : 0;
    if (count > room)
        parameters->items = image_resize(parameters->items, (count + room) * sizeof(scaled));
    parameters->count = count;
}

void set_font_parameter(font *owner, int32_t number, scaled value)
{
    extend_font_parameters(owner, (uint32_t)number);
    ((scaled *)image_at(owner->parameters.items))[number - 1] = value;
}

void set_font_math_constant(font *owner, math_constant which, scaled value)
{
    font_array *constants = &owner->math_constants;
    if (!constants->items)
        constants->items = image_allocate(CONSTANT_LIMIT * sizeof(scaled));
    scaled *values = image_at(constants->items);
    while (constants->count < (uint32_t)which)
        values[constants->count++] = UNDEFINED_MATH_CONSTANT;
    values[which - 1] = value;
}

static int32_t at_most(int32_t value, int32_t limit)
{
    return value < 0 ? 0 : value > limit ? limit : value;
}

void set_font_expansion(font *owner, int32_t stretch, int32_t shrink, int32_t step)
{
    owner->expansion_step = step = at_most(step, 100);
    owner->max_stretch = step ? at_most(stretch, 1000) / step * step : 0;
    owner->max_shrink = step ? at_most(shrink, 500) / step * step : 0;
}

static void set_up_fonts(void)
{
    arena_reserve(&font_table, "fonts", MAX_FONTS * sizeof(font));
    format_keep_arena(&font_table);
    format_keep_block("font numbers", &kept, sizeof kept);
    register_font_primitives();
}

static void make_null_font(void)
{
    font *null_font = font_at(new_font());
    set_font_string(null_font, FONT_NAME, "nullfont");
    set_font_string(null_font, FONT_AREA, "");
    null_font->identifier = FROZEN_NULL_FONT;
    null_font->touched = true;
}

const subsystem font_subsystem = {.setup = set_up_fonts, .start_fresh = make_null_font};
