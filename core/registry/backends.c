#include "core/registry/backends.h"

#include <string.h>

#include "core/page/origins.h"
#include "core/registry/plugins.h"
#include "core/report/error.h"
#include "core/state/parameters.h"

typedef struct {
    const quoin_backend *provided; /* NULL until it is loaded */
    quoin_backend table;
} loaded_backend;

static struct {
    loaded_backend outputs[OUTPUT_KIND_COUNT], observer;
    bool observer_is_missing;
    bool is_committed;
    output_kind committed;
} backends;

const char *output_name(output_kind kind)
{
    return kind == OUTPUT_PDF ? "pdf" : "dvi";
}

static output_kind wanted_output(void)
{
    return integer_parameter(INT_OUTPUT_MODE) > 0 ? OUTPUT_PDF : OUTPUT_DVI;
}

output_kind selected_output(void)
{
    return backends.is_committed ? backends.committed : wanted_output();
}

void commit_output(void)
{
    if (wanted_output() != selected_output())
        fatal_report("pdf backend",
                     "\\outputmode can only be changed before anything is written to the output");
    backends.committed = wanted_output();
    backends.is_committed = true;
}

static bool load_backend(loaded_backend *slot, const char *name, quoin_message *message)
{
    if (slot->provided)
        return true;
    slot->provided = find_provided(QUOIN_BACKEND, name, message);
    if (!slot->provided)
        return false;
    const size_t size = slot->provided->size;
    memcpy(&slot->table, slot->provided, size < sizeof slot->table ? size : sizeof slot->table);
    return true;
}

const quoin_backend *require_backend(output_kind kind)
{
    quoin_message message;
    if (!load_backend(&backends.outputs[kind], output_name(kind), &message))
        fatal_report("backend", "%s", message.text);
    return &backends.outputs[kind].table;
}

const quoin_backend *backend_if_loaded(output_kind kind)
{
    return backends.outputs[kind].provided ? &backends.outputs[kind].table : NULL;
}

const quoin_backend *observing_backend(void)
{
    if (!origins_are_wanted() || backends.observer_is_missing)
        return NULL;
    quoin_message message;
    if (!load_backend(&backends.observer, "synctex", &message)) {
        backends.observer_is_missing = true;
        report_warning("backend", "%s", message.text);
    }
    return observer_if_loaded();
}

const quoin_backend *observer_if_loaded(void)
{
    return backends.observer.provided ? &backends.observer.table : NULL;
}

bool backend_is_selected(const quoin_backend *table)
{
    loaded_backend *selected = &backends.outputs[selected_output()];
    quoin_message message;
    return load_backend(selected, output_name(selected_output()), &message) && selected->provided == table;
}
