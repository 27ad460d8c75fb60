#include "document.h"

#include <md5.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "destinations.h"
#include "fonts.h"
#include "outlines.h"
#include "pages.h"
#include "resources.h"
#include "settings.h"
#include "threads.h"

pdf_latest_results pdf_latest;

static struct {
    char *from_script[PDF_SCRIPT_TEXT_COUNT];
    pdf_buffer from_tex[PDF_SCRIPT_TEXT_COUNT];
    pdf_object open_action;
    char date[32];
    bool keeps_file, is_finishing;
} document;

const char *pdf_script_text(pdf_entries which)
{
    return document.from_script[which];
}

void pdf_set_script_text(pdf_entries which, const char *text)
{
    free(document.from_script[which]);
    document.from_script[which] = pdf_duplicate(text);
}

/* Packages build one entry from several pieces, so nothing comes between them. */
void pdf_add_document_entries(pdf_entries which, const char *text)
{
    pdf_add(&document.from_tex[which], text);
}

void pdf_set_open_action(pdf_object action)
{
    if (document.open_action)
        pdf_error("A document opens in one way only; the later action is used.", "duplicate of openaction");
    document.open_action = action;
}

bool pdf_omits(pdf_optional_info what)
{
    return pdf_number(PDF_SUPPRESS_OPTIONAL_INFO) & (int32_t)what;
}

bool pdf_has_key(const char *entries, const char *key)
{
    for (const char *at = entries; (at = strstr(at, key));) {
        at += strlen(key);
        if (strchr(" \t\r\n(<[/", *at))
            return true;
    }
    return false;
}

const char *pdf_creation_date(void)
{
    if (*document.date)
        return document.date;
    bool is_utc = false;
    const time_t moment = (time_t)pdf_host->start_time(&is_utc);
    struct tm parts = {0};
    char zone[8] = "";
    if (is_utc)
        gmtime_r(&moment, &parts);
    else if (localtime_r(&moment, &parts))
        (void)strftime(zone, sizeof zone, "%z", &parts);
    const size_t length = strftime(document.date, sizeof document.date, "D:%Y%m%d%H%M%S", &parts);
    const bool has_offset = strlen(zone) == 5 && strcmp(zone + 1, "0000") != 0;
    (void)snprintf(document.date + length, sizeof document.date - length, has_offset ? "%.3s'%s'" : "Z", zone,
                   zone + 3);
    return document.date;
}

void pdf_identify_job(char digest[PDF_JOB_ID_SIZE])
{
    pdf_buffer text = {0};
    pdf_add_format(&text, "%s %s", pdf_creation_date(), pdf_host->job_name());
    MD5Data((const uint8_t *)text.bytes, text.length, digest);
    pdf_buffer_free(&text);
}

static void add_given_entries(pdf_buffer *out, pdf_entries which)
{
    pdf_add_entries(out, pdf_buffer_text(&document.from_tex[which]));
    pdf_add_entries(out, document.from_script[which]);
}

static pdf_object write_dictionary(pdf_buffer *entries)
{
    const pdf_object object = pdf_new_object();
    pdf_buffer body = {0};
    pdf_add_format(&body, "<<%s >>", pdf_buffer_text(entries));
    pdf_buffer_free(entries);
    pdf_write_object(object, &body);
    return object;
}

static void add_names(pdf_buffer *catalog, pdf_object destinations)
{
    pdf_buffer entries = {0};
    if (destinations)
        pdf_add_reference(&entries, "Dests", destinations);
    add_given_entries(&entries, PDF_SCRIPT_NAMES);
    if (entries.length)
        pdf_add_reference(catalog, "Names", write_dictionary(&entries));
}

static pdf_object write_catalog(void)
{
    pdf_buffer entries = {0};
    pdf_add(&entries, " /Type /Catalog");
    pdf_add_reference(&entries, "Pages", pdf_finish_pages());
    const pdf_object destinations = pdf_finish_destinations();
    pdf_write_fonts();
    pdf_finish_threads(&entries);
    pdf_finish_outlines(&entries);
    add_names(&entries, destinations);
    add_given_entries(&entries, PDF_SCRIPT_CATALOG);
    if (document.open_action)
        pdf_add_reference(&entries, "OpenAction", document.open_action);
    return write_dictionary(&entries);
}

static void add_usual_entry(pdf_buffer *entries, pdf_optional_info bit, const char *key, const char *text)
{
    if (pdf_omits(bit) || pdf_has_key(pdf_buffer_text(entries), key))
        return;
    pdf_add_format(entries, " %s ", key);
    if (*text == '/')
        pdf_add(entries, text);
    else
        pdf_add_string(entries, text, strlen(text));
}

static pdf_object write_information(void)
{
    const pdf_object object = pdf_new_object();
    char producer[64];
    (void)snprintf(producer, sizeof producer, "Quoin-%s", pdf_host->version);
    pdf_buffer body = {0};
    pdf_add(&body, "<<");
    add_given_entries(&body, PDF_SCRIPT_INFO);
    add_usual_entry(&body, PDF_OMIT_PRODUCER, "/Producer", producer);
    add_usual_entry(&body, PDF_OMIT_CREATOR, "/Creator", "TeX");
    add_usual_entry(&body, PDF_OMIT_CREATION_DATE, "/CreationDate", pdf_creation_date());
    add_usual_entry(&body, PDF_OMIT_CHANGE_DATE, "/ModDate", pdf_creation_date());
    add_usual_entry(&body, PDF_OMIT_TRAPPED, "/Trapped", "/False");
    pdf_add(&body, " >>");
    /* Outside any object stream, for programs that only look for its text. */
    pdf_write_plain_object(object, &body);
    return object;
}

static void add_identifier(pdf_buffer *trailer)
{
    pdf_buffer given = {0};
    if (!pdf_add_setting(&given, PDF_TRAILER_ID))
        pdf_add_entries(&given, document.from_script[PDF_SCRIPT_TRAILER_ID]);
    if (given.length) {
        pdf_add_format(trailer, " /ID%s", pdf_buffer_text(&given));
    } else {
        char digest[PDF_JOB_ID_SIZE];
        pdf_identify_job(digest);
        pdf_add_format(trailer, " /ID [ <%s> <%s> ]", digest, digest);
    }
    pdf_buffer_free(&given);
}

void pdf_keep_file_without_pages(bool keep)
{
    document.keeps_file = keep;
}

bool pdf_is_finishing(void)
{
    return document.is_finishing;
}

void pdf_finish_document(bool complete)
{
    const int32_t page_count = pdf_host->backends->pages_shipped();
    document.is_finishing = true;
    if (!complete || (page_count == 0 && !(document.keeps_file && pdf_file_is_open()))) {
        pdf_abandon_file();
        return;
    }
    if (pdf_is_draft()) {
        pdf_warning("draftmode enabled, not changing output pdf");
        return;
    }
    pdf_host->backends->finish_pdffile();
    pdf_write_requested_objects();
    pdf_buffer trailer = {0};
    pdf_add_reference(&trailer, "Root", write_catalog());
    if (!pdf_number(PDF_OMIT_INFO))
        pdf_add_reference(&trailer, "Info", write_information());
    add_given_entries(&trailer, PDF_SCRIPT_TRAILER);
    if (!pdf_omits(PDF_OMIT_ID))
        add_identifier(&trailer);
    /* Callbacks that ran while the fonts were written may have asked for more. */
    pdf_write_requested_objects();
    const uint64_t size = pdf_close_file(&trailer);
    pdf_host->backends->report_output(pdf_file_name(), page_count, size);
}
