/* Weighing every line that could end at one place, and making the best of them new breakpoints. */
#include "core/paragraph/breaker.h"

#include <stdlib.h>

#include "core/paragraph/protrusion.h"
#include "core/state/arithmetic.h"

enum {
    FIRST_CAPACITY = 64,
    DECENT_BADNESS = 12,
    LOOSE_BADNESS = 99,
    OVERFULL = INFINITE_BADNESS + 1,
    MAX_LINE_DEMERITS = 100000000
};

typedef struct {
    int32_t badness;
    fitness fit;
    scaled shortfall, glue;
} line_rating;

typedef struct {
    int64_t demerits;
    break_id from;
    line_rating rating;
} candidate;

typedef struct {
    breaker *owner;
    const break_place *place;
    candidate best[FIT_COUNT]; /* among lines of the class in hand */
    int64_t least_demerits;
    scaled right_allowance; /* protrusion, less the local box */
    bool knows_next_start;
    extent next_start;
    scaled next_protrusion;
} trial;

static scaled clamp(int64_t value)
{
    return value > MAX_INTEGER ? MAX_INTEGER : value < -MAX_INTEGER ? -MAX_INTEGER : (scaled)value;
}

static bool protrusion_counts(const breaker *self)
{
    return self->settings->protrude_chars > 1;
}

static scaled protrusion_after(node_ref node)
{
    const bool has_post = type_of(node) == NODE_DISC && as_disc(node)->post;
    return protrusion_of(has_post ? as_disc(node)->post : find_left_edge(node, true), MARGIN_LEFT);
}

static scaled protrusion_before(const breaker *self, node_ref node)
{
    if (!node)
        return 0;
    if (type_of(node) == NODE_DISC && as_disc(node)->pre)
        return protrusion_of(last_node_of(as_disc(node)->pre), MARGIN_RIGHT);
    return protrusion_of(find_right_edge(self->head, prev_of(node)), MARGIN_RIGHT);
}

/* Takes off what every line from this breakpoint has besides the paragraph's own nodes. */
static extent less_fixed_parts(const breaker *self, extent totals)
{
    totals.width -=
        self->background.width + (self->local_par ? as_local_par(self->local_par)->left_width : 0);
    totals.shrink -= self->background.shrink;
    for (int order = 0; order < ORDER_COUNT; order++)
        totals.stretch[order] -= self->background.stretch[order];
    return totals;
}

static break_id add_breakpoint(breaker *self)
{
    if (self->break_count == self->break_capacity) {
        self->break_capacity = self->break_capacity ? 2 * self->break_capacity : FIRST_CAPACITY;
        self->breaks = reallocate(self->breaks, self->break_capacity * sizeof *self->breaks);
    }
    return self->break_count++;
}

void start_breakpoints(breaker *self)
{
    self->break_count = 0;
    self->first_active = add_breakpoint(self);
    self->breaks[self->first_active] = (breakpoint){
        .start = less_fixed_parts(self, (extent){0}),
        .next_active = NO_BREAK,
        .line = self->first_line,
        .local_par = self->local_par,
        .left_protrusion = protrusion_counts(self) ? protrusion_after(next_of(self->head)) : 0,
        .fit = FIT_DECENT,
    };
}

/* Font expansion takes up what it can. Since it comes in steps, half a step is always left to the glue,
 * which LuaTeX counts as stretch even when the glyphs shrink. */
static int64_t shortfall_after_expansion(const trial *self, const breakpoint *from, int64_t shortfall)
{
    const expansion_limits limits = self->owner->expansion;
    const extent *end = &self->place->totals;
    const int64_t sign = shortfall > 0 ? 1 : -1;
    const int64_t room = shortfall > 0 ? end->font_stretch - from->start.font_stretch
                                       : end->font_shrink - from->start.font_shrink;
    if (shortfall == 0 || room <= 0)
        return shortfall;
    if (room <= sign * shortfall)
        return shortfall - sign * room;
    const int32_t steps =
        limits.step ? (shortfall > 0 ? limits.max_stretch : limits.max_shrink) / limits.step : 0;
    return room / (steps > 0 ? steps : 1) / 2;
}

static line_rating rate_stretched(scaled amount, scaled stretch)
{
    const int32_t bad = badness(amount, stretch);
    const fitness fit = bad > LOOSE_BADNESS ? FIT_VERY_LOOSE : bad > DECENT_BADNESS ? FIT_LOOSE : FIT_DECENT;
    return (line_rating){bad, fit, amount, stretch};
}

static line_rating rate_shrunk(scaled amount, scaled shrink)
{
    const int32_t bad = amount > shrink ? OVERFULL : badness(amount, shrink);
    return (line_rating){bad, bad > DECENT_BADNESS ? FIT_TIGHT : FIT_DECENT, -amount, amount ? shrink : 0};
}

/* Whether the line has infinite stretch, leaving aside `except`. */
static bool has_infinite_stretch(const extent *end, const extent *start, glue_spec except)
{
    for (int order = ORDER_FI; order < ORDER_COUNT; order++)
        if (end->stretch[order] - start->stretch[order] !=
            (order == except.stretch_order ? except.stretch : 0))
            return true;
    return false;
}

/* \lastlinefit: the last line's glue is set as that of the line before it, or by a share of that. */
static line_rating rate_last_line(const trial *self, const breakpoint *from, scaled shortfall)
{
    const line_rating natural = {.fit = FIT_DECENT};
    const extent *end = &self->place->totals;
    if (from->shortfall == 0 || from->glue <= 0 ||
        has_infinite_stretch(end, &from->start, as_glue(self->owner->par_fill_skip)->spec))
        return natural;
    const scaled give =
        clamp(from->shortfall > 0 ? end->stretch[ORDER_NORMAL] - from->start.stretch[ORDER_NORMAL]
                                  : end->shrink - from->start.shrink);
    if (give <= 0)
        return natural;
    int64_t change = scale_rounded(give, from->shortfall, from->glue);
    const int32_t share = self->owner->settings->last_line_fit;
    if (share < 1000 && llabs(change) <= MAX_DIMENSION)
        change = scale_rounded(change, share, 1000);
    if (change == 0)
        return natural;
    const scaled used = change > 0 ? (change > shortfall ? shortfall : (scaled)change)
                                   : (change < -give ? -give : (scaled)change);
    const line_rating rating = used > 0 ? rate_stretched(used, give) : rate_shrunk(-used, give);
    return (line_rating){rating.badness, rating.fit, shortfall, used};
}

static line_rating rate_line(const trial *self, const breakpoint *from, scaled line_width)
{
    const extent *end = &self->place->totals, *start = &from->start;
    int64_t shortfall =
        line_width - (end->width - start->width) + from->left_protrusion + self->right_allowance;
    if (self->owner->settings->adjust_spacing > 1)
        shortfall = shortfall_after_expansion(self, from, shortfall);
    const bool is_last = !self->place->node;
    line_rating rating;
    if (shortfall <= 0)
        rating = rate_shrunk(clamp(-shortfall), clamp(end->shrink - start->shrink));
    else if (!has_infinite_stretch(end, start, (glue_spec){0}))
        rating = rate_stretched(clamp(shortfall),
                                clamp(end->stretch[ORDER_NORMAL] - start->stretch[ORDER_NORMAL]));
    else if (is_last && self->owner->fits_last_line)
        return rate_last_line(self, from, clamp(shortfall));
    else
        return (line_rating){.fit = FIT_DECENT};
    if (is_last)
        rating.shortfall = rating.glue = 0;
    return rating;
}

static int64_t line_demerits(const trial *self, const breakpoint *from, line_rating rating)
{
    const break_settings *settings = self->owner->settings;
    const int64_t base = (int64_t)settings->line_penalty + rating.badness, penalty = self->place->penalty;
    int64_t demerits = llabs(base) >= INFINITE_BADNESS ? MAX_LINE_DEMERITS : base * base;
    if (penalty > EJECT_PENALTY)
        demerits += penalty * llabs(penalty);
    if (self->place->is_hyphenated && from->is_hyphenated)
        demerits += self->place->node ? settings->double_hyphen_demerits : settings->final_hyphen_demerits;
    if (abs((int)rating.fit - (int)from->fit) > 1)
        demerits += settings->adjacent_demerits;
    return demerits;
}

static void record_candidate(trial *self, break_id id, line_rating rating, bool is_last_resort)
{
    const breakpoint *from = &self->owner->breaks[id];
    const int64_t own = is_last_resort ? 0 : line_demerits(self, from, rating), total = own + from->demerits;
    if (UNLIKELY(self->owner->is_tracing))
        trace_feasible_break(self->owner, self->place, id, rating.badness, is_last_resort ? NULL : &own);
    if (total > self->best[rating.fit].demerits)
        return;
    self->best[rating.fit] = (candidate){total, id, rating};
    if (total < self->least_demerits)
        self->least_demerits = total;
}

static void forget_candidates(trial *self)
{
    self->least_demerits = AWFUL_DEMERITS;
    for (int fit = 0; fit < FIT_COUNT; fit++)
        self->best[fit].demerits = AWFUL_DEMERITS;
}

/* The link that leads on from `before`, which is NO_BREAK at the front of the active list. */
static break_id *active_link(breaker *self, break_id before)
{
    return before == NO_BREAK ? &self->first_active : &self->breaks[before].next_active;
}

static void find_next_start(trial *self)
{
    breaker *owner = self->owner;
    const node_ref node = self->place->node;
    self->next_start = less_fixed_parts(owner, totals_after_break(owner, node, self->place->is_hyphenated));
    self->next_protrusion = node && protrusion_counts(owner) ? protrusion_after(node) : 0;
    self->knows_next_start = true;
}

static break_id activate(trial *self, const candidate *chosen, break_id before)
{
    breaker *owner = self->owner;
    const break_id id = add_breakpoint(owner);
    break_id *link = active_link(owner, before);
    owner->breaks[id] = (breakpoint){
        .start = self->next_start,
        .next_active = *link,
        .previous = chosen->from,
        .line = wrapping_add(owner->breaks[chosen->from].line, 1),
        .demerits = clamp(chosen->demerits),
        .node = self->place->node,
        .local_par = owner->local_par,
        .left_protrusion = self->next_protrusion,
        .shortfall = chosen->rating.shortfall,
        .glue = chosen->rating.glue,
        .fit = chosen->rating.fit,
        .is_hyphenated = self->place->is_hyphenated,
    };
    *link = id;
    if (UNLIKELY(owner->is_tracing))
        trace_breakpoint(owner, id);
    return id;
}

/* Activates the candidates that \adjdemerits could still make the best. Returns the last one. */
static break_id activate_candidates(trial *self, break_id before)
{
    if (self->least_demerits == AWFUL_DEMERITS)
        return before;
    if (!self->knows_next_start)
        find_next_start(self);
    const int64_t limit = self->least_demerits + llabs(self->owner->settings->adjacent_demerits);
    for (int fit = 0; fit < FIT_COUNT; fit++)
        if (self->best[fit].demerits <= limit && self->best[fit].demerits < AWFUL_DEMERITS)
            before = activate(self, &self->best[fit], before);
    forget_candidates(self);
    return before;
}

/* Weighs the line from one active breakpoint, and returns whether that stays active. */
static bool weigh_line(trial *self, break_id id, scaled line_width)
{
    const breaker *owner = self->owner;
    const line_rating rating = rate_line(self, &owner->breaks[id], line_width);
    const bool stays = rating.badness <= INFINITE_BADNESS && self->place->penalty > EJECT_PENALTY;
    const bool is_last_resort = !stays && owner->is_final_pass && self->least_demerits == AWFUL_DEMERITS &&
                                owner->first_active == id && owner->breaks[id].next_active == NO_BREAK;
    if (is_last_resort || rating.badness <= owner->threshold)
        record_candidate(self, id, rating, is_last_resort);
    return stays;
}

void try_break(breaker *self, const break_place *place)
{
    trial attempt;
    attempt.owner = self;
    attempt.place = place;
    attempt.knows_next_start = false;
    attempt.right_allowance = (protrusion_counts(self) ? protrusion_before(self, place->node) : 0) -
                              (self->local_par ? as_local_par(self->local_par)->right_width : 0);
    forget_candidates(&attempt);

    /* Candidates compete within a class: one line number, or all those from the easy line on. */
    int32_t class_line = INT32_MIN;
    scaled line_width = 0;
    break_id before = NO_BREAK;
    for (break_id id = self->first_active; id != NO_BREAK; id = self->breaks[id].next_active) {
        const int32_t line = self->breaks[id].line;
        if (line > class_line) {
            if (class_line != self->easy_line)
                before = activate_candidates(&attempt, before);
            class_line = line > self->easy_line ? MAX_INTEGER : line;
            line_width = shape_of_line(self->settings, line).width;
        }
        if (weigh_line(&attempt, id, line_width))
            before = id;
        else
            *active_link(self, before) = self->breaks[id].next_active;
    }
    activate_candidates(&attempt, before);
}
