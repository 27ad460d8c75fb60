#include "core/format/subsystems.h"

#include "core/report/error.h"

// clang-format off
#define CORE_SUBSYSTEMS(PART) \
    PART(image) \
    PART(report) \
    PART(token) \
    PART(meaning) \
    PART(primitive) \
    PART(parameter) \
    PART(node) \
    PART(group) \
    PART(input) \
    PART(expand) \
    PART(font) \
    PART(language) \
    PART(protrusion) \
    PART(math_parameter) \
    PART(math) \
    PART(ship) \
    PART(build) \
    PART(page) \
    /* Last, so that a plugin cannot take the name of a primitive of the core. */ \
    PART(plugin_primitive)
// clang-format on

#define DECLARE(name) extern const subsystem name##_subsystem;
#define ADDRESS(name) &name##_subsystem,

CORE_SUBSYSTEMS(DECLARE)

enum {
    MAX_SUBSYSTEMS = 48
};

/* Ends with NULL. */
static const subsystem *parts[MAX_SUBSYSTEMS + 1] = {CORE_SUBSYSTEMS(ADDRESS)};

void add_subsystem(const subsystem *part)
{
    size_t count = 0;
    while (parts[count])
        count++;
    if (count == MAX_SUBSYSTEMS)
        internal_error("subsystems");
    parts[count] = part;
}

static void run_step(void (*step)(void))
{
    if (step)
        step();
}

void set_up_subsystems(void)
{
    for (size_t i = 0; parts[i]; i++)
        run_step(parts[i]->setup);
}

void start_subsystems_fresh(void)
{
    for (size_t i = 0; parts[i]; i++)
        run_step(parts[i]->start_fresh);
}

void resume_subsystems(void)
{
    for (size_t i = 0; parts[i]; i++)
        run_step(parts[i]->after_load);
}

void prepare_subsystems_for_dump(void)
{
    for (size_t i = 0; parts[i]; i++)
        run_step(parts[i]->before_dump);
}
