(* OCaml's standard library has no big integers, so this uses Zarith, which wraps GMP. *)

let digit_at x q r t = Z.(to_int (fdiv ((q * ~$x) + r) t))

let rec digits n k q r t =
  if n = 0 then []
  else
    let digit = digit_at 3 q r t in
    if digit = digit_at 4 q r t then
      digit :: digits (n - 1) k Z.(q * ~$10) Z.((r - (~$digit * t)) * ~$10) t
    else
      let odd = Z.of_int ((2 * k) + 1) in
      digits n (k + 1) Z.(q * ~$k) Z.(((q * ~$2) + r) * odd) Z.(t * odd)

let run n = String.concat "" (List.map string_of_int (digits n 1 Z.one Z.zero Z.one))
let () = print_endline (run (int_of_string Sys.argv.(1)))
