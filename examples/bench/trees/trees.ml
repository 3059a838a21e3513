type tree = Leaf | Node of tree * int * tree

let rec build depth v =
  if depth = 0 then Leaf else Node (build (depth - 1) (2 * v), v, build (depth - 1) ((2 * v) + 1))

let rec total = function Leaf -> 0 | Node (l, v, r) -> total l + v + total r

let rec churn count depth result =
  if count = 0 then result else churn (count - 1) depth (result + total (build depth count))

let rec churn_depths depth n result =
  if depth > n then result
  else churn_depths (depth + 4) n (churn (1 lsl (n - depth + 4)) depth result)

let run n =
  let kept = build n 1 in
  let churned = churn_depths 4 n 0 in
  churned + total kept

let () = Printf.printf "%d\n" (run (int_of_string Sys.argv.(1)))
