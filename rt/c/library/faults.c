/* The handlers of SIGSEGV form a chain, in which each passes on to the one before it. Libraries
 * close in any order and may then be unloaded, so one must be able to leave the middle. */
#define _GNU_SOURCE
#include "faults.h"

#include "../heap.h"
#include "../stacks.h"

#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>

/* The handler that a fault is passed on to runs on this stack too. */
#define FAULT_STACK ((size_t)256 << 10)

/* The last two mean nothing for this signal. They mark the handler as a Smelt library's. */
#define FLAGS (SA_SIGINFO | SA_ONSTACK | SA_NODEFER | SA_NOCLDSTOP | SA_NOCLDWAIT)

/* Called with this for a signal, such a handler tells where it keeps the action before its own. */
#define ASK_FOR_FORMER 0

/* Holds the fault stack of each thread that had none. */
static pthread_key_t fault_stacks;
static _Thread_local bool has_fault_stack;

static struct sigaction former_action;
static volatile bool watches_faults;

/* A handler that was installed later may go on calling this one after the library has closed. */
static void on_fault(int number, siginfo_t *details, void *context) {
    if (number == ASK_FOR_FORMER) {
        *(struct sigaction **)context = &former_action;
        return;
    }
    bool sent_by_a_process = details->si_code <= 0;
    if (watches_faults && !sent_by_a_process)
        smelt_stacks_on_fault(details->si_addr);

    struct sigaction former = former_action;
    if (former.sa_handler == SIG_IGN && sent_by_a_process)
        return;
    if (former.sa_handler == SIG_DFL || former.sa_handler == SIG_IGN) {
        signal(number, SIG_DFL);
        if (sent_by_a_process)
            raise(number);
        return;
    }
    if (former.sa_flags & SA_RESETHAND)
        former_action.sa_handler = SIG_DFL;
    if (!(former.sa_flags & SA_NODEFER))
        sigaddset(&former.sa_mask, number);
    pthread_sigmask(SIG_BLOCK, &former.sa_mask, NULL);
    if (former.sa_flags & SA_SIGINFO)
        former.sa_sigaction(number, details, context);
    else
        former.sa_handler(number);
}

static void free_fault_stack(void *memory) {
    stack_t current;
    if (sigaltstack(NULL, &current) == 0 && current.ss_sp == memory)
        sigaltstack(&(stack_t){.ss_flags = SS_DISABLE}, NULL);
    free(memory);
}

/* Without one, an overflow in this thread would end the process. */
void smelt_faults_prepare_thread(void) {
    if (has_fault_stack)
        return;
    stack_t current;
    has_fault_stack = true;
    if (sigaltstack(NULL, &current) != 0 || !(current.ss_flags & SS_DISABLE))
        return;
    void *memory = malloc(FAULT_STACK);
    if (memory && pthread_setspecific(fault_stacks, memory) == 0)
        sigaltstack(&(stack_t){.ss_sp = memory, .ss_size = FAULT_STACK}, NULL);
    else
        free(memory);
}

/* Libraries share no variable, so a lock of the C library's guards changes to the chain. */
static FILE *chain_lock(void) {
    return stderr;
}

void smelt_faults_watch(void) {
    if (pthread_key_create(&fault_stacks, free_fault_stack) != 0)
        smelt_fatal("the process has no thread-specific key left");
    smelt_faults_prepare_thread();
    struct sigaction action = {.sa_flags = FLAGS};
    action.sa_sigaction = on_fault;
    watches_faults = true;
    flockfile(chain_lock());
    sigaction(SIGSEGV, &action, &former_action);
    funlockfile(chain_lock());
}

/* The search ends at a handler of the host's, which then keeps this one in the chain. */
static void leave_chain(void) {
    struct sigaction first, *link = &first;
    if (sigaction(SIGSEGV, NULL, &first) != 0)
        return;
    while (link->sa_sigaction != on_fault) {
        if ((link->sa_flags & FLAGS) != FLAGS)
            return;
        link->sa_sigaction(ASK_FOR_FORMER, NULL, &link);
    }
    if (link == &first)
        sigaction(SIGSEGV, &former_action, NULL);
    else
        *link = former_action;
}

void smelt_faults_unwatch(void) {
    if (!watches_faults)
        return;
    watches_faults = false;
    pthread_key_delete(fault_stacks);
    flockfile(chain_lock());
    leave_chain();
    funlockfile(chain_lock());
}
