#include "core/page/origins.h"

#include <stdlib.h>

#include "core/input/sources.h"
#include "core/node/store.h"
#include "core/state/parameters.h"

/* The modes beyond the first differ in which of glyphs and glue are marked. */
enum {
    MODE_OTHERS_ONLY = 1,
    MODE_GLYPHS_AND_GLUE = 3,
    MODE_GLYPHS_ONLY
};

static struct {
    int32_t settings[ORIGIN_SETTING_COUNT];
    bool is_forbidden;
} origins;

static bool mode_marks(int32_t mode, node_type type)
{
    if (type == NODE_GLYPH)
        return mode != MODE_OTHERS_ONLY;
    return mode < (type == NODE_GLUE ? MODE_GLYPHS_ONLY : MODE_GLYPHS_AND_GLUE);
}

static void note_origin(node_record *node)
{
    const int32_t *settings = origins.settings, mode = settings[ORIGIN_MODE];
    if (mode > 0 ? !mode_marks(mode, (node_type)node->type) : !integer_parameter(INT_SYNCTEX))
        return;
    const int32_t file = mode > 0 ? origin_setting_value(ORIGIN_FILE) : current_file_number();
    const int32_t line = mode > 0 && settings[ORIGIN_LINE] ? settings[ORIGIN_LINE] : current_file_line();
    node->source_file = settings[ORIGIN_FORCED_FILE] ? settings[ORIGIN_FORCED_FILE] : file;
    node->source_line = settings[ORIGIN_FORCED_LINE] ? settings[ORIGIN_FORCED_LINE] : line;
}

void start_noting_origins(void)
{
    stamp_node_source = note_origin;
}

void apply_synctex_option(const char *option)
{
    if (option) {
        overwrite_word(INT_SYNCTEX, (int32_t)strtol(option, NULL, 0));
        origins.is_forbidden = integer_parameter(INT_SYNCTEX) == 0;
    }
    if (integer_parameter(INT_SYNCTEX))
        start_noting_origins();
}

bool origins_are_wanted(void)
{
    return integer_parameter(INT_SYNCTEX) != 0 && !origins.is_forbidden && !origins.settings[ORIGIN_NO_FILES];
}

void set_origin_setting(origin_setting which, int32_t value)
{
    origins.settings[which] = which == ORIGIN_NO_FILES ? 1 : value;
    start_noting_origins();
}

int32_t origin_setting_value(origin_setting which)
{
    return which == ORIGIN_FILE && !origins.settings[which] ? current_file_number() : origins.settings[which];
}
