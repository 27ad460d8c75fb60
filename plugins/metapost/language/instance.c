/* The life of an instance, and the functions of mp_system. */
#include "interpreter.h"

#include "../stack.h"

#include <time.h>

/* The first time, there is a reserve for the error message. */
static void run_out_of_memory(void *context)
{
    interpreter *mp = context;
    const bool can_speak = mp->frame && !mp->is_starved && mp->is_running;
    mp->is_starved = mp->has_ended = mp->memory.may_use_reserve = true;
    mp->report.status = STATUS_FATAL;
    mp->report.capture = NULL;
    if (can_speak)
        stop_fatally(mp, "A loop or a macro that adds to something without end is the usual cause.",
                     "MetaPost capacity exceeded, sorry [main memory size=%d]", HEAP_LIMIT);
    longjmp(mp->escape, 1);
}

static void set_whole_internal(interpreter *mp, internal_code code, int whole)
{
    set_internal(mp, (int)code, number_value(from_integer(whole)));
}

static void set_date(interpreter *mp)
{
    static const char months[][4] = {"JAN", "FEB", "MAR", "APR", "MAY", "JUN",
                                     "JUL", "AUG", "SEP", "OCT", "NOV", "DEC"};
    bool is_utc = false;
    const time_t start = (time_t)mp->settings.host->start_time(&is_utc);
    struct tm date = {0};
    (is_utc ? gmtime_r : localtime_r)(&start, &date);
    set_whole_internal(mp, INTERNAL_YEAR, date.tm_year + 1900);
    set_whole_internal(mp, INTERNAL_MONTH, date.tm_mon + 1);
    set_whole_internal(mp, INTERNAL_DAY, date.tm_mday);
    set_whole_internal(mp, INTERNAL_HOUR, date.tm_hour);
    set_whole_internal(mp, INTERNAL_MINUTE, date.tm_min);
    set_whole_internal(mp, INTERNAL_TIME, date.tm_hour * 60 + date.tm_min);
    seed_random(&mp->random,
                mp->settings.random_seed ? mp->settings.random_seed : (int32_t)(start % INT32_MAX));
    say(mp, "This is Quoin's MetaPost, Version %s", METAPOST_VERSION);
    mp->report.terminal.is_on = false;
    say(mp, "  %d %s %d %d%d:%d%d", date.tm_mday, months[date.tm_mon], date.tm_year + 1900, date.tm_hour / 10,
        date.tm_hour % 10, date.tm_min / 10, date.tm_min % 10);
    mp->report.log.is_on = false;
    mp->report.terminal.is_on = !mp->report.is_batch;
    say(mp, "\n");
    mp->report.log.is_on = true;
}

static void start_instance(interpreter *mp)
{
    frame *bottom = NEW(&mp->memory, frame);
    *bottom = (frame){.kind = FRAME_SOURCE};
    mp->frame = bottom;
    mp->linear.dependents.next = mp->linear.dependents.previous = &mp->linear.dependents;
    mp->report.is_batch = mp->settings.is_batch;
    mp->report.terminal.is_on = !mp->report.is_batch;
    mp->report.log.is_on = true;
    mp->specials = new_picture(&mp->memory);
    define_primitives(mp);
    mp->token = symbol_token(mp->symbols.frozen[FROZEN_SEMICOLON]);
    set_date(mp);
    set_whole_internal(mp, INTERNAL_BOUNDARYCHAR, -1);
    set_whole_internal(mp, INTERNAL_DEFAULTCOLORMODEL, MODEL_RGB);
    set_whole_internal(mp, INTERNAL_RESTORECLIPCOLOR, 1);
    set_whole_internal(mp, INTERNAL_NUMBERPRECISION, PRECISION);
    set_whole_internal(mp, INTERNAL_HPPP, 1);
    set_whole_internal(mp, INTERNAL_VPPP, 1);
    set_whole_internal(mp, INTERNAL_TEXSCRIPTMODE, 1);
    set_internal(mp, INTERNAL_OUTPUTTEMPLATE, text_value(mp, "%j.%c"));
    set_internal(mp, INTERNAL_OUTPUTFORMAT, text_value(mp, "eps"));
    set_internal(mp, INTERNAL_NUMBERSYSTEM, text_value(mp, NUMBER_SYSTEM));
    set_internal(mp, INTERNAL_JOBNAME, text_value(mp, mp->settings.job_name));
    mp->settings.job_name = NULL;
}

static void drop_instance(interpreter *mp)
{
    close_files(mp);
    if (mp->unfinished)
        drop_figure(mp->unfinished);
    heap_clear(&mp->memory);
    free(mp);
}

/* Runs `work` where it may jump out. False if it did. */
static bool attempt(interpreter *mp, void (*work)(interpreter *mp, void *data), void *data)
{
    jmp_buf outer;
    memcpy(outer, mp->escape, sizeof outer);
    volatile bool is_whole = false;
    if (setjmp(mp->escape) == 0) {
        work(mp, data);
        is_whole = true;
    }
    memcpy(mp->escape, outer, sizeof outer);
    return is_whole;
}

static void start_work(interpreter *mp, void *data)
{
    (void)data;
    start_instance(mp);
}

static interpreter *create_instance(const mp_settings *settings)
{
    interpreter *mp = calloc(1, sizeof *mp);
    if (!mp)
        return NULL;
    mp->settings = *settings;
    mp->memory = (heap){.exhausted = run_out_of_memory, .context = mp};
    if (attempt(mp, start_work, NULL))
        return mp;
    drop_instance(mp);
    return NULL;
}

/* ---- Running ---- */

/* A chunk may have ended in the middle of a statement, which is then forgotten. */
static void clear_input(interpreter *mp)
{
    mp->reading.kind = READING_NORMALLY;
    while (mp->frame->below)
        pop_frame(mp);
    while (mp->pending.count > 0)
        release_token(mp, mp->pending.items[--mp->pending.count]);
    drop_loops(mp);
}

static void end_job(interpreter *mp)
{
    mp->has_ended = true;
    for (size_t i = 0; i < mp->open_inputs; i++)
        say(mp, " )");
    if (mp->conditions.count > 0)
        say_line(mp, "(end occurred when if was incomplete)");
}

static void run_chunk(interpreter *mp, void *data)
{
    const figure_text *program = data;
    clear_input(mp);
    push_source(mp, SOURCE_CHUNK, new_string(&mp->memory, program->bytes, program->length));
    /* An `endgroup` passes in silence: an earlier chunk may have begun the group. */
    do
        release_value(mp, run_statement(mp));
    while (mp->command != COMMAND_STOP);
    end_job(mp);
}

static void end_output(interpreter *mp, void *data)
{
    (void)data;
    if (mp->has_ended && mp->figure_count > 0)
        say_line(mp, mp->figure_count == 1 ? "%d figure created." : "%d figures created.", mp->figure_count);
    say(mp, "\n");
}

static figure_text take_output(channel *from)
{
    const figure_text taken = {from->text.count ? from->text.items : NULL, from->text.count};
    from->text.count = 0;
    return taken;
}

static mp_result execute_chunk(interpreter *mp, figure_text program)
{
    if (mp->has_ended)
        return (mp_result){.status = mp->report.status};
    const bool outer_overflow = overflowed;
    overflowed = false;
    mp->stack_floor = lowest_safe_stack_address();
    mp->is_running = true;
    attempt(mp, run_chunk, &program);
    mp->is_running = false;
    attempt(mp, end_output, NULL);
    overflowed = outer_overflow;
    const mp_result result = {mp->report.status, take_output(&mp->report.terminal),
                              take_output(&mp->report.log), mp->figures};
    mp->figures = NULL;
    mp->figure_bytes = 0;
    if (mp->has_ended)
        close_files(mp);
    return result;
}

static mp_statistics measure_instance(const interpreter *mp)
{
    return (mp_statistics){mp->memory.size, mp->symbols.count, mp->most_parameters, mp->most_inputs};
}

/* ---- Questions from outside ---- */

static figure_path lend_path(interpreter *mp, const path *curve)
{
    RESERVE(&mp->memory, mp->lent_knots, curve->count);
    export_knots(mp->lent_knots.items, curve);
    return (figure_path){mp->lent_knots.items, curve->count, curve->is_cycle};
}

typedef struct fetching {
    figure_text name;
    mp_datum datum;
} fetching;

static void fetch_work(interpreter *mp, void *data)
{
    fetching *request = data;
    symbol *name = find_symbol(mp, request->name.bytes, request->name.length);
    variable *found = name && name->meaning.command == COMMAND_TAG ? name->meaning.variable : NULL;
    if (!found)
        return;
    const value *held = &found->value;
    settle(mp, &found->value);
    if (held->type == TYPE_BOOLEAN)
        request->datum = (mp_datum){DATUM_BOOLEAN, .truth = held->truth};
    else if (held->type == TYPE_NUMBER)
        request->datum = (mp_datum){DATUM_NUMBER, .number = to_double(held->number)};
    else if (held->type == TYPE_STRING)
        request->datum = (mp_datum){DATUM_STRING, .string = {held->string->bytes, held->string->length}};
    else if (held->type == TYPE_PATH)
        request->datum = (mp_datum){DATUM_PATH, .path = lend_path(mp, held->path)};
}

/* A fatal error may have struck in the middle of a change, so there are no answers after one. */
static mp_datum fetch_variable(interpreter *mp, figure_text name)
{
    fetching request = {name, {DATUM_NONE}};
    if (mp->report.status != STATUS_FATAL)
        attempt(mp, fetch_work, &request);
    return request.datum;
}

static double size_of_character(const interpreter *mp, const char *font_name, uint8_t code,
                                mp_dimension which)
{
    const font *face = loaded_font(mp, font_name);
    return face ? face->sizes[code][which] / 655.35 * (72.27 / 72) : 0;
}

typedef struct defining {
    const char *font;
    int prologues;
} defining;

static void define_work(interpreter *mp, void *data)
{
    const defining *request = data;
    mp->lent_text.count = 0;
    mp->report.capture = &mp->lent_text;
    say_font_definition(mp, request->font, request->prologues);
    mp->report.capture = NULL;
}

static figure_text define_font(interpreter *mp, const char *font_name, int prologues)
{
    if (mp->is_starved || !attempt(mp, define_work, &(defining){font_name, prologues}))
        return (figure_text){0};
    return (figure_text){mp->lent_text.items, mp->lent_text.count};
}

static side import_side(const mp_side *given)
{
    const point at = {from_double(given->x), from_double(given->y)};
    if (given->kind == SIDE_DIRECTION)
        return (side){is_origin(at) ? SIDE_OPEN : SIDE_DIRECTION, angle_of(at), from_double(given->tension),
                      at};
    return (side){given->kind, from_double(given->curl), from_double(given->tension), at};
}

typedef struct solving {
    const mp_draft_knot *knots;
    figure_path path;
} solving;

static void solve_work(interpreter *mp, void *data)
{
    solving *request = data;
    const size_t count = request->path.count;
    draft_knot *knots = heap_take(&mp->memory, count * sizeof *knots);
    for (size_t i = 0; i < count; i++) {
        const mp_draft_knot *given = &request->knots[i];
        knots[i] = (draft_knot){{from_double(given->x), from_double(given->y)},
                                import_side(&given->left),
                                import_side(&given->right)};
    }
    path *solved = solve_path(&mp->memory, knots, count, request->path.is_cycle);
    request->path = lend_path(mp, solved);
    drop_path(&mp->memory, solved);
    heap_give(&mp->memory, knots, count * sizeof *knots);
}

static figure_path solve_knots(interpreter *mp, const mp_draft_knot *knots, size_t count, bool is_cycle)
{
    solving request = {knots, {NULL, count, is_cycle}};
    const bool outer_overflow = overflowed;
    overflowed = false;
    const bool is_solved = attempt(mp, solve_work, &request) && !overflowed;
    overflowed = outer_overflow;
    return is_solved ? request.path : (figure_path){0};
}

#ifndef SYSTEM
#define SYSTEM scaled_system
#endif

const mp_system SYSTEM = {sizeof SYSTEM, QUOIN_VERSION,    create_instance, execute_chunk,     drop_instance,
                          define_font,   measure_instance, fetch_variable,  size_of_character, solve_knots};
