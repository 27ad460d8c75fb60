/* What a document can read and set of the current page. */
#include <string.h>

#include "core/expand/scan.h"
#include "core/page/builder.h"
#include "core/registry/primitives.h"
#include "core/state/arithmetic.h"

enum {
    DEAD_CYCLES, /* modifiers of CMD_SET_PAGE_INT */
    INSERT_PENALTIES,
    CONVERT_INSERT_HEIGHT = 23,
};

scaled get_page_dimension(page_dimension which)
{
    if (page.contents == PAGE_EMPTY && !page.output_active)
        return which == PAGE_GOAL ? MAX_DIMENSION : 0;
    return page.so_far[which];
}

static quantity fetch_dimension(command read)
{
    return dimension_quantity(get_page_dimension((page_dimension)read.modifier));
}

static void assign_dimension(command read, bool global)
{
    (void)global;
    scan_optional_equals();
    page.so_far[read.modifier] = scan_dimension();
}

static int32_t *page_integer(command read)
{
    return read.modifier == DEAD_CYCLES ? &page.dead_cycles : &page.insert_penalties;
}

static quantity fetch_integer(command read)
{
    return integer_quantity(*page_integer(read));
}

static void assign_integer(command read, bool global)
{
    (void)global;
    scan_optional_equals();
    *page_integer(read) = scan_integer();
}

static void expand_insert_height(command read)
{
    (void)read;
    const scaled height = page_insert_height(scan_register_number());
    char text[SCALED_TEXT_SIZE + 2] = "0";
    const size_t length = height ? format_scaled(height, text) : 1;
    memcpy(text + length, "pt", sizeof "pt");
    push_text_as_tokens(text, length + 2);
}

#define DIMENSION .assign = assign_dimension, .fetch = fetch_dimension
#define INTEGER .assign = assign_integer, .fetch = fetch_integer

static const primitive page_quantities[] = {
    {"pagegoal", SET_TEX, CMD_SET_PAGE_DIMEN, PAGE_GOAL, DIMENSION},
    {"pagetotal", SET_TEX, CMD_SET_PAGE_DIMEN, PAGE_TOTAL, DIMENSION},
    {"pagestretch", SET_TEX, CMD_SET_PAGE_DIMEN, PAGE_STRETCH, DIMENSION},
    {"pagefilstretch", SET_TEX, CMD_SET_PAGE_DIMEN, PAGE_FIL_STRETCH, DIMENSION},
    {"pagefillstretch", SET_TEX, CMD_SET_PAGE_DIMEN, PAGE_FILL_STRETCH, DIMENSION},
    {"pagefilllstretch", SET_TEX, CMD_SET_PAGE_DIMEN, PAGE_FILLL_STRETCH, DIMENSION},
    {"pageshrink", SET_TEX, CMD_SET_PAGE_DIMEN, PAGE_SHRINK, DIMENSION},
    {"pagedepth", SET_TEX, CMD_SET_PAGE_DIMEN, PAGE_DEPTH, DIMENSION},
    {"deadcycles", SET_TEX, CMD_SET_PAGE_INT, DEAD_CYCLES, INTEGER},
    {"insertpenalties", SET_TEX, CMD_SET_PAGE_INT, INSERT_PENALTIES, INTEGER},
    {"insertht", SET_LUATEX, CMD_CONVERT, CONVERT_INSERT_HEIGHT, .run = expand_insert_height},
};

void setup_page_quantities(void)
{
    REGISTER_PRIMITIVES(page_quantities);
}
