/* A font's glyphs: a dense array, found through a two-level table of places. */
#include "core/font/glyphs.h"

#include <stdlib.h>
#include <string.h>

#include "core/font/define.h"

const glyph_info missing_glyph = {.expansion_factor = UNSCALED};
const glyph_math no_glyph_math = {.top_accent = UNSET_ACCENT, .bottom_accent = UNSET_ACCENT};

image_ref copy_font_block(image_ref block)
{
    if (!block)
        return 0;
    const image_ref copy = image_allocate(image_size(block));
    memcpy(image_at(copy), image_at(block), image_size(block));
    return copy;
}

void free_font_block(image_ref block)
{
    if (block)
        image_free(block);
}

/* Copying and freeing are one walk over the blocks that a glyph owns. A copy replaces each block before
 * the walk enters it; a release must come after. */
typedef struct {
    void (*before)(image_ref *block);
    void (*after)(image_ref *block);
} block_walk;

static void leave_block(image_ref *block)
{
    (void)block;
}

static void duplicate_block(image_ref *block)
{
    *block = copy_font_block(*block);
}

static void release_block(image_ref *block)
{
    free_font_block(*block);
    *block = 0;
}

static const block_walk copying = {duplicate_block, leave_block};
static const block_walk releasing = {leave_block, release_block};

static void walk_leaf(const block_walk *walk, image_ref *block)
{
    if (!*block)
        return;
    walk->before(block);
    walk->after(block);
}

static void walk_commands(const block_walk *walk, glyph_info *glyph)
{
    if (!glyph->commands)
        return;
    walk->before(&glyph->commands);
    virtual_command *commands = image_at(glyph->commands);
    const size_t count = image_size(glyph->commands) / sizeof *commands;
    for (size_t i = 0; i < count; i++)
        if (commands[i].kind == VIRTUAL_SPECIAL || commands[i].kind == VIRTUAL_LITERAL)
            walk_leaf(walk, &commands[i].text);
    walk->after(&glyph->commands);
}

static void walk_math(const block_walk *walk, glyph_info *glyph)
{
    if (!glyph->math)
        return;
    walk->before(&glyph->math);
    glyph_math *math = image_at(glyph->math);
    walk_leaf(walk, &math->vertical_parts.items);
    walk_leaf(walk, &math->horizontal_parts.items);
    for (size_t corner = 0; corner < CORNER_COUNT; corner++)
        walk_leaf(walk, &math->kerns[corner].items);
    walk->after(&glyph->math);
}

static void walk_glyph(const block_walk *walk, glyph_info *glyph)
{
    walk_leaf(walk, &glyph->kerns.items);
    walk_leaf(walk, &glyph->ligatures.items);
    walk_leaf(walk, &glyph->name);
    walk_leaf(walk, &glyph->to_unicode);
    walk_commands(walk, glyph);
    walk_math(walk, glyph);
}

static void walk_font(const block_walk *walk, font *owner)
{
    walk->before(&owner->pages);
    for (uint32_t page = 0; page < owner->page_count; page++)
        walk_leaf(walk, (image_ref *)image_at(owner->pages) + page);
    walk->after(&owner->pages);

    walk->before(&owner->glyphs);
    for (uint32_t place = 1; place <= owner->glyph_count; place++)
        walk_glyph(walk, (glyph_info *)image_at(owner->glyphs) + place);
    walk->after(&owner->glyphs);
}

void free_glyphs(font *owner)
{
    walk_font(&releasing, owner);
}

void unshare_glyphs(font *copy)
{
    walk_font(&copying, copy);
    for (uint32_t place = 1; place <= copy->glyph_count; place++)
        ((glyph_info *)image_at(copy->glyphs))[place].used = false;
}

void reserve_glyphs(font *owner, size_t count)
{
    if (owner->glyph_count + count <= owner->glyph_capacity)
        return;
    owner->glyph_capacity = (uint32_t)(owner->glyph_count + count + owner->glyph_count / 2);
    owner->glyphs = image_resize(owner->glyphs, (owner->glyph_capacity + (size_t)1) * sizeof(glyph_info));
}

static uint32_t *place_of(font *owner, int32_t character)
{
    if (character < 0)
        return character == LEFT_BOUNDARY ? &owner->left_boundary : &owner->right_boundary;
    const uint32_t page_number = (uint32_t)character >> GLYPH_PAGE_BITS;
    if (page_number >= owner->page_count) {
        owner->page_count = page_number + 1 + page_number / 8;
        owner->pages = image_resize(owner->pages, owner->page_count * sizeof(image_ref));
    }
    image_ref *page = (image_ref *)image_at(owner->pages) + page_number;
    if (!*page)
        *page = image_allocate(GLYPH_PAGE_SIZE * sizeof(uint32_t));
    return (uint32_t *)image_at(*page) + (character & (GLYPH_PAGE_SIZE - 1));
}

static void widen_range(font *owner, int32_t character)
{
    if (owner->first_character > owner->last_character)
        owner->first_character = owner->last_character = character;
    else if (character < owner->first_character)
        owner->first_character = character;
    else if (character > owner->last_character)
        owner->last_character = character;
}

glyph_info *add_glyph(font *owner, int32_t character)
{
    uint32_t *place = place_of(owner, character);
    bool used = false;
    if (*place) {
        glyph_info *old = (glyph_info *)image_at(owner->glyphs) + *place;
        used = old->used;
        walk_glyph(&releasing, old);
    } else {
        reserve_glyphs(owner, 1);
        *place = ++owner->glyph_count;
        if (character >= 0)
            widen_range(owner, character);
    }
    glyph_info *glyph = (glyph_info *)image_at(owner->glyphs) + *place;
    *glyph = (glyph_info){.expansion_factor = UNSCALED, .used = used};
    return glyph;
}

int32_t next_character_in(const font *owner, int32_t character)
{
    const image_ref *pages = image_at(owner->pages);
    for (character++; character <= owner->last_character && owner->page_count; character++) {
        if (!pages[character >> GLYPH_PAGE_BITS])
            character |= GLYPH_PAGE_SIZE - 1;
        else if (glyph_in(owner, character))
            return character;
    }
    return NO_CHARACTER;
}

void set_font_array(font_array *array, const void *items, size_t count, size_t size)
{
    free_font_block(array->items);
    *array = (font_array){count ? image_allocate(count * size) : 0, (uint32_t)count};
    if (count)
        memcpy(image_at(array->items), items, count * size);
}

/* Kerns and ligatures both start with the character that follows. */
static inline int32_t next_of(const void *item)
{
    return *(const int32_t *)item;
}

static int compare_pairs(const void *a, const void *b)
{
    return (next_of(a) > next_of(b)) - (next_of(a) < next_of(b));
}

static void set_pairs(font_array *array, const void *items, size_t count, size_t size)
{
    set_font_array(array, items, count, size);
    char *first = image_at(array->items);
    size_t sorted = 1;
    while (sorted < count && next_of(first + (sorted - 1) * size) <= next_of(first + sorted * size))
        sorted++;
    if (sorted < count)
        qsort(first, count, size, compare_pairs);
}

static inline const void *find_pair(font_array array, size_t size, int32_t next)
{
    if (!array.count)
        return NULL;
    const char *first = image_at(array.items);
    for (uint32_t count = array.count; count > 1; count -= count / 2)
        if (next_of(first + count / 2 * size) <= next)
            first += count / 2 * size;
    return next_of(first) == next ? first : NULL;
}

const font_kern *find_kern(const glyph_info *left, int32_t next)
{
    return find_pair(left->kerns, sizeof(font_kern), next);
}

const font_ligature *find_ligature(const glyph_info *left, int32_t next)
{
    return find_pair(left->ligatures, sizeof(font_ligature), next);
}

void set_glyph_kerns(font *owner, glyph_info *glyph, const font_kern *kerns, size_t count)
{
    set_pairs(&glyph->kerns, kerns, count, sizeof *kerns);
    owner->has_kerns |= count > 0;
}

void set_glyph_ligatures(font *owner, glyph_info *glyph, const font_ligature *ligatures, size_t count)
{
    set_pairs(&glyph->ligatures, ligatures, count, sizeof *ligatures);
    owner->has_ligatures |= count > 0;
}

void set_glyph_commands(font *owner, glyph_info *glyph, const virtual_command *commands, size_t count)
{
    /* A character that draws nothing is virtual all the same, so it gets a command that does nothing. */
    static const virtual_command nothing = {.kind = VIRTUAL_RIGHT};
    font_array stored = {0};
    walk_commands(&releasing, glyph);
    set_font_array(&stored, count ? commands : &nothing, count ? count : 1, sizeof *commands);
    glyph->commands = stored.items;
    owner->has_commands = true;
}

glyph_math *writable_glyph_math(glyph_info *glyph)
{
    if (!glyph->math) {
        glyph->math = image_allocate(sizeof(glyph_math));
        *(glyph_math *)image_at(glyph->math) = no_glyph_math;
    }
    return image_at(glyph->math);
}

void remove_ligatures(font *owner)
{
    for (uint32_t place = 1; place <= owner->glyph_count; place++)
        set_glyph_ligatures(owner, (glyph_info *)image_at(owner->glyphs) + place, NULL, 0);
    owner->has_ligatures = false;
}
