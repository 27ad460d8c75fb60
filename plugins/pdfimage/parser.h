/* The service of <quoin/pdf_parser.h>. */
#ifndef QUOIN_PDFIMAGE_PARSER_H
#define QUOIN_PDFIMAGE_PARSER_H

#include <quoin/pdf_parser.h>

extern const quoin_pdf_parser parser_service;

#endif
