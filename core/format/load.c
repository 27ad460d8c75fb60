/* Checking a format file and mapping it. */
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/format/format_file.h"
#include "core/format/sections.h"
#include "core/input/files.h"

struct format_file {
    int descriptor;
    struct stat status;
    const char *bytes; /* the whole file, mapped for reading */
};

const format_header *header_of_format(const format_file *format)
{
    return (const format_header *)format->bytes;
}

static const format_extent *table_of(const format_file *format)
{
    return (const format_extent *)(header_of_format(format) + 1);
}

static bool inputs_are_sound(const format_header *header)
{
    uint64_t at = sizeof *header + (uint64_t)header->section_count * sizeof(format_extent);
    for (uint32_t i = 0; i < header->input_count; i++) {
        const format_input *entry = (const format_input *)((const char *)header + at);
        if (header->front_size - at <= sizeof *entry || entry->size <= sizeof *entry ||
            entry->size > header->front_size - at || entry->size % sizeof(uint64_t) != 0 ||
            ((const char *)entry)[entry->size - 1] != '\0')
            return false;
        at += entry->size;
    }
    return true;
}

static bool front_is_sound(const format_header *header, uint64_t file_size)
{
    const size_t skipped = offsetof(format_header, front_size);
    return header->file_size == file_size && header->front_size <= file_size &&
           header->front_size >= sizeof *header + (uint64_t)header->section_count * sizeof(format_extent) &&
           header->front_hash ==
               hash_bytes(0, (const char *)header + skipped, header->front_size - skipped) &&
           !header->name[sizeof header->name - 1] && !header->date[sizeof header->date - 1] &&
           inputs_are_sound(header);
}

static bool sections_are_sound(const format_file *format)
{
    const format_header *header = header_of_format(format);
    const bool is_untouched =
        format->status.st_mtim.tv_sec == header->written && format->status.st_mtim.tv_nsec == 0;
    uint64_t hash = 0;
    for (size_t i = 0; i < header->section_count; i++) {
        const format_extent extent = table_of(format)[i];
        const format_section *section = format_section_at(i);
        if (extent.offset > header->file_size || extent.size > header->file_size - extent.offset ||
            (!section->space && extent.size != section->block_size))
            return false;
        if (!is_untouched)
            hash = hash_bytes(hash, format->bytes + extent.offset, extent.size);
    }
    return is_untouched || hash == header->sections_hash;
}

static quoin_status check_format(const format_file *format, quoin_message *cause)
{
    const format_header *header = header_of_format(format);
    if (memcmp(header->magic, FORMAT_MAGIC, sizeof header->magic) != 0)
        return quoin_fail(cause, "it is not a format of Quoin's");
    if (!front_is_sound(header, (uint64_t)format->status.st_size))
        return quoin_fail(cause, "it is damaged or cut short");
    if (header->fingerprint != engine_fingerprint() || header->section_count != format_section_count())
        return quoin_fail(cause, "it is stale: another build of Quoin (version %.20s) made it",
                          header->version);
    return sections_are_sound(format) ? QUOIN_DONE : quoin_fail(cause, "it is damaged");
}

static quoin_status map_whole(format_file *format, quoin_message *cause)
{
    if (format->descriptor < 0 || fstat(format->descriptor, &format->status) != 0)
        return quoin_fail(cause, "%s", strerror(errno));
    if (!S_ISREG(format->status.st_mode) || (size_t)format->status.st_size < sizeof(format_header))
        return quoin_fail(cause, "it is not a format of Quoin's");
    void *bytes = mmap(NULL, (size_t)format->status.st_size, PROT_READ, MAP_PRIVATE, format->descriptor, 0);
    if (bytes == MAP_FAILED)
        return quoin_fail(cause, "%s", strerror(errno));
    format->bytes = bytes;
    return QUOIN_DONE;
}

format_file *open_format(const char *path, quoin_message *cause)
{
    format_file *format = allocate_zeroed(1, sizeof *format);
    format->descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (map_whole(format, cause) == QUOIN_DONE && check_format(format, cause) == QUOIN_DONE)
        return format;
    close_format(format);
    return NULL;
}

const char *changed_format_input(const format_file *format)
{
    const format_header *header = header_of_format(format);
    const char *next = (const char *)(table_of(format) + header->section_count);
    for (uint32_t i = 0; i < header->input_count; i++) {
        const format_input *entry = (const format_input *)next;
        const char *path = next + sizeof *entry;
        if (file_stamp(path) != entry->stamp)
            return path;
        next += entry->size;
    }
    return NULL;
}

static quoin_status map_arena(arena *space, int descriptor, format_extent extent, quoin_message *cause)
{
    if (extent.size > space->reserved)
        return quoin_fail(cause, "the limit on address space leaves too little %s", space->name);
    if (extent.size > 0 && mmap(space->base, extent.size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_FIXED,
                                descriptor, (off_t)extent.offset) == MAP_FAILED)
        return quoin_fail(cause, "%s", strerror(errno));
    space->used = extent.size;
    return QUOIN_DONE;
}

bool map_format(const format_file *format, quoin_message *cause)
{
    for (size_t i = 0; i < format_section_count(); i++) {
        const format_section *section = format_section_at(i);
        const format_extent extent = table_of(format)[i];
        if (!section->space)
            memcpy(section->block, format->bytes + extent.offset, extent.size);
        else if (map_arena(section->space, format->descriptor, extent, cause) != QUOIN_DONE)
            return false;
    }
    return true;
}

void close_format(format_file *format)
{
    if (format->bytes)
        (void)munmap((void *)format->bytes, (size_t)format->status.st_size);
    if (format->descriptor >= 0)
        (void)close(format->descriptor);
    free(format);
}
