/* Encoding files: the glyph name for each of a font's 256 codes. */
#ifndef QUOIN_PDF_FONT_ENCODING_H
#define QUOIN_PDF_FONT_ENCODING_H

/* The names, with NULL for ".notdef"; they last for the run. Each file is read once. When it is missing or
 * bad this reports an error and returns NULL. */
const char *const *load_encoding(const char *file_name);

#endif
