// A child that was forked while a journal was open leaves its parent's lock alone.

#define _POSIX_C_SOURCE 200809L
#include <sys/wait.h>
#include <unistd.h>

#include "check.h"

int main(int count, char **arguments) {
    CHECK(count == 2);
    uint32_t from[] = {0, 0}, to[] = {1, 1};
    double lower[] = {1, 2}, upper[] = {3, 4};
    umst_problem pair = {.vertices = 2, .edges = 2, .sources = from, .targets = to, .lower = lower, .upper = upper};
    umst_options *options;
    OK(umst_options_new(UMST_BALANCE, &options));
    OK(umst_options_set_journal(options, arguments[1], NULL));
    umst_session *first, *second;
    OK(umst_session_new(&pair, options, &first));

    pid_t child = fork();
    if (child == 0) _exit(umst_session_free(first));
    int status;
    CHECK(waitpid(child, &status, 0) == child && status == 0);
    FAILS(umst_session_new(&pair, options, &second), UMST_ERROR_FILE, "another run");

    OK(umst_session_free(first));
    OK(umst_session_new(&pair, options, &second));
    OK(umst_session_free(second));
    umst_options_free(options);
    return 0;
}
