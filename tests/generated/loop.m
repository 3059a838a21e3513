; Tail calls become loops, and pure integer functions get a twin. (-O2 --library)

(defn gcd [a b] (if (0? b) a (gcd b (mod a b))))

(defn fib [n] (if (lt? n 2) n (add (fib (sub n 1)) (fib (sub n 2)))))

(export gcd "gcd32" [u32 u32] u32)
(export fib "fib32" [u8] u32)
