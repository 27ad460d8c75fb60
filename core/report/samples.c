/* The handler may catch the input stack half changed. Levels and sources are never freed, so the worst that
 * it can read is a stale number, which the report checks. */
#include "core/report/samples.h"

#include <signal.h>
#include <time.h>
#include <unistd.h>

#include "core/format/image.h"
#include "core/input/text_source.h"

#ifndef sigev_notify_thread_id
#define sigev_notify_thread_id _sigev_un._tid
#endif

enum {
    SAMPLE_INTERVAL = 1000000, /* nanoseconds; the kernel may round it up to its tick */
    PLACE_BITS = 16,
    PLACE_COUNT = 1 << PLACE_BITS,
    MAX_PROBES = 64,
    MAX_DEPTH = 200, /* of the levels that one sample looks at */
};

static struct {
    timer_t timer;
    sampled_place *places;
    int64_t now, step;
    void (*on_sample)(int64_t time);
} sampler;

static int64_t thread_time(void)
{
    struct timespec time = {0};
    (void)clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return (int64_t)time.tv_sec * 1000000000 + time.tv_nsec;
}

/* NULL when the table is too full; whatever is first met that late is rare. */
static sampled_place *find_place(profile_section section, uint32_t subject, int32_t line)
{
    const uint32_t hash = (subject * 0x9E3779B1U + (uint32_t)line * 0x85EBCA77U) >> (32 - PLACE_BITS);
    for (uint32_t probe = 0; probe < MAX_PROBES; probe++) {
        sampled_place *place = &sampler.places[(hash + probe) % PLACE_COUNT];
        if (place->subject == 0)
            *place = (sampled_place){.section = section, .subject = subject, .line = line};
        if (place->section == section && place->subject == subject && place->line == line)
            return place;
    }
    return NULL;
}

static void count(profile_section section, uint32_t subject, int32_t line, bool is_innermost)
{
    sampled_place *place = subject ? find_place(section, subject, line) : NULL;
    if (!place || place->last_seen == sampler.now)
        return;
    place->last_seen = sampler.now;
    place->total += sampler.step;
    place->own += is_innermost ? sampler.step : 0;
}

/* \everyjob is read once the first file is open, though it is no part of it. */
static bool is_starting_up(void)
{
    return input_depth() >= 2 && input.bottom[2].kind == LEVEL_EVERY_JOB;
}

static void count_files(void)
{
    int32_t line = input.line;
    bool is_innermost = true;
    const text_source *source = current_source();
    for (int depth = 0; source && depth < MAX_DEPTH; depth++, source = source->outer) {
        if (source->kind == SOURCE_FILE) {
            const uint32_t file =
                source->number == 1 && is_starting_up() ? START_UP : (uint32_t)source->number;
            count(PROFILE_FILES, file, 0, is_innermost);
            count(PROFILE_LINES, file, line, is_innermost);
            is_innermost = false;
        }
        line = source->outer_line;
    }
}

static void count_macros(void)
{
    bool is_innermost = true;
    const input_level *level = input.top;
    for (int depth = 0; level > input.bottom && depth < MAX_DEPTH; depth++, level--) {
        if (level->kind == LEVEL_MACRO) {
            count(PROFILE_MACROS, level->macro, 0, is_innermost);
            is_innermost = false;
        }
    }
}

static void take_sample(int signal_number)
{
    (void)signal_number;
    const int64_t now = thread_time();
    sampler.step = now - sampler.now;
    sampler.now = now;
    count_files();
    count_macros();
    if (sampler.on_sample)
        sampler.on_sample(sampler.step);
}

bool start_sampling(void (*on_sample)(int64_t time))
{
    const struct sigaction action = {.sa_handler = take_sample, .sa_flags = SA_RESTART};
    struct sigevent event = {.sigev_notify = SIGEV_THREAD_ID, .sigev_signo = SIGPROF};
    event.sigev_notify_thread_id = gettid();
    if (sigaction(SIGPROF, &action, NULL) != 0 ||
        timer_create(CLOCK_THREAD_CPUTIME_ID, &event, &sampler.timer) != 0)
        return false;
    sampler.places = allocate_zeroed(PLACE_COUNT, sizeof *sampler.places);
    sampler.on_sample = on_sample;
    sampler.now = thread_time();
    const struct itimerspec period = {{0, SAMPLE_INTERVAL}, {0, SAMPLE_INTERVAL}};
    return timer_settime(sampler.timer, 0, &period, NULL) == 0;
}

samples stop_sampling(void)
{
    (void)timer_delete(sampler.timer);
    (void)signal(SIGPROF, SIG_IGN);
    return (samples){sampler.places, PLACE_COUNT, thread_time()};
}
