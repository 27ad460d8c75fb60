/* Finding and reading files by kind, and showing them in the log. */
#include "core/input/files.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "core/cli/options.h"
#include "core/format/image.h"
#include "core/registry/callbacks.h"
#include "core/report/print.h"

typedef struct {
    const char *noun;
    const char *formats[3]; /* searched in turn */
    find_callback *const *find;
    read_callback *const *read;
} kind_rules;

static const kind_rules kinds[] = {
    [QUOIN_FILE_TEX] = {"file", {"tex"}, NULL, NULL},
    [QUOIN_FILE_METRICS] = {"metric file",
                            {"ofm", "tfm"},
                            &callbacks.find_font_file,
                            &callbacks.read_font_file},
    [QUOIN_FILE_VF] = {"virtual font", {"ovf", "vf"}, &callbacks.find_vf_file, &callbacks.read_vf_file},
    [QUOIN_FILE_MAP] = {"font map", {"map"}, &callbacks.find_map_file, &callbacks.read_map_file},
    [QUOIN_FILE_ENCODING] = {"encoding file",
                             {"enc files"},
                             &callbacks.find_enc_file,
                             &callbacks.read_enc_file},
    [QUOIN_FILE_TYPE1] = {"Type 1 font",
                          {"type1 fonts"},
                          &callbacks.find_type1_file,
                          &callbacks.read_type1_file},
    [QUOIN_FILE_TRUETYPE] = {"TrueType font",
                             {"truetype fonts"},
                             &callbacks.find_truetype_file,
                             &callbacks.read_truetype_file},
    [QUOIN_FILE_OPENTYPE] = {"OpenType font",
                             {"opentype fonts", "truetype fonts"},
                             &callbacks.find_opentype_file,
                             &callbacks.read_opentype_file},
    [QUOIN_FILE_PK] = {"bitmap font", {"pk"}, NULL, &callbacks.read_pk_file},
    [QUOIN_FILE_AFM] = {"AFM file", {"afm"}, NULL, NULL},
    [QUOIN_FILE_CID_MAP] = {"CID map",
                            {"cid maps"},
                            &callbacks.find_cidmap_file,
                            &callbacks.read_cidmap_file},
    [QUOIN_FILE_FEATURES] = {"feature file", {"font feature files"}, NULL, NULL},
    [QUOIN_FILE_IMAGE] = {"image", {"tex"}, &callbacks.find_image_file, NULL},
    [QUOIN_FILE_DATA] = {"data file", {"tex"}, &callbacks.find_data_file, &callbacks.read_data_file},
    [QUOIN_FILE_LUA] = {"Lua file", {"lua"}, NULL, NULL},
};

static const kind_rules *rules_for(quoin_file_kind kind)
{
    return &kinds[(size_t)kind < COUNT_OF(kinds) ? kind : QUOIN_FILE_DATA];
}

static char *readable_output(const char *name, const char *suffix)
{
    char *path = format_text("%s/%s%s", options.output_directory, name, suffix);
    if (is_readable_file(path))
        return path;
    free(path);
    return NULL;
}

/* What the job wrote earlier comes first. */
static char *find_in_output_directory(quoin_file_kind kind, const char *name)
{
    if (!options.output_directory || name[0] == '/')
        return NULL;
    char *path = kind == QUOIN_FILE_TEX ? readable_output(name, ".tex") : NULL;
    return path ? path : readable_output(name, "");
}

char *find_file(quoin_file_kind kind, const char *name)
{
    const kind_rules *rules = rules_for(kind);
    if (rules->find && *rules->find)
        return (*rules->find)(name);
    if (!name[0] && kind != QUOIN_FILE_TEX) /* LaTeX reads ".tex" by an empty name */
        return NULL;
    const bool is_document_part = strcmp(rules->formats[0], "tex") == 0;
    char *path = is_document_part ? find_in_output_directory(kind, name) : NULL;
    if (!path && options.without_finder)
        return is_readable_file(name) ? duplicate_text(name) : NULL;
    /* Only a missing TFM file is worth a search of the disk and a run of mktextfm. */
    for (const char *const *format = rules->formats; !path && *format; format++)
        path = search_for_file(name, *format, is_document_part || strcmp(*format, "tfm") == 0);
    return path;
}

void set_bitmap_device(int32_t dpi, const char *mode)
{
    if (!options.without_finder)
        file_finder()->set_bitmap_mode(job_search(), "PDFTEX", dpi, mode, NULL);
}

char *find_bitmap_font(const char *name, int32_t dpi)
{
    if (callbacks.find_pk_file)
        return callbacks.find_pk_file(name, dpi);
    const quoin_search_request request = {sizeof request, name, "pk", NULL, dpi, true};
    return options.without_finder ? NULL : search_for_request(job_search(), &request);
}

static const quoin_file *read_by_callback(read_callback *read, const char *path)
{
    const callback_text text = read(path);
    const quoin_file *file = text.bytes ? file_from_bytes(path, text.bytes, text.length) : NULL;
    free(text.bytes);
    return file;
}

const quoin_file *read_file(quoin_file_kind kind, const char *path, quoin_message *message)
{
    const kind_rules *rules = rules_for(kind);
    const quoin_file *file = NULL;
    const char *cause = NULL;
    if (rules->read && *rules->read) {
        file = read_by_callback(*rules->read, path);
        cause = "its callback gave no data";
    } else if (strcmp(rules->formats[0], "tex") == 0 ? !may_read_file(path) : !sandbox_lets_read(path)) {
        cause = file_policy_setting(false);
    } else {
        note_contents(path);
        /* Touching the mapping of a file that the document has since cut short would be a bus error. */
        file = document_could_change(path) ? copy_file(path) : map_file(path);
        cause = strerror(errno);
        if (file)
            record_input(path);
    }
    if (!file)
        quoin_fail(message, "cannot read the %s `%s' (%s)", rules->noun, path, cause);
    return file;
}

const quoin_file *load_file(quoin_file_kind kind, const char *name, quoin_message *message)
{
    char *path = find_file(kind, name);
    if (!path) {
        quoin_fail(message, "cannot find the %s `%s'", rules_for(kind)->noun, name);
        return NULL;
    }
    const quoin_file *file = read_file(kind, path, message);
    free(path);
    return file;
}

static const char *bracket(quoin_file_category category, bool closing)
{
    static const char *const pairs[][2] = {
        {"?", "?"}, {"(", ")"}, {"{", "}"}, {"<", ">"}, {"<", ">"}, {"<<", ">>"},
    };
    return pairs[(size_t)category < COUNT_OF(pairs) ? category : 0][closing];
}

void show_file_start(quoin_file_category category, const char *path)
{
    if (callbacks.start_file) {
        callbacks.start_file((int32_t)category, path);
        return;
    }
    if (options.hide_file_names)
        return;
    const char *quote = category == QUOIN_SHOW_DATA && strchr(path, ' ') ? "\"" : "";
    if (category == QUOIN_SHOW_DATA)
        print_separator(strlen(path));
    print_format("%s%s", bracket(category, false), quote);
    print_characters(path, strlen(path));
    print_text(quote);
}

void show_file_stop(quoin_file_category category)
{
    if (callbacks.stop_file)
        callbacks.stop_file((int32_t)category);
    else if (!options.hide_file_names)
        print_characters(bracket(category, true), strlen(bracket(category, true)));
}
