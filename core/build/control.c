#include "core/build/control.h"

#include "core/build/alignment.h"
#include "core/build/handlers.h"
#include "core/cli/job.h"
#include "core/cli/options.h"
#include "core/expand/conditionals.h"
#include "core/expand/expand.h"
#include "core/expand/scan.h"
#include "core/input/sources.h"
#include "core/math/build.h"
#include "core/registry/callbacks.h"
#include "core/registry/primitives.h"
#include "core/report/error.h"
#include "core/report/print.h"
#include "core/state/assign.h"

typedef void command_handler(command read);

typedef struct {
    command_handler *vertical, *horizontal, *math;
} handler_row;

enum {
    END_LOCAL_CONTROL = 10 /* a modifier of CMD_EXTENSION */
};

static struct {
    int32_t local_level;
    bool stopped, dump;
} control;

static void do_nothing(command read)
{
    (void)read;
}

static void call_script_function(command read)
{
    scripting.call_function(read.modifier);
}

static void trace_if_wanted(command read)
{
    if (UNLIKELY(integer_parameter(INT_TRACING_COMMANDS) > 0))
        trace_command(read);
}

static void ignore_spaces(command read)
{
    do {
        read = next_non_blank();
        trace_if_wanted(read);
    } while (read.code == CMD_IGNORE_SPACES);
    run_command(read);
}

static void begin_display_alignment(command read)
{
    if (mode_is_inner())
        report_illegal_command(read);
    else if (current_group() != GROUP_MATH_SHIFT)
        recover_from_open_group(read);
    else
        begin_alignment(read);
}

static void handle_par_in_math(command read)
{
    if (!integer_parameter(INT_SUPPRESS_MATH_PAR_ERROR))
        insert_missing_dollar(read);
}

#define IN_ANY_MODE(handler) handler, handler, handler
/* Math has its say first, so the commands that it takes need nothing in the last column. */
#define IN_TEXT(handler) begin_paragraph_for, handler, NULL
#define IN_TEXT_AND_MATH(handler) begin_paragraph_for, handler, handler
#define IN_VERTICAL_MODE(handler) handler, leave_horizontal_mode, insert_missing_dollar

static const handler_row handlers[CMD_FIRST_ASSIGNMENT] = {
    [CMD_RELAX] = {IN_ANY_MODE(do_nothing)},
    [CMD_LEFT_BRACE] = {begin_simple_group, begin_simple_group, NULL},
    [CMD_RIGHT_BRACE] = {IN_ANY_MODE(handle_right_brace)},
    [CMD_BEGIN_GROUP] = {IN_ANY_MODE(begin_simple_group)},
    [CMD_END_GROUP] = {IN_ANY_MODE(end_semi_simple_group)},
    [CMD_STOP] = {IN_VERTICAL_MODE(handle_end)},
    [CMD_IGNORE_SPACES] = {IN_ANY_MODE(ignore_spaces)},
    [CMD_LUA_CALL] = {IN_ANY_MODE(call_script_function)},
    [CMD_NODE] = {IN_ANY_MODE(append_printed_node)},
    [CMD_MAC_PARAM] = {IN_ANY_MODE(report_illegal_command)},
    [CMD_LAST_ITEM] = {IN_ANY_MODE(report_illegal_command)},

    [CMD_LETTER] = {IN_TEXT(append_text_character)},
    [CMD_OTHER_CHAR] = {IN_TEXT(append_text_character)},
    [CMD_CHAR_GIVEN] = {IN_TEXT(append_text_character)},
    [CMD_CHAR_NUM] = {IN_TEXT(append_numbered_character)},
    [CMD_ACCENT] = {IN_TEXT(append_accent)},
    [CMD_SPACER] = {do_nothing, append_space, do_nothing},
    [CMD_EX_SPACE] = {IN_TEXT_AND_MATH(append_normal_space)},
    [CMD_CHAR_GHOST] = {IN_TEXT_AND_MATH(append_ghost)},
    [CMD_BOUNDARY] = {begin_paragraph_for, append_boundary, do_nothing},
    [CMD_DISCRETIONARY] = {IN_TEXT_AND_MATH(append_discretionary)},
    [CMD_ITAL_CORR] = {report_illegal_command, append_italic_correction, NULL},

    [CMD_MATH_SHIFT] = {IN_TEXT(enter_math)},
    [CMD_MATH_SHIFT_CS] = {IN_TEXT(enter_math)},
    [CMD_MATH_CHAR_NUM] = {IN_TEXT(append_math_character_to_text)},
    [CMD_MATH_GIVEN] = {IN_TEXT(append_math_character_to_text)},
    [CMD_XMATH_GIVEN] = {IN_TEXT(append_math_character_to_text)},
    [CMD_EQ_NO] = {IN_ANY_MODE(report_illegal_command)},

    [CMD_PAR_END] = {handle_par, handle_par, handle_par_in_math},
    [CMD_START_PAR] = {IN_ANY_MODE(handle_start_par)},
    [CMD_ASSIGN_LOCAL_BOX] = {IN_ANY_MODE(begin_local_box)},

    [CMD_HSKIP] = {IN_TEXT_AND_MATH(append_glue)},
    [CMD_VSKIP] = {IN_VERTICAL_MODE(append_glue)},
    [CMD_MSKIP] = {insert_missing_dollar, insert_missing_dollar, append_glue},
    [CMD_KERN] = {IN_ANY_MODE(append_kern)},
    [CMD_MKERN] = {insert_missing_dollar, insert_missing_dollar, append_kern},
    [CMD_BREAK_PENALTY] = {IN_ANY_MODE(append_penalty)},
    [CMD_REMOVE_ITEM] = {IN_ANY_MODE(remove_last_item)},
    [CMD_VRULE] = {IN_TEXT_AND_MATH(append_scanned_rule)},
    [CMD_NOVRULE] = {IN_TEXT_AND_MATH(append_scanned_rule)},
    [CMD_HRULE] = {IN_VERTICAL_MODE(append_scanned_rule)},
    [CMD_NOHRULE] = {IN_VERTICAL_MODE(append_scanned_rule)},
    [CMD_MARK] = {IN_ANY_MODE(append_mark)},
    [CMD_INSERT] = {IN_ANY_MODE(begin_insert)},
    [CMD_VADJUST] = {report_illegal_command, begin_insert, begin_insert},

    [CMD_MAKE_BOX] = {IN_ANY_MODE(begin_plain_box)},
    [CMD_HMOVE] = {begin_shifted_box, report_illegal_command, report_illegal_command},
    [CMD_VMOVE] = {report_illegal_command, begin_shifted_box, begin_shifted_box},
    [CMD_LEADER_SHIP] = {IN_ANY_MODE(begin_leaders_or_ship_out)},
    [CMD_UN_HBOX] = {IN_TEXT_AND_MATH(unpack_box)},
    [CMD_UN_VBOX] = {IN_VERTICAL_MODE(unpack_box)},

    [CMD_HALIGN] = {begin_alignment, leave_horizontal_mode, begin_display_alignment},
    [CMD_VALIGN] = {begin_paragraph_for, begin_alignment, insert_missing_dollar},
    [CMD_ENDV] = {handle_end_of_template, handle_end_of_template, insert_missing_dollar},
    [CMD_TAB_MARK] = {IN_ANY_MODE(report_misplaced_tab)},
    [CMD_CAR_RET] = {IN_ANY_MODE(report_misplaced_tab)},
    [CMD_NO_ALIGN] = {IN_ANY_MODE(report_misplaced_command)},
    [CMD_OMIT] = {IN_ANY_MODE(report_misplaced_command)},
};

static inline void dispatch(command read)
{
    if (read.code >= CMD_FIRST_ASSIGNMENT) {
        perform_assignment(read);
        return;
    }
    const handler_row *row = &handlers[read.code];
    const list_mode mode = base_mode();
    if (mode == MODE_MATH && run_math_command(read))
        return;
    command_handler *handler = mode == MODE_VERTICAL ? row->vertical
                               : mode == MODE_MATH   ? row->math
                                                     : row->horizontal;
    if (LIKELY(handler))
        handler(read);
    else if (is_math_only_command(read))
        insert_missing_dollar(read);
    else
        run_primitive(read);
}

void run_command(command read)
{
    dispatch(read);
}

/* Level 0 is the job's own loop. */
static void run_commands(int32_t level)
{
    while (LIKELY(control.local_level >= level && !control.stopped)) {
        const command read = next_expanded();
        trace_if_wanted(read);
        dispatch(read);
    }
}

void stop_main_control(bool dump)
{
    control.stopped = true;
    control.dump = dump;
}

static void report_open_groups(void)
{
    if (groups.level == 0)
        return;
    print_on_new_line("(");
    print_escaped("end occurred ");
    print_format("inside a group at level %u)", groups.level);
    show_groups();
}

static void point_to_transcript(void)
{
    const bool unseen = errors.history == JOB_WARNED ||
                        (errors.history != JOB_SPOTLESS && errors.interaction != ERROR_STOP_MODE);
    if (!unseen || printer.target.channel != TO_BOTH)
        return;
    const print_target saved = print_to(TO_TERMINAL);
    print_on_new_line("(see the transcript file for additional information)");
    restore_print_target(saved);
}

bool run_main_control(void)
{
    push_tokens_if_any(tokens_parameter(TOKS_EVERY_JOB), LEVEL_EVERY_JOB);
    run_commands(0);
    ensure_log_is_open();
    close_all_input();
    report_open_groups();
    report_open_conditionals();
    point_to_transcript();
    if (control.dump && !options.ini)
        print_on_new_line("(\\dump is performed only by INITEX)");
    return control.dump && options.ini;
}

static void report_local_control(const char *event)
{
    print_on_new_line("");
    print_format("local control level %d: %s", control.local_level, event);
    print_on_new_line("");
}

void trace_local_control(const char *event)
{
    if (integer_parameter(INT_TRACING_NESTING) > 2)
        report_local_control(event);
}

token end_local_control_token(void)
{
    return CHARACTER_TOKEN(CMD_EXTENSION, END_LOCAL_CONTROL);
}

void run_local_control(void)
{
    check_stack_depth();
    const int32_t outer_mode = current_list->mode;
    list_state *const list = current_list;
    list->mode = -MODE_HORIZONTAL;
    run_nested_control();
    if (list <= current_list)
        list->mode = outer_mode;
}

void run_nested_control(void)
{
    control.local_level++;
    trace_local_control("entering local control");
    const bool is_within_name = set_file_name_in_progress(false); /* or \input would wait for ever */
    run_commands(control.local_level);
    set_file_name_in_progress(is_within_name);
    trace_local_control("leaving local control due to level change");
}

void run_control_within_scan(void)
{
    const scanning_state interrupted = input.scanning;
    input.scanning = (scanning_state){.kind = SCANNING_NOTHING};
    if (current_list->mode == 0) /* the text of a \write is being expanded */
        run_local_control();
    else
        run_nested_control();
    input.scanning = interrupted;
}

void run_tokens_locally(token_list list)
{
    insert_token(end_local_control_token());
    push_token_list(keep_token_list(list), LEVEL_LOCAL);
    run_local_control();
}

void end_local_control(void)
{
    if (control.local_level > 0)
        control.local_level--;
    else
        report_local_control("redundant end local control");
}

int32_t local_control_level(void)
{
    return control.local_level;
}

static void run_end_local_control(command read)
{
    (void)read;
    trace_local_control("leaving token scanner");
    end_local_control();
}

static const primitive control_primitives[] = {
    {"endlocalcontrol", SET_LUATEX, CMD_EXTENSION, END_LOCAL_CONTROL, .run = run_end_local_control},
};

static void setup(void)
{
    REGISTER_PRIMITIVES(control_primitives);
    setup_command_names();
    setup_box_registers();
    setup_directions();
    setup_list_quantities();
    setup_show_commands();
    setup_streams();
}

const subsystem build_subsystem = {.setup = setup, .start_fresh = start_nest, .after_load = start_nest};
