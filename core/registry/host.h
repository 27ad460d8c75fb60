/* The host table that plugins get, and the tables of its areas; each is in core/registry/host_AREA.c. */
#ifndef QUOIN_REGISTRY_HOST_H
#define QUOIN_REGISTRY_HOST_H

#include <quoin/host.h>

extern const quoin_host host_table;

extern const struct quoin_files_api host_files_api;
extern const struct quoin_scanner_api host_scanner_api;
extern const struct quoin_nodes_api host_nodes_api;
extern const struct quoin_fonts_api host_fonts_api;
extern const struct quoin_backends_api host_backends_api;
extern const struct quoin_images_api host_images_api;
extern const struct quoin_tokens_api host_tokens_api;
extern const struct quoin_language_api host_language_api;

#endif
