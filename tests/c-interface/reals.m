(extern c-ldexp "ldexp" [f64 int] f64 "math.h")
(extern narrow "same_f32" [f32] f32)

(defn scaled [x] (c-ldexp x 3))

(export scaled "scaled_f32" [f32] f32)
(export scaled "scaled_f64" [f64] f64)
(extern both "add_scaled" [f32 f64] f64)
