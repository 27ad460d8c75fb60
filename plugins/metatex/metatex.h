/* What the files of the metatex plugin share. */
#ifndef METATEX_H
#define METATEX_H

#include <quoin/host.h>
#include <quoin/language.h>

extern const quoin_host *host;

/* Each primitive is its name and the functions of its table; the manifest gives its traits. */
/* clang-format off */
#define FOR_EACH_EXPANSION(X) \
    X(expand) X(expandafterpars) X(expandafterspaces) X(expandcstoken) X(expandtoken) X(futureexpand) \
    X(futureexpandis) X(futureexpandisap) X(thewithoutunit) X(beginlocalcontrol)
#define FOR_EACH_COMMAND(X) \
    X(afterassigned) X(aftergrouped) X(atendofgroup) X(atendofgrouped) X(ignorepars)
#define FOR_EACH_TEST(X) \
    X(ifarguments) X(ifboolean) X(ifchkdim) X(ifchknum) X(ifcmpdim) X(ifcmpnum) X(ifcstok) X(ifdimval) \
    X(ifempty) X(iffrozen) X(ifhastok) X(ifhastoks) X(ifhasxtoks) X(ifmathparameter) X(ifmathstyle) \
    X(ifnumval) X(ifprotected) X(iftok) X(ifusercmd)
#define FOR_EACH_DEFINITION(X) \
    X(futuredef) X(letfrozen) X(letprotected) X(unletfrozen) X(unletprotected)
/* clang-format on */

#define DECLARE_RUN(name) void run_##name(void);
#define DECLARE_TEST(name) int32_t test_##name(void);
#define DECLARE_ASSIGN(name) void assign_##name(bool global);
FOR_EACH_EXPANSION(DECLARE_RUN)
FOR_EACH_COMMAND(DECLARE_RUN)
FOR_EACH_TEST(DECLARE_TEST)
FOR_EACH_DEFINITION(DECLARE_ASSIGN)

/* Lua functions as values and conditions. */
extern const quoin_primitive lua_value_primitive, lua_condition_primitive;

void normalize_line(const quoin_line *shape);
int open_metatex(struct lua_State *L);

static inline bool is_user_command(uint32_t flags)
{
    return (flags & QUOIN_IS_CONTROL_SEQUENCE) && !(flags & (QUOIN_IS_PRIMITIVE | QUOIN_IS_UNDEFINED));
}

static inline void put_back(quoin_token token)
{
    host->tokens->put_back(&token, 1);
}

#endif
