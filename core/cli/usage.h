/* What --help, --version and --credits print. */
#ifndef QUOIN_CLI_USAGE_H
#define QUOIN_CLI_USAGE_H

void print_usage(void);
void print_version(void);
void print_credits(void);

#endif
