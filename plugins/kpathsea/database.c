#include "database.h"

/* The library exports these, but installs no header for them. */
extern void kpathsea_init_db(kpathsea library);
extern const_string *kpathsea_fontmap_lookup(kpathsea library, const_string name);

enum {
    TABLE_SIZE = 4093
};

static bool has_file(const char *top, const char *name)
{
    char *path = concat(top, name);
    const bool exists = access(path, R_OK) == 0;
    free(path);
    return exists;
}

/* Collects the folders that have an ls-R. False for a set-up that the index does not cover. */
static bool find_tops(kpathsea library, str_list_type *tops)
{
    char *folders = xstrdup(kpathsea_init_format(library, kpse_db_format));
    bool is_covered = !strstr(folders, "//");
    for (char *rest = folders; rest && is_covered;) {
        const char *folder = strsep(&rest, ":");
        char *top = concat(folder, folder[0] && folder[strlen(folder) - 1] == '/' ? "" : "/");
        is_covered = folder[0] == '/' && !has_file(top, "aliases") && !has_file(top, "ls-r");
        if (is_covered && has_file(top, "ls-R"))
            str_list_add(tops, top);
        else
            free(top);
    }
    free(folders);
    return is_covered && tops->length > 0;
}

/* The library reads its databases along with texmf.cnf, unless their search path leads nowhere. */
static void read_configuration_alone(kpathsea library)
{
    static char nowhere[] = "/dev/null";
    library->format_info[kpse_db_format].path = nowhere;
    (void)kpathsea_cnf_get(library, "TEXMFDBS");
    library->format_info[kpse_db_format].path = NULL;
}

static void enter_file(void *library, const char *name, const char *folder)
{
    hash_insert(&((kpathsea)library)->db, name, folder);
}

static void enter_bucket(lazy_database *database, kpathsea library, uint32_t bucket)
{
    const uint8_t bit = (uint8_t)(1U << bucket % 8);
    if (!(database->is_entered[bucket / 8] & bit))
        visit_bucket(database->index, bucket, enter_file, library);
    database->is_entered[bucket / 8] |= bit;
}

void open_database(lazy_database *database, kpathsea library, const quoin_host *host)
{
    if (library->debug || library->cnf_hash.size > 0)
        return;
    read_configuration_alone(library);
    str_list_type tops = {0};
    if (find_tops(library, &tops))
        database->index = open_name_index(host, tops.list, tops.length);
    if (database->index) {
        library->db = hash_create(TABLE_SIZE);
        library->db_dir_list = tops;
        /* The library looks for texfonts.map, and the maps that it includes, of its own accord. */
        enter_bucket(database, library, MAP_BUCKET);
        return;
    }
    for (unsigned i = 0; i < tops.length; i++)
        free(tops.list[i]);
    free(tops.list);
    kpathsea_init_db(library);
}

void close_database(lazy_database *database)
{
    if (database->index)
        close_name_index(database->index);
}

static void enter_name(lazy_database *database, kpathsea library, const char *name)
{
    char *stem = xstrdup(xbasename(name));
    stem[strcspn(stem, ".")] = '\0';
    enter_bucket(database, library, bucket_of_name(stem));
    free(stem);
}

void read_installed_aliases(kpathsea library)
{
    const char *whole = kpathsea_init_format(library, kpse_fontmap_format);
    char *folders = xstrdup(whole), *absolute = xstrdup("/dev/null");
    for (char *rest = folders, *folder; (folder = strsep(&rest, ":"));) {
        if (folder[strspn(folder, "!")] == '/') {
            char *longer = concat3(absolute, ":", folder);
            free(absolute);
            absolute = longer;
        }
    }
    free(folders);
    library->format_info[kpse_fontmap_format].path = absolute; /* which the library keeps as map_path */
    free((void *)kpathsea_fontmap_lookup(library, "cmr10"));
    library->format_info[kpse_fontmap_format].path = (char *)whole;
}

void prepare_search(lazy_database *database, kpathsea library, const char *name, kpse_file_format_type format)
{
    if (!database->index)
        return;
    char *expanded = kpathsea_var_expand(library, name);
    enter_name(database, library, expanded);
    if (format <= kpse_tfm_format || format == kpse_ofm_format) {
        const_string *aliases = kpathsea_fontmap_lookup(library, expanded);
        for (const_string *alias = aliases; alias && *alias; alias++)
            enter_name(database, library, *alias);
        free((void *)aliases);
        if (library->fallback_font)
            enter_name(database, library, library->fallback_font);
    }
    free(expanded);
}
