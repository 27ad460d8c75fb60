#include "core/paragraph/extensions.h"

#include <quoin/language.h>
#include <string.h>

#include "core/font/define.h"
#include "core/font/font.h"
#include "core/format/subsystem.h"
#include "core/registry/plugins.h"
#include "core/report/error.h"
#include "core/state/arithmetic.h"

static struct {
    bool mixes_expansion;
    slot_id step, stretch, shrink;
    image_ref filter_name;
    slot_id filter_switch;
} kept;

void set_up_paragraph_extensions(void)
{
    format_keep_block("paragraph extensions", &kept, sizeof kept);
}

/* Font expansion */

void allow_mixed_expansion(slot_id step, slot_id stretch, slot_id shrink)
{
    kept.mixes_expansion = true;
    kept.step = step;
    kept.stretch = stretch;
    kept.shrink = shrink;
}

typedef struct {
    expansion_limits least;
    bool steps_differ, limits_differ;
} font_survey;

/* Returns whether the value differs from an earlier one. 0 stands for none. */
static bool keep_least(int32_t *least, int32_t value)
{
    const bool differs = *least != 0 && value != 0 && value != *least;
    if (*least == 0 || (differs && value < *least))
        *least = value;
    return differs;
}

static void survey_fonts(font_survey *survey, node_ref list, bool is_nested)
{
    FOR_EACH_NODE (node, list) {
        if (type_of(node) == NODE_DISC && !is_nested) {
            survey_fonts(survey, as_disc(node)->pre, true);
            survey_fonts(survey, as_disc(node)->post, true);
            survey_fonts(survey, as_disc(node)->replace, true);
        }
        const font *owner = is_glyph(node) ? font_at(as_glyph(node)->font) : NULL;
        if (owner && (owner->max_stretch || owner->max_shrink)) {
            survey->steps_differ |= keep_least(&survey->least.step, owner->expansion_step);
            survey->limits_differ |= keep_least(&survey->least.max_stretch, owner->max_stretch);
            survey->limits_differ |= keep_least(&survey->least.max_shrink, owner->max_shrink);
        }
    }
}

static expansion_rule rule_from_variables(void)
{
    font model = {0};
    set_font_expansion(&model, integer_parameter(kept.stretch), integer_parameter(kept.shrink),
                       integer_parameter(kept.step));
    return (expansion_rule){{model.expansion_step, model.max_stretch, model.max_shrink}, .is_ceiling = false};
}

expansion_rule choose_expansion_rule(node_ref first, const break_settings *settings)
{
    static bool has_warned;
    if (LIKELY(!kept.mixes_expansion) || settings->adjust_spacing <= 0)
        return (expansion_rule){0};
    if (integer_parameter(kept.step) > 0)
        return rule_from_variables();
    font_survey survey = {0};
    if (settings->adjust_spacing > 1)
        survey_fonts(&survey, first, false);
    if (survey.steps_differ) {
        report_error("The fonts of a paragraph must expand in equal steps; the smallest is used.",
                     "Fonts with different steps of expansion in one paragraph");
    } else if (!survey.limits_differ) {
        return (expansion_rule){0};
    } else if (!has_warned) {
        has_warned = true;
        report_warning("font expansion",
                       "fonts in one paragraph have different limits; the smallest are used");
    }
    return (expansion_rule){survey.least, .is_ceiling = true};
}

/* The line filter */

void choose_line_filter(const char *name, slot_id when)
{
    kept.filter_name = image_copy_text(name, strlen(name));
    kept.filter_switch = when;
}

void filter_line(node_ref box, line_shape form, const break_settings *settings)
{
    if (LIKELY(!kept.filter_name) || integer_parameter(kept.filter_switch) <= 0)
        return;
    const scaled rest = wrapping_add(settings->hsize, wrapping_negate(wrapping_add(form.indent, form.width)));
    /* A line's shift runs in the direction of the list that holds it. */
    const bool is_mirrored = (int32_t)settings->direction != integer_parameter(INT_BODY_DIRECTION);
    const quoin_line line = {
        .box = box,
        .gap_before = is_mirrored ? rest : form.indent,
        .gap_after = is_mirrored ? form.indent : rest,
        .overflow = packing.last_overflow,
    };
    quoin_message message;
    const quoin_line_filter *filter = find_provided(QUOIN_LINE_FILTER, image_at(kept.filter_name), &message);
    if (filter) {
        filter->run(&line);
        return;
    }
    kept.filter_name = 0;
    report_error("Lines are left as they are from here on.", "%s", message.text);
}
