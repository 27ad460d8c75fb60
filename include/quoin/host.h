/* The table that the engine hands to a plugin: all that a plugin can ask of it. Call it from the engine's
 * thread only. Each area has a header of its own. */
#ifndef QUOIN_HOST_H
#define QUOIN_HOST_H

#include <quoin/files.h>

typedef enum {
    QUOIN_TO_TERMINAL = 1,
    QUOIN_TO_LOG = 2,
    QUOIN_TO_BOTH = 3 /* the terminal unless in batch mode, and the log once it is open */
} quoin_channel;

/* Work for `isolate`, which writes what it makes to `result`. It may not call the host. */
typedef quoin_status quoin_isolated_work(void *context, FILE *result, quoin_message *message);

struct quoin_host {
    uint32_t size;
    uint16_t abi_major, abi_minor;
    const char *version; /* the engine's */

    const struct quoin_files_api *files;       /* <quoin/files.h> */
    const struct quoin_scanner_api *scanner;   /* <quoin/scanner.h> */
    const struct quoin_nodes_api *nodes;       /* <quoin/node.h> */
    const struct quoin_fonts_api *fonts;       /* <quoin/font.h> */
    const struct quoin_backends_api *backends; /* <quoin/backend.h> */
    const struct quoin_images_api *images;     /* <quoin/image.h> */

    /* The table that some plugin provides under that kind and name, loading the plugin if need be. NULL if
     * there is none; `message` then names the plugin that is missing or says why it did not load. */
    const void *(*find)(const char *kind, const char *name, quoin_message *message);

    /* Prints with TeX's line breaking; '\n' ends a line. */
    void (*print)(quoin_channel channel, const char *pattern, ...) QUOIN_PRINTF_LIKE(2, 3);
    /* The same, after ending the current line unless it is empty. */
    void (*print_on_new_line)(quoin_channel channel, const char *pattern, ...) QUOIN_PRINTF_LIKE(2, 3);
    /* "warning  (origin): ..." */
    void (*warning)(const char *origin, const char *pattern, ...) QUOIN_PRINTF_LIKE(2, 3);
    /* A TeX error, "! ...", with its context; `help` may be NULL. Returns unless the user ends the job. */
    void (*error)(const char *help, const char *pattern, ...) QUOIN_PRINTF_LIKE(2, 3);
    /* "error:  (origin): ..."; closes the job's files and exits. */
    __attribute__((noreturn)) void (*fatal)(const char *origin, const char *pattern, ...)
        QUOIN_PRINTF_LIKE(2, 3);

    /* Memory that free() releases. These end the job rather than return NULL; `allocate` zeroes. */
    void *(*allocate)(size_t count, size_t size);
    void *(*reallocate)(void *block, size_t size);
    char *(*duplicate)(const char *text);

    /* Whether a document is being typeset. When not, as in quoinlua, only `files`, `images` and the
     * functions of this table may be used. */
    bool (*is_typesetting)(void);
    /* \jobname without quotes. Asking settles the name and opens the log. */
    const char *(*job_name)(void);
    /* When the job started, in seconds since 1970: SOURCE_DATE_EPOCH if that is set. `*is_utc` says
     * whether dates are to be written in UTC rather than in local time. */
    int64_t (*start_time)(bool *is_utc);
    /* The value of the flag "draftmode", "output-comment", "output-format", "sandbox" or "synctex" ("" for
     * one that takes none), or NULL if it was not given. Also the setting "pk_dpi", which is "0" if it is not
     * made. */
    const char *(*option)(const char *name);

    const struct quoin_tokens_api *tokens;     /* <quoin/tokens.h> */
    const struct quoin_language_api *language; /* <quoin/language.h> */

    /* Since 1.1. Runs `work` in a child process, for a library that may crash or loop on bad input. The
     * child's current folder and TMPDIR are a new folder, which is removed afterwards, and its standard
     * streams lead nowhere. Gives the result, to end with files->drop; or NULL and a message if the work
     * fails, dies or takes longer than `seconds`. */
    const quoin_file *(*isolate)(quoin_isolated_work *work, void *context, int32_t seconds,
                                 quoin_message *message);
};

#endif
