let rec randoms count seed items =
  if count = 0 then items
  else randoms (count - 1) (seed * 48271 mod 2147483647) ((seed mod 1000000) :: items)

let mix hash item = ((hash * 31) + item) mod 1000000007

let rec run n hash =
  if n = 0 then hash
  else run (n - 1) (List.fold_left mix hash (List.stable_sort Int.compare (randoms 50000 n [])))

let () = Printf.printf "%d\n" (run (int_of_string Sys.argv.(1)) 0)
