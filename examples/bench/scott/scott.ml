type natural = Zero | Successor of natural

let rec plus m n = match m with Zero -> n | Successor p -> Successor (plus p n)

let rec divides d rest n =
  match (n, rest) with
  | Zero, Zero -> true
  | Zero, Successor _ -> false
  | Successor _, Zero -> divides d d n
  | Successor p, Successor r -> divides d r p

let rec no_divisor d n =
  match d with
  | Zero -> false
  | Successor Zero -> true
  | Successor p -> if divides d d n then false else no_divisor p n

let rec sum_primes n =
  match n with
  | Zero -> Zero
  | Successor p -> if no_divisor p n then plus n (sum_primes p) else sum_primes p

let rec from_integer i = if i = 0 then Zero else Successor (from_integer (i - 1))
let rec to_integer n count = match n with Zero -> count | Successor p -> to_integer p (count + 1)

let () =
  Printf.printf "%d\n" (to_integer (sum_primes (from_integer (int_of_string Sys.argv.(1)))) 0)
