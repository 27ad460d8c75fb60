/* A plugin for the loader's tests. Each FAULT_ macro breaks it in one way. */
#include <quoin/host.h>

static const quoin_host *host;

static quoin_status greet(quoin_message *message)
{
    (void)message;
    host->print_on_new_line(QUOIN_TO_BOTH, "probe greets %s\n", host->job_name());
    return QUOIN_DONE;
}

static quoin_status refuse(quoin_message *message)
{
    return quoin_fail(message, "the probe refuses");
}

static quoin_status watch(uint32_t *list, quoin_message *message)
{
    (void)message;
    host->print_on_new_line(QUOIN_TO_BOTH, "probe sees %s\n", list ? "a list" : "an event");
    return QUOIN_DONE;
}

#ifdef FAULT_SYMBOL
void end_job(void);
#endif

static quoin_status init(const quoin_host *given, quoin_message *message)
{
    host = given;
    (void)fputs("probe starts\n", stderr);
#ifdef FAULT_SYMBOL
    end_job();
#endif
#ifdef FAULT_INIT
    return quoin_fail(message, "the probe is unwell");
#else
    (void)message;
    return QUOIN_DONE;
#endif
}

#ifdef FAULT_TABLE
static const quoin_primitive greet_primitive = {.size = sizeof(uint32_t), .run = greet};
#else
static const quoin_primitive greet_primitive = {.size = sizeof greet_primitive, .run = greet};
#endif
static const quoin_primitive refuse_primitive = {.size = sizeof refuse_primitive, .run = refuse};
const quoin_callback probe_watcher = {sizeof probe_watcher, watch};

static const quoin_provision provides[] = {
    {QUOIN_PRIMITIVE, "greet", &greet_primitive},
    {QUOIN_PRIMITIVE, "refuse", &refuse_primitive},
#ifdef EVENT
    {QUOIN_CALLBACK, EVENT, &probe_watcher},
#endif
    {0},
};

#ifdef FAULT_MAJOR
#undef QUOIN_ABI_MAJOR
#define QUOIN_ABI_MAJOR FAULT_MAJOR
#endif
#ifdef FAULT_MINOR
#undef QUOIN_ABI_MINOR
#define QUOIN_ABI_MINOR 99
#endif

#if defined FAULT_SIZE
const quoin_plugin quoin_plugin_descriptor = {.size = 8, .provides = provides, .init = init};
#elif defined FAULT_DESCRIPTOR
const quoin_plugin another_name = {.provides = provides, .init = init};
#else
QUOIN_PLUGIN(.name = "probe", .version = "1.0", .provides = provides, .init = init);
#endif
