/* Remembers where files were found in the TeX trees. LaTeX asks for each package several times. */
#ifndef KPATHSEA_FOUND_FILES_H
#define KPATHSEA_FOUND_FILES_H

#include <sys/stat.h>

enum {
    FOUND_FILE_PLACES = 1024
};

typedef struct {
    char *name, *path;
    int format;
} found_file;

/* Start from zeros. */
typedef struct {
    found_file files[FOUND_FILE_PLACES];
    struct stat folder; /* the current one, when the files were found */
} found_files;

/* NULL unless the file was found before and the current folder has not changed since. Call it before
 * each search whose result may be remembered. */
const char *recall_found_file(found_files *memory, const char *name, int format);
/* Does nothing if `search_path` has a folder, besides the current one, where the job may add files. */
void remember_found_file(found_files *memory, const char *name, int format, const char *search_path,
                         const char *path);
void forget_found_files(found_files *memory);

#endif
