let rec merge (xs : int list) ys =
  match (xs, ys) with
  | [], _ -> ys
  | _, [] -> xs
  | x :: xt, y :: yt -> if x <= y then x :: merge xt ys else y :: merge xs yt

let rec deal items xs ys =
  match items with [] -> (xs, ys) | head :: tail -> deal tail (head :: ys) xs

let rec merge_sort = function
  | _ :: _ :: _ as items ->
      let xs, ys = deal items [] [] in
      merge (merge_sort xs) (merge_sort ys)
  | items -> items

let rec randoms count seed items =
  if count = 0 then items
  else randoms (count - 1) (seed * 48271 mod 2147483647) ((seed mod 1000000) :: items)

let rec mix hash = function
  | [] -> hash
  | head :: tail -> mix (((hash * 31) + head) mod 1000000007) tail

let rec run n hash = if n = 0 then hash else run (n - 1) (mix hash (merge_sort (randoms 20000 n [])))
let () = Printf.printf "%d\n" (run (int_of_string Sys.argv.(1)) 0)
