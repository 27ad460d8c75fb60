/* The tfm plugin's descriptor. */
#include "tfm.h"

const quoin_host *tfm_host;

static const quoin_font_reader metrics_reader = {
    .size = sizeof metrics_reader, .read_metrics = read_metrics, .drop_metrics = drop_metrics};

static const quoin_font_reader virtual_reader = {
    .size = sizeof virtual_reader, .read_virtual = read_virtual, .drop_virtual = drop_virtual};

static const quoin_provision provides[] = {
    {QUOIN_FONT_READER, "tfm", &metrics_reader},
    {QUOIN_FONT_READER, "vf", &virtual_reader},
    {0},
};

static quoin_status init(const quoin_host *host, quoin_message *message)
{
    (void)message;
    tfm_host = host;
    return QUOIN_DONE;
}

QUOIN_PLUGIN(.name = "tfm", .version = QUOIN_VERSION, .provides = provides, .init = init);
