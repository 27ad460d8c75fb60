/* The file finder for a TeX Live tree, on libkpathsea. */
#include "database.h"
#include "disk_folders.h"
#include "found_files.h"

struct quoin_search {
    kpathsea library;
    bool is_open;
    lazy_database database;
    found_files found;
    disk_folders disk;
};

static const quoin_host *host;

/* In the order of kpse_file_format_type. */
static const char *const format_names[] = {
    "gf",
    "pk",
    "bitmap font",
    "tfm",
    "afm",
    "base",
    "bib",
    "bst",
    "cnf",
    "ls-R",
    "fmt",
    "map",
    "mem",
    "mf",
    "mfpool",
    "mft",
    "mp",
    "mppool",
    "MetaPost support",
    "ocp",
    "ofm",
    "opl",
    "otp",
    "ovf",
    "ovp",
    "graphic/figure",
    "tex",
    "TeX system documentation",
    "texpool",
    "TeX system sources",
    "PostScript header",
    "Troff fonts",
    "type1 fonts",
    "vf",
    "dvips config",
    "ist",
    "truetype fonts",
    "type42 fonts",
    "web2c files",
    "other text files",
    "other binary files",
    "misc fonts",
    "web",
    "cweb",
    "enc files",
    "cmap files",
    "subfont definition files",
    "opentype fonts",
    "pdftex config",
    "lig files",
    "texmfscripts",
    "lua",
    "font feature files",
    "cid maps",
    "mlbib",
    "mlbst",
    "clua",
    "ris",
    "bltxml",
};

enum {
    DEFAULT_DPI = 600,
    FORMAT_COUNT = sizeof format_names / sizeof *format_names
};

_Static_assert((int)FORMAT_COUNT <= (int)kpse_last_format, "libkpathsea is too old");

/* kpse_last_format if there is none. */
static kpse_file_format_type format_named(const char *name)
{
    for (int format = 0; format < FORMAT_COUNT; format++)
        if (strcmp(format_names[format], name) == 0)
            return (kpse_file_format_type)format;
    return kpse_last_format;
}

/* The configuration is read at the first question, so that `configure` can come before it. */
static kpathsea opened(quoin_search *search)
{
    if (!search->is_open)
        open_database(&search->database, search->library, host);
    search->is_open = true;
    return search->library;
}

static const char *version(void)
{
    return kpathsea_version_string;
}

static quoin_search *new_search(const char *executable, const char *program)
{
    quoin_search *search = host->allocate(1, sizeof *search);
    search->library = kpathsea_new();
    search->disk.host = host;
    kpathsea_set_program_name(search->library, executable, program);
    kpathsea_xputenv(search->library, "engine", "luatex");
    kpathsea_set_program_enabled(search->library, kpse_pk_format, host->is_typesetting(), kpse_src_compile);
    kpathsea_set_program_enabled(search->library, kpse_tfm_format, host->is_typesetting(), kpse_src_compile);
    return search;
}

static void drop_search(quoin_search *search)
{
    kpathsea_finish(search->library);
    close_database(&search->database);
    forget_found_files(&search->found);
    forget_disk_folders(&search->disk);
    free(search);
}

static void set_program(quoin_search *search, const char *program)
{
    kpathsea_reset_program_name(search->library, program);
    forget_found_files(&search->found);
}

static void configure(quoin_search *search, const char *line)
{
    char *copy = host->duplicate(line);
    kpathsea_cnf_line_env_progname(search->library, copy);
    free(copy);
}

static void set_debugging(quoin_search *search, uint32_t bits)
{
    search->library->debug = bits;
}

static void set_making(quoin_search *search, const char *format, bool allowed)
{
    kpathsea_maketex_option(search->library, format, allowed);
}

static void set_bitmap_mode(quoin_search *search, const char *prefix, int32_t dpi, const char *mode,
                            const char *fallback)
{
    /* mktexpk pastes the mode into a line of METAFONT, so it must be a name. */
    if (mode && mode[strspn(mode, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_")])
        mode = NULL;
    kpathsea_init_prog(opened(search), prefix, dpi > 0 ? (unsigned)dpi : DEFAULT_DPI, mode,
                       fallback ? host->duplicate(fallback) : NULL);
}

static bool knows_format(const char *format)
{
    return format_named(format) != kpse_last_format;
}

static bool ends_with_any(const char *name, const_string *suffixes)
{
    const size_t length = strlen(name);
    for (; suffixes && *suffixes; suffixes++)
        if (strlen(*suffixes) <= length && strcmp(name + length - strlen(*suffixes), *suffixes) == 0)
            return true;
    return false;
}

static kpse_file_format_type format_of(kpathsea library, const quoin_search_request *request)
{
    if (request->format)
        return format_named(request->format);
    for (int format = 0; format < FORMAT_COUNT && !request->path; format++) {
        kpathsea_init_format(library, (kpse_file_format_type)format);
        const kpse_format_info_type *info = &library->format_info[format];
        if (ends_with_any(request->name, info->suffix) || ends_with_any(request->name, info->alt_suffix))
            return (kpse_file_format_type)format;
    }
    return kpse_tex_format;
}

/* "cmr10.300pk" names a font and its resolution. */
static char *find_glyphs(kpathsea library, const quoin_search_request *request, kpse_file_format_type format)
{
    char *font = host->duplicate(request->name), *dot = strrchr(font, '.');
    unsigned long dpi = dot ? strtoul(dot + 1, NULL, 10) : 0;
    if (dot)
        *dot = '\0';
    if (dpi == 0 || dpi > INT32_MAX)
        dpi = request->dpi > 0 ? (unsigned long)request->dpi : DEFAULT_DPI;
    /* The library aborts if it is to make a font before it knows the device. */
    if (!getenv("MAKETEX_BASE_DPI"))
        kpathsea_init_prog(library, "LUATEX", DEFAULT_DPI, NULL, NULL);
    kpse_glyph_file_type details;
    char *path = font[0] ? kpathsea_find_glyph(library, font, (unsigned)dpi, format, &details) : NULL;
    free(font);
    return path;
}

static char **list_of(char *path)
{
    char **list = host->allocate(2, sizeof *list);
    list[0] = path;
    return list;
}

static char **find_along(kpathsea library, const quoin_search_request *request, bool wants_all)
{
    char *path = kpathsea_brace_expand(library, request->path);
    char **found = wants_all
                       ? kpathsea_all_path_search(library, path, request->name)
                       : list_of(kpathsea_path_search(library, path, request->name, request->must_exist));
    free(path);
    return found;
}

/* Only TeX and Lua files are asked for often enough to repay knowing the folders, and they have no aliases.
 */
static char *find_first(quoin_search *search, const quoin_search_request *request,
                        kpse_file_format_type format)
{
    kpathsea library = search->library;
    const char *whole = kpathsea_init_format(library, format);
    char *narrow = format == kpse_tex_format || format == kpse_lua_format
                       ? narrow_search_path(&search->disk, library, whole, request->name)
                       : NULL;
    if (narrow)
        library->format_info[format].path = narrow;
    char *found = kpathsea_find_file(library, request->name, format, request->must_exist);
    library->format_info[format].path = (char *)whole;
    free(narrow);
    return found;
}

static char **look_up(quoin_search *search, const quoin_search_request *request, bool wants_all)
{
    kpathsea library = opened(search);
    const kpse_file_format_type format = format_of(library, request);
    if (format == kpse_last_format)
        return list_of(NULL);
    if (library->map.size == 0 && host->option("sandbox"))
        read_installed_aliases(library);
    prepare_search(&search->database, library, request->name, format);
    if (request->path)
        return find_along(library, request, wants_all);
    if (format <= kpse_any_glyph_format)
        return list_of(find_glyphs(library, request, format));
    if (wants_all)
        return kpathsea_find_file_generic(library, request->name, format, request->must_exist, true);
    return list_of(find_first(search, request, format));
}

static char *find(quoin_search *search, const quoin_search_request *request)
{
    const kpse_file_format_type format = format_of(opened(search), request);
    const bool is_usual = !request->path && format > kpse_any_glyph_format && format != kpse_last_format;
    const char *known = is_usual ? recall_found_file(&search->found, request->name, (int)format) : NULL;
    if (known)
        return host->duplicate(known);
    char **found = look_up(search, request, false);
    char *path = found[0];
    free(found);
    if (path && is_usual)
        remember_found_file(&search->found, request->name, (int)format,
                            kpathsea_init_format(search->library, format), path);
    return path;
}

static char **find_all(quoin_search *search, const quoin_search_request *request)
{
    char **found = look_up(search, request, true);
    return found ? found : list_of(NULL);
}

static char *search_path(quoin_search *search, const char *format)
{
    return knows_format(format) ? host->duplicate(kpathsea_init_format(opened(search), format_named(format)))
                                : NULL;
}

static char *variable(quoin_search *search, const char *name)
{
    return kpathsea_var_value(opened(search), name);
}

static char *expand(quoin_search *search, quoin_expansion how, const char *text)
{
    if (how == QUOIN_EXPAND_VARIABLES)
        return kpathsea_var_expand(opened(search), text);
    return how == QUOIN_EXPAND_BRACES ? kpathsea_brace_expand(opened(search), text)
                                      : kpathsea_path_expand(opened(search), text);
}

static const quoin_file_finder finder = {
    .size = sizeof finder,
    .version = version,
    .new_search = new_search,
    .drop_search = drop_search,
    .set_program = set_program,
    .configure = configure,
    .set_debugging = set_debugging,
    .set_making = set_making,
    .set_bitmap_mode = set_bitmap_mode,
    .knows_format = knows_format,
    .find = find,
    .find_all = find_all,
    .search_path = search_path,
    .variable = variable,
    .expand = expand,
};

static quoin_status init(const quoin_host *given, quoin_message *message)
{
    (void)message;
    host = given;
    return QUOIN_DONE;
}

static const quoin_provision provides[] = {{QUOIN_FILE_FINDER, "kpathsea", &finder}, {0}};

QUOIN_PLUGIN(.name = "kpathsea", .version = "0.1.0", .provides = provides, .init = init);
