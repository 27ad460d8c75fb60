/* Unknown numbers. Each is an independent cell or a linear form in the independent cells. An equation makes
 * the cell with the largest coefficient dependent, and takes it out of every other form. */
#include "interpreter.h"

/* A fraction this large, about 7/3, puts sums of coefficients at risk. */
#define UNSTABLE_COEFFICIENT UNITS_OR(626349397, 9557.333333333333333333333333333333)

/* A sum of coefficients below this is taken to have cancelled; so is a product up to half of it. */
static number noise_of(const form *f)
{
    return f->is_coarse ? UNITS_OR(8, 0.000122) : UNITS_OR(2685, 0.04096);
}

static form empty_form(interpreter *mp, size_t capacity, bool is_coarse, number constant)
{
    term *terms = capacity ? heap_take(&mp->memory, capacity * sizeof(term)) : NULL;
    return (form){terms, 0, (uint32_t)capacity, is_coarse, constant};
}

static void free_terms(interpreter *mp, form *f)
{
    if (f->capacity)
        heap_give(&mp->memory, f->terms, f->capacity * sizeof(term));
    f->terms = NULL;
    f->count = f->capacity = 0;
}

static void watch_term(interpreter *mp, term watched)
{
    if (magnitude(watched.coefficient) >= UNSTABLE_COEFFICIENT && !watched.cell->is_unstable) {
        watched.cell->is_unstable = true;
        APPEND(&mp->memory, mp->linear.unstable, watched.cell);
    }
}

static uint32_t largest_term(const form *f)
{
    uint32_t best = 0;
    for (uint32_t i = 1; i < f->count; i++)
        if (magnitude(f->terms[i].coefficient) > magnitude(f->terms[best].coefficient))
            best = i;
    return best;
}

static number largest_size(const form *f)
{
    return f->count ? magnitude(f->terms[largest_term(f)].coefficient) : 0;
}

static term *find_term(const form *f, const cell *wanted)
{
    for (uint32_t low = 0, high = f->count; low < high;) {
        term *middle = &f->terms[(low + high) / 2];
        if (middle->cell == wanted)
            return middle;
        if (middle->cell->serial > wanted->serial)
            low = (low + high) / 2 + 1;
        else
            high = (low + high) / 2;
    }
    return NULL;
}

static number remove_term(form *f, term *removed)
{
    const number coefficient = removed->coefficient;
    f->count--;
    memmove(removed, removed + 1, (size_t)(f->terms + f->count - removed) * sizeof(term));
    return coefficient;
}

static void negate_form(form *f)
{
    for (uint32_t i = 0; i < f->count; i++)
        f->terms[i].coefficient = -f->terms[i].coefficient;
    f->constant = -f->constant;
}

/* ---- Sums and products of forms ---- */

typedef struct addition {
    const form *addend;
    bool has_factor; /* without one, the two forms are on the same scale */
    number factor;   /* on the scale of the sum's coefficients */
    bool is_watched;
} addition;

static number added_coefficient(const addition *plan, const term *added)
{
    if (!plan->has_factor)
        return added->coefficient;
    return plan->addend->is_coarse ? times(plan->factor, added->coefficient)
                                   : times_fraction(plan->factor, added->coefficient);
}

static void add_form(interpreter *mp, form *sum, addition plan)
{
    const form *addend = plan.addend;
    const number noise = noise_of(sum);
    const number constant = !plan.has_factor ? addend->constant
                            : sum->is_coarse ? times(addend->constant, plan.factor)
                                             : times_fraction(addend->constant, plan.factor);
    sum->constant = checked_sum(sum->constant, constant);
    if (addend->count == 0)
        return;
    form merged = empty_form(mp, (size_t)sum->count + addend->count, sum->is_coarse, sum->constant);
    uint32_t kept = 0;
    for (const term *added = addend->terms; added < addend->terms + addend->count; added++) {
        while (kept < sum->count && sum->terms[kept].cell->serial > added->cell->serial)
            merged.terms[merged.count++] = sum->terms[kept++];
        term made = {added->cell, added_coefficient(&plan, added)};
        const bool is_shared = kept < sum->count && sum->terms[kept].cell == added->cell;
        if (is_shared)
            made.coefficient += sum->terms[kept++].coefficient;
        if (is_shared ? magnitude(made.coefficient) < noise
                      : plan.has_factor && magnitude(made.coefficient) <= noise / 2)
            continue;
        if (plan.is_watched && (is_shared || plan.has_factor))
            watch_term(mp, made);
        merged.terms[merged.count++] = made;
    }
    while (kept < sum->count)
        merged.terms[merged.count++] = sum->terms[kept++];
    free_terms(mp, sum);
    *sum = merged;
}

static void add_scaled_form(interpreter *mp, form *sum, number factor, const form *addend)
{
    add_form(mp, sum, (addition){addend, true, factor, true});
}

/* Drops the terms that a product has made negligible. */
static void prune(interpreter *mp, form *f)
{
    const number noise = noise_of(f) / 2;
    uint32_t count = 0;
    for (uint32_t i = 0; i < f->count; i++) {
        if (magnitude(f->terms[i].coefficient) <= noise)
            continue;
        watch_term(mp, f->terms[i]);
        f->terms[count++] = f->terms[i];
    }
    f->count = count;
}

static void multiply_form(interpreter *mp, form *f, number factor, bool is_fraction, bool coarsens)
{
    for (term *each = f->terms; each < f->terms + f->count; each++)
        each->coefficient = coarsens || is_fraction ? times_fraction(factor, each->coefficient)
                                                    : times(factor, each->coefficient);
    f->constant = is_fraction ? times_fraction(f->constant, factor) : times(f->constant, factor);
    f->is_coarse |= coarsens;
    prune(mp, f);
}

static void divide_form(interpreter *mp, form *f, number divisor, bool coarsens)
{
    for (term *each = f->terms; each < f->terms + f->count; each++) {
        if (!coarsens)
            each->coefficient = over(each->coefficient, divisor);
        else if (magnitude(divisor) < 8 * UNITY)
            each->coefficient = over(each->coefficient, divisor * 4096);
        else
            each->coefficient = over(from_fraction(each->coefficient), divisor);
    }
    f->constant = over(f->constant, divisor);
    f->is_coarse |= coarsens;
    prune(mp, f);
}

static void coarsen(interpreter *mp, form *f)
{
    if (!f->is_coarse)
        divide_form(mp, f, UNITY, true);
}

/* ---- Cells ---- */

static void link_cell(interpreter *mp, cell *linked, form f)
{
    cell *head = &mp->linear.dependents;
    linked->state = CELL_DEPENDENT;
    linked->form = f;
    linked->previous = head;
    linked->next = head->next;
    head->next->previous = linked;
    head->next = linked;
}

static void unlink_cell(cell *unlinked, cell_state state)
{
    unlinked->previous->next = unlinked->next;
    unlinked->next->previous = unlinked->previous;
    unlinked->state = state;
}

static cell *new_cell(interpreter *mp)
{
    cell *made = NEW(&mp->memory, cell);
    *made = (cell){0};
    return made;
}

static value dependent_value(interpreter *mp, form f)
{
    cell *made = new_cell(mp);
    link_cell(mp, made, f);
    return (value){.type = TYPE_LINEAR, .cell = made};
}

value new_independent(interpreter *mp)
{
    cell *made = new_cell(mp);
    made->state = CELL_INDEPENDENT;
    made->serial = ++mp->linear.serials;
    return (value){.type = TYPE_LINEAR, .cell = made};
}

static form form_of_cell(interpreter *mp, cell *original)
{
    if (original->state == CELL_INDEPENDENT) {
        form single = empty_form(mp, 1, false, 0);
        original->is_mentioned = true;
        if (original->quarterings <= 14)
            single.terms[single.count++] = (term){original, UNITS(1 << (28 - 2 * original->quarterings))};
        return single;
    }
    form copy = empty_form(mp, original->form.count, original->form.is_coarse, original->form.constant);
    for (; copy.count < original->form.count; copy.count++)
        copy.terms[copy.count] = original->form.terms[copy.count];
    return copy;
}

value copy_cell(interpreter *mp, cell *original)
{
    form copy = form_of_cell(mp, original);
    if (copy.count > 0)
        return dependent_value(mp, copy);
    free_terms(mp, &copy);
    return number_value(copy.constant);
}

static bool is_traced(const interpreter *mp, const cell *subject)
{
    return is_on(mp, TRACING_EQUATIONS) && (subject->owner || is_on(mp, TRACING_CAPSULES));
}

static void trace_cell(interpreter *mp, const char *prefix, const cell *subject, const form *f)
{
    begin_diagnostic(mp);
    say_line(mp, prefix);
    say_cell_name(mp, subject);
    say(mp, "=");
    say_form(mp, f);
    end_diagnostic(mp, false);
}

/* A dependent cell whose terms have all gone is known. */
static void retire_if_constant(interpreter *mp, cell *dependent)
{
    if (dependent->form.count > 0)
        return;
    unlink_cell(dependent, CELL_KNOWN);
    check_size(mp, dependent->form.constant);
    if (is_traced(mp, dependent))
        trace_cell(mp, "#### ", dependent, &dependent->form);
}

/* Lets four times each unstable cell stand in its place, which quarters its coefficients. */
static void stabilize(interpreter *mp)
{
    linear_system *system = &mp->linear;
    if (system->unstable.count == 0)
        return;
    for (cell *each = system->dependents.next, *next = NULL; each != &system->dependents; each = next) {
        form *f = &each->form;
        uint32_t count = 0;
        for (uint32_t i = 0; i < f->count; i++) {
            if (f->terms[i].cell->is_unstable && (f->terms[i].coefficient /= 4) == 0)
                continue;
            f->terms[count++] = f->terms[i];
        }
        f->count = count;
        next = each->next;
        retire_if_constant(mp, each);
    }
    while (system->unstable.count > 0) {
        cell *fixed = system->unstable.items[--system->unstable.count];
        fixed->is_unstable = false;
        fixed->quarterings++;
    }
}

/* The dependent cell with the largest coefficient of `dying`, or NULL. */
static cell *find_heir(interpreter *mp, const cell *dying)
{
    cell *best[2] = {NULL, NULL};
    number size[2] = {0, 0};
    for (cell *each = mp->linear.dependents.next; each != &mp->linear.dependents; each = each->next) {
        const term *found = find_term(&each->form, dying);
        const bool scale = each->form.is_coarse;
        if (found && (!best[scale] || magnitude(found->coefficient) > size[scale])) {
            best[scale] = each;
            size[scale] = magnitude(found->coefficient);
        }
    }
    return best[0] && size[0] / 4096 >= size[1] ? best[0] : best[1];
}

/* Takes `dying` out of a form by adding a multiple of `zero`, in which its coefficient was `pivot`. */
static void cancel_term(interpreter *mp, form *f, term *dying, const form *zero, number pivot)
{
    number coefficient = remove_term(f, dying);
    if (zero->is_coarse && !f->is_coarse) {
        coarsen(mp, f);
        coefficient = from_fraction(coefficient);
    }
    add_scaled_form(mp, f, zero->is_coarse ? over(coefficient, -pivot) : fraction_of(coefficient, -pivot),
                    zero);
}

/* When an independent cell goes, one of those that depend on it becomes independent in its place. */
static void bequeath(interpreter *mp, const cell *dying)
{
    cell *heir = find_heir(mp, dying);
    if (!heir)
        return;
    const number pivot = remove_term(&heir->form, find_term(&heir->form, dying));
    form zero = empty_form(mp, (size_t)heir->form.count + 1, heir->form.is_coarse, heir->form.constant);
    zero.terms[zero.count++] = (term){heir, zero.is_coarse ? -UNITY : -FRACTION_ONE};
    for (uint32_t i = 0; i < heir->form.count; i++)
        zero.terms[zero.count++] = heir->form.terms[i];
    free_terms(mp, &heir->form);
    unlink_cell(heir, CELL_INDEPENDENT);
    heir->serial = ++mp->linear.serials;
    heir->quarterings = 0;
    heir->is_mentioned = true;
    for (cell *each = mp->linear.dependents.next, *next = NULL; each != &mp->linear.dependents; each = next) {
        term *found = find_term(&each->form, dying);
        next = each->next;
        if (found) {
            cancel_term(mp, &each->form, found, &zero, pivot);
            retire_if_constant(mp, each);
        }
    }
    free_terms(mp, &zero);
    stabilize(mp);
}

void release_cell(interpreter *mp, cell *released)
{
    if (released->state == CELL_DEPENDENT)
        unlink_cell(released, CELL_KNOWN);
    else if (released->state == CELL_INDEPENDENT && released->is_mentioned)
        bequeath(mp, released);
    free_terms(mp, &released->form);
    DELETE(&mp->memory, released);
}

/* An independent stray is needed while a cell that has an owner depends on it. */
static void mark_needed_strays(linear_system *system)
{
    for (size_t i = 0; i < system->strays.count; i++)
        system->strays.items[i]->is_needed = false;
    for (const cell *each = system->dependents.next; each != &system->dependents; each = each->next)
        for (uint32_t i = 0; !each->is_stray && i < each->form.count; i++)
            each->form.terms[i].cell->is_needed = true;
}

static bool has_live_term(const form *f)
{
    for (uint32_t i = 0; i < f->count; i++)
        if (!f->terms[i].cell->is_stray || f->terms[i].cell->is_needed)
            return true;
    return false;
}

static void sweep_strays(interpreter *mp)
{
    linear_system *system = &mp->linear;
    mark_needed_strays(system);
    for (size_t i = 0; i < system->strays.count; i++) {
        cell *stray = system->strays.items[i];
        if (stray->state == CELL_DEPENDENT && !has_live_term(&stray->form))
            unlink_cell(stray, CELL_KNOWN);
    }
    for (const cell *each = system->dependents.next; each != &system->dependents; each = each->next)
        for (uint32_t i = 0; i < each->form.count; i++)
            each->form.terms[i].cell->is_needed = true;
    size_t kept = 0;
    for (size_t i = 0; i < system->strays.count; i++) {
        cell *stray = system->strays.items[i];
        if (stray->state == CELL_DEPENDENT || (stray->state == CELL_INDEPENDENT && stray->is_needed)) {
            system->strays.items[kept++] = stray;
        } else {
            stray->is_mentioned = false;
            release_cell(mp, stray);
        }
    }
    system->strays.count = kept;
    system->next_sweep = 2 * kept + 64;
}

void abandon_cell(interpreter *mp, value abandoned)
{
    if (abandoned.type != TYPE_LINEAR)
        return;
    abandoned.cell->is_stray = true;
    APPEND(&mp->memory, mp->linear.strays, abandoned.cell);
    if (mp->linear.strays.count > mp->linear.next_sweep)
        sweep_strays(mp);
}

/* ---- Arithmetic on values ---- */

static void finish_arithmetic(interpreter *mp, value *v)
{
    if (v->cell->form.count == 0)
        unlink_cell(v->cell, CELL_KNOWN);
    stabilize(mp);
    settle(mp, v);
}

void negate_numeric(value *v)
{
    if (v->type == TYPE_NUMBER)
        v->number = 0 - v->number;
    else
        negate_form(&v->cell->form);
}

void add_numeric(interpreter *mp, value *sum, value addend)
{
    settle(mp, sum);
    settle(mp, &addend);
    if (sum->type == TYPE_NUMBER) {
        const value known = *sum;
        *sum = addend;
        addend = known;
    }
    if (addend.type == TYPE_NUMBER) {
        number *constant = sum->type == TYPE_NUMBER ? &sum->number : &sum->cell->form.constant;
        *constant = checked_sum(*constant, addend.number);
        return;
    }
    form *f = &sum->cell->form;
    const form *g = &addend.cell->form;
    if (g->is_coarse || largest_size(f) + largest_size(g) >= UNSTABLE_COEFFICIENT)
        coarsen(mp, f);
    add_form(mp, f, (addition){g, f->is_coarse != g->is_coarse, UNITY, true});
    release_value(mp, addend);
    finish_arithmetic(mp, sum);
}

void scale_numeric(interpreter *mp, value *v, number factor, bool is_fraction)
{
    settle(mp, v);
    if (v->type == TYPE_NUMBER) {
        v->number = is_fraction ? times_fraction(v->number, factor) : times(v->number, factor);
        return;
    }
    form *f = &v->cell->form;
    const bool coarsens =
        !f->is_coarse && !is_fraction &&
        compare_products(largest_size(f), magnitude(factor), UNSTABLE_COEFFICIENT - UNITS(1), UNITY) >= 0;
    multiply_form(mp, f, factor, is_fraction, coarsens);
    finish_arithmetic(mp, v);
}

void divide_numeric(interpreter *mp, value *v, number divisor)
{
    settle(mp, v);
    if (v->type == TYPE_NUMBER) {
        v->number = over(v->number, divisor);
        return;
    }
    form *f = &v->cell->form;
    divide_form(mp, f, divisor,
                !f->is_coarse && compare_products(largest_size(f), UNITY, UNSTABLE_COEFFICIENT - UNITS(1),
                                                  magnitude(divisor)) >= 0);
    finish_arithmetic(mp, v);
}

void add_multiple(interpreter *mp, value *sum, number factor, value *addend)
{
    settle(mp, sum);
    settle(mp, addend);
    if (addend->type == TYPE_NUMBER) {
        add_numeric(mp, sum, number_value(times(addend->number, factor)));
        return;
    }
    if (sum->type == TYPE_NUMBER)
        *sum = dependent_value(mp, empty_form(mp, 0, true, sum->number));
    coarsen(mp, &sum->cell->form);
    add_scaled_form(mp, &sum->cell->form, factor, &addend->cell->form);
    finish_arithmetic(mp, sum);
}

/* ---- Equations ---- */

static form form_of_value(interpreter *mp, value *v)
{
    settle(mp, v);
    return v->type == TYPE_NUMBER ? empty_form(mp, 0, false, v->number) : form_of_cell(mp, v->cell);
}

/* Rewrites zero = 0 as (the cell with the largest coefficient) = zero, and returns that cell. */
static cell *isolate(form *zero)
{
    term *largest = &zero->terms[largest_term(zero)];
    cell *solved = largest->cell;
    const number pivot = remove_term(zero, largest);
    zero->constant = 0 - (zero->is_coarse ? over(zero->constant, pivot) : fraction_of(zero->constant, pivot));
    zero->is_coarse = false;
    uint32_t count = 0;
    for (uint32_t i = 0; i < zero->count; i++) {
        const number ratio = fraction_of(zero->terms[i].coefficient, pivot);
        if (magnitude(ratio) > noise_of(zero) / 2)
            zero->terms[count++] = (term){zero->terms[i].cell, -ratio};
    }
    zero->count = count;
    return solved;
}

static void undo_quartering(form *f, int quarterings)
{
    uint32_t count = 0;
    for (int i = 0; i < quarterings; i++) {
        for (uint32_t j = 0; j < f->count; j++)
            f->terms[j].coefficient /= 4;
        f->constant /= 4;
    }
    for (uint32_t i = 0; i < f->count; i++)
        if (magnitude(f->terms[i].coefficient) > noise_of(f) / 2)
            f->terms[count++] = f->terms[i];
    f->count = count;
}

/* Consumes the form. */
static void eliminate_cell(interpreter *mp, form zero)
{
    cell *solved = isolate(&zero);
    if (is_traced(mp, solved))
        trace_cell(mp, "## ", solved, &zero);
    for (cell *each = mp->linear.dependents.next, *next = NULL; each != &mp->linear.dependents; each = next) {
        term *found = find_term(&each->form, solved);
        next = each->next;
        if (found) {
            add_scaled_form(mp, &each->form, remove_term(&each->form, found), &zero);
            retire_if_constant(mp, each);
        }
    }
    undo_quartering(&zero, solved->quarterings);
    solved->quarterings = 0;
    link_cell(mp, solved, zero);
    if (zero.count == 0) {
        unlink_cell(solved, CELL_KNOWN);
        check_size(mp, zero.constant);
    }
    stabilize(mp);
}

bool solve_equation(interpreter *mp, value left, value *right, number *difference)
{
    form zero = form_of_value(mp, &left), addend = form_of_value(mp, right);
    if (left.type == TYPE_LINEAR && left.cell->state == CELL_DEPENDENT) {
        release_value(mp, left);
        left = VACUOUS;
    }
    negate_form(&zero);
    if (addend.is_coarse && !zero.is_coarse) {
        for (uint32_t i = 0; i < zero.count; i++)
            zero.terms[i].coefficient = from_fraction(zero.terms[i].coefficient);
        zero.is_coarse = true;
    }
    add_form(mp, &zero, (addition){&addend, zero.is_coarse != addend.is_coarse, UNITY, false});
    free_terms(mp, &addend);
    *difference = zero.constant;
    const bool has_unknowns = largest_size(&zero) > 0;
    if (has_unknowns)
        eliminate_cell(mp, zero);
    else
        free_terms(mp, &zero);
    release_value(mp, left);
    settle(mp, right);
    return has_unknowns;
}
