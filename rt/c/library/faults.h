/* Finding a library's stack overflows, in a process whose other faults are not its business. */
#ifndef SMELT_FAULTS_H
#define SMELT_FAULTS_H

/* Also prepares this thread. */
void smelt_faults_watch(void);

/* Every thread does this before it runs on the library's stack. */
void smelt_faults_prepare_thread(void);

/* Does nothing if they are not watched. */
void smelt_faults_unwatch(void);

#endif
