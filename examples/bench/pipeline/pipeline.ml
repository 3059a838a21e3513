let pipeline k =
  let numbers = List.init 10000 Fun.id in
  let scaled = List.map (fun x -> (x * k) + 1) numbers in
  let products = List.map (fun (a, b) -> a * b) (List.combine scaled (List.rev numbers)) in
  let kept = List.filter (fun x -> x mod 3 <> 0) (products @ scaled) in
  List.length kept + List.fold_left (fun total x -> total + (x mod 1000)) 0 kept

let run n = List.fold_left ( + ) 0 (List.map pipeline (List.init n Fun.id))
let () = Printf.printf "%d\n" (run (int_of_string Sys.argv.(1)))
