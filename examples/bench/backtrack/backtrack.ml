let answer x succeed fail = succeed x fail
let nothing _ fail = fail ()
let ( let* ) search next succeed fail = search (fun x retry -> next x succeed retry) fail

let rec between low high succeed fail =
  if low > high then fail () else succeed low (fun () -> between (low + 1) high succeed fail)

let check a b c = if (a * a) + (b * b) = c * c then answer c else nothing

let triples n =
  let* a = between 1 n in
  let* b = between a n in
  let* c = between b n in
  check a b c

let count search = search (fun _ retry -> 1 + retry ()) (fun () -> 0)
let () = Printf.printf "%d\n" (count (triples (int_of_string Sys.argv.(1))))
