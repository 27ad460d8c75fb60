/* find_token, which looks at several tokens at once, agrees with a look at one token after another. */
#include "core/input/token_search.h"
#include "t/support/tap.h"

enum {
    LONGEST = 150,
    SPARE = 4,
    TRIALS = 200000
};

static const token letter = CHARACTER_TOKEN(CMD_LETTER, 'a'), named = CS_TOKEN_BASE + FIRST_NAMED_CS;

static token rare_token(void)
{
    const token rare[] = {
        CHARACTER_TOKEN(CMD_LEFT_BRACE, '{'),
        CHARACTER_TOKEN(CMD_MAC_PARAM, 0) - 1,
        CHARACTER_TOKEN(CMD_MAC_PARAM, 0),
        CS_TOKEN_BASE + 1,
        named - 1,
        named + 1,
        letter + 1,
    };
    return rare[random_between(0, COUNT_OF(rare) - 1)];
}

static bool agrees_once(void)
{
    token tokens[LONGEST + SPARE];
    for (size_t i = 0; i < COUNT_OF(tokens); i++)
        tokens[i] = random_between(0, 60) == 0 ? rare_token() : random_between(0, 1) ? letter : named;
    const token *start = tokens + random_between(0, 7), *end = tokens + random_between(7, LONGEST);
    const token one = random_between(0, 1) ? letter + 1 : NO_TOKEN;
    const token other = random_between(0, 1) ? named + 1 : NO_TOKEN;
    const bool or_structural = random_between(0, 1);
    const token *wanted = start;
    while (wanted < end && *wanted != one && *wanted != other && !(or_structural && is_structural(*wanted)))
        wanted++;
    return find_token(start, end, one, other, or_structural) == wanted;
}

int main(void)
{
    int agreements = 0;
    for (int trial = 0; trial < TRIALS; trial++)
        agreements += agrees_once();
    check_number(agreements, TRIALS, "the first stop in runs of any length");
    return done_testing();
}
