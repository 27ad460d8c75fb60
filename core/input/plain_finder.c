/* The finder that needs no plugin. Its variables are the environment's. A search path is a list of folders
 * with colons between them; one that ends in "//" includes those below it, and an empty one is ".". */
#include <dirent.h>
#include <stdlib.h>
#include <string.h>

#include "core/format/image.h"
#include "core/input/finder.h"
#include "core/input/locations.h"
#include "core/report/text_buffer.h"

enum {
    MAX_FOLDER_DEPTH = 16 /* ends a loop of symbolic links */
};

typedef struct {
    const char *name, *variable;
    const char *suffixes[3];
} file_format;

static const file_format formats[] = {
    {"tex", "TEXINPUTS", {".tex"}},
    {"lua", "LUAINPUTS", {".lua"}},
    {"clua", "CLUAINPUTS", {".so"}},
    {"fmt", "TEXFORMATS", {".fmt"}},
    {"tfm", "TFMFONTS", {".tfm"}},
    {"ofm", "TFMFONTS", {".ofm", ".tfm"}},
    {"vf", "VFFONTS", {".vf"}},
    {"ovf", "VFFONTS", {".ovf", ".vf"}},
    {"pk", "PKFONTS", {NULL}},
    {"afm", "AFMFONTS", {".afm"}},
    {"map", "TEXFONTMAPS", {".map"}},
    {"enc files", "ENCFONTS", {".enc"}},
    {"type1 fonts", "T1FONTS", {".pfb", ".pfa"}},
    {"truetype fonts", "TTFONTS", {".ttf", ".ttc"}},
    {"opentype fonts", "OPENTYPEFONTS", {".otf"}},
    {"cid maps", "FONTCIDMAPS", {".cidmap"}},
    {"font feature files", "FONTFEATURES", {".fea"}},
    {"web2c files", "WEB2C", {NULL}},
    {"texmfscripts", "TEXMFSCRIPTS", {NULL}},
};

/* One look-up: the names to try in each folder, and the paths found. */
typedef struct {
    char *names[4];
    bool wants_all;
    char **found;
    size_t count;
} lookup;

static const file_format *format_named(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(formats); i++)
        if (strcmp(formats[i].name, name) == 0)
            return &formats[i];
    return NULL;
}

static const file_format *format_of(const quoin_search_request *request)
{
    if (request->format)
        return format_named(request->format);
    for (size_t i = 0; i < COUNT_OF(formats); i++)
        if (formats[i].suffixes[0] && has_suffix(request->name, formats[i].suffixes[0]))
            return &formats[i];
    return &formats[0];
}

static const char *path_of(const file_format *format)
{
    const char *path = getenv(format->variable);
    if (!path)
        path = getenv("TEXINPUTS");
    return path ? path : ".";
}

static bool is_satisfied(const lookup *state)
{
    return state->count > 0 && !state->wants_all;
}

static void look_in(lookup *state, const char *prefix)
{
    for (char **name = state->names; *name && !is_satisfied(state); name++) {
        char *path = format_text("%s%s", prefix, *name);
        if (!is_readable_file(path)) {
            free(path);
            continue;
        }
        state->found = reallocate(state->found, (state->count + 2) * sizeof(char *));
        state->found[state->count++] = path;
        state->found[state->count] = NULL;
    }
}

static int may_be_folder(const struct dirent *entry)
{
    return entry->d_name[0] != '.' && entry->d_type != DT_REG;
}

static void look_below(lookup *state, const char *prefix, int depth)
{
    look_in(state, prefix);
    struct dirent **entries = NULL;
    const int count =
        depth > 0 && !is_satisfied(state) ? scandir(prefix, &entries, may_be_folder, alphasort) : 0;
    for (int i = 0; i < count; i++) {
        char *below = format_text("%s%s/", prefix, entries[i]->d_name);
        look_below(state, below, depth - 1);
        free(below);
        free(entries[i]);
    }
    free(entries);
}

static void look_along(lookup *state, const char *path)
{
    char *folders = duplicate_text(path);
    for (char *rest = folders; rest && !is_satisfied(state);) {
        const char *folder = strsep(&rest, ":");
        const bool is_tree = has_suffix(folder, "//");
        char *prefix = folder[0] ? format_text("%.*s/", (int)strlen(folder) - 2 * is_tree, folder)
                                 : duplicate_text("./");
        look_below(state, prefix, is_tree ? MAX_FOLDER_DEPTH : 0);
        free(prefix);
    }
    free(folders);
}

static char **look_up(const quoin_search_request *request, bool wants_all)
{
    lookup state = {.wants_all = wants_all, .found = allocate_zeroed(1, sizeof(char *))};
    const file_format *format = format_of(request);
    if (!format)
        return state.found;
    const char *name = request->name;
    char **next = state.names;
    if (request->dpi > 0 && strcmp(format->name, "pk") == 0)
        *next++ = format_text("%s.%dpk", name, request->dpi);
    for (const char *const *suffix = format->suffixes; *suffix; suffix++)
        if (!has_suffix(name, *suffix))
            *next++ = format_text("%s%s", name, *suffix);
    *next = duplicate_text(name);

    if (name[0] == '/' || strncmp(name, "./", 2) == 0 || strncmp(name, "../", 3) == 0)
        look_in(&state, "");
    else
        look_along(&state, request->path ? request->path : path_of(format));
    for (next = state.names; *next; next++)
        free(*next);
    return state.found;
}

static char **find_all(quoin_search *search, const quoin_search_request *request)
{
    (void)search;
    return look_up(request, true);
}

static char *find_first(quoin_search *search, const quoin_search_request *request)
{
    (void)search;
    char **found = look_up(request, false);
    char *first = found[0];
    free(found);
    return first;
}

static bool knows_format(const char *format)
{
    return format_named(format) != NULL;
}

static char *search_path(quoin_search *search, const char *name)
{
    (void)search;
    const file_format *format = format_named(name);
    return format ? duplicate_text(path_of(format)) : NULL;
}

static char *variable(quoin_search *search, const char *name)
{
    (void)search;
    const char *value = getenv(name);
    return value ? duplicate_text(value) : NULL;
}

/* Plain paths have no braces, so every kind of expansion only replaces $NAME. */
static char *expand(quoin_search *search, quoin_expansion how, const char *text)
{
    (void)search, (void)how;
    text_buffer result = {0};
    while (*text) {
        const size_t length =
            *text == '$' ? strspn(text + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_")
                         : 0;
        char *name = length ? format_text("%.*s", (int)length, text + 1) : NULL;
        const char *value = name ? getenv(name) : NULL;
        if (value)
            text_buffer_add_string(&result, value);
        else
            text_buffer_add(&result, text, length + 1);
        free(name);
        text += length + 1;
    }
    char *expanded = duplicate_text(text_buffer_string(&result));
    text_buffer_free(&result);
    return expanded;
}

static void configure(quoin_search *search, const char *line)
{
    (void)search;
    const size_t length = strcspn(line, " =");
    char *name = format_text("%.*s", (int)length, line);
    (void)setenv(name, line + length + strspn(line + length, " ="), 1);
    free(name);
}

static const char *version(void)
{
    return "plain search paths";
}

/* A search has no state, makes no files and has nothing to trace. */
static quoin_search *new_search(const char *executable, const char *program)
{
    (void)executable, (void)program;
    return allocate(1);
}

static void drop_search(quoin_search *search)
{
    free(search);
}

static void set_program(quoin_search *search, const char *program)
{
    (void)search, (void)program;
}

static void set_debugging(quoin_search *search, uint32_t bits)
{
    (void)search, (void)bits;
}

static void set_making(quoin_search *search, const char *format, bool allowed)
{
    (void)search, (void)format, (void)allowed;
}

static void set_bitmap_mode(quoin_search *search, const char *prefix, int32_t dpi, const char *mode,
                            const char *fallback)
{
    (void)search, (void)prefix, (void)dpi, (void)mode, (void)fallback;
}

const quoin_file_finder plain_path_finder = {
    .size = sizeof(quoin_file_finder),
    .version = version,
    .new_search = new_search,
    .drop_search = drop_search,
    .set_program = set_program,
    .configure = configure,
    .set_debugging = set_debugging,
    .set_making = set_making,
    .set_bitmap_mode = set_bitmap_mode,
    .knows_format = knows_format,
    .find = find_first,
    .find_all = find_all,
    .search_path = search_path,
    .variable = variable,
    .expand = expand,
};
