#include "plane.h"

#include <math.h>

transform plane_rotation(double degrees) {
    double radians = degrees * atan(1.0) / 45.0;
    double sine = sin(radians), cosine = cos(radians);
    return (transform){{{cosine, -sine, 0.0}, {sine, cosine, 0.0}}};
}

transform plane_compose(transform first, transform second) {
    transform both;
    for (int row = 0; row < 2; row++) {
        for (int column = 0; column < 3; column++) {
            both.m[row][column] =
                second.m[row][0] * first.m[0][column] + second.m[row][1] * first.m[1][column];
        }
        both.m[row][2] += second.m[row][2];
    }
    return both;
}
