type term =
  | Number of int
  | X
  | Plus of term * term
  | Times of term * term
  | Power of term * term
  | Ln of term

let plus a b =
  match (a, b) with
  | Number m, Number n -> Number (m + n)
  | Number 0, _ -> b
  | _, Number 0 -> a
  | _ -> Plus (a, b)

let times a b =
  match (a, b) with
  | Number m, Number n -> Number (m * n)
  | Number 0, _ -> a
  | _, Number 0 -> b
  | Number 1, _ -> b
  | _, Number 1 -> a
  | _ -> Times (a, b)

let power a b = match b with Number 0 -> Number 1 | Number 1 -> a | _ -> Power (a, b)

let rec derive e =
  match e with
  | Number _ -> Number 0
  | X -> Number 1
  | Plus (a, b) -> plus (derive a) (derive b)
  | Times (a, b) -> plus (times a (derive b)) (times (derive a) b)
  | Power (a, b) ->
      plus
        (times (times b (power a (plus b (Number (-1))))) (derive a))
        (times (times e (Ln a)) (derive b))
  | Ln a -> times (derive a) (power a (Number (-1)))

let rec size = function
  | Plus (a, b) | Times (a, b) | Power (a, b) -> 1 + size a + size b
  | Ln a -> 1 + size a
  | Number _ | X -> 1

let rec derive_times n e = if n = 0 then e else derive_times (n - 1) (derive e)

let rec run k result =
  if k = 0 then result else run (k - 1) (result + size (derive_times 7 (Power (Plus (X, Number k), X))))

let () = Printf.printf "%d\n" (run (int_of_string Sys.argv.(1)) 0)
