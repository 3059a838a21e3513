type numeral = { apply : 'a. ('a -> 'a) -> 'a -> 'a } [@@unboxed]

let zero = { apply = (fun _ x -> x) }
let successor n = { apply = (fun f x -> f (n.apply f x)) }
let plus m n = { apply = (fun f x -> m.apply f (n.apply f x)) }
let times m n = { apply = (fun f -> m.apply (n.apply f)) }
let predecessor n = fst (n.apply (fun (_, b) -> (b, successor b)) (zero, zero))
let minus m n = n.apply predecessor m
let rec from_integer i = if i = 0 then zero else successor (from_integer (i - 1))
let to_integer n = n.apply (fun i -> i + 1) 0

let term k =
  let square = times k k in
  minus (times k square) square

let sum_to n =
  fst (n.apply (fun (total, k) -> (plus total (term k), successor k)) (zero, successor zero))

let () = Printf.printf "%d\n" (to_integer (sum_to (from_integer (int_of_string Sys.argv.(1)))))
