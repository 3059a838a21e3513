#include "reals.h"

float same_f32(float x) { return x; }

double add_scaled(float a, double b) { return scaled_f32(a) + scaled_f64(b); }
