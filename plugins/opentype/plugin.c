/* The opentype plugin's descriptor. */
#include "opentype.h"

const quoin_host *opentype_host;

static const quoin_font_reader reader = {.size = sizeof reader,
                                         .read_metrics = read_metrics,
                                         .drop_metrics = drop_metrics,
                                         .open_program = open_program,
                                         .find_glyph = find_glyph,
                                         .glyph_meaning = glyph_meaning,
                                         .make_subset = make_subset,
                                         .close_program = close_program};

static const quoin_lua_library fontloader = {sizeof fontloader, open_fontloader};

static const quoin_provision provides[] = {
    {QUOIN_FONT_READER, "opentype", &reader},
    {QUOIN_LUA_LIBRARY, "fontloader", &fontloader},
    {0},
};

static quoin_status init(const quoin_host *host, quoin_message *message)
{
    (void)message;
    opentype_host = host;
    return QUOIN_DONE;
}

QUOIN_PLUGIN(.name = "opentype", .version = QUOIN_VERSION, .provides = provides, .init = init);
