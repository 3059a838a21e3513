type term =
  | Literal of int
  | Variable of int
  | Plus of term * term
  | If_less of term * term * term * term
  | Function of term
  | Call of term * term

type value = Integer of int | Closure of term * value list

let as_integer = function Integer n -> n | Closure _ -> failwith "expected an integer"

let rec evaluate e environment =
  match e with
  | Literal n -> Integer n
  | Variable index -> List.nth environment index
  | Plus (a, b) ->
      Integer (as_integer (evaluate a environment) + as_integer (evaluate b environment))
  | If_less (a, b, then_, otherwise) ->
      if as_integer (evaluate a environment) < as_integer (evaluate b environment) then
        evaluate then_ environment
      else evaluate otherwise environment
  | Function body -> Closure (body, environment)
  | Call (f, argument) -> (
      match evaluate f environment with
      | Closure (body, captured) as callee ->
          evaluate body (evaluate argument environment :: callee :: captured)
      | Integer _ -> failwith "expected a function")

let recur offset = Call (Variable 1, Plus (Variable 0, Literal offset))
let fib = Function (If_less (Variable 0, Literal 2, Variable 0, Plus (recur (-1), recur (-2))))
let run n = as_integer (evaluate (Call (fib, Literal n)) [])
let () = Printf.printf "%d\n" (run (int_of_string Sys.argv.(1)))
