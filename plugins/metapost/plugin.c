/* MetaPost, as Lua's `mplib`. doc/metapost.md describes it. */
#include "bindings/library.h"

const quoin_host *host;

static quoin_status init(const quoin_host *given, quoin_message *message)
{
    (void)message;
    host = given;
    return QUOIN_DONE;
}

static const quoin_lua_library library = {sizeof library, open_mplib};
static const quoin_provision provides[] = {{QUOIN_LUA_LIBRARY, "mplib", &library}, {NULL, NULL, NULL}};

QUOIN_PLUGIN(.name = "metapost", .version = QUOIN_VERSION, .provides = provides, .init = init);
