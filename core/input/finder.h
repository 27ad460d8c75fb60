/* The job's file finder and the variables of texmf.cnf. The finder is the first plugin that provides one,
 * or else plain search paths from the environment. It starts on first use. */
#ifndef QUOIN_INPUT_FINDER_H
#define QUOIN_INPUT_FINDER_H

#include <quoin/files.h>

/* Never NULL. For a search of its own, a caller passes executable_path() to new_search. */
const quoin_file_finder *file_finder(void);
/* The job's search, under options.program_name. */
quoin_search *job_search(void);
/* Under --sandbox, stops a search from running programs such as mktextfm. */
void forbid_making_in_sandbox(quoin_search *search);
/* Whether job_search has been called. */
bool job_search_exists(void);
/* Changes options.program_name, and the job's search with it. */
void set_program_name(const char *name);

/* Asks the finder, and then looks among the files that plugins bring. The caller frees the path. */
char *search_for_request(quoin_search *search, const quoin_search_request *request);
/* Every match, ending with NULL. The caller frees each and the array. */
char **search_for_all(quoin_search *search, const quoin_search_request *request);
/* Searches with the job's search alone: no callback, output directory or record. `format` is one of
 * kpsewhich's names. The caller frees the path. */
char *search_for_file(const char *name, const char *format, bool must_exist);

/* A variable of the environment or of texmf.cnf, which the caller frees, or NULL. */
char *configuration_text(const char *name);
int32_t configuration_number(const char *name, int32_t fallback);
/* True for a value that starts with t, y or 1. */
bool configuration_flag(const char *name, bool fallback);

/* The finder that needs no plugin. */
extern const quoin_file_finder plain_path_finder;

#endif
