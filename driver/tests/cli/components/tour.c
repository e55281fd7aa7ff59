/* The life of a library, in C that needs no operating system. Gives the line of the first failure. */
#include "tally.h"

#include <string.h>

#define CHECK(condition) \
    if (!(condition))    \
    return __LINE__

static int ended(enum smelt_status status, const char *exception, const char *message) {
    return tally_status() == status && strcmp(tally_exception(), exception) == 0 &&
           strncmp(tally_message(), message, strlen(message)) == 0;
}

static int32_t from_inside(int32_t n) {
    CHECK(tally_close() == SMELT_REFUSED && tally_open(0, 0) == SMELT_REFUSED);
    CHECK(tally_churn(n) == 190 * n);
    CHECK(tally_share(0) == 0 && ended(SMELT_RAISED, "Div", "Div"));
    return 0;
}

int tour(void) {
    CHECK(tally_add(1) == 0 && ended(SMELT_REFUSED, "", "the library is not open yet"));
    CHECK(tally_close() == SMELT_REFUSED);
    CHECK(tally_open(0, 0) == SMELT_OK && ended(SMELT_OK, "", "") && !*tally_message());
    CHECK(tally_open(0, 0) == SMELT_REFUSED && ended(SMELT_REFUSED, "", "the library is already"));

    CHECK(tally_add(5) == 5 && tally_add(7) == 12 && tally_status() == SMELT_OK);
    CHECK(tally_mix(-3, (uint64_t)9 << 40, 0.5f, 0.25, 2) == -6.75);
    CHECK(tally_add(-1) == 0 && ended(SMELT_RAISED, "Negative", "Negative"));
    tally_fail();
    CHECK(ended(SMELT_RAISED, "Fail", "Fail: on purpose"));
    CHECK(tally_churn(500) == 95000 && tally_share(4) == 3);
    CHECK(tally_around((void *)(uintptr_t)from_inside, 500) == 124750 && ended(SMELT_OK, "", ""));

    CHECK(tally_close() == SMELT_OK);
    CHECK(tally_add(1) == 0 && ended(SMELT_REFUSED, "", "the library is closed"));
    CHECK(tally_close() == SMELT_REFUSED && tally_open(0, 0) == SMELT_REFUSED);
    return 0;
}
