/* A format file: a header, a table of sections, a list of the files that the format was made from, and then
 * each section's bytes. An arena starts on a page boundary so that it can be mapped in place. */
#ifndef QUOIN_FORMAT_FORMAT_FILE_H
#define QUOIN_FORMAT_FORMAT_FILE_H

#include <quoin/plugin.h>

#include "core/state/types.h"

#define FORMAT_MAGIC "Quoin format\n\0\0"

enum {
    FORMAT_PAGE = 1 << 16 /* a multiple of every page size in use */
};

typedef struct {
    char magic[16];
    uint64_t front_hash; /* of what follows this field, up to `front_size` */
    uint64_t front_size; /* of the header, the table and the list */
    uint64_t fingerprint;
    char version[24];
    char name[104]; /* \formatname */
    char date[16];  /* "2024.1.31" */
    uint64_t file_size;
    uint64_t sections_hash; /* checked only if the file's time is no longer `written`, as hashing is slow */
    int64_t written;
    uint32_t section_count, input_count;
} format_header;

typedef struct {
    uint64_t offset, size;
} format_extent;

/* Followed by the path, with NULs up to `size`, a multiple of 8 that counts this struct too. */
typedef struct {
    uint64_t size, stamp;
} format_input;

/* Writes the engine's kept state to `path`, replacing any file there in one step. */
bool write_format(const char *path, const char *name, const char *date, quoin_message *message);

/* A format file whose header has been checked. */
typedef struct format_file format_file;

/* NULL, with the cause, unless the file is sound and made by an engine with this one's fingerprint. */
format_file *open_format(const char *path, quoin_message *cause);
const format_header *header_of_format(const format_file *format);
/* The first file that has changed since the format was made from it, or NULL. */
const char *changed_format_input(const format_file *format);
/* Replaces the engine's kept state by the format's. After a failure the state is unusable. */
bool map_format(const format_file *format, quoin_message *cause);
void close_format(format_file *format);

#endif
