/* The host that the plugin runs in, and the values of \pdfvariable. */
#ifndef QUOIN_PDF_SETTINGS_H
#define QUOIN_PDF_SETTINGS_H

#include <quoin/host.h>
#include <quoin/scanner.h>

#include "buffer.h"

extern const quoin_host *pdf_host;

/* Each one's constant, keyword, kind and first value. A keyword comes before those that begin it. */
/* clang-format off */
#define PDF_FOR_EACH_SETTING(X) \
    X(COMPRESS_LEVEL, "compresslevel", INTEGER, 0) \
    X(DECIMAL_DIGITS, "decimaldigits", INTEGER, 0) \
    X(IMAGE_RESOLUTION, "imageresolution", INTEGER, 0) \
    X(PK_RESOLUTION, "pkresolution", INTEGER, 0) \
    X(UNIQUE_RESOURCE_NAMES, "uniqueresname", INTEGER, 0) \
    X(MAJOR_VERSION, "majorversion", INTEGER, 1) \
    X(MINOR_VERSION, "minorversion", INTEGER, 0) \
    X(PAGE_BOX, "pagebox", INTEGER, 0) \
    X(INCLUSION_ERROR_LEVEL, "inclusionerrorlevel", INTEGER, 0) \
    X(IGNORE_UNKNOWN_IMAGES, "ignoreunknownimages", INTEGER, 0) \
    X(GAMMA, "gamma", INTEGER, 0) \
    X(IMAGE_APPLY_GAMMA, "imageapplygamma", INTEGER, 0) \
    X(IMAGE_GAMMA, "imagegamma", INTEGER, 0) \
    X(IMAGE_HIGH_COLOR, "imagehicolor", INTEGER, 0) \
    X(IMAGE_ADD_FILE_NAME, "imageaddfilename", INTEGER, 0) \
    X(OBJECT_COMPRESS_LEVEL, "objcompresslevel", INTEGER, 0) \
    X(INCLUSION_COPY_FONTS, "inclusioncopyfonts", INTEGER, 0) \
    X(GENERATE_TO_UNICODE, "gentounicode", INTEGER, 0) \
    X(PK_FIXED_DPI, "pkfixeddpi", INTEGER, 0) \
    X(SUPPRESS_OPTIONAL_INFO, "suppressoptionalinfo", INTEGER, 0) \
    X(OMIT_CID_SET, "omitcidset", INTEGER, 0) \
    X(RECOMPRESS, "recompress", INTEGER, 0) \
    X(OMIT_CHAR_SET, "omitcharset", INTEGER, 0) \
    X(OMIT_INFO, "omitinfodict", INTEGER, 0) \
    X(OMIT_MEDIA_BOX, "omitmediabox", INTEGER, 0) \
    X(H_ORIGIN, "horigin", DIMENSION, 0) \
    X(V_ORIGIN, "vorigin", DIMENSION, 0) \
    X(THREAD_MARGIN, "threadmargin", DIMENSION, 0) \
    X(DESTINATION_MARGIN, "destmargin", DIMENSION, 0) \
    X(LINK_MARGIN, "linkmargin", DIMENSION, 0) \
    X(FORM_MARGIN, "xformmargin", DIMENSION, 0) \
    X(PAGE_ATTRIBUTES, "pageattr", TOKENS, 0) \
    X(PAGE_RESOURCES, "pageresources", TOKENS, 0) \
    X(PAGES_ATTRIBUTES, "pagesattr", TOKENS, 0) \
    X(FORM_ATTRIBUTES, "xformattr", TOKENS, 0) \
    X(FORM_RESOURCES, "xformresources", TOKENS, 0) \
    X(PK_MODE, "pkmode", TOKENS, 0) \
    X(TRAILER_ID, "trailerid", TOKENS, 0)

typedef enum {
#define PDF_SETTING(constant, keyword, kind, first) PDF_##constant,
    PDF_FOR_EACH_SETTING(PDF_SETTING)
#undef PDF_SETTING
    PDF_SETTING_COUNT
} pdf_setting;
/* clang-format on */

int32_t pdf_number(pdf_setting setting);
void pdf_set_number(pdf_setting setting, int32_t value);
/* Adds a space and the text of a tokens setting, if it has any, and returns whether it had. */
bool pdf_add_setting(pdf_buffer *out, pdf_setting setting);
void pdf_set_text(pdf_setting setting, const char *text, size_t length);
/* Carries out \pdfvariable. */
void pdf_scan_variable(void);

/* An integer or dimension parameter of the engine, such as "mag". */
int32_t pdf_engine_number(const char *name);

/* A TeX error in the back end's name, after which the run goes on. */
void pdf_error(const char *help, const char *pattern, ...) QUOIN_PRINTF_LIKE(2, 3);
#define pdf_warning(...) pdf_host->warning("pdf backend", __VA_ARGS__)

#endif
