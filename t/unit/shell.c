/* Restricted shell escape: only listed programs run, and their arguments reach them as plain words. */
#include "core/input/shell.h"
#include "core/cli/options.h"
#include "t/support/tap.h"

static void check_line(const char *line, command_verdict verdict, const char *wanted)
{
    char *safe = NULL;
    const bool is_judged_so = check_command(line, &safe) == verdict;
    check_text(is_judged_so ? safe : "another verdict", wanted, line);
    free(safe);
}

int main(void)
{
    options.shell_escape = SHELL_RESTRICTED;
    options.shell_commands = "bibtex,kpsewhich,";
    check_line("bibtex paper", COMMAND_ALLOWED, "bibtex 'paper'");
    check_line("  kpsewhich   a  b ", COMMAND_ALLOWED, "kpsewhich 'a' 'b'");
    check_line("kpsewhich --format=\"other text files\" x", COMMAND_ALLOWED,
               "kpsewhich '--format=other text files' 'x'");
    check_line("bibtex a; echo $(b) `c` >d", COMMAND_ALLOWED, "bibtex 'a;' 'echo' '$(b)' '`c`' '>d'");
    check_line("bibtex 'a'", COMMAND_BAD_QUOTES, NULL);
    check_line("bibtex \"a", COMMAND_BAD_QUOTES, NULL);
    check_line("bibtex;echo", COMMAND_NOT_LISTED, NULL);
    check_line("./bibtex", COMMAND_NOT_LISTED, NULL);
    check_line("bib", COMMAND_NOT_LISTED, NULL);
    check_line("", COMMAND_NOT_LISTED, NULL);
    return done_testing();
}
