/* Files as a plugin sees them. Reading and writing through the host keeps a plugin within the job's file
 * policy, the output directory, the recorder and Lua's find_ and read_ callbacks. A plugin that looks files
 * up, as kpathsea does, provides a quoin_file_finder. */
#ifndef QUOIN_FILES_H
#define QUOIN_FILES_H

#include <quoin/plugin.h>

/* What a file is for, which settles where it is looked for and which callbacks are asked. */
typedef enum {
    QUOIN_FILE_TEX,
    QUOIN_FILE_METRICS, /* OFM or TFM */
    QUOIN_FILE_VF,      /* OVF or VF */
    QUOIN_FILE_MAP,
    QUOIN_FILE_ENCODING,
    QUOIN_FILE_TYPE1,
    QUOIN_FILE_TRUETYPE,
    QUOIN_FILE_OPENTYPE,
    QUOIN_FILE_PK,
    QUOIN_FILE_AFM,
    QUOIN_FILE_CID_MAP,
    QUOIN_FILE_FEATURES,
    QUOIN_FILE_IMAGE,
    QUOIN_FILE_DATA, /* embedded as it is, as by \pdfextension obj file */
    QUOIN_FILE_LUA,
} quoin_file_kind;

/* A whole file in memory, usually mapped. It holds no file descriptor. */
typedef struct quoin_file {
    const char *path;
    const uint8_t *bytes;
    size_t size;
} quoin_file;

/* The numbers that the start_file and stop_file callbacks get. */
typedef enum {
    QUOIN_SHOW_DATA = 1,   /* (file) */
    QUOIN_SHOW_MAP = 2,    /* {file} */
    QUOIN_SHOW_IMAGE = 3,  /* <file> */
    QUOIN_SHOW_SUBSET = 4, /* <file> */
    QUOIN_SHOW_FONT = 5,   /* <<file>> */
} quoin_file_category;

typedef struct quoin_files_api {
    uint32_t size;
    /* The path of a file, which the caller frees, or NULL. */
    char *(*find)(quoin_file_kind kind, const char *name);
    /* The same for a bitmap font at a resolution. */
    char *(*find_bitmap_font)(const char *name, int32_t dpi);
    /* Reads a path that `find` gave. NULL, with a message that names the file, if it cannot be read. */
    const quoin_file *(*read)(quoin_file_kind kind, const char *path, quoin_message *message);
    /* `find`, then `read`. */
    const quoin_file *(*load)(quoin_file_kind kind, const char *name, quoin_message *message);
    void (*drop)(const quoin_file *file);

    /* Creates a file in the output directory, if the policy allows it. The caller closes the stream. With
     * `path` not NULL, it gets the file's path, which the caller frees. */
    FILE *(*create)(const char *name, char **path, quoin_message *message);
    /* Creates the job's main output, \jobname with `suffix` (".pdf"), asking the user for another name
     * when that fails. Never NULL. */
    FILE *(*create_job_output)(const char *suffix, char **path);

    /* Print the brackets and the name that show a file being read, or call Lua's callbacks instead. */
    void (*show_start)(quoin_file_category category, const char *path);
    void (*show_stop)(quoin_file_category category);

    /* A variable of the environment or of texmf.cnf, which the caller frees, or NULL. */
    char *(*variable)(const char *name);
    /* Quoin's own cache folder, which exists and can be written, or NULL. */
    const char *(*cache_folder)(void);
    /* Stores up to 32 MiB in the cache, in one step. Name it PLUGIN/ENTRY: that folder is kept below 128 MiB
     * by removing the entries used longest ago. A name that leads out of the cache is refused. */
    bool (*write_cache)(const char *name, const void *bytes, size_t size);
    /* What `write_cache` stored; NULL if it is absent or damaged. End with `drop`. */
    const quoin_file *(*read_cache)(const char *name);

    /* For a plugin whose library opens files itself: whether the policy allows it. A yes is recorded. */
    bool (*may_read)(const char *path);
    bool (*may_write)(const char *path);

    /* The folder whose plugins/NAME holds a plugin's Lua and TeX files. */
    const char *(*data_folder)(void);
    /* Names the device for which `find_bitmap_font` has missing fonts made. `mode` is METAFONT's, or NULL. */
    void (*set_bitmap_device)(int32_t dpi, const char *mode);
} quoin_files_api;

/* A finder's state for one program name. */
typedef struct quoin_search quoin_search;

typedef struct quoin_search_request {
    uint32_t size;
    const char *name;
    const char *format; /* as kpsewhich names it: "tex", "opentype fonts"; NULL to guess from the suffix */
    const char *path;   /* if not NULL, this search path is used in place of the format's */
    int32_t dpi;        /* for "pk", "gf" and "bitmap font" */
    bool must_exist;    /* look on the disk too where a file database says no, and make what can be made */
} quoin_search_request;

typedef enum {
    QUOIN_EXPAND_VARIABLES,
    QUOIN_EXPAND_BRACES,
    QUOIN_EXPAND_PATH, /* to the folders that exist */
} quoin_expansion;

/* Strings that these functions return are the caller's to free. */
typedef struct quoin_file_finder {
    uint32_t size;
    const char *(*version)(void);
    /* `executable` is the running program's path, and `program` the name that selects search paths. */
    quoin_search *(*new_search)(const char *executable, const char *program);
    void (*drop_search)(quoin_search *search);
    void (*set_program)(quoin_search *search, const char *program);
    /* Takes a line in the syntax of texmf.cnf, which overrides that file. */
    void (*configure)(quoin_search *search, const char *line);
    void (*set_debugging)(quoin_search *search, uint32_t bits);
    /* Whether a missing file of that format may be made by a program such as mktextfm. */
    void (*set_making)(quoin_search *search, const char *format, bool allowed);
    /* Sets up the search for bitmap fonts; `mode` and `fallback` may be NULL. */
    void (*set_bitmap_mode)(quoin_search *search, const char *prefix, int32_t dpi, const char *mode,
                            const char *fallback);

    bool (*knows_format)(const char *format);
    /* The first match, or NULL. */
    char *(*find)(quoin_search *search, const quoin_search_request *request);
    /* Every match, ending with NULL. The caller frees each and the array. */
    char **(*find_all)(quoin_search *search, const quoin_search_request *request);
    /* A format's search path; NULL for an unknown format. */
    char *(*search_path)(quoin_search *search, const char *format);
    /* NULL when the variable is not set. */
    char *(*variable)(quoin_search *search, const char *name);
    char *(*expand)(quoin_search *search, quoin_expansion how, const char *text);
} quoin_file_finder;

#endif
