#include "core/input/dependencies.h"

#include <dirent.h>
#include <search.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "core/cli/checkpoint.h"
#include "core/cli/job.h"
#include "core/cli/options.h"
#include "core/format/image.h"
#include "core/format/sections.h"
#include "core/input/files.h"
#include "core/input/kept_outputs.h"
#include "core/input/private_cache.h"
#include "core/report/journal.h"

enum {
    SETTLING_SECONDS = 2, /* a younger file may change again and keep its time */
    LARGEST_FOLLOWED_TEXT = 64 << 20,
};

typedef struct waiting_size {
    struct waiting_size *next;
    char *name;
    int64_t size;
} waiting_size;

static struct {
    void *said; /* a tree of "kind name" */
    waiting_size *sizes;
} noted;

static bool is_below(const char *folder, const char *name)
{
    const size_t length = folder ? strlen(folder) : 0;
    return folder && strncmp(name, folder, length) == 0 && name[length] == '/';
}

static bool is_in_cache(const char *name)
{
    const char *private = private_cache_folder();
    return is_below(cache_folder(), name) || is_below(private, name) ||
           (private && strcmp(private, name) == 0);
}

/* The path as seen from the job's folder, in one spelling. The caller frees it. */
static char *plain_name(const char *path)
{
    char *folder = path[0] != '/' && job_has_changed_folder() ? getcwd(NULL, 0) : NULL;
    char *name = folder ? format_text("%s/%s", folder, path) : duplicate_text(path), *end = name;
    free(folder);
    for (const char *at = name; *at;) {
        const bool starts_part = end == name || end[-1] == '/';
        if (starts_part && at[0] == '.' && at[1] == '/')
            at += 1 + strspn(at + 1, "/");
        else if (starts_part && at[0] == '/' && at != name)
            at++;
        else
            *end++ = *at++;
    }
    *end = '\0';
    return name;
}

/* NULL for a file that gives no facts. */
static char *name_for_facts(const char *path)
{
    char *name = journal && path[0] ? plain_name(path) : NULL;
    if (name && name[0] && !is_in_cache(name) && !is_kept_output(name))
        return name;
    free(name);
    return NULL;
}

/* The author's files, unlike the TeX trees', are compared by their contents. */
static bool is_part_of_document(const char *name)
{
    return name[0] != '/' || is_below(options.output_directory, name);
}

static int compare_texts(const void *left, const void *right)
{
    return strcmp(left, right);
}

static bool is_news(const char *kind, const char *name)
{
    char *key = format_text("%s %s", kind, name);
    char *const *entry = tsearch(key, &noted.said, compare_texts);
    if (entry && *entry == key)
        return true;
    free(key);
    return !entry;
}

static void record_name(const char *kind, const char *name, bool is_urgent)
{
    begin_record(kind);
    add_text_field(name);
    end_record(is_urgent);
}

static bool is_from_earlier_pass(const char *name)
{
    const char *job = job_name_if_known(), *base = base_name(name);
    return job && is_below(options.output_directory, name) && strncmp(base, job, strlen(job)) == 0 &&
           base[strlen(job)] == '.';
}

void note_presence(const char *path)
{
    char *name = name_for_facts(path);
    if (name && is_news("presence", name)) {
        if (is_from_earlier_pass(name))
            offer_checkpoint(AFTER_PREAMBLE);
        record_name(access(path, F_OK) == 0 ? "present" : "absent", name, false);
    }
    free(name);
}

void note_size(const char *path)
{
    note_presence(path);
    char *name = name_for_facts(path);
    struct stat status;
    if (!name || stat(path, &status) != 0 || !S_ISREG(status.st_mode)) {
        free(name);
        return;
    }
    waiting_size *added = allocate(sizeof *added);
    *added = (waiting_size){noted.sizes, name, status.st_size};
    noted.sizes = added;
}

static void drop_waiting_size(waiting_size **link)
{
    waiting_size *dropped = *link;
    *link = dropped->next;
    free(dropped->name);
    free(dropped);
}

void note_waiting_sizes(void)
{
    for (; noted.sizes; drop_waiting_size(&noted.sizes)) {
        if (!is_news("size", noted.sizes->name))
            continue;
        begin_record("size");
        add_text_field(noted.sizes->name);
        add_number_field(noted.sizes->size);
        end_record(false);
    }
}

static void record_contents(const char *path, const char *name, const struct stat *status)
{
    const uint64_t stamp = file_stamp(path);
    const quoin_file *file = is_part_of_document(name) ? copy_file(path) : NULL;
    begin_record("file");
    add_text_field(name);
    add_number_field(file && status->st_mtime > time(NULL) - SETTLING_SECONDS ? 0 : (int64_t)stamp);
    if (file)
        add_number_field((int64_t)hash_bytes(0, file->bytes, file->size));
    end_record(file != NULL);
    drop_file(file);
}

void note_contents(const char *path)
{
    char *name = name_for_facts(path);
    struct stat status;
    if (name && (stat(path, &status) != 0 || !S_ISREG(status.st_mode)))
        note_presence(path);
    else if (name && is_news("file", name))
        record_contents(path, name, &status);
    free(name);
}

uint64_t listing_digest(const char *folder)
{
    DIR *listing = opendir(folder);
    uint64_t sum = 0;
    for (const struct dirent *entry; listing && (entry = readdir(listing));)
        sum += hash_text(0, entry->d_name);
    if (listing)
        (void)closedir(listing);
    return sum;
}

void note_listing(const char *folder)
{
    char *name = name_for_facts(folder);
    if (name && is_part_of_document(name) && is_news("listing", name)) {
        begin_record("listing");
        add_text_field(name);
        add_number_field((int64_t)listing_digest(folder));
        end_record(false);
    }
    free(name);
}

char *note_text_opened(const char *path)
{
    char *name = name_for_facts(path);
    for (waiting_size **link = &noted.sizes; name && *link;) {
        if (strcmp((*link)->name, name) == 0)
            drop_waiting_size(link);
        else
            link = &(*link)->next;
    }
    struct stat status;
    if (name && is_part_of_document(name) && stat(path, &status) == 0 && S_ISREG(status.st_mode) &&
        status.st_size <= LARGEST_FOLLOWED_TEXT) {
        record_name("source", name, true);
        return name;
    }
    free(name);
    return NULL;
}

void note_search(const quoin_search_request *request, const char *found)
{
    static const char *const suffixes[][2] = {
        {"tex", ".tex"},         {"lua", ".lua"},
        {"tfm", ".tfm"},         {"vf", ".vf"},
        {"mp", ".mp"},           {"opentype fonts", ".otf"},
        {"type1 fonts", ".pfb"}, {"truetype fonts", ".ttf"},
    };
    if (!journal || (found && has_suffix(found, request->name)))
        return;
    for (size_t i = 0; i < COUNT_OF(suffixes); i++) {
        if (strcmp(request->format ? request->format : "tex", suffixes[i][0]) == 0) {
            char *longer = format_text("%s%s", request->name, suffixes[i][1]);
            note_presence(longer);
            free(longer);
        }
    }
}

void note_output(const char *path)
{
    char *name = name_for_facts(path);
    /* A document can name any file as its output, and putting a file back is writing to it. */
    if (name && (is_below(options.output_directory, name) ? !strstr(name, "/../") : may_write_file(path))) {
        keep_output(name);
        record_name("output", name, true);
    } else if (name) {
        end_checkpoints();
    }
    free(name);
}
