#ifndef TYPES_H
#define TYPES_H

typedef struct { float x, y; } pair;
typedef struct { double items[5]; } row;

/* SML imports it with a `string`. */
pair parse(const char *text);

#endif
