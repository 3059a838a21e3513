type heap = Empty | Node of int * int * heap * heap

let rank = function Empty -> 0 | Node (r, _, _, _) -> r

let join key a b =
  if rank a >= rank b then Node (rank b + 1, key, a, b) else Node (rank a + 1, key, b, a)

let rec merge g h =
  match (g, h) with
  | Empty, _ -> h
  | _, Empty -> g
  | Node (_, x, a, b), Node (_, y, c, d) ->
      if x <= y then join x a (merge b h) else join y c (merge g d)

let insert key h = merge (Node (1, key, Empty, Empty)) h
let rec fill count h = if count = 0 then h else fill (count - 1) (insert count h)

let rec simulate n seed = function
  | Empty -> 0
  | Node (_, now, _, _) when n = 0 -> now
  | Node (_, now, a, b) ->
      simulate (n - 1) (seed * 48271 mod 2147483647) (insert (now + (seed mod 100000)) (merge a b))

let () = Printf.printf "%d\n" (simulate (int_of_string Sys.argv.(1)) 1 (fill 10000 Empty))
