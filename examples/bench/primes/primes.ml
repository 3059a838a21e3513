let rec is_prime n divisor =
  if divisor * divisor > n then true
  else if n mod divisor = 0 then false
  else is_prime n (divisor + 1)

let rec count_primes n limit count =
  if n < limit then count_primes (n + 1) limit (if is_prime n 2 then count + 1 else count)
  else count

let () = Printf.printf "%d\n" (count_primes 2 (int_of_string Sys.argv.(1)) 0)
