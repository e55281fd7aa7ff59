/* Calls the component, which geometry.h declares. */
#include "geometry.h"

#include <stdio.h>

static void show(const char *label, point p) {
    printf("%s (%.2f, %.2f)\n", label, p.x, p.y);
}

static void describe(void) {
    show("centre", figure_centre());
    for (int n = 0; n < figure_corners(); n++) show("corner", figure_corner(n));
    printf("area %.2f\n", figure_area());
}

int main(void) {
    static const point points[] = {{1, 1}, {5, 1}, {3, 2}, {5, 4}, {1, 4}, {3, 3}};
    if (geometry_open(0, NULL) != SMELT_OK) return 1;

    figure_area();
    if (geometry_status() == SMELT_RAISED) printf("raised %s\n", geometry_exception());

    for (size_t n = 0; n < sizeof points / sizeof *points; n++) figure_add(points[n]);
    describe();
    figure_move(figure_about(figure_centre(), 30.0, 2.0));
    describe();
    return geometry_close() != SMELT_OK;
}
