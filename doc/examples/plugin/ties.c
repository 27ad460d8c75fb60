/* A callback: no line ends with a word of one letter, as Czech and Polish typography demand. */
#include <quoin/host.h>
#include <quoin/node.h>

static const quoin_host *host;

static void forbid_break_between(quoin_node before, quoin_node space)
{
    const quoin_nodes_api *nodes = host->nodes;
    const quoin_node penalty = nodes->make(QUOIN_NODE_PENALTY, 0);
    nodes->set_integer(penalty, nodes->find_field("penalty"), 10000);
    nodes->link(before, penalty);
    nodes->link(penalty, space);
}

static quoin_status tie_short_words(quoin_node *list, quoin_message *message)
{
    (void)message;
    int letters = 0;
    for (quoin_node before = 0, node = *list; node; before = node, node = host->nodes->next(node)) {
        const int type = host->nodes->type(node);
        if (type == QUOIN_NODE_GLUE && letters == 1)
            forbid_break_between(before, node);
        letters = type == QUOIN_NODE_GLUE ? 0 : letters + (type == QUOIN_NODE_GLYPH);
    }
    return QUOIN_DONE;
}

static quoin_status init(const quoin_host *given, quoin_message *message)
{
    (void)message;
    host = given;
    return QUOIN_DONE;
}

static const quoin_callback filter = {.size = sizeof filter, .run = tie_short_words};
static const quoin_provision provides[] = {{QUOIN_CALLBACK, "pre_linebreak_filter", &filter}, {0}};

QUOIN_PLUGIN(.name = "ties", .version = "1.0", .provides = provides, .init = init);
