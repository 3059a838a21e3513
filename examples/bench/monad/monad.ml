let return x state = (x, state)

let ( let* ) action next state =
  let x, after = action state in
  next x after

let get state = (state, state)
let put state _ = ((), state)

let random =
  let* seed = get in
  let* () = put (seed * 48271 mod 2147483647) in
  return (seed mod 100)

let rec walk depth =
  if depth = 0 then random
  else
    let* a = walk (depth - 1) in
    let* b = walk (depth - 1) in
    return (a + b)

let rec repeat n total =
  if n = 0 then return total
  else
    let* x = walk 10 in
    repeat (n - 1) (total + x)

let () = Printf.printf "%d\n" (fst (repeat (int_of_string Sys.argv.(1)) 0 1))
