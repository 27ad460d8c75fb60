#include "core/report/profile.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "core/format/image.h"
#include "core/input/locations.h"
#include "core/input/sources.h"
#include "core/report/print.h"
#include "core/report/samples.h"
#include "core/state/meanings.h"

enum {
    ROWS_SHOWN = 12
};

typedef struct {
    char *name;
    int64_t own, total;
} row;

typedef struct {
    row *rows;
    size_t count, capacity;
} row_list;

static struct {
    bool is_running;
    row_list sections[PROFILE_SECTION_COUNT];
} profile;

void start_profile(void (*on_sample)(int64_t time))
{
    profile.is_running = start_sampling(on_sample);
    if (!profile.is_running)
        (void)fprintf(stderr, "warning: --profile cannot start its timer (%s).\n", strerror(errno));
}

static row *new_row(profile_section section, char *name)
{
    row_list *list = &profile.sections[section];
    if (list->count == list->capacity) {
        list->capacity = 2 * list->capacity + ROWS_SHOWN;
        list->rows = reallocate(list->rows, list->capacity * sizeof *list->rows);
    }
    list->rows[list->count] = (row){.name = name};
    return &list->rows[list->count++];
}

void add_to_profile(profile_section section, const char *name, int64_t time)
{
    const row_list *list = &profile.sections[section];
    size_t at = 0;
    while (at < list->count && strcmp(list->rows[at].name, name) != 0)
        at++;
    row *found = at < list->count ? &list->rows[at] : new_row(section, duplicate_text(name));
    found->own += time;
    found->total += time;
}

static char *name_of_macro(cs_id macro)
{
    if (macro >= cs_count())
        return NULL;
    const cs_name name = name_of_cs(macro);
    if (active_character_of(macro) >= 0)
        return duplicate_text(name.text + strlen("\uFFFF"));
    return format_text("\\%s", name.text);
}

/* Lines are listed only for the author's own files; those of the TeX tree have absolute paths. */
static char *name_of_place(const sampled_place *place)
{
    if (place->section == PROFILE_MACROS)
        return name_of_macro(place->subject);
    if (place->subject == START_UP)
        return duplicate_text("(start-up)");
    const char *path = path_of_file_number((int32_t)place->subject);
    if (!path)
        return NULL;
    const bool is_authors = path[0] != '/' || place->subject == 1;
    if (place->section == PROFILE_LINES)
        return is_authors ? format_text("%s:%d", path, place->line) : NULL;
    return duplicate_text(is_authors ? path : base_name(path));
}

static int compare_names(const void *left, const void *right)
{
    return strcmp(((const row *)left)->name, ((const row *)right)->name);
}

static int compare_longest_first(const void *left, const void *right)
{
    const int64_t first = ((const row *)left)->total, second = ((const row *)right)->total;
    return first == second ? compare_names(left, right) : (first < second) - (first > second);
}

static int compare_busiest_first(const void *left, const void *right)
{
    const int64_t first = ((const row *)left)->own, second = ((const row *)right)->own;
    return first == second ? compare_longest_first(left, right) : (first < second) - (first > second);
}

/* A file that is read twice has two numbers, and one row. */
static void merge_rows(row_list *list)
{
    qsort(list->rows, list->count, sizeof *list->rows, compare_names);
    row *last = list->rows;
    for (size_t at = 1; at < list->count; at++) {
        const row next = list->rows[at];
        if (compare_names(last, &next) != 0) {
            *++last = next;
            continue;
        }
        last->own += next.own;
        last->total += next.total;
        free(next.name);
    }
    list->count = (size_t)(last - list->rows) + 1;
}

/* By their totals, the first macros would be those that only pass their arguments on. */
static void rank_rows(profile_section section)
{
    row_list *list = &profile.sections[section];
    if (list->count == 0)
        return;
    merge_rows(list);
    qsort(list->rows, list->count, sizeof *list->rows,
          section == PROFILE_MACROS ? compare_busiest_first : compare_longest_first);
}

static double seconds(int64_t time)
{
    return (double)time / 1e9;
}

static void write_report(FILE *out, int64_t whole)
{
    static const char *const headings[PROFILE_SECTION_COUNT] = {
        [PROFILE_FILES] = "Files",       [PROFILE_LINES] = "Lines of the document",
        [PROFILE_MACROS] = "Macros",     [PROFILE_CALLBACKS] = "Lua callbacks",
        [PROFILE_SCRIPTS] = "Lua files",
    };
    (void)fprintf(out, "\nProfile: %.2f s of processor time\n", seconds(whole));
    for (size_t section = 0; section < PROFILE_SECTION_COUNT; section++) {
        const row_list *list = &profile.sections[section];
        if (list->count > 0)
            (void)fprintf(out, "\n    total  share      own  %s\n", headings[section]);
        for (size_t at = 0; at < list->count && at < ROWS_SHOWN; at++) {
            const row *shown = &list->rows[at];
            (void)fprintf(out, "%7.3f s %5.1f%% %6.3f s  %s\n", seconds(shown->total),
                          100 * seconds(shown->total) / seconds(whole), seconds(shown->own), shown->name);
        }
    }
}

void finish_profile(FILE *log)
{
    if (!profile.is_running)
        return;
    profile.is_running = false;
    const samples taken = stop_sampling();
    for (const sampled_place *place = taken.places; place < taken.places + taken.count; place++) {
        char *name = place->subject ? name_of_place(place) : NULL;
        if (name)
            *new_row(place->section, name) = (row){name, place->own, place->total};
    }
    for (profile_section section = 0; section < PROFILE_SECTION_COUNT; section++)
        rank_rows(section);
    flush_terminal();
    write_report(stdout, taken.time);
    if (log)
        write_report(log, taken.time);
}
