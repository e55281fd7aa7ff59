typedef struct { double x, y; } point;
unknown origin;
