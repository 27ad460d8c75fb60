/* The fuzz targets. Each gets one input while a job with the plain format stands ready, so plugins are
 * reached through the real loader and host. */
#ifndef QUOIN_FUZZ_TARGETS_H
#define QUOIN_FUZZ_TARGETS_H

#include <quoin/files.h>

void fuzz_metrics(const quoin_file *file);
void fuzz_virtual_font(const quoin_file *file);
void fuzz_bitmap_font(const quoin_file *file);
void fuzz_type1(const quoin_file *file);
void fuzz_image(const quoin_file *file);
void fuzz_manifest(const quoin_file *file);
void fuzz_format(const quoin_file *file);

/* Call once, when the plugins whose coverage counts have been loaded. */
void share_coverage_with_children(void);
/* Writes the input to "input.bin" and runs the rest of the job in a child. A child that takes too long is a
 * finding unless `may_loop`. */
void run_job_in_child(const quoin_file *file, bool may_loop);

#endif
