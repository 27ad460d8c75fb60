/* Searching runs of tokens, several at a time where the processor can. */
#ifndef QUOIN_INPUT_TOKEN_SEARCH_H
#define QUOIN_INPUT_TOKEN_SEARCH_H

#include "core/state/meanings.h"

#ifdef __SSE2__
#include <emmintrin.h>
#endif

/* A token that no list holds, for a search that needs fewer than two. */
enum {
    NO_TOKEN = 0
};

/* Braces, tab marks, argument references and frozen control sequences. */
static inline bool is_structural(token read)
{
    return read < CHARACTER_TOKEN(CMD_MAC_PARAM, 0) || read - CS_TOKEN_BASE < FIRST_NAMED_CS;
}

#ifdef __SSE2__
/* A bit for each of the four tokens from `at` on that find_token looks for. */
static inline unsigned stops_among_four(const token *at, token one, token other, bool or_structural)
{
    const __m128i four = _mm_loadu_si128((const __m128i *)at);
    __m128i found = _mm_or_si128(_mm_cmpeq_epi32(four, _mm_set1_epi32((int)one)),
                                 _mm_cmpeq_epi32(four, _mm_set1_epi32((int)other)));
    if (or_structural) {
        const __m128i low = _mm_cmplt_epi32(four, _mm_set1_epi32(CHARACTER_TOKEN(CMD_MAC_PARAM, 0)));
        const __m128i frozen =
            _mm_and_si128(_mm_cmpgt_epi32(four, _mm_set1_epi32(CS_TOKEN_BASE)),
                          _mm_cmplt_epi32(four, _mm_set1_epi32(CS_TOKEN_BASE + FIRST_NAMED_CS)));
        found = _mm_or_si128(found, _mm_or_si128(low, frozen));
    }
    return (unsigned)_mm_movemask_ps(_mm_castsi128_ps(found));
}

/* find_token for a run that has proved long enough to repay a call. */
const token *find_distant_token(const token *at, const token *end, token one, token other,
                                bool or_structural);
#endif

/* The first token from `at` on that is one of the two given or, if asked for, is structural; else `end`.
 * It may read up to three tokens past `end`: token lists and input levels leave room for that. */
static inline const token *find_token(const token *at, const token *end, token one, token other,
                                      bool or_structural)
{
#ifdef __SSE2__
    for (int steps = 0; at < end; at += 4) {
        const unsigned places = stops_among_four(at, one, other, or_structural);
        if (places) {
            at += __builtin_ctz(places);
            break;
        }
        if (UNLIKELY(++steps == 8))
            return find_distant_token(at + 4, end, one, other, or_structural);
    }
    return at < end ? at : end;
#else
    while (at < end && *at != one && *at != other && !(or_structural && is_structural(*at)))
        at++;
    return at;
#endif
}

#endif
