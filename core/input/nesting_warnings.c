#include "core/input/nesting_warnings.h"

#include "core/expand/conditionals.h"
#include "core/input/text_source.h"
#include "core/report/error.h"
#include "core/report/print.h"
#include "core/state/groups.h"
#include "core/state/parameters.h"

nesting_mark source_nesting;

static void finish_warning(void)
{
    print_newline();
    if (integer_parameter(INT_TRACING_NESTING) > 1)
        show_context();
    if (errors.history == JOB_SPOTLESS)
        errors.history = JOB_WARNED;
}

static uint32_t *depth_in(nesting_mark *mark, bool of_groups)
{
    return of_groups ? &mark->group_level : &mark->conditional_depth;
}

/* Moves the marks of the sources that were opened at `depth` one level out. Returns whether to warn. */
static bool lower_marks(uint32_t depth, bool of_groups)
{
    bool in_file = false;
    nesting_mark *mark = &source_nesting;
    for (text_source *source = current_source(); source->outer; source = source->outer) {
        if (*depth_in(mark, of_groups) != depth)
            break;
        *depth_in(mark, of_groups) = depth - 1;
        in_file |= source->kind > SOURCE_STREAM;
        mark = &source->outer_nesting;
    }
    return in_file && integer_parameter(INT_TRACING_NESTING) > 0;
}

void warn_of_group_from_another_file(void)
{
    if (!lower_marks(groups.level, true))
        return;
    print_on_new_line("Warning: end of ");
    print_group(groups.level, true);
    print_text(" of a different file");
    finish_warning();
}

void warn_of_conditional_from_another_file(void)
{
    if (!lower_marks(conditionals.depth, false))
        return;
    const conditional *open = &conditionals.stack[conditionals.depth];
    print_on_new_line("Warning: end of ");
    print_conditional(open);
    print_conditional_line(open);
    print_text(" of a different file");
    finish_warning();
}

void warn_of_incomplete_nesting(void)
{
    if (integer_parameter(INT_TRACING_NESTING) <= 0 ||
        (groups.level == source_nesting.group_level &&
         conditionals.depth == source_nesting.conditional_depth))
        return;
    for (uint32_t level = groups.level; level > source_nesting.group_level; level--) {
        print_on_new_line("Warning: end of file when ");
        print_group(level, true);
        print_text(" is incomplete");
    }
    for (uint32_t depth = conditionals.depth; depth > source_nesting.conditional_depth; depth--) {
        const conditional *open = &conditionals.stack[depth];
        print_on_new_line("Warning: end of file when ");
        print_conditional(open);
        if (open->accepts == BRANCH_FI)
            print_escaped("else");
        print_conditional_line(open);
        print_text(" is incomplete");
    }
    finish_warning();
}
