/* The primitives that talk to the user: \message, \errmessage, the \show family and the interaction modes. */
#include <string.h>

#include "core/expand/conditionals.h"
#include "core/expand/scan.h"
#include "core/expand/the.h"
#include "core/format/subsystem.h"
#include "core/registry/plugins.h"
#include "core/registry/primitives.h"
#include "core/report/dialogue.h"
#include "core/report/error.h"
#include "core/report/print.h"
#include "core/report/print_tokens.h"
#include "core/state/parameters.h"

enum {
    SHOW_MEANING = 0,
    SHOW_THE = 2,
    SHOW_TOKENS = 5,
    SHOW_CONDITIONALS = 6
};
enum {
    MODIFIER_INTERACTION_MODE = 2
};

static void issue_message(command self)
{
    text_buffer text = {0};
    scan_expanded_text(command_cs(self), &text);
    print_separator(text.length);
    print_characters(text.bytes, text.length);
    flush_terminal();
    text_buffer_free(&text);
}

static void issue_error(command self)
{
    text_buffer text = {0};
    scan_expanded_text(command_cs(self), &text);
    begin_error("%s", "");
    print_characters(text.bytes, text.length);
    quoin_message cure;
    const bool has_cure = describe_cure(text_buffer_string(&text), &cure);
    text_buffer_free(&text);
    finish_error_with(&(error_help){"This error comes from the document or a package, through \\errmessage,\n"
                                    "and it gave no \\errhelp.",
                                    tokens_parameter(TOKS_ERR_HELP), has_cure ? cure.text : NULL});
}

static void show_meaning(command self)
{
    (void)self;
    const command read = next_command();
    begin_show();
    print_on_new_line("> ");
    if (is_cs_token(read.token)) {
        print_cs_name(token_cs(read.token));
        print_character('=');
    }
    print_meaning(read);
    finish_show(false);
}

static void show_tokens(command self)
{
    const token_list list = self.modifier == SHOW_THE ? scan_the((command){self.token, CMD_THE, 0})
                                                      : scan_tokens(command_cs(self));
    begin_show();
    print_on_new_line("> ");
    print_token_list(list, NO_PRINT_LIMIT);
    drop_token_list(list);
    finish_show(false);
}

static void show_conditionals(command self)
{
    (void)self;
    begin_show();
    begin_diagnostic();
    print_on_new_line("");
    print_newline();
    if (conditionals.depth == 0)
        print_on_new_line("### no active conditionals");
    for (uint32_t depth = conditionals.depth; depth > 0; depth--) {
        const conditional *open = &conditionals.stack[depth];
        print_on_new_line("### level ");
        print_format("%u: ", depth);
        print_conditional(open);
        if (open->accepts == BRANCH_FI)
            print_escaped("else");
        print_conditional_line(open);
    }
    end_diagnostic(true);
    finish_show(true);
}

static void enter_interaction_mode(int32_t mode)
{
    print_newline();
    set_interaction((interaction_mode)mode);
}

static void assign_named_mode(command self, bool global)
{
    (void)global;
    enter_interaction_mode(self.modifier);
}

static void assign_numbered_mode(command self, bool global)
{
    (void)self;
    (void)global;
    scan_optional_equals();
    const int32_t mode = scan_integer();
    if (mode >= BATCH_MODE && mode <= ERROR_STOP_MODE)
        enter_interaction_mode(mode);
    else
        report_error("The modes run from 0 (\\batchmode) to 3 (\\errorstopmode).",
                     "Bad interaction mode (%d)", mode);
}

static quantity fetch_mode(command self)
{
    (void)self;
    return integer_quantity((int32_t)errors.interaction);
}

static void set_up_messages(void)
{
    static const primitive primitives[] = {
        {"message", SET_TEX, CMD_MESSAGE, 0, .run = issue_message},
        {"errmessage", SET_TEX, CMD_MESSAGE, 1, .run = issue_error},
        {"show", SET_TEX, CMD_XRAY, SHOW_MEANING, .run = show_meaning},
        {"showthe", SET_TEX, CMD_XRAY, SHOW_THE, .run = show_tokens},
        {"showtokens", SET_ETEX, CMD_XRAY, SHOW_TOKENS, .run = show_tokens},
        {"showifs", SET_ETEX, CMD_XRAY, SHOW_CONDITIONALS, .run = show_conditionals},
        {"batchmode", SET_TEX, CMD_SET_INTERACTION, BATCH_MODE, .assign = assign_named_mode},
        {"nonstopmode", SET_TEX, CMD_SET_INTERACTION, NONSTOP_MODE, .assign = assign_named_mode},
        {"scrollmode", SET_TEX, CMD_SET_INTERACTION, SCROLL_MODE, .assign = assign_named_mode},
        {"errorstopmode", SET_TEX, CMD_SET_INTERACTION, ERROR_STOP_MODE, .assign = assign_named_mode},
        {"interactionmode", SET_ETEX, CMD_SET_PAGE_INT, MODIFIER_INTERACTION_MODE, NULL, assign_numbered_mode,
         fetch_mode},
    };
    REGISTER_PRIMITIVES(primitives);
}

const subsystem report_subsystem = {.setup = set_up_messages};
