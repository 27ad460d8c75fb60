#include "name_index.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum {
    INDEX_LAYOUT = 1,
    MAX_TEXT_SIZE = 1 << 30,
};

/* Offsets into the text. */
typedef struct {
    uint32_t name, folder;
} index_entry;

/* The entries follow in the order of their buckets, and then the text. */
typedef struct {
    uint64_t stamp;
    uint32_t text_size;
    uint32_t starts[BUCKET_COUNT + 1];
} index_header;

struct name_index {
    const quoin_host *host;
    const quoin_file *cached;
    index_header *built; /* in place of `cached` */
    const index_header *header;
};

typedef struct {
    const quoin_host *host;
    index_entry *entries;
    size_t count, capacity;
    char *text;
    size_t text_size, text_capacity;
} index_builder;

static uint64_t hash_bytes(uint64_t hash, const void *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++)
        hash = (hash ^ ((const uint8_t *)bytes)[i]) * 0x100000001B3U;
    return hash;
}

uint32_t bucket_of_name(const char *name)
{
    const char *suffix = strrchr(name, '.');
    if (suffix && strcmp(suffix, ".map") == 0)
        return MAP_BUCKET;
    return 1 + (uint32_t)(hash_bytes(1, name, strcspn(name, ".")) % (BUCKET_COUNT - 1));
}

/* Adds the two parts as one string. */
static uint32_t add_text(index_builder *builder, const char *first, const char *second)
{
    const size_t start = builder->text_size;
    builder->text_size += strlen(first) + strlen(second) + 1;
    if (builder->text_size > builder->text_capacity) {
        builder->text_capacity = 2 * builder->text_size;
        builder->text = builder->host->reallocate(builder->text, builder->text_capacity);
    }
    stpcpy(stpcpy(builder->text + start, first), second);
    return (uint32_t)start;
}

static void add_entry(index_builder *builder, const char *name, uint32_t folder)
{
    if (builder->count == builder->capacity) {
        builder->capacity = 2 * builder->capacity + 1024;
        builder->entries =
            builder->host->reallocate(builder->entries, builder->capacity * sizeof(index_entry));
    }
    builder->entries[builder->count++] = (index_entry){add_text(builder, name, ""), folder};
}

static bool names_a_folder(const char *line, size_t length)
{
    return length > 0 && line[length - 1] == ':' &&
           (line[0] == '/' || strncmp(line, "./", 2) == 0 || strncmp(line, "../", 3) == 0);
}

static bool is_hidden_folder(const char *path)
{
    for (const char *dot = path; (dot = strstr(dot, "/.")); dot++)
        if (dot[2] != '/')
            return true;
    return false;
}

static FILE *open_listing(const char *top, struct stat *status)
{
    char *path = NULL;
    if (asprintf(&path, "%sls-R", top) < 0)
        return NULL;
    FILE *listing = fopen(path, "re");
    free(path);
    if (listing && fstat(fileno(listing), status) != 0) {
        (void)fclose(listing);
        return NULL;
    }
    return listing;
}

static bool read_listing(index_builder *builder, const char *top)
{
    struct stat status;
    FILE *listing = open_listing(top, &status);
    if (!listing)
        return false;
    char *line = NULL;
    size_t capacity = 0;
    uint32_t folder = 0;
    bool is_in_folder = false;
    while (builder->text_size < MAX_TEXT_SIZE && getline(&line, &capacity, listing) >= 0) {
        const size_t length = strcspn(line, "\r\n");
        line[length] = '\0';
        if (names_a_folder(line, length)) {
            line[length - 1] = '/';
            is_in_folder = !is_hidden_folder(line);
            folder = line[0] == '/' ? add_text(builder, line, "")
                                    : add_text(builder, top, line + (line[1] == '/' ? 2 : 0));
        } else if (is_in_folder && length > 0 && strcmp(line, ".") != 0 && strcmp(line, "..") != 0) {
            add_entry(builder, line, folder);
        }
    }
    const bool is_complete = feof(listing);
    free(line);
    (void)fclose(listing);
    return is_complete;
}

static size_t size_of_index(size_t entry_count, size_t text_size)
{
    return sizeof(index_header) + entry_count * sizeof(index_entry) + text_size;
}

/* A counting sort from the back, which keeps each bucket in the listings' order. */
static index_header *sort_into_index(const index_builder *builder, uint64_t stamp)
{
    index_header *header = builder->host->allocate(size_of_index(builder->count, builder->text_size), 1);
    index_entry *sorted = (index_entry *)(header + 1);
    header->stamp = stamp;
    header->text_size = (uint32_t)builder->text_size;
    for (size_t i = 0; i < builder->count; i++)
        header->starts[bucket_of_name(builder->text + builder->entries[i].name)]++;
    for (size_t bucket = 1; bucket <= BUCKET_COUNT; bucket++)
        header->starts[bucket] += header->starts[bucket - 1];
    for (size_t i = builder->count; i-- > 0;)
        sorted[--header->starts[bucket_of_name(builder->text + builder->entries[i].name)]] =
            builder->entries[i];
    memcpy(sorted + builder->count, builder->text, builder->text_size);
    return header;
}

static index_header *build_index(const quoin_host *host, char *const *tops, size_t count, uint64_t stamp)
{
    index_builder builder = {.host = host};
    add_text(&builder, "", "");
    size_t done = 0;
    while (done < count && read_listing(&builder, tops[done]))
        done++;
    index_header *header = done == count ? sort_into_index(&builder, stamp) : NULL;
    free(builder.entries);
    free(builder.text);
    return header;
}

static uint64_t stamp_of_listings(char *const *tops, size_t count)
{
    uint64_t stamp = INDEX_LAYOUT;
    for (size_t i = 0; i < count; i++) {
        struct stat status = {0};
        FILE *listing = open_listing(tops[i], &status);
        if (listing)
            (void)fclose(listing);
        const int64_t facts[] = {status.st_size, status.st_mtim.tv_sec, status.st_mtim.tv_nsec};
        stamp = hash_bytes(stamp, facts, sizeof facts);
    }
    return stamp;
}

static bool is_current(const quoin_file *cached, uint64_t stamp)
{
    const index_header *header =
        cached && cached->size > sizeof *header ? (const index_header *)cached->bytes : NULL;
    return header && header->stamp == stamp && cached->bytes[cached->size - 1] == '\0' &&
           cached->size == size_of_index(header->starts[BUCKET_COUNT], header->text_size);
}

name_index *open_name_index(const quoin_host *host, char *const *tops, size_t count)
{
    uint64_t key = 1;
    for (size_t i = 0; i < count; i++)
        key = hash_bytes(key, tops[i], strlen(tops[i]) + 1);
    char cache_name[64];
    (void)snprintf(cache_name, sizeof cache_name, "kpathsea/%016" PRIx64 ".index", key);
    const uint64_t stamp = stamp_of_listings(tops, count);

    name_index *index = host->allocate(1, sizeof *index);
    index->host = host;
    index->cached = host->files->read_cache(cache_name);
    if (is_current(index->cached, stamp)) {
        index->header = (const index_header *)index->cached->bytes;
        return index;
    }
    index->header = index->built = build_index(host, tops, count, stamp);
    if (!index->built) {
        close_name_index(index);
        return NULL;
    }
    host->files->write_cache(cache_name, index->built,
                             size_of_index(index->built->starts[BUCKET_COUNT], index->built->text_size));
    return index;
}

void close_name_index(name_index *index)
{
    index->host->files->drop(index->cached);
    free(index->built);
    free(index);
}

void visit_bucket(const name_index *index, uint32_t bucket,
                  void (*visit)(void *context, const char *name, const char *folder), void *context)
{
    const index_header *header = index->header;
    const index_entry *entries = (const index_entry *)(header + 1);
    const uint32_t count = header->starts[BUCKET_COUNT];
    const char *text = (const char *)(entries + count);
    for (uint32_t i = header->starts[bucket]; i < header->starts[bucket + 1] && i < count; i++)
        if (entries[i].name < header->text_size && entries[i].folder < header->text_size)
            visit(context, text + entries[i].name, text + entries[i].folder);
}
