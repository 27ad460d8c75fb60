/* Decimal numbers for mplib. They are a plugin of their own because libdfp is large, is not ported to every
 * processor, and slows every printf in the process once it is loaded. */
#include "../metapost/system.h"

static quoin_status init(const quoin_host *host, quoin_message *message)
{
    (void)host, (void)message;
    return QUOIN_DONE;
}

static const quoin_provision provides[] = {{QUOIN_SERVICE, "metapost-decimal", &decimal_system}, {0}};

QUOIN_PLUGIN(.name = "mpdecimal", .version = QUOIN_VERSION, .provides = provides, .init = init);
