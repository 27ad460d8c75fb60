#include "core/format/sections.h"

#include <quoin/plugin.h>
#include <string.h>

#include "core/registry/primitives.h"
#include "core/report/error.h"

enum {
    MAX_SECTIONS = 128
};

static struct {
    format_section all[MAX_SECTIONS];
    size_t count;
    uint64_t fingerprint;
} sections;

static void keep(format_section section)
{
    if (sections.count == MAX_SECTIONS)
        internal_error("format sections");
    sections.all[sections.count++] = section;
}

void format_keep_block(const char *name, void *block, size_t size)
{
    keep((format_section){.name = name, .block = block, .block_size = size});
}

void format_keep_arena(arena *space)
{
    keep((format_section){.name = space->name, .space = space});
}

size_t format_section_count(void)
{
    return sections.count;
}

const format_section *format_section_at(size_t index)
{
    return &sections.all[index];
}

static uint64_t hash_word(uint64_t hash, uint64_t word)
{
    hash = (hash ^ word) * 0x9E3779B97F4A7C15U;
    return hash ^ hash >> 32;
}

uint64_t hash_bytes(uint64_t hash, const void *bytes, size_t size)
{
    const char *next = bytes;
    uint64_t word = 0;
    for (size_t count = size / sizeof word; count > 0; count--, next += sizeof word) {
        memcpy(&word, next, sizeof word);
        hash = hash_word(hash, word);
    }
    word = 0;
    memcpy(&word, next, size % sizeof word);
    return hash_word(hash_word(hash, word), size);
}

uint64_t hash_text(uint64_t hash, const char *text)
{
    return hash_bytes(hash, text, strlen(text));
}

uint64_t engine_fingerprint(void)
{
    if (sections.fingerprint)
        return sections.fingerprint;
    uint64_t hash = hash_word(hash_text(FORMAT_LAYOUT, QUOIN_VERSION), sizeof(void *));
    for (size_t i = 0; i < sections.count; i++) {
        const format_section *section = &sections.all[i];
        hash = hash_word(hash_text(hash, section->name),
                         section->space ? section->space->used : section->block_size);
    }
    for (size_t i = 0; i < primitive_count(); i++) {
        const primitive *known = primitive_at(i);
        hash =
            hash_word(hash_text(hash, known->name), (uint64_t)known->code << 32 | (uint32_t)known->modifier);
    }
    sections.fingerprint = hash;
    return hash;
}
