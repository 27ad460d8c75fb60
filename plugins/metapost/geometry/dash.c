/* Dash patterns. Each stroke of a picture is a dash that covers its range of x, and the pattern repeats after
 * the picture's width or, if that is more, its distance from the x axis. */
#include "picture.h"

void drop_dashes(heap *memory, dash_pattern *dropped)
{
    if (!dropped || --dropped->references > 0)
        return;
    if (dropped->source)
        drop_picture(memory, dropped->source);
    DISCARD(memory, dropped->dashes);
    DELETE(memory, dropped);
}

number dash_offset(const dash_pattern *pattern)
{
    if (!(pattern->period > 0))
        return 0;
    const number offset = -remainder_of(pattern->dashes.items[0].start, pattern->period);
    return offset < 0 ? offset + pattern->period : offset + 0;
}

static bool is_ordered(number a, number b, number c)
{
    return (a <= b && b <= c) || (a >= b && b >= c);
}

static bool retraces(const path *curve)
{
    for (size_t i = 0; i < segment_count(curve); i++) {
        const knot *from = &curve->knots[i], *to = knot_after(curve, i);
        const number start = from->at.x, first = from->right.x, second = to->left.x, end = to->at.x;
        const bool wavers = !is_ordered(start, first, second) || !is_ordered(start, second, end);
        if (wavers && compare_products(second - first, second - first, first - start, end - second) > 0)
            return true;
        if (!is_ordered(curve->knots[0].at.x, start, end))
            return true;
    }
    return false;
}

static dash_fault check_stroke(const object *item, const object *first)
{
    if (item->kind != OBJECT_STROKE)
        return DASHES_NOT_STROKES;
    for (int i = 0; i < 4; i++)
        if (item->color[i] != first->color[i])
            return DASHES_MIXED_COLORS;
    return retraces(item->path) ? DASHES_RETRACED : DASHES_GOOD;
}

static dash range_of(const object *stroke)
{
    const path *curve = stroke->path;
    const number start = curve->knots[0].at.x, end = curve->knots[segment_count(curve) % curve->count].at.x;
    return (dash){smaller(start, end), larger(start, end)};
}

/* A stroke that is itself dashed gives as many dashes as show on it. */
static void add_dashes(heap *memory, dash_pattern *pattern, const object *stroke)
{
    const dash whole = range_of(stroke);
    const dash_pattern *inner = stroke->dashes;
    const number scale = stroke->dash_scale, period = inner ? times(inner->period, scale) : 0;
    if (!inner || !(period > 0)) {
        APPEND(memory, pattern->dashes, whole);
        return;
    }
    number origin =
        whole.start - times(inner->dashes.items[0].start, scale) - times(dash_offset(inner), scale);
    // NOLINTNEXTLINE(cert-flp30-c): it ends when the sum stops growing
    for (; origin + period > origin; origin += period) {
        for (size_t i = 0; i < inner->dashes.count; i++) {
            const number start = origin + times(inner->dashes.items[i].start, scale);
            const number stop = origin + times(inner->dashes.items[i].stop, scale);
            if (start > whole.stop)
                return;
            if (stop >= whole.start)
                APPEND(memory, pattern->dashes,
                       (dash){larger(start, whole.start), smaller(stop, whole.stop)});
        }
    }
}

static int compare_dashes(const void *first, const void *second)
{
    const dash *a = first, *b = second;
    return a->start != b->start ? (a->start > b->start) - (a->start < b->start)
                                : (a->stop > b->stop) - (a->stop < b->stop);
}

/* With no gap between repetitions, the last dash runs on into the first. */
static void join_ends(dash_pattern *pattern)
{
    dash *dashes = pattern->dashes.items;
    if (pattern->dashes.count < 2)
        return;
    LAST(pattern->dashes).stop = dashes->stop + pattern->period;
    memmove(dashes, dashes + 1, --pattern->dashes.count * sizeof *dashes);
}

static dash_fault collect_dashes(heap *memory, dash_pattern *pattern, const picture *source)
{
    const object *items = source->objects.items;
    number left = LARGEST, right = -LARGEST;
    for (size_t i = 0; i < source->objects.count; i++) {
        const dash_fault fault = check_stroke(&items[i], items);
        if (fault != DASHES_GOOD)
            return fault;
        left = smaller(left, range_of(&items[i]).start);
        right = larger(right, range_of(&items[i]).stop);
        add_dashes(memory, pattern, &items[i]);
    }
    if (pattern->dashes.count == 0)
        return DASHES_GOOD;
    pattern->period = larger(right - left, magnitude(items->path->knots[0].at.y));
    qsort(pattern->dashes.items, pattern->dashes.count, sizeof(dash), compare_dashes);
    for (size_t i = 1; i < pattern->dashes.count; i++)
        if (pattern->dashes.items[i - 1].stop > pattern->dashes.items[i].start)
            return DASHES_RETRACED;
    if (pattern->period == right - left)
        join_ends(pattern);
    return DASHES_GOOD;
}

dash_pattern *make_dashes(heap *memory, const picture *source, dash_fault *fault)
{
    dash_pattern *pattern = NEW(memory, dash_pattern);
    *pattern = (dash_pattern){.references = 1};
    *fault = collect_dashes(memory, pattern, source);
    if (*fault != DASHES_GOOD || pattern->dashes.count == 0) {
        drop_dashes(memory, pattern);
        return NULL;
    }
    /* The copy goes without its own dashes, so that patterns never form a chain. */
    pattern->source = new_picture(memory);
    append_objects(memory, pattern->source, source, 0, source->objects.count);
    for (size_t i = 0; i < source->objects.count; i++) {
        object *item = &pattern->source->objects.items[i];
        drop_dashes(memory, item->dashes);
        item->dashes = NULL;
    }
    return pattern;
}
