#include "settings.h"

#include <stdlib.h>

const quoin_host *pdf_host;

static const struct {
    const char *keyword, *name;
    quoin_variable_kind kind;
    int32_t first_value;
} descriptions[PDF_SETTING_COUNT] = {
#define DESCRIBE(constant, keyword, kind, first)                                                             \
    {keyword, "pdfvariable " keyword, QUOIN_VARIABLE_##kind, first},
    PDF_FOR_EACH_SETTING(DESCRIBE)
#undef DESCRIBE
};

static quoin_variable variables[PDF_SETTING_COUNT];
static bool are_defined;

static void define_settings(void)
{
    for (size_t i = 0; i < PDF_SETTING_COUNT; i++)
        variables[i] = pdf_host->scanner->define_variable(descriptions[i].name, descriptions[i].kind,
                                                          descriptions[i].first_value);
    are_defined = true;
}

/* A start-up script may load the plugin before there is a format to hold the variables. */
static quoin_variable variable_of(pdf_setting setting)
{
    if (!are_defined)
        define_settings();
    return variables[setting];
}

int32_t pdf_number(pdf_setting setting)
{
    return pdf_host->scanner->number_of(variable_of(setting));
}

void pdf_set_number(pdf_setting setting, int32_t value)
{
    pdf_host->scanner->set_number(variable_of(setting), value, true);
}

void pdf_set_text(pdf_setting setting, const char *text, size_t length)
{
    pdf_host->scanner->set_text(variable_of(setting), text, length, true);
}

bool pdf_add_setting(pdf_buffer *out, pdf_setting setting)
{
    size_t length = 0;
    char *text = pdf_host->scanner->text_of(variable_of(setting), &length);
    pdf_add_entries(out, text);
    free(text);
    return length > 0;
}

void pdf_scan_variable(void)
{
    for (size_t i = 0; i < PDF_SETTING_COUNT; i++) {
        if (pdf_host->scanner->keyword(descriptions[i].keyword)) {
            pdf_host->scanner->push_variable(variable_of((pdf_setting)i));
            return;
        }
    }
    pdf_warning("unexpected use of \\pdfvariable");
}

int32_t pdf_engine_number(const char *name)
{
    return pdf_host->scanner->number_of(pdf_host->scanner->find_parameter(name));
}

void pdf_error(const char *help, const char *pattern, ...)
{
    char text[1024];
    va_list arguments;
    va_start(arguments, pattern);
    (void)vsnprintf(text, sizeof text, pattern, arguments);
    va_end(arguments);
    pdf_host->error(help, "error:  (pdf backend): %s", text);
}
