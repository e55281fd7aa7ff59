typedef struct { double x, y; } vec;
typedef struct { unsigned char r, g, b; } colour;
typedef struct { int32_t items[3]; } triple;
typedef struct { int32_t items[64]; } block;
