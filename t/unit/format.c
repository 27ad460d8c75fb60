/* Dump and load: random state comes back from a format file, and a file with changed bytes is refused. */
#include <fcntl.h>
#include <unistd.h>

#include "core/format/format_file.h"
#include "core/format/sections.h"
#include "core/state/meanings.h"
#include "core/state/parameters.h"
#include "t/support/tap.h"

enum {
    SAMPLES = 5000
};

typedef struct {
    char name[16];
    int32_t character, count;
    glue_spec skip;
} sample;

static int32_t register_of(int index)
{
    return index * 13 % REGISTER_COUNT;
}

static void assign_randomly(sample *samples)
{
    for (int i = 0; i < SAMPLES; i++) {
        sample *made = &samples[i];
        (void)snprintf(made->name, sizeof made->name, "%x.%d", random_word(), i);
        made->character = random_between(0, MAX_CHARACTER);
        made->count = (int32_t)random_word();
        made->skip =
            (glue_spec){.width = random_between(1, MAX_DIMENSION), .shrink = random_between(0, UNITY)};
        define_cs(intern_cs(made->name, strlen(made->name)), CMD_CHAR_GIVEN, made->character, true);
        assign_word(SLOT_COUNTS + register_of(i), made->count, true);
        assign_glue(SLOT_SKIPS + register_of(i), made->skip, true);
    }
}

static int count_in_force(const sample *samples)
{
    int count = 0;
    for (int i = 0; i < SAMPLES; i++) {
        const sample *wanted = &samples[i];
        const cs_id cs = find_cs(wanted->name, strlen(wanted->name));
        const glue_spec skip = glue_parameter(SLOT_SKIPS + register_of(i));
        count += cs != NO_CS && meanings[cs].modifier == wanted->character &&
                 integer_parameter(SLOT_COUNTS + register_of(i)) == wanted->count &&
                 skip.width == wanted->skip.width && skip.shrink == wanted->skip.shrink;
    }
    return count;
}

static bool flip_byte(int file, uint64_t offset)
{
    uint8_t byte = 0;
    if (pread(file, &byte, 1, (off_t)offset) != 1)
        return false;
    byte ^= 0xFF;
    return pwrite(file, &byte, 1, (off_t)offset) == 1;
}

static bool is_refused(const char *cause)
{
    quoin_message message;
    format_file *format = open_format("random.fmt", &message);
    if (format)
        close_format(format);
    return !format && strstr(message.text, cause);
}

static void check_damage(int file, const format_header *header)
{
    const format_extent *table = (const format_extent *)(header + 1);
    bool all_refused = true;
    for (uint64_t offset = 0; offset < header->front_size; offset++)
        all_refused &= flip_byte(file, offset) && is_refused("it is") && flip_byte(file, offset);
    check(all_refused, "a change to any byte of the header is noticed");
    for (uint32_t i = 0; i < header->section_count; i++) {
        const uint64_t offset = table[i].offset + (table[i].size ? random_word() % table[i].size : 0);
        if (table[i].size)
            all_refused &= flip_byte(file, offset) && is_refused("damaged") && flip_byte(file, offset);
    }
    check(all_refused, "so is one to a random byte of each section");
}

static bool write_with_sound_hash(int file, format_header *header)
{
    const size_t skipped = offsetof(format_header, front_size);
    header->front_hash = hash_bytes(0, (const char *)header + skipped, header->front_size - skipped);
    return pwrite(file, header, header->front_size, 0) > 0;
}

static void check_forgery(int file, format_header *header)
{
    header->input_count++;
    check(write_with_sound_hash(file, header) && is_refused("damaged"),
          "a list of inputs that runs past its end");
    header->input_count--;
    header->name[sizeof header->name - 1] = 'x';
    check(write_with_sound_hash(file, header) && is_refused("damaged"), "a name with no end");
    header->name[sizeof header->name - 1] = '\0';
}

static void check_staleness(int file, format_header *header)
{
    header->fingerprint++;
    check(write_with_sound_hash(file, header) && is_refused("stale"), "another engine's format is stale");
}

/* The dump is made in a child process, so that this one loads it into a state that has never held it. */
int main(void)
{
    static sample samples[SAMPLES], later[SAMPLES];
    quoin_message message;
    set_up_subsystems();
    (void)engine_fingerprint();
    (void)random_word();
    (void)fflush(stdout);
    int channel[2];
    if (pipe(channel) != 0)
        return EXIT_FAILURE;
    if (fork() == 0) {
        start_subsystems_fresh();
        assign_randomly(samples);
        prepare_subsystems_for_dump();
        FILE *out = write_format("random.fmt", "random", "", &message) ? fdopen(channel[1], "w") : NULL;
        _exit(!out || fwrite(samples, sizeof samples, 1, out) != 1 || fclose(out) != 0);
    }
    (void)close(channel[1]);
    check(fread(samples, sizeof samples, 1, fdopen(channel[0], "r")) == 1, "the format is written");

    format_file *format = open_format("random.fmt", &message);
    if (!check(format && map_format(format, &message), "it loads"))
        return done_testing();
    resume_subsystems();
    check_number(count_in_force(samples), SAMPLES, "meanings and registers come back");
    assign_randomly(later);
    check_number(count_in_force(later), SAMPLES, "the loaded state can be changed and extended");

    const size_t front_size = header_of_format(format)->front_size;
    format_header *header = memcpy(allocate(front_size), header_of_format(format), front_size);
    close_format(format);
    const int file = open("random.fmt", O_RDWR);
    check_damage(file, header);
    check_forgery(file, header);
    check_staleness(file, header);
    free(header);
    return done_testing();
}
