let rec steps n count =
  if n = 1 then count
  else if n mod 2 = 0 then steps (n / 2) (count + 1)
  else steps ((3 * n) + 1) (count + 1)

let rec longest start limit best =
  if start < limit then longest (start + 1) limit (Int.max best (steps start 0)) else best

let () = Printf.printf "%d\n" (longest 1 (int_of_string Sys.argv.(1)) 0)
