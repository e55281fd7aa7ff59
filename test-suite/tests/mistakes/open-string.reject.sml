val greeting = "hello
val () = print greeting
