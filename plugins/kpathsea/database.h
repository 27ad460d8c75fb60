/* Kpathsea's file database, filled on demand. The library is kept from reading the ls-R files; before each
 * search, the entries that the search can ask for are put in its table from the index. The searching itself
 * stays the library's, so the results are kpsewhich's. */
#ifndef QUOIN_KPATHSEA_DATABASE_H
#define QUOIN_KPATHSEA_DATABASE_H

/* First, so that Kpathsea's headers find <stdbool.h> in place. */
#include "name_index.h"

#include <kpathsea/kpathsea.h>

typedef struct {
    name_index *index; /* NULL when the library has read the ls-R files itself */
    uint8_t is_entered[BUCKET_COUNT / 8];
} lazy_database;

/* Has the library read texmf.cnf. Call it before anything else does. */
void open_database(lazy_database *database, kpathsea library, const quoin_host *host);
void close_database(lazy_database *database);

/* Call before searching for `name` in `format`. */
void prepare_search(lazy_database *database, kpathsea library, const char *name,
                    kpse_file_format_type format);
/* Reads texfonts.map from the absolute folders of its search path alone. The library would take one in the
 * job's folder too, and open whatever that includes. */
void read_installed_aliases(kpathsea library);

#endif
