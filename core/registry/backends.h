/* The back ends: the one that \outputmode selects, and the one that observes. Each loads on first use. */
#ifndef QUOIN_REGISTRY_BACKENDS_H
#define QUOIN_REGISTRY_BACKENDS_H

#include <quoin/backend.h>

typedef enum {
    OUTPUT_DVI,
    OUTPUT_PDF,
    OUTPUT_KIND_COUNT
} output_kind;

/* "dvi" or "pdf" */
const char *output_name(output_kind kind);
/* What \outputmode asks for, or asked for when the output was committed. */
output_kind selected_output(void);
/* Fixes the kind of output. Ends the run if \outputmode has changed since an earlier call. */
void commit_output(void);

/* These give a table of the host's own size, in which what the plugin lacks is NULL. */
/* Ends the run with a message that names the plugin if it is missing. */
const quoin_backend *require_backend(output_kind kind);
/* NULL unless something has loaded it. */
const quoin_backend *backend_if_loaded(output_kind kind);
/* NULL while \synctex is 0, or after a warning that its plugin is missing. */
const quoin_backend *observing_backend(void);
const quoin_backend *observer_if_loaded(void);

/* Whether `table` is what the selected back end's plugin provides. */
bool backend_is_selected(const quoin_backend *table);

#endif
