type colour = Red | Black
type tree = Leaf | Node of colour * tree * int * tree

let balance_left l k r =
  match l with
  | Node (Red, Node (Red, a, x, b), y, c) | Node (Red, a, x, Node (Red, b, y, c)) ->
      Node (Red, Node (Black, a, x, b), y, Node (Black, c, k, r))
  | _ -> Node (Black, l, k, r)

let balance_right l k r =
  match r with
  | Node (Red, Node (Red, b, y, c), z, d) | Node (Red, b, y, Node (Red, c, z, d)) ->
      Node (Red, Node (Black, l, k, b), y, Node (Black, c, z, d))
  | _ -> Node (Black, l, k, r)

let rec descend key t =
  match t with
  | Leaf -> Node (Red, Leaf, key, Leaf)
  | Node (Red, l, k, r) ->
      if key < k then Node (Red, descend key l, k, r)
      else if key > k then Node (Red, l, k, descend key r)
      else t
  | Node (Black, l, k, r) ->
      if key < k then balance_left (descend key l) k r
      else if key > k then balance_right l k (descend key r)
      else t

let insert key t =
  match descend key t with Node (_, l, k, r) -> Node (Black, l, k, r) | Leaf -> Leaf

let rec fill n seed t =
  if n = 0 then t else fill (n - 1) (seed * 48271 mod 2147483647) (insert (seed mod 200000) t)

let rec size = function Leaf -> 0 | Node (_, l, _, r) -> size l + 1 + size r
let rec height = function Leaf -> 0 | Node (_, l, _, r) -> 1 + Int.max (height l) (height r)

let () =
  let t = fill (int_of_string Sys.argv.(1)) 1 Leaf in
  Printf.printf "%d\n%d\n" (size t) (height t)
