/* Points and affine transforms of the plane: the C code that the component builds on. */
#ifndef PLANE_H
#define PLANE_H

typedef struct {
    double x, y;
} point;

/* The first two rows of a 3 by 3 matrix whose last is 0 0 1. */
typedef struct {
    double m[2][3];
} transform;

/* Counterclockwise, about the origin. */
transform plane_rotation(double degrees);

/* The transform that applies `first` and then `second`. */
transform plane_compose(transform first, transform second);

#endif
