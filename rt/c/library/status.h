#ifndef SMELT_STATUS_H
#define SMELT_STATUS_H

/* How a call of a library ended. */
enum smelt_status {
    SMELT_OK,
    SMELT_RAISED,  /* An SML exception ended it. */
    SMELT_REFUSED, /* It did not run: the library is not open, or cannot open or close now. */
    SMELT_FAILED   /* The runtime gave up, as when memory runs out, and the library has stopped. */
};

#endif
