let rewrite number line =
  let words = String.split_on_char ' ' (String.uppercase_ascii line) in
  String.concat " " (string_of_int number :: List.rev words)

let rec copy number =
  match input_line stdin with
  | line ->
      print_string (rewrite number line);
      print_char '\n';
      copy (number + 1)
  | exception End_of_file -> Printf.printf "%d\n" (number - 1)

let () = copy 1
