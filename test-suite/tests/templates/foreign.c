#include "export.h"

pair parse(const char *text) { return (pair){(float)(text[0] - '0'), (float)(text[1] - '0')}; }

row scale(Bool by_x, row r, pair p) {
    for (int i = 0; i < 5; i++) r.items[i] *= by_x ? p.x : p.y;
    return r;
}

pair call_back(row r) {
    pair p = summarise(make_row((Int32)r.items[0]), 2.0, (pair){1, 2});
    p.y += flip((sml_type2_tiny){1, 100}).low;
    return p;
}
