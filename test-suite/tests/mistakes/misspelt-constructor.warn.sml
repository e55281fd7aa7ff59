datatype light = Red | Green
fun go Red = false
  | go Gren = true
