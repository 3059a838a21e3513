let rec safe column distance = function
  | [] -> true
  | other :: rest ->
      other <> column && abs (other - column) <> distance && safe column (distance + 1) rest

let rec solutions n row placed = if row = n then 1 else try_columns n row placed 0 0

and try_columns n row placed column count =
  if column = n then count
  else
    let found = if safe column 1 placed then solutions n (row + 1) (column :: placed) else 0 in
    try_columns n row placed (column + 1) (count + found)

let () = Printf.printf "%d\n" (solutions (int_of_string Sys.argv.(1)) 0 [])
